package harvest

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/testkit/expect"
)

// someNetworks are all the smallest, and random ones that are larger.
func someNetworks(trials int) []network {
	var networks []network
	all := expect.Must(solvedReach.everyNetwork(&audit.Scope{}))
	for _, c := range all.Walk(0, all.Size) {
		networks = append(networks, c)
	}
	r := rand.New(rand.NewPCG(1, 1))
	for range trials {
		networks = append(networks, distribution{nodes: 6, slots: 5, cost: 3}.draw(r))
	}
	return networks
}

func TestTranscriptionsAgree(t *testing.T) {
	for _, c := range someNetworks(400) {
		trial := expect.Must(trialByCondition(t.Context(), c))
		for files := 1; files <= min(trial.most+1, c.slots()); files++ {
			for i, transcribe := range []transcriber{transcribeLemma1, transcribeAlgorithm1, transcribeAlgorithm2, transcribeForward, transcribeBackward} {
				if judged, literally, err := transcribe(t.Context(), trial, files); err != nil || judged != literally {
					t.Fatalf("%v M=%d, transcriber %d: %q, but literally %q; %v", c, files, i, judged, literally, err)
				}
			}
		}
	}
	for _, code := range printedCodes {
		if judged, literally := code.transcribe(); judged != literally {
			t.Errorf("%q, but literally %q", judged, literally)
		}
	}
}

// The claims say that a counterexample stands under every tie-break.
func TestTiesGoTheStrictestWay(t *testing.T) {
	for _, c := range someNetworks(1000) {
		p, l := c.literal(), c.slots()
		a := p.definition1()
		var nodes []int
		for i := range a {
			nodes = append(nodes, i)
		}
		// leastOver tries every set of a size that has the least A.
		leastOver := func(size int) int {
			least := []int{never, never}
			for set := range choose(nodes, size) {
				sums := []int{0, 0}
				for _, i := range set {
					sums[0] += a[i][l-1]
					sums[1] += a[i][l-1] / p.v[i]
				}
				least = slices.MinFunc([][]int{least, sums}, slices.Compare)
			}
			return least[1]
		}
		if want := [3]int{leastOver(len(a)), leastOver(len(a) - 1), leastOver(len(a) - c.k + 1)}; p.sums(a, l) != want {
			t.Fatalf("%v: got %v, want %v", c, p.sums(a, l), want)
		}
	}
}
