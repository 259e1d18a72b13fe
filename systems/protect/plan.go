package protect

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/dss-workbench/workbench/internal/base/combin"
	"github.com/dss-workbench/workbench/rat"
)

// Plan says what each node stores and sends in each stage. It is immutable. No amount is
// negative, but a Plan need not protect the file: package cuts decides that.
type Plan struct {
	system      System
	alpha, beta []rat.Rat // from n down
	totals      *totals
}

// totals are computed once, as a long plan's take a good part of a second.
type totals struct {
	bandwidthOnce, storageOnce sync.Once
	bandwidth, storage         rat.Rat
}

// NewPlan returns the plan with alpha = α_n, ..., α_k and beta = β_n, ..., β_(k+1).
func NewPlan(system System, alpha, beta []rat.Rat) (Plan, error) {
	if system == (System{}) {
		return Plan{}, errors.New("a plan needs a system; make one with protect.New")
	}
	if failures := system.Failures(); len(alpha) != failures+1 || len(beta) != failures {
		return Plan{}, fmt.Errorf("a plan for %v needs %d values of α and %d of β, not %d and %d",
			system, failures+1, failures, len(alpha), len(beta))
	}
	negative := func(x rat.Rat) bool { return x.Sign() < 0 }
	if i := slices.IndexFunc(alpha, negative); i >= 0 {
		return Plan{}, fmt.Errorf("α_%d is negative; a node stores 0 or more", system.n-i)
	}
	if i := slices.IndexFunc(beta, negative); i >= 0 {
		return Plan{}, fmt.Errorf("β_%d is negative; a node sends 0 or more", system.n-i)
	}
	return Plan{system, slices.Clone(alpha), slices.Clone(beta), new(totals)}, nil
}

// tabulate returns the plan with α_n = 1/n and the other amounts from the two functions.
func tabulate(system System, alpha, beta func(nodes int) rat.Rat) Plan {
	plan := Plan{system, make([]rat.Rat, system.Failures()+1), make([]rat.Rat, system.Failures()), new(totals)}
	plan.alpha[0] = rat.New(1, system.n)
	for i := range plan.beta {
		plan.alpha[i+1], plan.beta[i] = alpha(system.n-i-1), beta(system.n-i)
	}
	return plan
}

// System returns the system that the plan is for.
func (p Plan) System() System { return p.system }

// Alpha returns α_m, what each of m nodes stores, for k ≤ m ≤ n.
func (p Plan) Alpha(m int) rat.Rat { return p.alpha[p.system.n-m] }

// Beta returns β_s, what each of s nodes sends to each other one, for k < s ≤ n.
func (p Plan) Beta(s int) rat.Rat { return p.beta[p.system.n-s] }

// Traffic returns γ_s = s(s−1)β_s, all that the stage with s nodes sends, for k < s ≤ n.
func (p Plan) Traffic(s int) rat.Rat { return p.Beta(s).Mul(rat.Int(int64(s) * int64(s-1))) }

// Bandwidth returns δ, the traffic of all stages.
func (p Plan) Bandwidth() rat.Rat {
	p.totals.bandwidthOnce.Do(func() { p.totals.bandwidth = combin.Sum(p.system.k+1, p.system.n, p.Traffic) })
	return p.totals.bandwidth
}

// Storage returns σ = Σ m·α_m, what all nodes store, summed over the stages.
func (p Plan) Storage() rat.Rat {
	stored := func(m int) rat.Rat { return p.Alpha(m).Mul(rat.Int(m)) }
	p.totals.storageOnce.Do(func() { p.totals.storage = combin.Sum(p.system.k, p.system.n, stored) })
	return p.totals.storage
}

// Equal reports whether the two plans have the same system and amounts.
func (p Plan) Equal(other Plan) bool {
	return p.system == other.system &&
		slices.EqualFunc(p.alpha, other.alpha, rat.Rat.Equal) && slices.EqualFunc(p.beta, other.beta, rat.Rat.Equal)
}

// CheckAmounts returns an error that names the first of the paper's constraints, other than
// the cuts, that the plan breaks: α_n = 1/n, β_s ≤ α_s and α_(s−1) ≤ α_s + (s−1)β_s.
func (p Plan) CheckAmounts() error {
	n := p.system.n
	if !p.Alpha(n).Equal(rat.New(1, n)) {
		return fmt.Errorf("α_%d is %v of the file, but each node starts with 1/%d", n, p.Alpha(n), n)
	}
	for s := n; s > p.system.k; s-- {
		if p.Beta(s).Cmp(p.Alpha(s)) > 0 {
			return fmt.Errorf("β_%d is %v of the file, but a node cannot send more than the α_%d = %v that it stores",
				s, p.Beta(s), s, p.Alpha(s))
		}
		if held := p.Alpha(s).Add(p.Beta(s).Mul(rat.Int(s - 1))); p.Alpha(s-1).Cmp(held) > 0 {
			return fmt.Errorf("α_%d is %v of the file, but a node cannot store more than the α_%d + %d·β_%d = %v that it had and received",
				s-1, p.Alpha(s-1), s, s-1, s, held)
		}
	}
	return nil
}
