package solving_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/dss-workbench/workbench/internal/history/event"
	"github.com/dss-workbench/workbench/internal/linear"
	"github.com/dss-workbench/workbench/internal/modelfile"
	"github.com/dss-workbench/workbench/internal/optimize/vipr"
	"github.com/dss-workbench/workbench/internal/solving"
	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/models"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/solver/exact"
)

// instance takes a shipped model's name or a file's text, and settings.
func instance(t *testing.T, source, settings string) *solving.Instance {
	t.Helper()
	if text, err := models.Shipped.ReadFile(source + ".star"); err == nil {
		source = string(text)
	}
	file, err := modelfile.Parse("test.star", source)
	if err != nil {
		t.Fatal(err)
	}
	parsed, err := modelfile.ParseSettings(t.Context(), strings.Fields(settings), modelfile.Files{})
	if err != nil {
		t.Fatal(err)
	}
	in, err := file.Instantiate(t.Context(), parsed)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

const repairs = `
def start(): send(source, join(4), alpha)
def step():
    fail(choose(alive(), 1))
    helpers, new = alive(), join(1)
    send(helpers, new, beta)
    keep(new, alpha)
def read(): collect(choose(alive(), 3), size)
`

func TestStatusesAndObjectives(t *testing.T) {
	const continuous = "alpha, beta, size = var('alpha'), var('beta'), var('size')\n"
	enginetest.Each(t, func(t *testing.T, solver model.Solver) {
		for _, c := range []struct{ text, settings, want string }{
			{continuous + "maximize(size)" + repairs, "alpha=5 beta=1", "optimal [6]"},
			{continuous + "require(alpha + 3 * beta <= 10)\nmaximize(size + 1 / 2)\nminimize(alpha)" + repairs, "", "optimal [21/2 4]"},
			{continuous + "maximize(size)" + repairs, "alpha=1", "optimal [3]"},
			{continuous + "maximize(size)" + repairs, "", "unbounded []"},
			{continuous + "minimize(beta)\nmaximize(alpha)" + repairs, "size=1", "unbounded []"},
			{continuous + "minimize(alpha)" + repairs, "size=1 beta=1/7", "infeasible []"},
			{continuous + repairs, "size=1", "optimal []"},
			{"alpha, beta, size = var('alpha', integer=True), var('beta', integer=True), 13\nminimize(beta, alpha)" + repairs, "", "optimal [3 5]"},
			{"alpha, beta, size = var('alpha', integer=True), var('beta'), 13\nrequire(alpha <= 4.5)" + repairs, "", "infeasible []"},
			{"alpha, size = var('alpha'), 1\nbeta = var('b', free=True) - alpha\nminimize(var('b'))" + repairs, "", "optimal [3/5]"},
			{"x, y = var('x', free=True), var('y', binary=True)\nrequire(x >= 0.1 - 3 * y)\nminimize(x + y)", "", "optimal [-19/10]"},
			{"minimize(var('x'))\nrequire(1 / 3 <= 0.33)", "", "infeasible []"},
		} {
			in := instance(t, c.text, c.settings)
			solution, err := solving.Solve(t.Context(), in, solving.Options{Solver: solver, Explain: true})
			if err != nil {
				t.Fatalf("%s: %v", c.text, err)
			}
			var values []rat.Rat
			for i := 0; i < len(in.Objectives) && solution.Status == model.Optimal; i++ {
				values = append(values, in.Objectives[i].Form.At(solution.Values))
			}
			if got := fmt.Sprint(solution.Status, " ", values); got != c.want || !solution.Certified {
				t.Errorf("%s %s: got %s, certified %v; want %s", c.text, c.settings, got, solution.Certified, c.want)
			}
			if !in.Problem.Program.HasIntegers() && solution.Status != model.Unbounded {
				checkCertificate(t, solution)
			}
		}
	})
}

func checkCertificate(t *testing.T, solution *solving.Solution) {
	t.Helper()
	var text bytes.Buffer
	certificate, err := solution.Certificate(0)
	if err == nil {
		err = certificate.Write(&text)
	}
	if err != nil {
		t.Fatal(err)
	}
	claim, err := vipr.Check(t.Context(), text.Bytes())
	if err != nil || claim.Infeasible != (solution.Status == model.Infeasible) {
		t.Errorf("the certificate proves %+v (%v), but the model is %s", claim, err, solution.Status)
	}
}

// total adds up the weighted differences of the reasons' sides.
func total(reasons []solving.Reason) linear.Form {
	var sum linear.Form
	for _, r := range reasons {
		sum = sum.Add(r.Left.Sub(r.Right).Times(*r.Weight))
	}
	return sum.Collected()
}

func TestReasonsAddUpWithAPencil(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, solver model.Solver) {
		in := instance(t, "regenerating", "n=10 k=5 d=7 alpha=6/25")
		solution, err := solving.Solve(t.Context(), in, solving.Options{Solver: solver, Explain: true})
		if err != nil {
			t.Fatal(err)
		}
		bound := in.Objectives[0].Form.Sub(linear.Number(in.Objectives[0].Form.At(solution.Values)))
		if got := total(solution.Proofs[0]); got.Key() != bound.Key() {
			t.Errorf("the reasons add up to %s, not %s", in.Text(got), in.Text(bound))
		}
		in = instance(t, "regenerating", "n=10 k=5 d=7 alpha=1/5")
		if err := modelfile.Require(t.Context(), in, "--require", "bandwidth <= 0.46"); err != nil {
			t.Fatal(err)
		}
		solution, err = solving.Solve(t.Context(), in, solving.Options{Solver: solver})
		if err != nil {
			t.Fatal(err)
		}
		var kinds []solving.ReasonKind
		for _, r := range solution.Clash {
			kinds = append(kinds, r.Kind)
		}
		if sum := total(solution.Clash); fmt.Sprint(kinds) != "[requirement cut bound]" || solution.Clash[1].Story == nil || len(sum.Terms) > 0 || sum.Constant.Sign() >= 0 {
			t.Errorf("the clash of %v adds up to %s >= 0", kinds, in.Text(sum))
		}
	})
}

func forms(t *testing.T, in *solving.Instance) (*solving.Capacity, string) {
	t.Helper()
	capacity, err := solving.FindCapacity(t.Context(), in, solving.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var texts []string
	for _, form := range capacity.Forms {
		texts = append(texts, in.Text(form))
	}
	return capacity, strings.Join(texts, ", ")
}

func TestCapacityAsForms(t *testing.T) {
	for _, c := range []struct{ source, settings, want string }{
		{"regenerating", "n=4 k=3 d=3", "6*beta, alpha + 3*beta, 2*alpha + beta, 3*alpha"},
		{"regenerating", "n=4 k=3 d=3 alpha=5", "15, beta + 10, 3*beta + 5, 6*beta"},
		{"regenerating", "n=4 k=3 d=3 alpha=0", "0"},
		{"regenerating", "n=4 k=3 d=1", "beta, alpha"},
		{"alpha, size = var('a'), 1\nbeta = 1 - alpha" + repairs, "", "-6*a + 6, -2*a + 3, a + 1, 3*a"},
		{"alpha, beta, size = var('a', free=True) + 1, 9, 1" + repairs, "", "54, a + 28, 2*a + 11, 3*a + 3"},
		{"alpha, beta, size = var('a', binary=True), 9, 1" + repairs, "", "3*a"},
		{"alpha, beta, size = unlimited, unlimited, 1" + repairs, "", ""},
	} {
		if _, got := forms(t, instance(t, c.source, c.settings)); got != c.want {
			t.Errorf("%s %s: got %s, want %s", c.source, c.settings, got, c.want)
		}
	}
}

func TestFormsAreTheCapacityAndNoneIsRedundant(t *testing.T) {
	for _, c := range [][2]string{{"cooperative", "n=6 k=4 t=2"}, {"no-newcomers", "n=5 k=2"}, {"clusters", "r=2 m=3 k=4"}} {
		in := instance(t, c[0], c[1])
		capacity, _ := forms(t, in)
		for i := range capacity.Forms {
			if !isLeastSomewhere(t, in, capacity.Forms, i) {
				t.Errorf("%v: %s is redundant", c, in.Text(capacity.Forms[i]))
			}
		}
		random := rand.New(rand.NewPCG(7, 8))
		for range 25 {
			settings, values := c[1], make([]rat.Rat, len(capacity.Values))
			for v, variable := range in.Problem.Program.Variables() {
				values[v] = rat.Int(random.IntN(12))
				settings += fmt.Sprintf(" %s=%v", variable.Name, values[v])
			}
			at, err := solving.FindCapacity(t.Context(), instance(t, c[0], settings), solving.Options{MaxFlow: solving.FlowNever})
			least := slices.MinFunc(capacity.Forms, func(f, g linear.Form) int { return f.At(values).Cmp(g.At(values)) })
			if err != nil || !at.Forms[0].Constant.Equal(least.At(values)) {
				t.Fatalf("%s: the forms give %v, but the capacity is %v (%v)", settings, least.At(values), at, err)
			}
		}
	}
}

// isLeastSomewhere asks an LP for a point at which a form without a constant is below all others by 1.
func isLeastSomewhere(t *testing.T, in *solving.Instance, forms []linear.Form, index int) bool {
	p := model.New("least")
	for _, variable := range in.Problem.Program.Variables() {
		p.NonNegative(variable.Name)
	}
	for i, other := range forms {
		if i != index {
			p.Family("below", "").Require(model.GE(other.Sub(forms[index]).Side(), model.Constant(rat.Int(1))), i)
		}
	}
	solution, err := exact.New().Solve(t.Context(), p)
	return err == nil && solution.Status == model.Optimal
}

// twoFaced shows the independent side another system than the search was shown:
// one that sends twice as much or, only late in long histories, one with a single helper.
type twoFaced struct {
	event.System
	onlyLong bool
}

func (s twoFaced) Run(ctx context.Context, call event.Call, before event.Population, chooser event.Chooser) (event.Run, error) {
	run, err := s.System.Run(ctx, call, before, chooser)
	for i, e := range run.Events {
		switch {
		case e.Kind != event.Send || call != event.Step:
		case !s.onlyLong:
			run.Events[i].Amount.Form = e.Amount.Form.Times(rat.Int(2))
		case before.Joined > 8:
			run.Events[i].Senders = e.Senders.First(1)
		}
	}
	return run, err
}

func TestADisagreementIsAnError(t *testing.T) {
	for onlyLong, want := range map[bool]string{false: "history's graph has", true: "maximum flow"} {
		in := instance(t, "regenerating", "n=4 k=3")
		in.Storage.System = twoFaced{in.Storage.System, onlyLong}
		options := solving.Options{Solver: exact.New()}
		axes, _ := in.Axes(nil)
		_, solveErr := solving.Solve(t.Context(), in, options)
		_, frontierErr := solving.FindFrontier(t.Context(), in, axes, options)
		_, capacityErr := solving.FindCapacity(t.Context(), in, options)
		for _, err := range []error{solveErr, frontierErr, capacityErr} {
			if !errors.Is(err, model.ErrDisagreement) || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %s", err, want)
			}
		}
	}
}

func TestAStoppedFrontierIsNotComplete(t *testing.T) {
	in := instance(t, "regenerating", "n=12 k=8")
	axes, _ := in.Axes(nil)
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	frontier, err := solving.FindFrontier(ctx, in, axes, solving.Options{Solver: exact.New(), Progress: func(activity string) {
		if strings.HasPrefix(activity, "3 vertices") {
			stop()
		}
	}})
	if !errors.Is(err, context.Canceled) || frontier == nil || frontier.Complete || len(frontier.Vertices) != 3 {
		t.Errorf("got %+v, %v", frontier, err)
	}
}

// With integers every generated row is derived again, also one that pays for a broadcast that nobody needs.
func TestARowMayBeWeakerThanItsCut(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, solver model.Solver) {
		solution, err := solving.Solve(t.Context(), instance(t, `
a = var("a", integer=True)
b = var("b", integer=True)
c = var("c", integer=True)
minimize(quantity("p", c), quantity("q", a))
def start():
    for g in range(3):
        send(source, join(3, g), a)
def step():
    home = choose(range(3))
    fail(choose(alive(home), 1))
    new = join(1, "new")
    send(new, alive(), b)
    for g in range(3):
        if g != home:
            broadcast(choose(alive(g), 1), new, a)
    keep(alive(), a)
    regroup(new, home)
def read():
    collect(choose(alive(), 5), 60)
`, ""), solving.Options{Solver: solver})
		if err != nil || !solution.Certified {
			t.Errorf("got %+v, %v", solution, err)
		}
	})
}

func TestConfirmRefusesAPointThatIsNotTheOptimum(t *testing.T) {
	in := instance(t, "regenerating", "n=5 k=3")
	solution, err := solving.Solve(t.Context(), in, solving.Options{Solver: exact.New(), Explain: true, MaxFlow: solving.FlowNever})
	if err != nil {
		t.Fatal(err)
	}
	if err := solution.Confirm(t.Context()); err != nil {
		t.Fatal(err)
	}
	optimum := solution.Values
	for _, factor := range []rat.Rat{rat.New(99, 100), rat.New(101, 100), rat.Int(-1)} {
		solution.Values = []rat.Rat{optimum[0].Mul(factor), optimum[1].Mul(factor)}
		if err := solution.Confirm(t.Context()); !errors.Is(err, model.ErrDisagreement) {
			t.Errorf("%v times the optimum: got %v", factor, err)
		}
	}
}

func TestConfirmRefusesAClashThatDoesNotAddUp(t *testing.T) {
	for _, settings := range []string{"n=5 k=3 alpha=1/9", "n=5 k=3 beta=1/100", "n=6 k=4 alpha=1/4 beta=1/9"} {
		solution, err := solving.Solve(t.Context(), instance(t, "regenerating", settings), solving.Options{Solver: exact.New()})
		if err != nil {
			t.Fatal(err)
		}
		if err := solution.Confirm(t.Context()); err != nil || solution.Status != model.Infeasible {
			t.Fatalf("%s is %s: %v", settings, solution.Status, err)
		}
		clash := solution.Clash
		for i, reason := range clash {
			for _, weight := range []rat.Rat{{}, reason.Weight.Neg()} {
				solution.Clash = slices.Clone(clash)
				solution.Clash[i].Weight = &weight
				if err := solution.Confirm(t.Context()); !errors.Is(err, model.ErrDisagreement) {
					t.Errorf("%s with the weight %v on %s: got %v", settings, weight, reason.Name, err)
				}
			}
		}
	}
}
