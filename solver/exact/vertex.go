package exact

import (
	"context"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// place says where a variable stands in the basis.
type place int8

const (
	basic place = iota
	atLower
	atUpper
	atZero // a non-basic variable without bounds
)

// pollRows is how many rows are evaluated between looks at the context.
const pollRows = 1 << 10

// vertex is a basis of a linear program, with the linear algebra around it.
//
// Indices below n are the program's variables, and n+i is the value of row i. Only the
// kernel, the tight rows by the basic variables, is factorised. It has at most n rows,
// however many cuts the program has.
type vertex struct {
	program      *model.Program
	n            int
	lower, upper []model.Bound // of the variables; branching narrows them
	places       []place
	values       []rat.Rat

	nonbasic []int // rising, so the variables come before the tight rows
	basics   []int
	tight    []int // the end of nonbasic
	column   []int // of each variable in the kernel, or −1
	kernel   kernel
	stale    bool // the kernel has changed since it was factorised

	work        int64 // terms visited, a measure of effort that is the same on every machine
	terms       model.Expr
	left, right []rat.Rat
	run         []rat.Rat
}

// newVertex starts from start or, if that is nil or malformed, with no row tight.
func newVertex(p *model.Program, start *model.Basis) *vertex {
	n := len(p.Variables())
	v := &vertex{
		program: p, n: n, column: make([]int, n),
		lower: make([]model.Bound, n), upper: make([]model.Bound, n),
		places: make([]place, n+p.NumRows()), values: make([]rat.Rat, n+p.NumRows()),
	}
	v.kernel.row = v.kernelRow
	for j, variable := range p.Variables() {
		v.lower[j], v.upper[j] = variable.Lower, variable.Upper
	}
	if start == nil || !v.adopt(start) {
		v.adopt(&model.Basis{})
	}
	return v
}

func (v *vertex) adopt(start *model.Basis) bool {
	v.stale = true
	clear(v.places)
	for j := range v.n {
		v.places[j] = atLower
	}
	for _, j := range start.AtUpper {
		if j < 0 || int(j) >= v.n {
			return false
		}
		v.places[j] = atUpper
	}
	for _, j := range start.Basic {
		if j < 0 || int(j) >= v.n || v.places[j] == basic {
			return false
		}
		v.places[j] = basic
	}
	for _, r := range start.Tight {
		if r < 0 || int(r) >= v.program.NumRows() || v.places[v.n+int(r)] != basic {
			return false
		}
		v.places[v.n+int(r)] = atLower
	}
	return len(start.Basic) == len(start.Tight)
}

func (v *vertex) basis() *model.Basis {
	basis := &model.Basis{}
	for j, place := range v.places {
		switch {
		case j >= v.n && place != basic:
			basis.Tight = append(basis.Tight, model.Row(j-v.n))
		case j < v.n && place == basic:
			basis.Basic = append(basis.Basic, model.Var(j))
		case j < v.n && place == atUpper:
			basis.AtUpper = append(basis.AtUpper, model.Var(j))
		}
	}
	return basis
}

func (v *vertex) bounds(j int) (lower, upper model.Bound) {
	if j < v.n {
		return v.lower[j], v.upper[j]
	}
	relation, rhs := v.program.RHS(model.Row(j - v.n))
	return model.Bound{Value: rhs, Finite: relation != model.AtMost}, model.Bound{Value: rhs, Finite: relation != model.AtLeast}
}

// canMove reports whether non-basic j may leave its place upward (sign 1) or downward (−1).
func (v *vertex) canMove(j, sign int) bool {
	if sign == 0 || v.places[j] == atLower && sign < 0 || v.places[j] == atUpper && sign > 0 {
		return false
	}
	lower, upper := v.bounds(j)
	return !lower.Finite || !upper.Finite || !lower.Value.Equal(upper.Value)
}

// termsOf returns j in terms of the program's variables. The result lasts until the next call.
func (v *vertex) termsOf(j int) model.Expr {
	if j < v.n {
		v.terms = append(v.terms[:0], model.Var(j).Times(rat.Int(1)))
	} else {
		v.terms = v.program.AppendTerms(v.terms[:0], model.Row(j-v.n))
	}
	v.work += int64(len(v.terms)) + 1
	return v.terms
}

// exchange makes entering basic, and puts leaving at the bound it reached.
func (v *vertex) exchange(entering, leaving int, reached place) {
	v.places[entering] = basic
	v.places[leaving] = reached
	v.stale = v.stale || entering != leaving
}

func (v *vertex) factorise(ctx context.Context) error {
	if !v.stale {
		return nil
	}
	v.nonbasic, v.basics = v.nonbasic[:0], v.basics[:0]
	for j, place := range v.places {
		if j < v.n {
			v.column[j] = -1
		}
		if place != basic {
			v.nonbasic = append(v.nonbasic, j)
		} else if j < v.n {
			v.column[j] = len(v.basics)
			v.basics = append(v.basics, j)
		}
	}
	size := len(v.basics)
	v.tight = v.nonbasic[v.n-size:]
	v.left = resize(v.left, size)
	v.right = resize(v.right, size)
	err := v.kernel.factorise(ctx, size)
	v.stale = err != nil
	return err
}

func (v *vertex) kernelRow(dst []element, i int) []element {
	for _, term := range v.termsOf(v.tight[i]) {
		if column := v.column[term.Var]; column >= 0 {
			dst = append(dst, element{column, term.Coef})
		}
	}
	return dst
}

// settle moves each non-basic variable to a place that its bounds allow.
func (v *vertex) settle() {
	for _, j := range v.nonbasic {
		switch lower, upper := v.bounds(j); {
		case upper.Finite && (v.places[j] == atUpper || !lower.Finite):
			v.places[j], v.values[j] = atUpper, upper.Value
		case lower.Finite:
			v.places[j], v.values[j] = atLower, lower.Value
		default:
			v.places[j], v.values[j] = atZero, rat.Rat{}
		}
	}
}

// locate computes the value of every variable and row at the basis.
func (v *vertex) locate(ctx context.Context) error {
	if err := v.factorise(ctx); err != nil {
		return err
	}
	v.settle()
	return v.complete(ctx, v.values)
}

// complete fills in the basic entries of a point or direction from its non-basic ones.
func (v *vertex) complete(ctx context.Context, point []rat.Rat) error {
	scaled, scale, err := v.completeVariables(ctx, point)
	if err != nil {
		return err
	}
	// Rows are divided in runs, which is quicker than singly and lets the context be heard.
	for first := v.n; first < len(point); first += pollRows {
		if err := ctx.Err(); err != nil {
			return err
		}
		v.run = v.run[:0]
		end := min(first+pollRows, len(point))
		for j := first; j < end; j++ {
			if v.places[j] == basic {
				v.run = append(v.run, evaluate(v.termsOf(j), scaled))
			}
		}
		rat.DivideAll(v.run, scale)
		for j, run := first, v.run; j < end; j++ {
			if v.places[j] == basic {
				point[j], run = run[0], run[1:]
			}
		}
	}
	return nil
}

// completeVariables fills in the basic variables alone. It also returns all variables times
// a scale that clears their long denominators, so that sums of them are cheap.
func (v *vertex) completeVariables(ctx context.Context, point []rat.Rat) (scaled []rat.Rat, scale rat.Rat, err error) {
	for _, j := range v.basics {
		point[j] = rat.Rat{}
	}
	for i, j := range v.tight {
		v.right[i] = point[j].Sub(evaluate(v.termsOf(j), point))
	}
	scale, err = v.kernel.solve(ctx, v.left, v.right)
	if err != nil {
		return nil, scale, err
	}
	if isOne(scale) {
		v.scatter(point)
		scaled, scale = overCommonDenominator(point[:v.n])
		return scaled, scale, nil
	}
	scaled = times(point[:v.n], scale)
	v.scatter(scaled)
	rat.DivideAll(v.left, scale)
	v.scatter(point)
	return scaled, scale, nil
}

// scatter copies the kernel's solution to the basic variables.
func (v *vertex) scatter(point []rat.Rat) {
	for column, j := range v.basics {
		point[j] = v.left[column]
	}
}

func isOne(x rat.Rat) bool {
	n, ok := x.Int64()
	return ok && n == 1
}

func times(values []rat.Rat, scale rat.Rat) []rat.Rat {
	scaled := make([]rat.Rat, len(values))
	for j, value := range values {
		scaled[j] = value.Mul(scale)
	}
	return scaled
}

func evaluate(terms model.Expr, point []rat.Rat) rat.Rat {
	var sum rat.Rat
	for i := range terms {
		if x := &point[terms[i].Var]; !x.IsZero() {
			sum = sum.Add(terms[i].Coef.Mul(*x))
		}
	}
	return sum
}

// maxScale keeps scaled values in machine words, with room for a row's coefficients.
const maxScale = 1 << 48

// overCommonDenominator returns values·scale as integers where that stays
// within machine words: a row then costs one gcd instead of one per term.
func overCommonDenominator(values []rat.Rat) (scaled []rat.Rat, scale rat.Rat) {
	scale = rat.Int(1)
	for _, value := range values {
		if value.IsInt() {
			continue
		}
		_, den, ok := value.Mul(scale).Frac()
		scale = scale.Mul(rat.Int(den))
		if !ok || scale.Cmp(rat.Int(int64(maxScale))) > 0 {
			return values, rat.Int(1)
		}
	}
	if isOne(scale) {
		return values, scale
	}
	return times(values, scale), scale
}

// express rewrites a linear form over the variables as one over the non-basic variables and
// tight rows. It sets rates[j], for each non-basic j, to the form's change per unit of j.
func (v *vertex) express(ctx context.Context, rates []rat.Rat, form model.Expr) error {
	scale, err := v.price(ctx, rates, form)
	if err != nil {
		return err
	}
	if !isOne(scale) {
		copy(rates, times(rates[:v.n], scale))
	}
	for i, j := range v.tight {
		if v.left[i].IsZero() {
			continue
		}
		for _, term := range v.termsOf(j) {
			if v.column[term.Var] < 0 {
				rates[term.Var] = rates[term.Var].Sub(v.left[i].Mul(term.Coef))
			}
		}
	}
	rat.DivideAll(rates[:v.n], scale)
	v.keepPrices(rates, scale)
	return nil
}

// price leaves the rates of the tight rows, times scale, in v.left. It sets
// rates[j], for each non-basic variable, to the form's own coefficient.
func (v *vertex) price(ctx context.Context, rates []rat.Rat, form model.Expr) (scale rat.Rat, err error) {
	clear(rates[:v.n])
	for _, term := range form {
		rates[term.Var] = rates[term.Var].Add(term.Coef)
	}
	for column, j := range v.basics {
		v.right[column], rates[j] = rates[j], rat.Rat{}
	}
	return v.kernel.solveTransposed(ctx, v.left, v.right)
}

// keepPrices sets the rates of the tight rows after price.
func (v *vertex) keepPrices(rates []rat.Rat, scale rat.Rat) {
	rat.DivideAll(v.left, scale)
	for i, j := range v.tight {
		rates[j] = v.left[i]
	}
}

// violation returns 1 if j is below its lower bound, −1 if above its upper, else 0; and that bound.
func (v *vertex) violation(j int) (sign int, bound rat.Rat) {
	switch lower, upper := v.bounds(j); {
	case lower.Finite && v.values[j].Cmp(lower.Value) < 0:
		return 1, lower.Value
	case upper.Finite && v.values[j].Cmp(upper.Value) > 0:
		return -1, upper.Value
	}
	return 0, rat.Rat{}
}
