package exact

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// ErrStalled ends a Walk that has lost patience. The edges before it are right.
var ErrStalled = errors.New("exact: the walk has stalled")

// Walk is the parametric simplex method. It minimises First + w·Second as w rises from 0, and so
// passes the vertices of their trade-off in order, most of them a pivot or two apart.
type Walk struct {
	// Program must be feasible, and bound both costs from below. The walk changes its objective.
	Program       *model.Program
	First, Second model.Expr
	// Start is a basis near the least First. It may be nil.
	Start *model.Basis
	// Separate adds rows that the point violates to Program, and reports whether it did.
	Separate func(ctx context.Context, values []rat.Rat) (added bool, err error)
	// Patience limits the pivots from one edge to the next.
	Patience int
}

// Edge is a side of the trade-off, on which First + Weight·Second is least.
type Edge struct {
	Weight rat.Rat
	// Proof is a checked optimum of that objective. Its point is the edge's end with the lesser First.
	Proof *model.Solution
}

// Edges yields the edges by rising weight, and after an error no more.
func (w Walk) Edges(ctx context.Context) iter.Seq2[Edge, error] {
	return func(yield func(Edge, error) bool) {
		s, err := w.start(ctx)
		if err == nil {
			err = s.run(ctx, func(edge Edge) bool { return yield(edge, nil) })
		}
		if err != nil {
			yield(Edge{}, err)
		}
	}
}

// walker keeps exact values for the variables alone. Most rows are far from tight, which floating
// point can tell, so a row's exact value is computed only when it may be the one to block a move.
type walker struct {
	Walk
	*simplex
	first, second []rat.Rat // the reduced costs
	rough         []roughRow
	near, heading []float64 // the point and the direction
}

// roughRow is a row in floating point.
type roughRow struct {
	terms    []roughTerm
	relation model.Relation
	rhs      float64
}

type roughTerm struct {
	variable model.Var
	coef     float64
}

func (w Walk) start(ctx context.Context) (*walker, error) {
	w.Program.SetObjective(model.Minimize, w.First)
	for basis := w.Start; ; {
		s := newSimplex(w.Program, basis)
		status, err := s.solve(ctx)
		if err != nil {
			return nil, err
		}
		if status != model.Optimal {
			return nil, fmt.Errorf("exact: %s is %s, so it has no trade-off to walk along", w.Program.Name, status)
		}
		added, err := w.Separate(ctx, slices.Clone(s.values[:s.n]))
		if err != nil || !added {
			return &walker{Walk: w, simplex: s, near: make([]float64, s.n), heading: make([]float64, s.n)}, err
		}
		basis = s.basis()
	}
}

func (w *walker) run(ctx context.Context, yield func(Edge) bool) error {
	var passed rat.Rat // the weight of the last edge
	for pivots, stalled := 0, 0; pivots < w.Patience; pivots++ {
		w.admitRows()
		if err := w.factorise(ctx); err != nil {
			return err
		}
		if err := cmp.Or(w.express(ctx, w.first, w.First), w.express(ctx, w.second, w.Second)); err != nil {
			return err
		}
		entering, weight := w.nextMove(stalled > patience)
		if entering < 0 {
			return nil
		}
		if err := w.aim(ctx, entering); err != nil {
			return err
		}
		leaving, reached, next, err := w.move(ctx)
		if err != nil {
			return err
		}
		stalled++
		if next != nil {
			if weight.Cmp(passed) > 0 {
				proof, err := w.prove(weight)
				if err != nil || !yield(Edge{weight, proof}) {
					return err
				}
				passed, pivots = weight, 0
			}
			copy(w.values, next)
			stalled = 0
		}
		w.exchange(entering, leaving, reached)
	}
	return ErrStalled
}

// admitRows takes in the rows that were added to the program. The vertex meets them, so they are basic.
func (w *walker) admitRows() {
	for r := model.Row(len(w.rough)); int(r) < w.program.NumRows(); r++ {
		relation, rhs := w.program.RHS(r)
		row := roughRow{relation: relation, rhs: roughly(rhs)}
		for _, term := range w.termsOf(w.n + int(r)) {
			row.terms = append(row.terms, roughTerm{term.Var, roughly(term.Coef)})
		}
		w.rough = append(w.rough, row)
	}
	size := w.n + len(w.rough)
	w.places = append(w.places, make([]place, size-len(w.places))...)
	w.first = append(w.first, make([]rat.Rat, size-len(w.first))...)
	w.second = append(w.second, make([]rat.Rat, size-len(w.second))...)
}

// roughly returns x within a few units of the last place. Where products of such numbers could
// overflow or underflow it returns NaN, which no comparison passes.
func roughly(x rat.Rat) float64 {
	const limit = 1e100
	f := x.Float64()
	if size := math.Abs(f); !x.IsZero() && (size > limit || size < 1/limit) {
		return math.NaN()
	}
	return f
}

// nextMove returns the move that first starts to pay as the weight rises, and that weight; or −1.
// Of several it takes the steepest, or under Bland's rule the first.
func (w *walker) nextMove(bland bool) (entering int, weight rat.Rat) {
	entering = -1
	for _, j := range w.nonbasic {
		if !w.canMove(j, -w.second[j].Sign()) {
			continue
		}
		pays := w.first[j].Quo(w.second[j]).Neg()
		order := pays.Cmp(weight)
		if entering < 0 || order < 0 || order == 0 && !bland && w.second[j].Abs().Cmp(w.second[entering].Abs()) > 0 {
			entering, weight = j, pays
		}
	}
	return entering, weight
}

// aim sets the variables' direction for a move of entering that lowers the second cost.
func (w *walker) aim(ctx context.Context, entering int) error {
	sign := rat.Int(-w.second[entering].Sign())
	w.direction = resize(w.direction, w.n)
	clear(w.direction)
	if entering < w.n {
		w.direction[entering] = sign
	}
	for i, j := range w.tight {
		w.right[i] = rat.Rat{}
		if j == entering {
			w.right[i] = sign
		} else if entering < w.n {
			w.right[i] = evaluate(w.termsOf(j), w.direction).Neg()
		}
	}
	scale, err := w.kernel.solve(ctx, w.left, w.right)
	if err != nil {
		return err
	}
	rat.DivideAll(w.left, scale)
	w.scatter(w.direction)
	for j := range w.n {
		w.near[j] = roughly(w.values[j])
		w.heading[j] = roughly(w.direction[j])
	}
	return nil
}

// move goes along the direction as far as all rows allow, listed or not. It returns what blocks
// the way and at which bound, and the point there, which is nil if it is the present one.
func (w *walker) move(ctx context.Context) (leaving int, reached place, next []rat.Rat, err error) {
	for {
		leaving, reached, step := w.block()
		if leaving < 0 {
			return 0, 0, nil, fmt.Errorf("exact: %s is unbounded, so it has no trade-off to walk along", w.program.Name)
		}
		if step.IsZero() {
			return leaving, reached, nil, nil
		}
		next = make([]rat.Rat, w.n)
		for j := range next {
			next[j] = w.values[j].Add(step.Mul(w.direction[j]))
		}
		added, err := w.Separate(ctx, next)
		if err != nil || !added {
			return leaving, reached, next, err
		}
		w.admitRows()
	}
}

// block returns the first index to meet a bound along the direction, or −1.
func (w *walker) block() (leaving int, reached place, step rat.Rat) {
	leaving = -1
	// candidate is an index that may block, with a lower limit on its step.
	type candidate struct {
		index int
		least float64
	}
	var candidates []candidate
	most := math.Inf(1) // an upper limit on the step
	for j := range w.n + len(w.rough) {
		if low, high, blocks := w.stepRange(j); blocks && low <= most {
			candidates = append(candidates, candidate{j, low})
			most = min(most, high)
		}
	}
	for _, c := range candidates {
		if c.least > most {
			continue
		}
		terms := w.termsOf(c.index)
		rate := evaluate(terms, w.direction)
		limit, upper := w.bounds(c.index)
		if rate.Sign() > 0 {
			limit = upper
		}
		if rate.IsZero() || !limit.Finite {
			continue
		}
		if room := limit.Value.Sub(evaluate(terms, w.values)).Quo(rate); leaving < 0 || room.Cmp(step) < 0 {
			leaving, reached, step = c.index, reachedFrom(rate.Sign()), room
		}
		if step.IsZero() {
			break
		}
	}
	return leaving, reached, step
}

// stepRange encloses the step at which j meets a bound, unless it surely never does.
func (w *walker) stepRange(j int) (low, high float64, blocks bool) {
	var value, rate, valueSize, rateSize float64
	var relation model.Relation
	count := 1
	if j < w.n {
		bound := w.lower[j]
		relation = model.AtLeast
		if w.direction[j].Sign() > 0 {
			bound, relation = w.upper[j], model.AtMost
		}
		if !bound.Finite {
			return 0, 0, false
		}
		limit := roughly(bound.Value)
		value, valueSize = w.near[j]-limit, math.Abs(w.near[j])+math.Abs(limit)
		rate, rateSize = w.heading[j], math.Abs(w.heading[j])
	} else {
		if w.places[j] != basic {
			return 0, 0, false // the move keeps the row tight, or leads away from it
		}
		row := &w.rough[j-w.n]
		relation, count = row.relation, len(row.terms)
		value, valueSize = -row.rhs, math.Abs(row.rhs)
		for _, term := range row.terms {
			x, dx := term.coef*w.near[term.variable], term.coef*w.heading[term.variable]
			value, valueSize = value+x, valueSize+math.Abs(x)
			rate, rateSize = rate+dx, rateSize+math.Abs(dx)
		}
	}
	// This is many times what rounding can do to a sum of that many products.
	tolerance := float64(count+8) * 1e-15
	valueError, rateError := valueSize*tolerance, rateSize*tolerance
	switch {
	case rateSize == 0 || rate*float64(relation) > rateError:
		return 0, 0, false
	case math.IsNaN(valueError + rateError):
		return 0, math.Inf(1), true
	}
	value, rate = math.Abs(value), math.Abs(rate)
	high = math.Inf(1)
	if rate > rateError {
		high = (value + valueError) / (rate - rateError)
	}
	return (value - valueError) / (rate + rateError), high, true
}

// prove returns the vertex as a checked optimum of First + weight·Second.
func (w *walker) prove(weight rat.Rat) (*model.Solution, error) {
	w.program.SetObjective(model.Minimize, slices.Concat(w.First, w.Second.Times(weight)))
	_, objective := w.program.Objective()
	proof := &model.Solution{Status: model.Optimal, Engine: name, Certified: true, Values: slices.Clone(w.values[:w.n])}
	proof.Objective = objective.At(proof.Values)
	for _, j := range w.tight {
		if y := w.first[j].Add(weight.Mul(w.second[j])); !y.IsZero() {
			proof.Duals = append(proof.Duals, model.Multiplier{Row: model.Row(j - w.n), Value: y})
		}
	}
	if err := model.Check(w.program, proof); err != nil {
		return nil, rejected(w.program, err)
	}
	return proof, nil
}
