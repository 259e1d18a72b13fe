package model

import "github.com/dss-workbench/workbench/rat"

// Lemma says that Terms ≥ Least at every feasible point of an integer program, and proves it.
//
// The lemmas of a proof count as further rows, numbered on from the program's own, and so after
// them do the splits that lead to a case. One with a single term also narrows that variable's range.
type Lemma struct {
	Terms Expr
	Least rat.Rat
	// Step, unless it is 0, divides Terms at every integer point. The cases then need only
	// prove a bound that rounds up to Least.
	Step  rat.Rat
	Proof *Case
}

// Case is a part of the feasible points. It is split in two, or else weak duality settles it.
type Case struct {
	// Split takes integer values. Below is where it is at most Floor, and Above the rest.
	Split        Expr
	Floor        rat.Rat
	Below, Above *Case

	// Duals are positive on AtLeast rows and negative on AtMost rows. With the variables' ranges,
	// they add up to a bound on the lemma's terms or, if Empty, to a contradiction.
	Duals []Multiplier
	Empty bool
}

// UnfinishedError is the error of a search for an integer optimum that was stopped, or reached its limit.
type UnfinishedError struct {
	// Best has the status Feasible or Unknown, and whatever Bound was proved.
	Best *Solution
	// Cause wraps ErrTooLarge or the context's error.
	Cause error
}

func (e *UnfinishedError) Error() string { return e.Cause.Error() }

func (e *UnfinishedError) Unwrap() error { return e.Cause }
