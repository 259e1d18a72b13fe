package branch

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

const (
	cutRounds    = 20
	cutsPerRound = 50
	// cutTerms limits the coefficients of all cuts, which every later check must go through.
	cutTerms = 200_000
	// cutGrid divides the numbers of a cut, whose largest coefficient is about 1.
	cutGrid = 0x1p-30
	// cutSlack keeps a cut clear of integer points by more than an engine's tolerance. The basis
	// at such a point then has no cut in it, and so is quick to solve exactly.
	cutSlack = 0x1p-20
	// Smaller coefficients, parts and violations than these make cuts that upset a floating-point engine.
	leastCoefficient = 1e-6
	leastPart        = 1e-4
	leastViolation   = 1e-5
	// leastProgress is the share of all their gain that a round of cuts must bring for there to be another.
	leastProgress = 0.01
)

// restartWithCuts drops the tree, and tightens the root's relaxation in rounds. The pseudocosts stay.
func (s *Search) restartWithCuts(ctx context.Context) {
	s.hasCuts = true
	s.root.children, s.open = nil, queue{s.root}
	s.enter(s.root)
	var binding []*row
	first, last := s.root.optimum, math.Inf(-1)
	for round := 0; ; round++ {
		estimate := s.estimate(ctx)
		if s.boundSafely(s.root, estimate); estimate.Status != model.Optimal {
			break
		}
		optimum := dot(s.floatCost, estimate.Values)
		if optimum-first > 1e-9*math.Abs(first) {
			binding = nil
			for i := s.program.NumRows(); i < len(s.rows); i++ {
				if estimate.Duals[i] != 0 {
					binding = append(binding, s.rows[i])
				}
			}
		}
		stalled := round > 1 && optimum-last <= leastProgress*(optimum-first)
		if stalled || round == cutRounds || s.isSettled(s.root) || s.work > s.effort || !s.addCuts(ctx, estimate.Values) {
			break
		}
		last = optimum
	}
	s.load(binding)
}

// addCuts cuts off a vertex, and reports whether it could.
func (s *Search) addCuts(ctx context.Context, vertex []float64) bool {
	candidates := s.seemingFractions(vertex)
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(math.Abs(a.part-0.5), math.Abs(b.part-0.5)) })
	var cuts []*row
	room := cutTerms - (s.relaxed.NumTerms() - s.program.NumTerms())
	for _, c := range candidates[:min(len(candidates), cutsPerRound)] {
		if min(c.part, 1-c.part) < leastPart || ctx.Err() != nil {
			break
		}
		s.work += int64(s.relaxed.NumTerms() + len(s.rest))
		lemma, ok := s.splitCut(c, vertex)
		if ok && len(lemma.Terms) <= room {
			room -= len(lemma.Terms)
			cuts = append(cuts, newRow(s.nextRow(), lemma.Terms, model.AtLeast, lemma.Least))
			s.lemmas = append(s.lemmas, lemma)
		}
	}
	if len(cuts) > 0 {
		s.addRows(cuts)
	}
	return len(cuts) > 0
}

// nextRow is the number of the next lemma, and of the first split within its proof.
func (s *Search) nextRow() model.Row { return model.Row(s.program.NumRows() + len(s.lemmas)) }

// splitCut returns Gomory's mixed-integer cut for a basic variable, as an inequality that holds on both
// sides of a split. Floating point chooses the split, the weights and the coefficients; the right-hand
// side is then the lesser of the two safe bounds, so the cut is valid whatever was chosen.
func (s *Search) splitCut(c candidate, vertex []float64) (model.Lemma, bool) {
	tableau := s.floats.Tableau(c.variable)
	if tableau == nil {
		return model.Lemma{}, false
	}
	// The weights below, less those above, are the tableau's. Each side takes those whose sign suits it.
	var weights [2][]weight
	for _, w := range weigh(s.rows, tableau, 1) {
		if w.value > 0 || w.row.Lower != w.row.Upper {
			weights[0] = append(weights[0], w)
		}
	}
	for _, w := range weigh(s.rows, tableau, -1) {
		if w.value > 0 || w.row.Lower != w.row.Upper {
			weights[1] = append(weights[1], w)
		}
	}
	part := math.Round(c.part/cutGrid) * cutGrid
	split, coefs := s.cutCoefficients(weights, part, vertex)
	largest := max(slices.Max(coefs), -slices.Min(coefs))
	if len(split) == 0 || !(largest > leastCoefficient && largest < 1/cutGrid) {
		return model.Lemma{}, false
	}
	scale := 1 / powerOfTwo(largest)
	lemma := model.Lemma{Terms: s.shorten(coefs, scale), Proof: &model.Case{Split: split}}
	var at float64
	for _, term := range split {
		at += term.Coef.Float64() * vertex[term.Var]
	}
	lemma.Proof.Floor = exactly(math.Floor(at))
	weights[0] = append(weights[0], weight{newRow(s.nextRow(), split, model.AtMost, lemma.Proof.Floor), part - 1})
	weights[1] = append(weights[1], weight{newRow(s.nextRow(), split, model.AtLeast, lemma.Proof.Floor.Add(rat.Int(1))), part})
	least := math.Inf(1)
	for _, side := range weights {
		for i := range side {
			side[i].value *= scale
		}
		least = min(least, math.Floor(s.safeBound(coefs, side)/cutGrid)*cutGrid-cutSlack)
	}
	if !(least > dot(coefs, vertex)+leastViolation) {
		return model.Lemma{}, false
	}
	lemma.Least = exactly(least)
	lemma.Proof.Below, lemma.Proof.Above = &model.Case{Duals: multipliers(weights[0])}, &model.Case{Duals: multipliers(weights[1])}
	return lemma, true
}

// cutCoefficients returns the split, and coefficients that both sides' sums of rows stay within.
func (s *Search) cutCoefficients(weights [2][]weight, part float64, vertex []float64) (split model.Expr, coefs []float64) {
	sums := make([][2]float64, len(vertex))
	for side := range weights {
		for _, w := range weights[side] {
			for at, j := range w.row.Index {
				sums[j][side] += w.value * w.row.Value[at]
			}
		}
	}
	coefs = make([]float64, len(vertex))
	for j, sum := range sums {
		// Measured from its nearer bound, a variable needs the greater of its two coefficients.
		inward := 1.0
		if s.box.high[j]-vertex[j] < vertex[j]-s.box.low[j] {
			inward = -1
		}
		needed := func(inSplit float64) float64 {
			return max(inward*(sum[0]-(1-part)*inSplit), inward*(sum[1]+part*inSplit))
		}
		inSplit := 0.0
		if s.program.Variables()[j].Integer && math.Abs(sum[0]-sum[1]) < 1/cutGrid {
			inSplit = math.Floor(sum[0] - sum[1])
			if needed(inSplit+1) < needed(inSplit) {
				inSplit++
			}
		}
		if inSplit != 0 {
			split = append(split, model.Var(j).Times(exactly(inSplit)))
		}
		coefs[j] = inward * needed(inSplit)
	}
	return split, coefs
}

// shorten scales the coefficients, rounds them to the grid in place, and returns them as terms.
// Where a range is open, they are rounded the way that its one bound can make up for.
func (s *Search) shorten(coefs []float64, scale float64) (terms model.Expr) {
	for j, coef := range coefs {
		coef *= scale
		switch {
		case coef == 0:
		case math.IsInf(s.box.high[j], 1):
			coef += 4 * cutGrid
		case math.IsInf(s.box.low[j], -1):
			coef -= 4 * cutGrid
		case math.Abs(coef) < leastCoefficient:
			coef = 0
		}
		coefs[j] = math.Round(coef/cutGrid) * cutGrid
		if coefs[j] != 0 {
			terms = append(terms, model.Var(j).Times(exactly(coefs[j])))
		}
	}
	return terms
}
