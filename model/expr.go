package model

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/dss-workbench/workbench/rat"
)

// Term is a coefficient times a variable.
type Term struct {
	Coef rat.Rat
	Var  Var
}

// Times returns coef·v.
func (v Var) Times(coef rat.Rat) Term { return Term{coef, v} }

// Expr is a sum of terms. A variable may occur more than once.
// It is a value: no function or method changes it, or an Expr made from it before.
type Expr []Term

// Sum returns the sum of the variables.
func Sum(vars ...Var) Expr {
	sum := make(Expr, len(vars))
	for i, v := range vars {
		sum[i] = Term{rat.Int(1), v}
	}
	return sum
}

const (
	// longExpr is the length from which copying on every Plus would make a loop of them slow.
	longExpr = 64
	// unclaimed marks the spare room that Plus leaves behind a long Expr.
	unclaimed = math.MinInt32
)

// Plus returns e + coef·v. Calls on the same e never affect each other, from any goroutines.
// A loop that builds a long sum by Plus takes linear time.
func (e Expr) Plus(coef rat.Rat, v Var) Expr {
	if len(e) < longExpr {
		return append(slices.Clip(e), Term{coef, v})[: len(e)+1 : len(e)+1]
	}
	if len(e) < cap(e) {
		// Only the first caller gets the place behind e.
		longer := e[:len(e)+1]
		if atomic.CompareAndSwapInt32((*int32)(&longer[len(e)].Var), unclaimed, int32(v)) {
			longer[len(e)].Coef = coef
			return longer
		}
	}
	roomy := make(Expr, 2*len(e))
	copy(roomy, e)
	roomy[len(e)] = Term{coef, v}
	for i := len(e) + 1; i < len(roomy); i++ {
		roomy[i].Var = unclaimed
	}
	return roomy[:len(e)+1]
}

// Times returns factor·e.
func (e Expr) Times(factor rat.Rat) Expr {
	product := make(Expr, len(e))
	for i, term := range e {
		product[i] = Term{term.Coef.Mul(factor), term.Var}
	}
	return product
}

// At evaluates e at the given values, which are indexed by Var.
func (e Expr) At(values []rat.Rat) rat.Rat {
	var sum rat.Rat
	for _, term := range e {
		sum = sum.Add(term.Coef.Mul(values[term.Var]))
	}
	return sum
}

// appendCanonical appends e to dst, sorted by variable, with repeats added up and zeros dropped.
func (e Expr) appendCanonical(dst Expr) Expr {
	start := len(dst)
	dst = append(dst, e...)
	terms := dst[start:]
	byVar := func(a, b Term) int { return int(a.Var - b.Var) }
	if !slices.IsSortedFunc(terms, byVar) {
		slices.SortFunc(terms, byVar)
	}
	dst = dst[:start]
	for i := 0; i < len(terms); {
		term := terms[i]
		for i++; i < len(terms) && terms[i].Var == term.Var; i++ {
			term.Coef = term.Coef.Add(terms[i].Coef)
		}
		if !term.Coef.IsZero() {
			dst = append(dst, term)
		}
	}
	return dst
}
