package cuts

import (
	"math/rand/v2"
	"testing"

	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// nearlyValidPlan starts from a strategy and moves its amounts up, or now and then down.
func nearlyValidPlan(t *testing.T, random *rand.Rand) protect.Plan {
	n := 2 + random.IntN(7)
	s := system(t, n, 1+random.IntN(n-1))
	base := []protect.Plan{protect.ClosedForm(s), protect.MinimumStorage(s), protect.MinimumRepairBandwidth(s)}[random.IntN(3)]
	moved := func(x rat.Rat) rat.Rat {
		return x.Mul(rat.New([]int{9, 10, 10, 10, 10, 11, 15, 40}[random.IntN(8)], 10))
	}
	alpha, beta := []rat.Rat{base.Alpha(n)}, []rat.Rat{}
	for m := n - 1; m >= s.K(); m-- {
		alpha, beta = append(alpha, moved(base.Alpha(m))), append(beta, moved(base.Beta(m+1)))
	}
	plan, _ := protect.NewPlan(s, alpha, beta)
	return plan
}

func TestMaxFlowAndCutsGiveTheSameVerdict(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	valid := 0
	const rounds = 600
	for range rounds {
		plan := nearlyValidPlan(t, random)
		flows, err := MaxFlows(t.Context(), plan)
		if err != nil {
			t.Fatal(err)
		}
		byFlow, byCuts := true, true
		for i, least := range enumerate(plan) {
			byFlow, byCuts = byFlow && flows[i].Cmp(rat.Int(1)) >= 0, byCuts && least.capacity.Cmp(rat.Int(1)) >= 0
			if byFlow != byCuts || flows[i].Cmp(least.capacity) > 0 {
				t.Fatalf("%v: stage %d has the flow %v and the least cut %v", plan, i, flows[i], least.capacity)
			}
		}
		if byCuts {
			valid++
		}
	}
	if valid == 0 || valid == rounds {
		t.Errorf("%d of %d plans were valid", valid, rounds)
	}
}

func TestMaxFlowInBigNumbers(t *testing.T) {
	tiny, _ := rat.Parse("1e-30")
	plan, _ := protect.NewPlan(system(t, 3, 2), []rat.Rat{rat.New(1, 3), rat.New(1, 2)}, []rat.Rat{rat.New(1, 6).Sub(tiny)})
	if flows, err := MaxFlows(t.Context(), plan); err != nil || !flows[0].Equal(rat.Int(1).Sub(tiny).Sub(tiny)) {
		t.Errorf("got %v (%v)", flows, err)
	}
}

func TestGraphHasThePredictedEdges(t *testing.T) {
	s := system(t, 6, 4)
	graph, _ := NewGraph(protect.ClosedForm(s), 4)
	if int64(len(graph.Edges)) != GraphEdges(s, 4) {
		t.Errorf("%d edges, but %d predicted", len(graph.Edges), GraphEdges(s, 4))
	}
}

func TestMaxFlowNeedsNoStorageEdge(t *testing.T) {
	graph := Graph{Vertices: make([]Vertex, 3), Edges: []Edge{{From: 0, To: 1}, {1, 2, Sent, rat.New(7, 2)}}}
	if flow, err := graph.MaxFlow(t.Context()); err != nil || !flow.Value.Equal(rat.New(7, 2)) {
		t.Errorf("got %v (%v)", flow.Value, err)
	}
}
