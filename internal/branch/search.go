package branch

import (
	"container/heap"
	"context"
	"math"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// The limits on memory. All limits are counts, so an answer is the same on every machine.
const (
	maxNodes   = 500_000
	maxWeights = 8_000_000
	// maxDepth ends a search that integers without bounds could prolong for ever.
	maxDepth = 20_000
)

// plainNodes is the size of tree after which the search starts again, with cuts.
// Most programs need fewer, and their proofs stay plain.
const plainNodes = 100

// Search is branch and bound on one program. It minimises, and can be resumed. Close it when done.
type Search struct {
	// Limit is the effort that its last Run will get, by which progress is measured.
	Limit int64

	program *model.Program
	guide   Guide
	exact   Exact

	// relaxed is the program with cost as its objective, and with the cuts. The fields of its
	// floating-point twin are unset if there is none.
	relaxed   *model.Program
	cost      model.Expr
	step      rat.Rat
	floats    Relaxation
	rows      []*row
	floatCost []float64

	lemmas       []model.Lemma
	rootBox, box box
	root         *node
	open         queue
	history      pseudocosts
	hasCuts      bool

	best  []rat.Rat // nil until a point is known
	least rat.Rat   // the cost of best
	ray   []rat.Rat // set if the relaxation is unbounded

	work, effort   int64
	reported       int64 // the work when progress was last reported
	nodes, weights int
	rest, size     []float64
}

// New prepares a search. The guide may be nil.
func New(p *model.Program, guide Guide, exact Exact) *Search {
	n := len(p.Variables())
	s := &Search{
		program: p, guide: guide, exact: exact, history: newPseudocosts(n),
		rootBox: newBox(p.Variables()), box: newBox(p.Variables()), rest: make([]float64, n), size: make([]float64, n),
	}
	s.deriveBounds()
	sense, cost := p.Objective()
	if sense == model.Maximize {
		cost = cost.Times(rat.Int(-1))
	}
	s.minimize(cost)
	s.refuteEquation()
	return s
}

// Close frees the floating-point engine.
func (s *Search) Close() {
	if s.floats != nil {
		s.floats.Close()
	}
	s.floats, s.rows = nil, nil
}

// minimize starts the tree for a cost.
func (s *Search) minimize(cost model.Expr) {
	s.cost, s.step = cost, stepOf(s.program, cost)
	s.load(nil)
	s.root = &node{proof: &proof{}}
	least, endless := s.rootBox.least(cost)
	s.root.bound = model.Bound{Value: least, Finite: endless == 0}
	for v := range s.program.Variables() {
		s.root.proof.empty = s.root.proof.empty || s.rootBox.isEmptyAt(model.Var(v))
	}
	s.open = queue{s.root}
}

// Unbounded reports whether the relaxation was found unbounded. With rational data the program then
// is so too, if it has any integer point. So that is all that the search looks for.
func (s *Search) Unbounded() bool { return s.ray != nil }

// Offer records a feasible point, unless a better one is known.
func (s *Search) Offer(point []rat.Rat) {
	if cost := s.cost.At(point); s.best == nil || cost.Cmp(s.least) <= 0 {
		s.best, s.least = point, cost
	}
}

// Relax proves a first bound, so that there is one whenever the search is stopped.
func (s *Search) Relax(ctx context.Context, effort int64) error {
	defer s.allow(ctx, effort)()
	if s.isSettled(s.root) {
		return nil
	}
	s.enter(s.root)
	if estimate := s.estimate(ctx); s.boundSafely(s.root, estimate) {
		return nil
	}
	_, err := s.boundExactly(ctx, s.root)
	return err
}

// Run searches until the answer is proved, ctx ends, or the work of all calls passes effort.
// It dives from the open node with the least bound, so that both ends of the gap move.
func (s *Search) Run(ctx context.Context, effort int64) error {
	const reportEvery = 1_000_000
	defer s.allow(ctx, effort)()
	for len(s.open) > 0 && !s.isSettled(s.root) {
		if s.work-s.reported > reportEvery {
			s.Report(ctx, "")
		}
		if s.floats != nil && !s.hasCuts && s.nodes > plainNodes {
			s.restartWithCuts(ctx)
		}
		next, _ := heap.Pop(&s.open).(*node)
		// A dive has an end, so that an endless one cannot hide the points beside it.
		for levels := 4*len(s.rest) + 16; next != nil && levels > 0; levels-- {
			child, err := s.visit(ctx, next)
			if err != nil {
				heap.Push(&s.open, next)
				return err
			}
			next = child
		}
		if next != nil {
			heap.Push(&s.open, next)
		}
	}
	return nil
}

// isSettled reports whether a node is proved to hold no better point than the best.
func (s *Search) isSettled(n *node) bool {
	return n.proof.empty || s.best != nil && n.bound.Finite && s.roundUp(n.bound.Value).Cmp(s.least) >= 0
}

func (s *Search) roundUp(bound rat.Rat) rat.Rat {
	if s.step.IsZero() {
		return bound
	}
	return bound.Quo(s.step).Ceil().Mul(s.step)
}

// seemsSettled reports whether a relaxation with about this optimum should settle its node.
func (s *Search) seemsSettled(optimum float64) bool {
	least := s.least.Float64()
	tolerance := 1e-9 * math.Abs(least)
	return s.best != nil && (optimum >= least-tolerance || optimum > least-s.step.Float64()+tolerance+1e-6*s.step.Float64())
}

// visit settles a node, or splits it and returns the child to visit next.
func (s *Search) visit(ctx context.Context, n *node) (*node, error) {
	switch {
	case s.isSettled(n):
		return nil, nil
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case s.work > s.effort, s.nodes >= maxNodes, s.weights >= maxWeights, n.depth >= maxDepth:
		return nil, ErrEffortSpent
	}
	s.enter(n)
	estimate := s.estimate(ctx)
	s.boundSafely(n, estimate)
	var candidates []candidate
	if estimate.Status == model.Optimal {
		s.observe(n, dot(s.floatCost, estimate.Values))
		if n.bound.Finite && !s.seemsSettled(n.optimum) {
			candidates = s.seemingFractions(estimate.Values)
		}
	}
	if len(candidates) == 0 && !s.isSettled(n) {
		solution, err := s.boundExactly(ctx, n)
		if err != nil || solution.Status != model.Optimal {
			return nil, err
		}
		s.observe(n, solution.Objective.Float64())
		candidates = s.fractions(solution.Values)
		if len(candidates) == 0 && !s.isSettled(n) {
			s.Offer(solution.Values)
		}
	}
	if s.isSettled(n) {
		return nil, nil
	}
	return s.split(n, s.choose(ctx, n, candidates)), nil
}

// enter sets the box to a node's.
func (s *Search) enter(n *node) {
	s.box.set(&s.rootBox)
	s.work += int64(len(s.rest) + n.depth)
	for ; n.parent != nil; n = n.parent {
		if at := n.parent.split; n.isAbove() {
			s.box.narrow(at.variable, model.AtLeast, at.floor.Add(rat.Int(1)))
		} else {
			s.box.narrow(at.variable, model.AtMost, at.floor)
		}
	}
}

// split gives a node its two children, which start with its proof, and returns the one to visit first.
func (s *Search) split(n *node, at candidate) *node {
	child := node{parent: n, depth: n.depth + 1, proof: n.proof, bound: n.bound, optimum: n.optimum}
	n.split, n.children = at, &[2]node{child, child}
	s.nodes += 2
	later, first := &n.children[0], &n.children[1]
	// The side toward 0 comes first for an unbounded variable.
	if !s.box.upper[at.variable].Finite && (s.box.lower[at.variable].Finite || at.floor.Sign() >= 0) {
		later, first = first, later
	}
	heap.Push(&s.open, later)
	return first
}

func dot(a, b []float64) (sum float64) {
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}
