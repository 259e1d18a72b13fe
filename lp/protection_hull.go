package lp

import (
	"slices"

	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// propose reads a basis off the program's prices, whatever they are, and leaves out the budgets.
//
// Weights y_m on the cuts (m,n) charge β_s the amount Σ y_m·(s−m) over m < s. As a function of s that is
// convex, 0 at k, and at most β_s's price, so the best one is the lower convex hull of the prices.
// The stages on the hull send, and the cuts of as many survivors are tight.
func (q Protection) propose() (proposal, error) {
	n, k := q.System.N(), q.System.K()
	prices := make([]rat.Rat, n-k+1) // from k up
	for s := k + 1; s <= n; s++ {
		prices[s-k] = q.Price(s)
	}
	first := lowerHull(prices)

	// The cuts (k,p) pay for each α_p in σ, and use up some of each β's price on the way.
	var second Proof
	used := make([]rat.Rat, n-k+1)
	var stored rat.Rat
	for p := n - 1; p >= k; p-- {
		second = append(second, cutStep(k, p, rat.Int(p)))
		stored = stored.Add(rat.Int(p))
		used[p-k] = stored.Mul(rat.Int(p - k))
	}
	lambda := first.outweigh(prices, slices.MaxFunc(used, rat.Rat.Cmp))
	for i := range prices {
		prices[i] = lambda.Mul(prices[i]).Sub(used[i])
	}
	blended := lowerHull(prices)
	plan, err := blended.plan(q.System)
	return proposal{plan, first.proof(q.System), append(second, blended.proof(q.System)...), lambda}, err
}

// hull is the lower convex hull of the points (i, heights[i]).
type hull struct {
	// corners rise from 0 to the last i. The hull has slopes[j] from corners[j] to corners[j+1].
	corners []int
	slopes  []rat.Rat
}

func lowerHull(heights []rat.Rat) hull {
	h := hull{corners: make([]int, 1, len(heights)), slopes: make([]rat.Rat, 0, len(heights))}
	for i := 1; i < len(heights); {
		last := len(h.slopes)
		from := h.corners[last]
		slope := heights[i].Sub(heights[from]).Quo(rat.Int(i - from))
		if last > 0 && slope.Cmp(h.slopes[last-1]) <= 0 {
			h.corners, h.slopes = h.corners[:last], h.slopes[:last-1]
			continue
		}
		h.corners, h.slopes = append(h.corners, i), append(h.slopes, slope)
		i++
	}
	return h
}

// outweigh returns a factor for the heights so large that lowering each by up to change
// brings no point onto the hull that is above it, and takes no corner away.
func (h hull) outweigh(heights []rat.Rat, change rat.Rat) rat.Rat {
	least := rat.Int(1)
	note := func(gap rat.Rat) {
		if gap.Sign() > 0 {
			least = rat.Min(least, gap)
		}
	}
	var before rat.Rat
	for j, slope := range h.slopes {
		note(slope.Sub(before))
		before = slope
		from := h.corners[j]
		for i := from + 1; i < h.corners[j+1]; i++ {
			note(heights[i].Sub(heights[from]).Sub(slope.Mul(rat.Int(i - from))))
		}
	}
	return change.Add(change).Quo(least).Floor().Add(rat.Int(1))
}

// proof weighs the cut (m,n) by the hull's change of slope at m.
func (h hull) proof(system protect.System) Proof {
	proof := make(Proof, 0, len(h.slopes))
	for j, weight := range slices.Backward(h.slopes) {
		if j > 0 {
			weight = weight.Sub(h.slopes[j-1])
		}
		if !weight.IsZero() {
			proof = append(proof, cutStep(system.K()+h.corners[j], system.N(), weight))
		}
	}
	return proof
}

// plan solves the tight cuts from n down: (m,n) at each corner for the β of the corner
// above it, and (k,p) for α_p.
func (h hull) plan(system protect.System) (protect.Plan, error) {
	n, k := system.N(), system.K()
	alpha, beta := make([]rat.Rat, n-k+1), make([]rat.Rat, n-k)
	var sent rat.Rat // the sum of the β so far
	for j := len(h.corners) - 1; j > 0; j-- {
		s, m := k+h.corners[j], k+h.corners[j-1]
		needed := rat.New(1, m).Sub(rat.New(1, s)).Quo(rat.Int(s - m))
		beta[n-s], sent = needed.Sub(sent), needed
	}
	alpha[0] = rat.New(1, n)
	for s := n; s > k; s-- {
		alpha[n-s+1] = alpha[n-s].Add(beta[n-s].Mul(rat.Int(s - k)))
	}
	return protect.NewPlan(system, alpha, beta)
}
