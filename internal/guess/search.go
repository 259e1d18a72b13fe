package guess

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

const (
	// surplus is how many more points a piece must meet than it has freedom.
	surplus = 2
	// searchWork is the most steps for each kind of template, on one set of points.
	searchWork = 60_000_000
	// plainSize is the most that a single piece may have without a look for two smaller ones.
	plainSize = 32
)

// search looks for formulas. It is never given the points that are held out.
type search struct {
	ctx        context.Context
	points     []point
	values     []residue
	vocabulary vocabulary
	templates  []template

	system      echelon
	row, powers []residue
	// work counts the steps so far.
	work int
}

func newSearch(ctx context.Context, points []point) *search {
	// In order, the first points lie on a few lines, and would refute nothing.
	points = slices.Clone(points)
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(points), func(i, j int) { points[i], points[j] = points[j], points[i] })
	s := &search{
		ctx: ctx, points: points, vocabulary: newVocabulary(points, len(points[0].at)),
		row: make([]residue, MaxUnknowns), powers: make([]residue, MaxUnknowns),
	}
	for _, p := range points {
		s.values = append(s.values, residueOf(p.value))
	}
	s.templates = byCost(s.vocabulary.templates(min(MaxUnknowns, len(points)), searchWork))
	return s
}

// simplest returns the smallest formula that it finds for all the points, or nil. If one
// piece is right on a good part of them, on one side of a condition, it returns that too.
func (s *search) simplest() (whole, part *formula) {
	single := s.fit(s.where(func(int) bool { return true }), math.MaxInt)
	if single != nil {
		whole = &formula{first: single}
		if single.size() <= plainSize && single.support >= 3*single.freedom() {
			return whole, nil
		}
	}
	split := splitter{search: s, best: whole}
	pieces := split.run()
	if single == nil && len(pieces) > 0 {
		part = s.widest(pieces[0])
	}
	return split.best, part
}

// where returns the positions of the points that match.
func (s *search) where(match func(point int) bool) (chosen []int) {
	for i := range s.points {
		if match(i) {
			chosen = append(chosen, i)
		}
	}
	return chosen
}

// fit returns the smallest piece that it finds for the chosen points, or nil if none is below the size.
// A template that costs more than that size is taken to hold no smaller piece.
func (s *search) fit(chosen []int, size int) (best *piece) {
	for _, t := range s.templates {
		if t.cost > size || s.ctx.Err() != nil {
			break
		}
		if t.unknowns() > len(chosen) {
			continue
		}
		if found := s.smallest(t, chosen, size); found != nil {
			best = found
			size = found.size()
		}
	}
	return best
}

// smallest is fit for one template. On few values of a parameter its harmonic numbers
// pass for polynomials, and then a solution with a higher denominator may have fewer terms.
func (s *search) smallest(t template, chosen []int, size int) (best *piece) {
	denominators := 1
	if len(t.harmonics) > 0 {
		denominators = min(t.q, 1+len(t.variables))
	}
	for lowest := range denominators {
		// Most templates are refuted, or give the best so far again, on the first few points.
		solution := s.eliminate(t, chosen[:min(len(chosen), 2*t.unknowns()+8)], lowest)
		if solution == nil {
			break
		}
		if draft := newPiece(t, solution); draft != nil && draft.size() >= size {
			continue
		}
		found, refuted := s.solve(t, chosen, lowest)
		if refuted {
			break
		}
		if found != nil && found.size() < size {
			best = found
			size = found.size()
		}
	}
	return best
}

// solve returns the template's piece for the chosen points, if they support one.
// Refuted says that more points cannot help.
func (s *search) solve(t template, chosen []int, lowest int) (found *piece, refuted bool) {
	solution := s.eliminate(t, chosen, lowest)
	if solution == nil {
		return nil, true
	}
	found = newPiece(t, solution)
	if found == nil || slices.ContainsFunc(chosen, func(i int) bool { return !s.agrees(t, solution, i) }) {
		return nil, false
	}
	for i := range s.points {
		found.agrees = append(found.agrees, s.agrees(t, solution, i))
	}
	found.support = s.support(found)
	if found.support < found.freedom()+surplus {
		return nil, false
	}
	return found, false
}

// eliminate solves the equations of the chosen points, or returns nil. Of all solutions it gives
// that whose denominator starts with the lowest monomial from the given one up, so no factor is spare.
func (s *search) eliminate(t template, chosen []int, lowest int) (solution []residue) {
	width := t.unknowns()
	s.system.reset(width)
	// Once an equation is nothing new, the others are only tried against the solution so far.
	for next, met := 0, 0; met < len(chosen); next = (next + 1) % len(chosen) {
		row := s.equation(t, chosen[next])
		if row == nil {
			return nil
		}
		if solution != nil && dot(row, solution) == 0 {
			met++
			continue
		}
		s.work += width * width / 3
		isNew := s.system.insert(row)
		free := s.system.firstFree(width - t.q + lowest)
		if free < 0 {
			return nil
		}
		met = 0
		solution = nil
		if !isNew {
			s.work += width * (width + 100)
			solution = s.system.solution(free)
		}
	}
	return solution
}

// equation returns a point's row, valid until the next call, or nil if an atom has no value there.
func (s *search) equation(t template, point int) []residue {
	s.work += 4*t.unknowns() + 10
	for _, a := range t.variables {
		if a.residues[point] == undefined {
			return nil
		}
	}
	powers := s.powers[:max(t.p, t.c, t.q)]
	powers[0] = 1
	for i := 1; i < len(powers); i++ {
		powers[i] = powers[t.basis.lower[i]].mul(t.variables[t.basis.times[i]].residues[point])
	}
	row := s.row[:t.p]
	copy(row, powers)
	for _, h := range t.harmonics {
		if h.residues[point] == undefined {
			return nil
		}
		row = appendScaled(row, powers[:t.c], h.residues[point])
	}
	return appendScaled(row, powers[:t.q], s.values[point].neg())
}

func appendScaled(row, values []residue, factor residue) []residue {
	for _, value := range values {
		row = append(row, value.mul(factor))
	}
	return row
}

// agrees reports whether a solution gives a point's value. A denominator of 0 meets any equation, and does not count.
func (s *search) agrees(t template, solution []residue, point int) bool {
	row := s.equation(t, point)
	return row != nil && dot(row, solution) == 0 && dot(solution[len(solution)-t.q:], s.powers) != 0
}

func (s *search) support(p *piece) int {
	var used []*atom
	for i, parameter := range s.vocabulary.parameters {
		if p.uses(i) {
			used = append(used, parameter)
		}
	}
	if len(used) == 0 {
		return p.agreement()
	}
	seen := map[[MaxParameters]residue]bool{}
	for point, agrees := range p.agrees {
		var key [MaxParameters]residue
		for i, parameter := range used {
			key[i] = parameter.residues[point]
		}
		if agrees {
			seen[key] = true
		}
	}
	s.work += 20 * len(s.points)
	return len(seen)
}
