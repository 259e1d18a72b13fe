package optimize

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/internal/branch"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// Minimality says how few rows a clash is known to have. The variables' bounds always hold, and do not count.
type Minimality string

// The degrees.
const (
	// Smallest says that no set of fewer rows clashes.
	Smallest Minimality = "smallest"
	// Irreducible says that without any one of its rows, the others can be met.
	Irreducible Minimality = "irreducible"
	// Reduced says that the effort ran out before either was shown.
	Reduced Minimality = "reduced"
)

// Conflict is a set of rows that no point meets.
type Conflict struct {
	Rows []model.Row
	// Duals weighs them into a contradiction. It is nil if the program has integer variables.
	Duals      []model.Multiplier
	Minimality Minimality
}

// The effort for one conflict. A solve counts its terms and a fixed share, and one with integers many times that.
const (
	conflictEffort = 4_000_000
	effortPerSolve = 2_000
	integerFactor  = 10
	// rowsPerPass counts the terms of a large solve again for each so many rows, as its fractions grow longer.
	rowsPerPass  = 20
	mostHitSteps = 200_000
	// Fewer rows can be far harder to decide than all, so branch and bound gets a small share of its usual work.
	branchWork     = 40_000_000
	workPerProgram = branchWork / 8
)

var (
	errSpent = errors.New("the effort is spent")
	// errUndecided is about one set of rows, after which others can still be tried.
	errUndecided = fmt.Errorf("%w on these rows", errSpent)
)

// ShrinkConflict drops rows from a conflict of p while the rest still clash, and then looks for a smaller one among all rows.
func ShrinkConflict(ctx context.Context, solver model.Solver, p *model.Program, known Conflict) (Conflict, error) {
	s := &shrinker{solver: solver, program: p, best: known, left: conflictEffort, budget: branch.Budget{Left: branchWork, Each: workPerProgram}}
	ctx = branch.WithProgress(branch.WithBudget(ctx, &s.budget), nil)
	s.best.Minimality = Reduced
	err := s.dropRows(ctx)
	if err == nil {
		err = s.findSmallest(ctx)
	}
	if errors.Is(err, errSpent) && s.best.Minimality == Reduced {
		s.left = conflictEffort / 4 // a smaller conflict may just have been found
		err = s.dropRows(ctx)
	}
	if errors.Is(err, errSpent) {
		err = nil
	}
	return s.best, err
}

func effortOf(p *model.Program, rows []model.Row) int {
	terms := 0
	for _, row := range rows {
		terms += len(p.AppendTerms(nil, row))
	}
	effort := effortPerSolve + terms*(1+len(rows)/rowsPerPass) + p.NumTerms()/10
	if p.HasIntegers() {
		return effort * integerFactor
	}
	return effort
}

// ConflictOf returns the rows that a proof of infeasibility weighs.
func ConflictOf(farkas []model.Multiplier) Conflict {
	c := Conflict{Duals: farkas, Minimality: Reduced}
	for _, dual := range farkas {
		c.Rows = append(c.Rows, dual.Row)
	}
	slices.Sort(c.Rows)
	return c
}

// CitedRows returns those of a program's rows on which a proof of infeasibility may rest. Without a proof, that is all of them.
func CitedRows(proof *model.Solution, rows int) []model.Row {
	isCited := make([]bool, rows)
	var mark func(part *model.Case)
	mark = func(part *model.Case) {
		if part == nil {
			return
		}
		for _, dual := range part.Duals {
			if int(dual.Row) < rows { // the others are lemmas and splits
				isCited[dual.Row] = true
			}
		}
		mark(part.Below)
		mark(part.Above)
	}
	mark(&model.Case{Duals: proof.Duals})
	for _, lemma := range proof.Lemmas {
		mark(lemma.Proof)
	}
	var cited []model.Row
	for row := range model.Row(rows) {
		if isCited[row] || !proof.Certified {
			cited = append(cited, row)
		}
	}
	return cited
}

// IsBeyondShrinking reports whether trying each of its rows would take several times the whole effort.
func (c Conflict) IsBeyondShrinking(p *model.Program) bool {
	return effortOf(p, c.Rows) > 4*conflictEffort/max(len(c.Rows), 1)
}

type shrinker struct {
	solver  model.Solver
	program *model.Program
	best    Conflict
	left    int
	budget  branch.Budget
	// escapes has, for each point that was found, the rows that it violates. Every conflict has a row of each.
	escapes [][]model.Row
}

func (s *shrinker) dropRows(ctx context.Context) error {
	var undecided []model.Row
	before := len(s.best.Rows)
	for i := 0; i < len(s.best.Rows); {
		row := s.best.Rows[i]
		_, err := s.try(ctx, slices.Delete(slices.Clone(s.best.Rows), i, i+1))
		if errors.Is(err, errUndecided) {
			undecided = append(undecided, row)
		} else if err != nil {
			return err
		}
		i, _ = slices.BinarySearch(s.best.Rows, row+1)
	}
	if slices.ContainsFunc(undecided, func(row model.Row) bool { return slices.Contains(s.best.Rows, row) }) {
		if len(s.best.Rows) < before {
			return s.dropRows(ctx) // what made them hard may be gone
		}
		return errSpent
	}
	s.best.Minimality = Irreducible
	return nil
}

// findSmallest tries ever larger sets that have a row of each escape. The first that clashes is a smallest conflict.
func (s *shrinker) findSmallest(ctx context.Context) error {
	for size := 0; size < len(s.best.Rows); {
		steps := mostHitSteps
		rows, found := hit(s.escapes, nil, size, &steps)
		s.left -= mostHitSteps - steps
		switch {
		case steps < 0:
			return errSpent
		case !found:
			size++
			continue
		}
		slices.Sort(rows)
		if err := s.grow(ctx, rows); err != nil {
			return err
		}
	}
	s.best.Minimality = Smallest
	return nil
}

// grow adds to rows while they can be met, since a point that violates few rows rules out many sets.
func (s *shrinker) grow(ctx context.Context, rows []model.Row) error {
	violated, err := s.try(ctx, rows)
	if violated == nil {
		return err
	}
	for _, row := range violated {
		last := len(s.escapes) - 1
		if !slices.Contains(s.escapes[last], row) {
			continue
		}
		var met []model.Row
		for other := range model.Row(s.program.NumRows()) {
			if _, isViolated := slices.BinarySearch(s.escapes[last], other); other == row || !isViolated {
				met = append(met, other)
			}
		}
		fewer, err := s.try(ctx, met)
		if errors.Is(err, errUndecided) {
			return nil // the escape holds as it is
		}
		if err != nil {
			return err
		}
		if fewer != nil {
			s.escapes = slices.Delete(s.escapes, last, last+1)
		}
	}
	return nil
}

// hit returns at most size rows more than those chosen, with a row of each set.
func hit(sets [][]model.Row, chosen []model.Row, size int, steps *int) ([]model.Row, bool) {
	var shortest []model.Row
	for _, set := range sets {
		*steps--
		isHit := slices.ContainsFunc(chosen, func(row model.Row) bool {
			_, found := slices.BinarySearch(set, row)
			return found
		})
		if !isHit && (shortest == nil || len(set) < len(shortest)) {
			shortest = set
		}
	}
	if shortest == nil {
		return chosen, true
	}
	for i := 0; i < len(shortest) && size > 0 && *steps >= 0; i++ {
		if rows, found := hit(sets, append(slices.Clip(chosen), shortest[i]), size-1, steps); found {
			return rows, true
		}
	}
	return nil, false
}

// try solves the program with just those rows. If some point meets them, it records and returns the
// rows that this point violates. Otherwise it returns nil, and keeps the conflict if it is the smallest yet.
func (s *shrinker) try(ctx context.Context, rows []model.Row) ([]model.Row, error) {
	part, complete := s.part(rows)
	s.left -= effortOf(s.program, rows)
	if s.left < 0 || s.budget.Left <= 0 {
		return nil, errSpent
	}
	solution, err := s.solver.Solve(ctx, part)
	switch {
	case errors.Is(err, model.ErrTooLarge), err == nil && !solution.Certified:
		return nil, errUndecided
	case err != nil:
		return nil, err
	case solution.Status == model.Infeasible:
		s.keep(rows, solution)
		return nil, nil
	}
	point := Point{Values: complete(solution.Values)}
	var violated []model.Row
	for row := range model.Row(s.program.NumRows()) {
		if point.violates(s.program, row) {
			violated = append(violated, row)
		}
	}
	if violated == nil {
		return nil, fmt.Errorf("%w: %s was found infeasible, and yet a point meets it", model.ErrDisagreement, s.program.Name)
	}
	s.escapes = append(s.escapes, violated)
	return violated, nil
}

func (s *shrinker) keep(rows []model.Row, proof *model.Solution) {
	found := Conflict{Minimality: Reduced}
	if s.program.HasIntegers() {
		for _, at := range CitedRows(proof, len(rows)) {
			found.Rows = append(found.Rows, rows[at])
		}
	} else {
		duals := slices.Clone(proof.Duals)
		for i := range duals {
			duals[i].Row = rows[duals[i].Row]
		}
		found = ConflictOf(duals)
	}
	if len(found.Rows) < len(s.best.Rows) {
		s.best = found
	}
}

// part copies some rows with just their variables. It also returns the way from its points to those of the whole.
func (s *shrinker) part(rows []model.Row) (*model.Program, func([]rat.Rat) []rat.Rat) {
	part := model.New(s.program.Name)
	family := part.Family("row", "")
	place := map[model.Var]model.Var{}
	var terms model.Expr
	for i, row := range rows {
		terms = s.program.AppendTerms(terms[:0], row)
		for j, term := range terms {
			if _, added := place[term.Var]; !added {
				place[term.Var] = part.Add(s.program.Variables()[term.Var])
			}
			terms[j].Var = place[term.Var]
		}
		relation, rhs := s.program.RHS(row)
		family.Add(terms, relation, rhs, i)
	}
	return part, func(values []rat.Rat) []rat.Rat {
		whole := make([]rat.Rat, len(s.program.Variables()))
		for v, variable := range s.program.Variables() {
			whole[v] = withinBounds(variable)
			if at, added := place[model.Var(v)]; added {
				whole[v] = values[at]
			}
		}
		return whole
	}
}

func withinBounds(v model.Variable) rat.Rat {
	switch {
	case v.Lower.Finite && v.Integer:
		return v.Lower.Value.Ceil()
	case v.Lower.Finite:
		return v.Lower.Value
	case v.Integer:
		return v.Upper.Value.Floor()
	}
	return v.Upper.Value
}
