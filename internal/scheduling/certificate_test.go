package scheduling

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/internal/optimize/vipr"
	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// certifies checks the certificate of an answer, and reports whether it took a search.
func certifies(t *testing.T, q Question) (searched bool) {
	t.Helper()
	answer := must(Solve(t.Context(), q))
	solver := q.Solver
	q.Solver = func() (model.Solver, error) {
		searched = true
		return solver()
	}
	outcome := Outcome{Problem: &Problem{Question: q}, Answer: answer}
	var text bytes.Buffer
	if err := must(outcome.Certificate(t.Context(), 0)).Write(&text); err != nil {
		t.Fatal(err)
	}
	claim, err := vipr.Check(t.Context(), text.Bytes())
	values := map[ilp.Goal]int{ilp.MostFiles: len(answer.Schedule), ilp.LeastTime: answer.Schedule.Time(), ilp.LeastDelay: answer.Schedule.Delay()}
	want := rat.Int(values[q.Goal]).Big()
	if err != nil || claim.Infeasible == answer.Scheduled() || answer.Scheduled() && (claim.Lower.Cmp(want) != 0 || claim.Upper.Cmp(want) != 0) {
		t.Fatalf("%+v is answered by %+v, but the certificate has %+v, %v", q, answer, claim, err)
	}
	if searched && answer.Proof != ByWindows && answer.Proof != ByLabels {
		t.Fatalf("%+v is proved by %s, but its certificate took a search", q, answer.Proof)
	}
	return searched
}

func TestCertificates(t *testing.T) {
	solver := using(enginetest.Best(t))
	r, searches := rand.New(rand.NewPCG(7, 8)), 0
	for i := range 80 {
		slots := 3 + r.IntN(8)
		if i%10 == 0 {
			slots += 64 // long enough for running totals
		}
		q := Question{System: randomSystem(r, 2+r.IntN(3), slots, i%2 == 1), Goal: ilp.MostFiles, Method: Auto, Solver: solver}
		most := len(must(Solve(t.Context(), q)).Schedule)
		for _, q.Goal = range []ilp.Goal{ilp.MostFiles, ilp.LeastTime, ilp.AnySchedule, ilp.LeastDelay} {
			for q.Files = max(1, most-1); q.Files <= most+1; q.Files++ {
				if certifies(t, q) {
					searches++
				}
			}
		}
	}
	if searches == 0 {
		t.Error("no certificate needed a search, so the test is too weak")
	}
}
