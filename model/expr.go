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
	// unclaimed marks the spare room that Plus leaves behind a long Expr. The room's last place is
	// never handed out: it holds unclaimed plus the size of the room that is left.
	unclaimed = math.MinInt32
)

// Plus returns e + coef·v. Calls on the same e never affect each other, from any goroutines.
// A loop that builds a long sum by Plus takes linear time.
func (e Expr) Plus(coef rat.Rat, v Var) Expr {
	if len(e) < longExpr {
		return append(slices.Clip(e), Term{coef, v})[: len(e)+1 : len(e)+1]
	}
	if !e.claimNext() {
		e = e.withRoom()
	}
	return append(e, Term{coef, v})
}

// claimNext gives the place behind e to the first caller alone. Callers compete at the end of
// the room rather than at that place, which the winner may already be reading.
func (e Expr) claimNext() bool {
	room := e[len(e):cap(e)]
	if len(room) < 2 {
		return false
	}
	left := (*int32)(&room[len(room)-1].Var)
	mark := unclaimed + int32(len(room))
	// Loading first leaves a slice that Plus did not make unwritten.
	if atomic.LoadInt32(left) != mark || !atomic.CompareAndSwapInt32(left, mark, mark-1) {
		return false
	}
	return room[0].Var == unclaimed // unless append has taken it
}

// withRoom returns a copy of e with spare room, whose first place is claimed.
func (e Expr) withRoom() Expr {
	roomy := make(Expr, 2*len(e))
	copy(roomy, e)
	room := roomy[len(e):]
	for i := range room {
		room[i].Var = unclaimed
	}
	room[len(room)-1].Var += Var(len(room) - 1)
	return roomy[:len(e)]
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
