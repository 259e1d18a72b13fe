package solving

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/dss-workbench/workbench/internal/branch"
	"github.com/dss-workbench/workbench/internal/optimize"
	"github.com/dss-workbench/workbench/internal/optimize/vipr"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// Solution is the optimum of an instance's objectives, in order.
type Solution struct {
	*Instance
	Status    model.Status
	Engine    string
	Certified bool
	// Values is the optimum or, if unbounded, a feasible point.
	Values []rat.Rat
	// Proofs has the reasons for each objective's optimum, if they were asked for.
	// With integers there are no such weights, and it has one list, of the rows that are tight.
	Proofs [][]Reason
	// Clash has the constraints that make it infeasible, and Minimality says how few they are.
	Clash      []Reason
	Minimality optimize.Minimality
	// Unbounded says which objective is, why, and what to do.
	Unbounded error
	// Evidence is nil for a plain program.
	Evidence *Evidence
	// Open is set if some objective of an integer program is not certified.
	Open *OpenObjective
	// Unfinished says why the status is model.Feasible or model.Unknown, or why Clash is not narrowed.
	Unfinished error

	solved *model.Program
	found  optimize.Optimum
}

// OpenObjective is the first objective that is not certified. Those before it are.
type OpenObjective struct {
	Index int
	// Bound is a value that is proved not to be beaten, with the objective's constant.
	Bound model.Bound
}

// SolveOrBound is Solve, except that it answers with the best point and a bound where a search
// among integers is stopped or reaches its limit.
func SolveOrBound(ctx context.Context, in *Instance, options Options) (*Solution, error) {
	s, err := open(ctx, in, options)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	s.KeepUnfinished = true
	return s.solve(ctx)
}

// Solve takes the objectives in order. Without any, it finds some feasible point.
func Solve(ctx context.Context, in *Instance, options Options) (*Solution, error) {
	s, err := open(ctx, in, options)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	return s.solve(ctx)
}

func (s *session) solve(ctx context.Context) (*Solution, error) {
	in := s.in
	found, err := s.Optimize(branch.WithProgress(ctx, s.options.Progress), in.objectives()...)
	if err != nil {
		return nil, err
	}
	solution := &Solution{
		Instance: in, Status: found.Status, Engine: found.First().Engine, Certified: found.Certified(),
		Values: found.Point(), Open: in.firstOpen(found), Evidence: s.evidence(), solved: s.Program, found: found,
	}
	switch found.Status {
	case model.Infeasible:
		solution.Clash, solution.Minimality, err = s.clash(ctx, found.First())
		if s.KeepUnfinished && ctx.Err() != nil && errors.Is(err, ctx.Err()) && s.prover == nil && s.Program.HasIntegers() {
			// Fewer rows can be far harder to refute than all, and the answer stands without them.
			solution.Clash, solution.Minimality, solution.Unfinished, err = s.everyRow(), optimize.Reduced, err, nil
		}
	case model.Unbounded:
		solution.Unbounded, err = s.unbounded(ctx, found, in.Objectives)
	case model.Feasible, model.Unknown:
		solution.Unfinished = s.Unfinished
		if solution.Values != nil {
			solution.Status = model.Feasible
			_, err = s.prove(ctx, []bound{atPoint(solution.Values)}, nil, false)
		}
	default:
		solution.Proofs, err = s.proveOptimum(ctx, found)
	}
	if err != nil {
		return nil, err
	}
	return solution, nil
}

func (s *session) everyRow() (reasons []Reason) {
	for row := range model.Row(s.Program.NumRows()) {
		reasons = append(reasons, s.reason(row, nil))
	}
	return reasons
}

func (in *Instance) firstOpen(found optimize.Optimum) *OpenObjective {
	index := slices.IndexFunc(found.Solutions, func(s *model.Solution) bool { return !s.Certified })
	if index < 0 || len(in.Objectives) == 0 {
		return nil
	}
	bound := found.Solutions[index].Bound
	bound.Value = bound.Value.Add(in.Objectives[index].Form.Constant)
	return &OpenObjective{index, bound}
}

func (in *Instance) objectives() []optimize.Objective {
	if len(in.Objectives) == 0 {
		return []optimize.Objective{{}}
	}
	objectives := make([]optimize.Objective, len(in.Objectives))
	for i, objective := range in.Objectives {
		objectives[i] = objective.terms()
	}
	return objectives
}

func dualsOf(solutions []*model.Solution) [][]model.Multiplier {
	duals := make([][]model.Multiplier, len(solutions))
	for i, solution := range solutions {
		duals[i] = solution.Duals
	}
	return duals
}

func (s *session) proveOptimum(ctx context.Context, found optimize.Optimum) ([][]Reason, error) {
	stories, err := s.prove(ctx, []bound{atPoint(found.Values())}, dualsOf(found.Solutions), s.options.Explain)
	if err != nil || !s.options.Explain {
		return nil, err
	}
	if s.Program.HasIntegers() {
		return [][]Reason{s.tight(found.Values(), stories)}, nil
	}
	// Each optimum holds some rows and variables tight, which later proofs then use as equations.
	written := s.Program
	s.Program = written.Clone()
	defer func() { s.Program = written }()
	var proofs [][]Reason
	for i := range s.in.Objectives {
		proofs = append(proofs, s.reasons(s.in.Objectives[i].terms(), found.Solutions[i].Duals, stories))
		s.Program.RestrictToOptima(found.Solutions[i])
	}
	return proofs, nil
}

// tight returns the rows that a point meets with equality.
func (s *session) tight(values []rat.Rat, stories map[model.Row]*Story) []Reason {
	var reasons []Reason
	for row := range model.Row(s.Program.NumRows()) {
		if r := s.reason(row, stories); r.Left.At(values).Equal(r.Right.At(values)) {
			reasons = append(reasons, r)
		}
	}
	return reasons
}

// unbounded proves that a point and a ray meet every cut, and explains the objective that they take to infinity.
func (s *session) unbounded(ctx context.Context, found optimize.Optimum, objectives []Objective) (explanation, err error) {
	const mostNamed = 5
	ray := found.Last().Ray
	bounds := []bound{atPoint(found.Values()), {Point: optimize.Point{Values: ray, Ray: true}}}
	if _, err := s.prove(ctx, bounds, dualsOf(found.Solutions), false); err != nil {
		return nil, err
	}
	var moving []string
	for v, direction := range ray {
		if !direction.IsZero() {
			moving = append(moving, s.Program.Variables()[v].Name)
		}
	}
	if len(moving) > mostNamed {
		moving = append(moving[:mostNamed], fmt.Sprint(len(moving)-mostNamed, " more"))
	}
	objective := objectives[len(found.Solutions)-1]
	extreme := map[model.Sense]string{model.Minimize: "least", model.Maximize: "greatest"}[objective.Sense]
	return objective.Origin.Errorf("%s is unbounded: it has no %s value, as nothing stops %s; add a require that does, or fix a variable with NAME=VALUE",
		objective.Name, extreme, strings.Join(moving, ", ")), nil
}

// Certificate returns the proof of the answer to one of the objectives, counted from 0.
func (s *Solution) Certificate(index int) (optimize.Certificate, error) {
	certificate, err := optimize.Certify(s.solved, s.objectives(), s.found, index)
	if err != nil {
		return certificate, err
	}
	say := func(format string, args ...any) {
		certificate.Scope = append(certificate.Scope, fmt.Sprintf(format, args...))
	}
	var objective Objective
	if len(s.Objectives) > 0 {
		objective = s.Objectives[index]
	}
	status := certificate.Solution.Status
	hasValue := status != model.Infeasible && status != model.Unbounded
	proves := certificate.Claim(objective.Name)
	if status == model.Optimal && objective.Name != "" {
		proves = "the optimum of " + objective.Name + " over its rows"
	}
	if hasValue && index < len(s.Objectives)-1 {
		proves += ", and nothing of any later objective"
	}
	say("The certificate for %s proves %s.", s.Title(), proves)
	for i, earlier := range s.Objectives[:index] {
		say("Its row earlier_objective_%d holds %s at the value found. That this is optimal is not in the file.", i+1, earlier.Name)
	}
	if status == model.Unbounded {
		say("%s", vipr.RayScope)
	}
	if hasValue && !objective.Form.Constant.IsZero() {
		say("VIPR has no constant in an objective, so add %v to its values.", objective.Form.Constant)
	}
	if s.Storage == nil {
		return certificate, nil
	}
	say("Its rows are the requirements and the cuts that the search generated (%d). All other cuts could only tighten them.",
		s.solved.NumRows()-s.Problem.Program.NumRows())
	say("That the cuts it uses are real was checked by the workbench, and is not in the file.")
	if status != model.Infeasible {
		say("The same goes for the proof that its point meets all other cuts.")
	}
	return certificate, nil
}

// Title is the model's name with the parameters and the fixed variables.
func (in *Instance) Title() string {
	title := in.Name
	for _, p := range in.Parameters {
		title += fmt.Sprintf(" %s=%.60s", p.Name, p.Text)
	}
	for _, v := range in.Fixed {
		variable := in.Problem.Program.Variables()[v]
		title += fmt.Sprintf(" %s=%v", variable.Name, variable.Lower.Value)
	}
	return title
}
