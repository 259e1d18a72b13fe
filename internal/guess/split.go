package guess

import (
	"cmp"
	"math"
	"slices"

	"github.com/dss-workbench/workbench/rat"
)

const (
	// sweeps is the number of directions from which pieces are grown.
	sweeps = 80
	// exploreWork is the most steps that growing them takes.
	exploreWork = 5 * searchWork
	// completions is how many of the best pieces get a full search for their other piece.
	completions = 3
	// pairings is how many are tried with each other.
	pairings = 12
)

// conditionSlope is the largest coefficient in a condition, by the number of parameters.
var conditionSlope = [MaxParameters + 1]int{1: 1, 2: 6, 3: 4, 4: 3}

// condition is form ≤ bound, or form < bound if it is strict.
type condition struct {
	form   linear
	bound  rat.Rat
	strict bool
}

func (c condition) holds(point []rat.Rat) bool {
	sign := c.form.at(point).Cmp(c.bound)
	return sign < 0 || sign == 0 && !c.strict
}

func (c condition) opposite() *condition {
	for i := range c.form.slopes {
		c.form.slopes[i] *= -1
	}
	return &condition{c.form, c.bound.Neg(), !c.strict}
}

func (c condition) size() int { return 2*c.form.weight() + digits(c.bound) }

// formula is first where the condition holds, and second elsewhere. With a single piece it has no
// condition. With a condition and no second piece it speaks of that part alone.
type formula struct {
	first, second *piece
	condition     *condition
}

func (f *formula) size() int {
	if f.second == nil {
		return f.first.size()
	}
	return f.first.size() + f.second.size() + f.condition.size()
}

// sweep takes the points in the order of a linear form.
type sweep struct {
	// order lists the points, and level gives each one's rank, which equal values share.
	order, level []int
	// front holds the points of the lowest levels: one level more than any known piece covers.
	front []int
}

func (s *search) newSweep(direction linear) *sweep {
	values := make([]rat.Rat, len(s.points))
	for i, p := range s.points {
		values[i] = direction.at(p.at)
	}
	w := &sweep{order: s.where(func(int) bool { return true }), level: make([]int, len(values))}
	slices.SortStableFunc(w.order, func(a, b int) int { return values[a].Cmp(values[b]) })
	for rank, point := range w.order {
		w.level[point] = rank
		if rank > 0 && values[point].Equal(values[w.order[rank-1]]) {
			w.level[point] = w.level[w.order[rank-1]]
		}
	}
	return w
}

// lowest returns the fewest whole levels that hold count points, or nil if that takes them all.
func (s *search) lowest(w *sweep, count int) []int {
	if count <= len(w.front) {
		return w.front
	}
	if count > len(w.order) || w.level[w.order[count-1]] == w.level[w.order[len(w.order)-1]] {
		return nil
	}
	s.work += len(w.order)
	last := w.level[w.order[count-1]]
	return s.where(func(point int) bool { return w.level[point] <= last })
}

// splitter looks for a formula of two pieces that is smaller than the best so far.
type splitter struct {
	*search
	best *formula
	// pieces are right on one side of some hyperplane. The most promising come first.
	pieces []*piece
}

// run grows pieces from many directions, and then searches in full for what the best of them leave over.
func (s *splitter) run() []*piece {
	directions := s.directions()
	var open []*sweep
	for _, direction := range directions[:min(sweeps, len(directions))] {
		open = append(open, s.newSweep(direction))
	}
	limit := s.work + exploreWork
	for _, t := range s.seeds(searchWork / len(open)) {
		if s.work > limit || t.cost > s.room(0)/2 || s.ctx.Err() != nil {
			continue
		}
		for _, w := range open {
			for found := s.grow(t, w); found != nil; found = s.grow(t, w) {
				s.advance(open, found)
				s.add(found)
			}
		}
	}
	for _, a := range s.pieces[:min(len(s.pieces), completions)] {
		if b := s.fit(s.where(func(point int) bool { return !a.agrees[point] }), s.room(a.size())); b != nil {
			s.consider(a, b)
		}
	}
	return s.pieces
}

// seeds returns the templates from which pieces are grown. Small rational functions of
// all the parameters come first, since these few take in most of the others.
func (s *splitter) seeds(work int) []template {
	const small = 40
	rational, others := s.vocabulary.templates(min(MaxUnknowns, len(s.points)*3/4), work)
	var first, later []template
	for _, t := range rational {
		if len(t.variables) == len(s.vocabulary.parameters) && t.unknowns() <= small {
			first = append(first, t)
		} else {
			later = append(later, t)
		}
	}
	return slices.Concat(first, later, others)
}

// room returns the size that is left for an improvement after some is used.
func (s *splitter) room(used int) int {
	if s.best == nil {
		return math.MaxInt
	}
	return s.best.size() - used
}

func (s *splitter) add(found *piece) {
	for _, known := range s.pieces {
		s.consider(known, found)
	}
	merit := func(p *piece) int { return p.agreement() - 2*p.freedom() }
	s.pieces = append(s.pieces, found)
	slices.SortStableFunc(s.pieces, func(a, b *piece) int { return cmp.Compare(merit(b), merit(a)) })
	s.pieces = s.pieces[:min(len(s.pieces), pairings)]
}

func (s *splitter) consider(a, b *piece) {
	if f := s.join(a, b); f != nil && s.room(f.size()) > 0 {
		s.best = f
	}
}

// grow returns the template's piece for a sweep's front, taking in more levels while they leave it open.
func (s *search) grow(t template, w *sweep) *piece {
	if len(w.front) == len(w.order) {
		return nil
	}
	for chosen := s.lowest(w, t.unknowns()+1); chosen != nil; chosen = s.lowest(w, len(chosen)*5/4+1) {
		if found, refuted := s.solve(t, chosen, 0); found != nil || refuted {
			return found
		}
	}
	return nil
}

// advance moves each front past what a new piece covers, so that it is not found again.
func (s *search) advance(open []*sweep, p *piece) {
	for _, w := range open {
		covered := slices.IndexFunc(w.order, func(point int) bool { return !p.agrees[point] })
		front := w.order
		if covered >= 0 {
			front = s.lowest(w, covered+1)
		}
		if front == nil {
			front = w.order
		}
		w.front = front
	}
}

func (s *search) directions() []linear {
	parameters := len(s.vocabulary.parameters)
	return directions(parameters, conditionSlope[parameters])
}

// join finds the simplest condition that gives each point a piece that is right there, or returns nil.
func (s *search) join(a, b *piece) (best *formula) {
	if b.size() < a.size() {
		a, b = b, a
	}
	onlyA := s.where(func(point int) bool { return !b.agrees[point] })
	onlyB := s.where(func(point int) bool { return !a.agrees[point] })
	if len(onlyA) == 0 || len(onlyB) == 0 || slices.ContainsFunc(onlyA, func(point int) bool { return !a.agrees[point] }) {
		return nil
	}
	for _, direction := range s.directions() {
		c, separates := s.separate(direction, onlyA, onlyB)
		if separates && (best == nil || c.size() < best.condition.size()) {
			best = &formula{first: a, second: b, condition: &c}
		}
	}
	return best
}

// separate returns the simplest condition on a form that holds inside and not outside.
func (s *search) separate(form linear, inside, outside []int) (c condition, separates bool) {
	at := func(points []int, i int) rat.Rat { return form.at(s.points[points[i%len(points)]].at) }
	low, high := at(inside, 0), at(outside, 0)
	for i := range max(len(inside), len(outside)) {
		low = rat.Max(low, at(inside, i))
		high = rat.Min(high, at(outside, i))
		if low.Cmp(high) >= 0 {
			return c, false
		}
	}
	switch {
	case high.Sign() <= 0:
		return condition{form, high, true}, true
	case low.Sign() <= 0:
		return condition{form, rat.Rat{}, false}, true
	}
	return condition{form, low, false}, true
}

// widest returns the piece with the condition that takes in the most points where it is right, and
// none where it is wrong. It returns nil unless those are a third of all.
func (s *search) widest(p *piece) (best *formula) {
	wrong := s.where(func(point int) bool { return !p.agrees[point] })
	most := max(len(s.points)/3, p.freedom()+surplus) - 1
	for _, form := range s.directions() {
		if len(wrong) == 0 || s.ctx.Err() != nil {
			return nil
		}
		nearest := form.at(s.points[wrong[0]].at)
		for _, point := range wrong {
			nearest = rat.Min(nearest, form.at(s.points[point].at))
		}
		inside := s.where(func(point int) bool { return p.agrees[point] && form.at(s.points[point].at).Cmp(nearest) < 0 })
		if len(inside) > most {
			most = len(inside)
			c, _ := s.separate(form, inside, wrong)
			best = &formula{first: p, condition: &c}
		}
	}
	return best
}
