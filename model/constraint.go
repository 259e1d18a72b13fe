package model

import "github.com/dss-workbench/workbench/rat"

// Side is one side of a constraint: a Var, a Term, an Expr, a Constant, or a Total of those.
type Side interface {
	// moveLeft adds the side's terms to those of row, and takes its constant from row's
	// right-hand side. For the right side of a constraint, negated is set.
	moveLeft(row *oneSided, negated bool)
}

// Constant returns the side that is just a number.
func Constant(value rat.Rat) Side { return constant{value} }

// Total returns the side that is the sum of the parts.
func Total(parts ...Side) Side { return total(parts) }

// Constraint compares two sides. Family.Require makes it a row.
type Constraint struct {
	left, right Side
	relation    Relation
}

// LE returns the constraint left ≤ right.
func LE(left, right Side) Constraint { return Constraint{left, right, AtMost} }

// GE returns the constraint left ≥ right.
func GE(left, right Side) Constraint { return Constraint{left, right, AtLeast} }

// EQ returns the constraint left = right.
func EQ(left, right Side) Constraint { return Constraint{left, right, Equal} }

// Require adds the constraint as a row, with its variables on the left and its constants on the
// right. The indices tell it from the family's other rows.
func (f *Family) Require(c Constraint, indices ...int) Row {
	row := &f.program.rows.pending
	row.terms, row.rhs = row.terms[:0], rat.Rat{}
	total{c.left}.moveLeft(row, false)
	total{c.right}.moveLeft(row, true)
	return f.Add(row.terms, c.relation, row.rhs, indices...)
}

type oneSided struct {
	terms Expr
	rhs   rat.Rat
}

type constant struct{ value rat.Rat }

type total []Side

func (v Var) moveLeft(row *oneSided, negated bool) { v.Times(rat.Int(1)).moveLeft(row, negated) }

func (t Term) moveLeft(row *oneSided, negated bool) {
	if negated {
		t.Coef = t.Coef.Neg()
	}
	row.terms = append(row.terms, t)
}

func (e Expr) moveLeft(row *oneSided, negated bool) {
	for _, term := range e {
		term.moveLeft(row, negated)
	}
}

func (c constant) moveLeft(row *oneSided, negated bool) {
	if negated {
		row.rhs = row.rhs.Add(c.value)
	} else {
		row.rhs = row.rhs.Sub(c.value)
	}
}

// A nil part counts as 0.
func (t total) moveLeft(row *oneSided, negated bool) {
	for _, part := range t {
		if part != nil {
			part.moveLeft(row, negated)
		}
	}
}
