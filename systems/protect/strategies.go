package protect

import (
	"github.com/dss-workbench/workbench/internal/base/combin"
	"github.com/dss-workbench/workbench/rat"
)

// MinimumStorage returns the paper's strategy MS: m nodes store 1/m each, and every stage
// sends one file's worth.
func MinimumStorage(system System) Plan {
	return tabulate(system,
		func(m int) rat.Rat { return rat.New(1, m) },
		func(s int) rat.Rat { return reciprocal(s, s-1) })
}

// MinimumRepairBandwidth returns the paper's strategy MRB: m < n nodes store 2/(m+1) each.
// The first stage sends one file's worth, and a later one with s nodes 2/(s+1).
func MinimumRepairBandwidth(system System) Plan {
	return tabulate(system,
		func(m int) rat.Rat { return rat.New(2, m+1) },
		func(s int) rat.Rat { return justInTime(system, s) })
}

// ClosedForm returns the plan with the least bandwidth and, among those, the least storage.
// It is the paper's strategy OP without a solver; docs/closed-form.md has the proof.
func ClosedForm(system System) Plan {
	n, k := system.n, system.k
	last := min(n, max(2*k-1, k+1)) // the last stage that sends
	alpha := func(m int) rat.Rat {
		if m < last {
			return rat.New(1, k)
		}
		return rat.Int(2*m + 1 - k).Mul(reciprocal(m, m+1))
	}
	beta := func(s int) rat.Rat {
		switch {
		case s < last:
			return rat.Rat{}
		case s > last:
			return justInTime(system, s)
		case s == n:
			return reciprocal(k, n)
		}
		return reciprocal(k, s).Sub(reciprocal(s, s+1))
	}
	return tabulate(system, alpha, beta)
}

// ClosedFormBandwidth returns the least bandwidth: (n−1)/k if n ≤ 2k, and otherwise
// 2 − 1/k + 2(H_n − H_2k), where H is the harmonic number.
func ClosedFormBandwidth(system System) rat.Rat {
	n, k := system.n, system.k
	if n <= 2*k {
		return rat.New(n-1, k)
	}
	return rat.New(2*k-1, k).Add(combin.Sum(2*k+1, n, func(i int) rat.Rat { return rat.New(2, i) }))
}

// justInTime is the β_s that covers the next failure and no more, if the earlier stages did the same.
func justInTime(system System, s int) rat.Rat {
	if s == system.n {
		return reciprocal(s, s-1)
	}
	return rat.New(2, s+1).Mul(reciprocal(s, s-1))
}

func reciprocal(a, b int) rat.Rat { return rat.New(1, int64(a)*int64(b)) }
