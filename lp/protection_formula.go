package lp

import (
	"context"
	"errors"
	"fmt"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// solveByFormula takes nothing on trust: the closed form's plan must meet every constraint,
// and the two dual solutions of docs/closed-form.md must bound its bandwidth and its storage.
func (q Protection) solveByFormula(ctx context.Context) (*ProtectionResult, error) {
	lambda := rat.Int(int64(q.System.N()) * int64(q.System.N()))
	result, err := q.accept(ctx, proposal{protect.ClosedForm(q.System), bandwidthProof(q.System), storageProof(q.System, lambda), lambda})
	if errors.Is(err, model.ErrDisagreement) {
		return nil, fmt.Errorf("the closed form fails: %w", err)
	}
	if err != nil {
		return nil, err
	}
	result.Method, result.Engine = Formula, "none"
	return result, nil
}

// cutStep returns the essential cut (m,p), scaled so that α_p has the given weight.
func cutStep(m, p int, weight rat.Rat) Step {
	return Step{Constraint{CutRule, m, p}, weight.Quo(rat.Int(m))}
}

func bandwidthProof(system protect.System) Proof {
	n, k := system.N(), system.K()
	var proof Proof
	for m := n - 1; m >= 2*k; m-- {
		proof = append(proof, cutStep(m, n, rat.Int(2)))
	}
	cheapest := min(n, 2*k)
	return append(proof, cutStep(k, n, links(cheapest).Quo(rat.Int(cheapest-k))))
}

// storageProof bounds λδ + σ. The cuts (k,p) supply each α_p, and the cuts (m,n) what is
// then left of each β's cost; their weights are the second differences of that remainder.
func storageProof(system protect.System, lambda rat.Rat) Proof {
	n, k := system.N(), system.K()
	var proof Proof
	for p := k; p < n; p++ {
		proof = append(proof, cutStep(k, p, rat.Int(p)))
	}
	remainder := func(s int) rat.Rat {
		stored := rat.Int(int64(n-s) * int64(n-1+s) / 2) // s + ... + (n−1)
		return lambda.Mul(links(s)).Sub(stored.Mul(rat.Int(s - k)))
	}
	last := min(n, max(2*k-1, k+1))
	left := remainder(last)
	slope := left.Quo(rat.Int(last - k))
	proof = append(proof, cutStep(k, n, slope))
	for m := last; m < n; m++ {
		nextLeft := remainder(m + 1)
		nextSlope := nextLeft.Sub(left)
		proof = append(proof, cutStep(m, n, nextSlope.Sub(slope)))
		left, slope = nextLeft, nextSlope
	}
	return proof
}
