package vipr

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// written returns a solution's certificate, and what the checker finds it to prove.
func written(t *testing.T, p *model.Program, s *model.Solution) (string, Claim) {
	t.Helper()
	var text bytes.Buffer
	if err := Write(&text, p, s); err != nil {
		t.Fatal(err)
	}
	claim, err := check(text.String())
	if err != nil {
		t.Fatalf("%v:\n%s", err, &text)
	}
	return text.String(), claim
}

func TestIntegerProofsAreAccepted(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, solver model.Solver) {
		random := rand.New(rand.NewPCG(3, 4))
		seen := map[string]int{}
		for range 500 {
			p := randomProgram(random)
			for v, variable := range p.Variables() {
				p.Variables()[v].Integer = variable.Lower.Finite && variable.Upper.Finite || v == 0
			}
			solution, err := solver.Solve(t.Context(), p)
			if err != nil || !solution.Certified {
				t.Fatal(solution, err)
			}
			text, claim := written(t, p, solution)
			right := claim.Infeasible
			switch solution.Status {
			case model.Optimal:
				right = !right && claim.Lower.Cmp(solution.Objective.Big()) == 0 && claim.Upper.Cmp(claim.Lower) == 0
			case model.Unbounded:
				right = !right && claim.Variables == 2*len(p.Variables()) && (claim.Upper == nil) == claim.Maximize
			default:
			}
			if !right {
				t.Fatalf("%s, but %+v:\n%s", solution.Status, claim, text)
			}
			seen[string(solution.Status)]++
			for _, reason := range []string{"uns", "rnd"} {
				seen[reason] += min(strings.Count(text, "{ "+reason), 1)
			}
		}
		for _, kind := range []string{"optimal", "infeasible", "unbounded", "uns", "rnd"} {
			if seen[kind] < 15 {
				t.Errorf("too few of %s: %v", kind, seen)
			}
		}
	})
}

// fixedCharge opens links to carry supplies to sinks. Its relaxation is weak, so its proof needs cuts.
func fixedCharge(random *rand.Rand, size int) *model.Program {
	p := model.New("fixed charge")
	var cost model.Expr
	sent, received := make([]model.Expr, size), make([]model.Expr, size)
	for i := range size {
		for j := range size {
			open, flow := p.Binary(fmt.Sprint("open_", i, "_", j)), p.NonNegative(fmt.Sprint("flow_", i, "_", j))
			p.Family("link", "").Require(model.LE(flow, open.Times(rat.New(1170, 10))), i, j)
			cost = cost.Plus(rat.Int(20+random.IntN(30)), open).Plus(rat.New(1+random.IntN(30), 100), flow)
			sent[i], received[j] = sent[i].Plus(rat.Int(1), flow), received[j].Plus(rat.Int(1), flow)
		}
	}
	for i := range size {
		p.Family("supply", "").Add(sent[i], model.Equal, rat.New(50+random.IntN(150), 10), i)
		p.Family("sink", "").Add(received[i], model.AtMost, rat.New(150+random.IntN(50), 10), i)
	}
	p.SetObjective(model.Minimize, cost)
	return p
}

func TestCutsAreAccepted(t *testing.T) {
	solver := enginetest.Best(t)
	enginetest.HiGHS(t)
	random, cuts := rand.New(rand.NewPCG(5, 6)), 0
	for range 2 {
		p := fixedCharge(random, 5)
		solution, err := solver.Solve(t.Context(), p)
		if err != nil || !solution.Certified || solution.Status != model.Optimal {
			t.Fatal(solution, err)
		}
		if _, claim := written(t, p, solution); claim.Lower.Cmp(solution.Objective.Big()) != 0 {
			t.Errorf("%+v does not prove %v", claim, solution.Objective)
		}
		for _, lemma := range solution.Lemmas[:len(solution.Lemmas)-1] {
			if lemma.Proof.Split != nil {
				cuts++
			}
		}
	}
	if cuts == 0 {
		t.Error("no proof has a cut")
	}
}

// An altered tree may pass only if its claim is still true of the program that it states.
func TestAlteredTrees(t *testing.T) {
	p := model.New("knapsack")
	var weight, value model.Expr
	for j, w := range []int{5, 7, 4, 9} {
		x := p.Binary(fmt.Sprint("x", j))
		weight, value = weight.Plus(rat.Int(w), x), value.Plus(rat.Int(2*w+2*j), x)
	}
	p.Family("weight", "").Add(weight, model.AtMost, rat.Int(15))
	p.SetObjective(model.Maximize, value)
	solution, err := enginetest.Best(t).Solve(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	text, _ := written(t, p, solution)
	lines, rejected := strings.Split(text, "\n"), 0
	for i, line := range lines {
		words := strings.Fields(line)
		for j, word := range words {
			for _, replacement := range alterations(word) {
				altered := slices.Clone(lines)
				altered[i] = strings.Join(slices.Concat(words[:j], []string{replacement}, words[j+1:]), " ")
				if claim, err := check(strings.Join(altered, "\n")); err == nil {
					confirm(t, strings.Join(altered, "\n"), claim)
				} else {
					rejected++
				}
			}
		}
	}
	if rejected < 1000 {
		t.Errorf("only %d alterations are rejected:\n%s", rejected, text)
	}
	if _, err := check(strings.Replace(text, "INT 4 0 1 2 3", "INT 0", 1)); err == nil {
		t.Error("the tree passes for continuous variables")
	}
}
