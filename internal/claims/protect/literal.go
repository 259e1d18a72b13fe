package protect

import (
	"fmt"
	"math/big"
	"slices"
)

// This file transcribes the paper a second time, word for word, to confirm its side of each
// counterexample. It uses nothing but the standard library.

// printedPlan has α_i and β_s by their indices, for a file of size 1.
type printedPlan struct {
	n, k        int64
	alpha, beta map[int64]*big.Rat
}

func newPrintedPlan(n, k int64) printedPlan {
	return printedPlan{n, k, map[int64]*big.Rat{n: big.NewRat(1, n)}, map[int64]*big.Rat{}}
}

// sigma and delta are the metrics of Section II-A.
func (p printedPlan) sigma() *big.Rat {
	sum := new(big.Rat)
	for i := p.k; i <= p.n; i++ {
		sum.Add(sum, new(big.Rat).Mul(big.NewRat(i, 1), p.alpha[i]))
	}
	return sum
}

func (p printedPlan) delta() *big.Rat {
	sum := new(big.Rat)
	for s := p.k + 1; s <= p.n; s++ {
		sum.Add(sum, new(big.Rat).Mul(big.NewRat(s*(s-1), 1), p.beta[s]))
	}
	return sum
}

// objective is that of program (6).
func (p printedPlan) objective(epsilon *big.Rat) *big.Rat {
	return new(big.Rat).Add(p.delta(), new(big.Rat).Mul(epsilon, p.sigma()))
}

// printedMS stays at the MSR point of Dimakis et al., with k = d = m for m nodes:
// α = 1/k, and γ = d/(k(d − k + 1)) = 1.
func printedMS(n, k int64) printedPlan {
	p := newPrintedPlan(n, k)
	for m := k; m < n; m++ {
		p.alpha[m] = big.NewRat(1, m)
		p.beta[m+1] = big.NewRat(1, (m+1)*m)
	}
	return p
}

// printedMRB stays at their MBR point, α = γ = 2d/(2kd − k² + k). Its first stage sends the whole file's worth.
func printedMRB(n, k int64) printedPlan {
	p := newPrintedPlan(n, k)
	for m := k; m < n; m++ {
		p.alpha[m] = big.NewRat(2*m, 2*m*m-m*m+m)
		if m > k {
			p.beta[m] = new(big.Rat).Quo(p.alpha[m], big.NewRat(m*(m-1), 1))
		}
	}
	p.beta[n] = big.NewRat(1, n*(n-1))
	return p
}

// printedSentence is a sentence of Section IV about the three strategies for one n and k.
type printedSentence func(op, ms, mrb printedPlan) bool

func printedFigure2a(op, ms, mrb printedPlan) bool {
	if 3 <= op.k && op.k <= 8 {
		return op.delta().Cmp(mrb.delta()) < 0 && mrb.delta().Cmp(ms.delta()) <= 0
	}
	return op.delta().Cmp(mrb.delta()) == 0 && mrb.delta().Cmp(ms.delta()) <= 0
}

func printedMRBOptimal(op, _, mrb printedPlan) bool {
	for i := op.k; i <= op.n && op.k == 1; i++ {
		if op.alpha[i].Cmp(mrb.alpha[i]) != 0 {
			return false
		}
	}
	return op.k > 2 || op.delta().Cmp(mrb.delta()) == 0
}

// printedFigure3ab is about n = 10 and k = 5. In one stage, traffic is proportional to β.
func printedFigure3ab(op, ms, mrb printedPlan) bool {
	rise := func(p printedPlan, s int64) *big.Rat { return new(big.Rat).Sub(p.alpha[s-1], p.alpha[s]) }
	firstTwo := func(p printedPlan) *big.Rat { return printedPlan{n: 10, k: 8, beta: p.beta}.delta() }
	holds := rise(op, 10).Cmp(rise(ms, 10)) > 0 && rise(op, 9).Cmp(rise(ms, 9)) > 0 && firstTwo(op).Cmp(firstTwo(mrb)) > 0
	for s := int64(6); s <= 8; s++ {
		holds = holds && op.beta[s].Cmp(mrb.beta[s]) < 0 && op.beta[s].Cmp(ms.beta[s]) < 0
	}
	return holds
}

func printedOutperforms(op, ms, mrb printedPlan) bool {
	k := op.k
	return op.delta().Cmp(mrb.delta()) <= 0 && op.sigma().Cmp(mrb.sigma()) <= 0 &&
		op.alpha[k].Cmp(ms.alpha[k]) == 0 && (k < 2 || op.alpha[k].Cmp(mrb.alpha[k]) < 0)
}

// printedOneFailure is “for the case of k = n − 1 ... the protection bandwidth is ... M”.
func printedOneFailure(op, _, _ printedPlan) bool { return op.delta().Cmp(big.NewRat(1, 1)) == 0 }

// printedFigure2b is “considering a certain n − k, a greater n leads to smaller δ”.
func printedFigure2b(smaller, greater printedPlan) (covered, holds bool) {
	return smaller.n-smaller.k == greater.n-greater.k && greater.n > smaller.n, greater.delta().Cmp(smaller.delta()) < 0
}

// printedPercentages returns, for each percentage that the paper prints, its value given OP for each k at n = 10.
func printedPercentages(op map[int64]printedPlan) map[string]*big.Rat {
	bandwidth := func(k int64) *big.Rat { return new(big.Rat).Sub(printedMRB(10, k).delta(), op[k].delta()) }
	storage := func(k int64) *big.Rat { return new(big.Rat).Sub(printedMRB(10, k).alpha[k], op[k].alpha[k]) }
	bandwidthShare := func(k int64) *big.Rat { return new(big.Rat).Quo(bandwidth(k), printedMRB(10, k).delta()) }
	storageShare := func(k int64) *big.Rat { return new(big.Rat).Quo(storage(k), printedMRB(10, k).alpha[k]) }
	upTo := func(saving func(int64) *big.Rat, first, last int64) *big.Rat {
		most := saving(first)
		for k := first; k <= last; k++ {
			if saving(k).Cmp(most) > 0 {
				most = saving(k)
			}
		}
		return most
	}
	onAverage := func(saving func(int64) *big.Rat, first, last int64) *big.Rat {
		sum := new(big.Rat)
		for k := first; k <= last; k++ {
			sum.Add(sum, saving(k))
		}
		return sum.Quo(sum, big.NewRat(last-first+1, 1))
	}
	return map[string]*big.Rat{
		"10.3%":    upTo(bandwidthShare, 1, 9),
		"44%":      upTo(storageShare, 1, 9),
		"17%":      upTo(bandwidth, 3, 8),
		"over 12%": onAverage(bandwidth, 3, 8),
		"16.6%":    upTo(storage, 2, 9),
		"11.4%":    onAverage(storage, 2, 9),
	}
}

// printedAs reports whether a share may be printed so: rounded, cut off, or as a bound.
func printedAs(printed string, share *big.Rat) bool {
	percent, _ := new(big.Rat).Mul(share, big.NewRat(100, 1)).Float64()
	var bound float64
	if _, err := fmt.Sscanf(printed, "over %f%%", &bound); err == nil {
		return percent > bound
	}
	forms := []string{
		fmt.Sprintf("%.0f%%", percent), fmt.Sprintf("%d%%", int(percent)),
		fmt.Sprintf("%.1f%%", percent), fmt.Sprintf("%.1f%%", float64(int(10*percent))/10),
	}
	return slices.Contains(forms, printed)
}
