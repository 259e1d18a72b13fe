package protect

import (
	"testing"

	"github.com/dss-workbench/workbench/rat"
)

func TestTheCheapestChainsOfTenNodes(t *testing.T) {
	least := cheapestChains(pair{N: 10, K: 1})
	for i, want := range []string{"19/4", "15/4", "3", "9/4", "9/5", "3/2", "9/7", "9/8", "1"} {
		if got := least[i+1].String(); got != want {
			t.Errorf("k = %d: got %s, want %s", i+1, got, want)
		}
	}
}

// This follows the manual's proof of the lower bound, step by step, well past the sizes that the audit solves.
func TestTheWeightsOfTheLeadNodeProof(t *testing.T) {
	inverse := func(m int) rat.Rat { return rat.Int(1).Quo(rat.Int(m)) }
	for _, p := range []pair{{N: 2, K: 1}, {N: 12, K: 3}, {N: 45, K: 1}, {N: 60, K: 2}, {N: 70, K: 9}} {
		least := cheapestChains(p)
		weights := make([]rat.Rat, p.N)
		var slope, bound rat.Rat
		for m := p.K; m < p.N; m++ {
			next := least[m].Sub(least[m+1]).Quo(inverse(m).Sub(inverse(m + 1)))
			weights[m], slope = next.Sub(slope), next
			if weights[m].Sign() < 0 {
				t.Fatalf("%v: y_%d = %v", p, m, weights[m])
			}
			bound = bound.Add(weights[m].Mul(inverse(m).Sub(inverse(p.N))))
		}
		if !bound.Equal(least[p.K]) {
			t.Errorf("%v: the weights prove %v, not %v", p, bound, least[p.K])
		}
		for s := p.K + 1; s <= p.N; s++ {
			for j := p.K; j < s; j++ {
				var used rat.Rat
				for m := p.K; m < s; m++ {
					used = used.Add(weights[m].Mul(inverse(max(j, m)).Sub(inverse(s))))
				}
				if used.Cmp(roundCost(s, j)) > 0 {
					t.Fatalf("%v: the round from %d to %d is charged %v", p, s, j, used)
				}
			}
		}
	}
}
