package solveview

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/dss-workbench/workbench/internal/linear"
	"github.com/dss-workbench/workbench/internal/solving"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
)

// stopped is a search that ends with the point x = 7 and the bound 4.
type stopped struct{}

func (stopped) Name() string { return "stopped" }

func (stopped) Solve(context.Context, *model.Program) (*model.Solution, error) {
	best := &model.Solution{Status: model.Feasible, Values: []rat.Rat{rat.Int(7)}, Objective: rat.Int(7), Bound: model.At(rat.Int(4))}
	return nil, &model.UnfinishedError{Best: best, Cause: context.Canceled}
}

func TestAStoppedSearchIsNoOptimum(t *testing.T) {
	p := model.New("hard")
	cost := linear.Of(model.Sum(p.Add(model.Variable{Name: "x", Integer: true}))).Add(linear.Number(rat.Int(100)))
	in := solving.Minimizing(p, solving.Quantity{Name: "cost", Form: cost})
	if _, err := solving.Solve(t.Context(), in, solving.Options{Solver: stopped{}}); !errors.Is(err, context.Canceled) {
		t.Errorf("Solve gives %v", err)
	}
	solution, err := solving.SolveOrBound(t.Context(), in, solving.Options{Solver: stopped{}})
	if err != nil || !errors.Is(solution.Unfinished, context.Canceled) {
		t.Fatal(solution, err)
	}
	result := Solution(solution, reports.CSV)
	text, err := json.Marshal(result.JSON)
	for _, want := range []string{`"certified":false`, `"status":"feasible"`, `"objective":"107"`, `"bound":"104"`, `"gap":"3"`} {
		if err != nil || !strings.Contains(string(text), want) {
			t.Errorf("%s lacks %s (%v)", text, want, err)
		}
	}
	if words := fmt.Sprint(result.Document); strings.Contains(words, "least") || !strings.Contains(words, "proved lower bound") {
		t.Errorf("the document is %s", words)
	}
}
