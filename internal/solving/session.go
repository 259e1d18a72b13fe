package solving

import (
	"context"
	"slices"

	"github.com/dss-workbench/workbench/internal/base/mistake"
	"github.com/dss-workbench/workbench/internal/history"
	"github.com/dss-workbench/workbench/internal/linear"
	"github.com/dss-workbench/workbench/internal/optimize"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// session optimises over one instance, with the cuts of its storage system as generated rows.
type session struct {
	*optimize.Search
	in      *Instance
	options Options
	// prover is nil for a plain program.
	prover    *prover
	separator *history.Separator
	// cuts has the cut of each generated row. They follow the listed rows.
	cuts   []history.Cut
	listed model.Row
}

func open(ctx context.Context, in *Instance, options Options) (*session, error) {
	s := &session{in: in, options: options, listed: model.Row(in.Problem.Program.NumRows())}
	problem := in.Problem
	problem.Program = problem.Program.Clone()
	if in.Storage != nil {
		var err error
		s.prover, err = newProver(ctx, in.Storage, options)
		if err != nil {
			return nil, err
		}
		s.separator = s.prover.graph.Separator()
		problem.Separate = s.separate
	}
	s.Search = optimize.Open(options.Solver, problem)
	return s, nil
}

func (s *session) separate(ctx context.Context, point optimize.Point) ([]optimize.Row, error) {
	s.options.reportf("%d cuts generated", len(s.cuts))
	violated, err := s.separator.Violated(ctx, point.Values, point.Ray)
	if err != nil {
		return nil, disagreement(ctx, err)
	}
	var rows []optimize.Row
	seen := map[string]bool{}
	for _, cut := range violated {
		key := cut.Capacity.Sub(cut.Size).Key()
		if seen[key] {
			continue
		}
		seen[key] = true
		s.cuts = append(s.cuts, cut)
		rows = append(rows, cutRow(len(s.cuts), cut.Capacity, cut.Size))
	}
	return rows, nil
}

func (s *session) isCut(row model.Row) bool { return s.prover != nil && row >= s.listed }

// prove completes an answer about a storage system. The solver has proved that nothing better meets the
// rows that it was given. So the cuts that its proofs use must be real, and its points must meet all others.
func (s *session) prove(ctx context.Context, points []bound, proofs [][]model.Multiplier, tell bool) (map[model.Row]*Story, error) {
	if s.prover == nil {
		return nil, nil
	}
	rows := slices.DeleteFunc(s.usedRows(proofs), func(row model.Row) bool { return !s.isCut(row) })
	cuts := make([]history.Cut, len(rows))
	for i, row := range rows {
		cuts[i] = s.cuts[row-s.listed]
	}
	told, err := s.prover.proveCuts(ctx, cuts, tell)
	if err != nil {
		return nil, err
	}
	if err := s.prover.proveBounds(ctx, points); err != nil {
		return nil, err
	}
	stories := map[model.Row]*Story{}
	for i, row := range rows {
		stories[row] = told[i]
	}
	return stories, s.prover.checkFlows(ctx, points, cuts)
}

// usedRows returns the rows that the proofs rest on, in order.
func (s *session) usedRows(proofs [][]model.Multiplier) []model.Row {
	var rows []model.Row
	if s.Program.HasIntegers() { // branch and bound may lean on any row
		for row := range model.Row(s.Program.NumRows()) {
			rows = append(rows, row)
		}
		return rows
	}
	for _, dual := range slices.Concat(proofs...) {
		rows = append(rows, dual.Row)
	}
	slices.Sort(rows)
	return slices.Compact(rows)
}

func (s *session) evidence() *Evidence {
	if s.prover == nil {
		return nil
	}
	return s.prover.evidence
}

// Reason is a constraint that a proof uses: Left, Relation, Right.
type Reason struct {
	// Name is the row's, or the variable's if the constraint is its bound.
	Name        string
	Left, Right linear.Form
	Relation    model.Relation
	// Weight is its multiplier, where the proof has a single one.
	Weight *rat.Rat
	Kind   ReasonKind
	// Origin is where a requirement is written. Story tells a cut, unless there were too many to keep.
	Origin mistake.Place
	Story  *Story
}

// ReasonKind says where a constraint comes from.
type ReasonKind string

// The kinds.
const (
	CutReason         ReasonKind = "cut"
	RequirementReason ReasonKind = "requirement"
	BoundReason       ReasonKind = "bound"
)

func (s *session) reason(row model.Row, stories map[model.Row]*Story) Reason {
	relation, rhs := s.Program.RHS(row)
	r := Reason{
		Name: s.Program.RowName(row), Kind: RequirementReason,
		Left: linear.Of(s.Program.AppendTerms(nil, row)), Relation: relation, Right: linear.Number(rhs),
	}
	if s.isCut(row) {
		cut := s.cuts[row-s.listed]
		r.Kind, r.Left, r.Right, r.Story = CutReason, cut.Capacity, cut.Size, stories[row]
	} else if int(row) < len(s.in.Origins) {
		r.Origin = s.in.Origins[row]
	}
	return r
}

// reasons lists the weighted rows, and the bounds other than 0 that make up the rest of the objective.
func (s *session) reasons(objective optimize.Objective, duals []model.Multiplier, stories map[model.Row]*Story) []Reason {
	var reasons []Reason
	for _, dual := range duals {
		r := s.reason(dual.Row, stories)
		r.Weight = &dual.Value
		reasons = append(reasons, r)
	}
	s.Program.SetObjective(objective.Sense, objective.Terms)
	for v, rest := range s.Program.ReducedCosts(duals) {
		variable := s.Program.Variables()[v]
		relation, limit := model.AtLeast, variable.Lower
		if rest.Sign() < 0 != (objective.Sense == model.Maximize) {
			relation, limit = model.AtMost, variable.Upper
		}
		if optimize.IsFixed(variable) {
			relation = model.Equal
		}
		if !rest.IsZero() && limit.Finite && (relation != model.AtLeast || !limit.Value.IsZero()) {
			reasons = append(reasons, Reason{
				Name: variable.Name, Kind: BoundReason, Weight: &rest,
				Left: linear.Of(model.Sum(model.Var(v))), Relation: relation, Right: linear.Number(limit.Value),
			})
		}
	}
	return reasons
}
