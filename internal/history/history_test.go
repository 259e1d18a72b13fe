package history_test

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/dss-workbench/workbench/internal/history"
	"github.com/dss-workbench/workbench/internal/history/event"
	"github.com/dss-workbench/workbench/internal/history/invariant"
	"github.com/dss-workbench/workbench/internal/history/unroll"
	"github.com/dss-workbench/workbench/internal/modelfile"
	"github.com/dss-workbench/workbench/internal/solving"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/models"
	"github.com/dss-workbench/workbench/rat"
)

func build(t *testing.T, text string, settings ...string) (*solving.Storage, *history.Graph) {
	t.Helper()
	file, err := modelfile.Parse("test.star", text)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	parsed, _ := modelfile.ParseSettings(t.Context(), settings, modelfile.Files{})
	in, err := file.Instantiate(t.Context(), parsed)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	graph, err := history.Build(t.Context(), in.Storage.Scripts, nil)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return in.Storage, graph
}

func shipped(t *testing.T, name string) string {
	t.Helper()
	text, err := models.Shipped.ReadFile(name + ".star")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func ints(numbers ...int) []rat.Rat {
	values := make([]rat.Rat, len(numbers))
	for i, n := range numbers {
		values[i] = rat.Int(n)
	}
	return values
}

// author writes random systems of up to four nodes in two groups, with every kind of operation.
type author struct {
	*rand.Rand
	strings.Builder
	sets []string
}

func (a *author) any(options ...string) string { return options[a.IntN(len(options))] }

func (a *author) amount() string { return a.any("x", "x", "y", "y", "z", "x + z", "2", "unlimited") }

func (a *author) set() string {
	pool := a.any(a.sets...)
	switch a.IntN(6) {
	case 0:
		return fmt.Sprintf("(alive() - %s)", pool)
	case 1, 2:
		return fmt.Sprintf("some(%s, %d)", pool, 1+a.IntN(2))
	}
	return pool
}

func (a *author) linef(format string, args ...any) { fmt.Fprintf(a, "    "+format+"\n", args...) }

func (a *author) statement() {
	switch a.IntN(10) {
	case 0:
		name := fmt.Sprint("s", len(a.sets))
		a.linef("%s = %s", name, a.set())
		a.sets = append(a.sets, name, name)
	case 1:
		a.linef("broadcast(%s, %s, %s)", a.set(), a.set(), a.amount())
	case 2:
		a.linef("keep(%s, %s)", a.set(), a.amount())
	case 3:
		a.linef("chain = list(%s)", a.any(a.sets...))
		a.linef("for i in range(1, len(chain)): send(chain[i - 1], chain[i], %s)", a.amount())
	case 5:
		a.linef("for node in %s: %s", a.any(a.sets...), a.any("send(node, new, y)", "send(old, node, z)", "keep(node, x)", "send(node, alive(g), y)"))
	case 4:
		a.linef("relay = join(1, 'relay')")
		a.linef("send(%s - relay, relay, %s)", a.set(), a.amount())
		a.linef("send(relay, %s, %s)", a.any("new", "alive(g)"), a.amount())
		a.linef("fail(relay)")
	default:
		a.linef("send(%s, %s, %s)", a.set(), a.any("new", "new", a.set()), a.amount())
	}
}

func randomSystem(seed uint64) string {
	a := &author{Rand: rand.New(rand.NewPCG(seed, 11))}
	a.WriteString("x, y, z = var('x'), var('y'), var('z')\n")
	a.WriteString("def some(nodes, count): return choose(nodes, min(count, len(nodes)))\n")
	a.WriteString("def start():\n")
	a.linef("for g in 0, 1: send(source, join(%s, g), %s)", a.any("2", "2", "1 + g"), a.any("x", "x + g", "z"))
	a.WriteString("def step():\n")
	a.linef("g = %s", a.any("choose([0, 1])", "choose([0, 1])", "0"))
	a.linef("lost = some(alive(g), %s)", a.any("1", "1", "2"))
	a.linef("fail(lost)")
	a.linef("old = alive()")
	a.linef("new = join(len(lost), %s)", a.any("g", "g", "g", "1 - g"))
	a.linef("send(%s, new, y)", a.any("old", "some(old, 2)"))
	a.sets = []string{"old", "new", "alive()", "alive(g)", "alive(1 - g)", a.any("old", "alive(0)")}
	for range a.IntN(4) {
		a.statement()
	}
	a.linef("%s", a.any("keep(new, x)", "keep(alive(), x)", "regroup(some(alive(g), 1), 1 - g)", "pass"))
	a.WriteString("def read():\n")
	a.linef("%s", a.any("collect(some(alive(), 2))", "collect(some(alive(), 3))", "collect(some(alive(0), 1) | some(alive(1), 1))",
		"for node in some(alive(), 1): collect(alive() - node)",
		"hub = join(1); send(some(alive() - hub, 3), hub, z); collect(hub); collect(alive() - hub)"))
	return a.String()
}

// leastFlow is the least maximum flow over a survey of concrete histories.
func leastFlow(t *testing.T, system event.System, survey unroll.Survey, values []rat.Rat) (model.Bound, unroll.Coverage) {
	t.Helper()
	var least model.Bound
	coverage, err := survey.Each(t.Context(), system, func(graph *unroll.Graph) error {
		flow, err := graph.MaxFlow(t.Context(), values)
		if flow.Finite && (!least.Finite || flow.Value.Cmp(least.Value) < 0) {
			least = flow
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return least, coverage
}

func retell(t *testing.T, storage *solving.Storage, graph *history.Graph, cut history.Cut) (*unroll.Cut, event.History) {
	t.Helper()
	concrete, err := graph.History(cut)
	if err != nil {
		t.Fatal(err)
	}
	explicit, err := unroll.Replay(t.Context(), storage.System, concrete)
	if err != nil {
		t.Fatal(err)
	}
	return explicit, concrete
}

var systems = flag.Int("systems", 150, "how many random systems to try")

func TestSearchAgreesWithMaxFlowOnRandomSystems(t *testing.T) {
	randomSystems := *systems
	met, symmetric, positive := 0, 0, 0
	for seed := range uint64(randomSystems) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			text := randomSystem(seed)
			t.Log(text)
			storage, graph := build(t, text)
			random := rand.New(rand.NewPCG(seed, 12))
			values := ints(4+random.IntN(12), 1+random.IntN(4), 1+random.IntN(9))
			distances, err := graph.Search(t.Context(), values, false)
			if err != nil {
				t.Fatal(err)
			}
			cut, least, _ := distances.Least()
			claim := invariant.Claim{Values: values, Floor: model.At(least), Invariant: distances.Invariant()}
			if err := invariant.Check(t.Context(), storage.Scripts, graph.StateList(), []invariant.Claim{claim}, 1); err != nil {
				t.Error(err)
			}
			explicit, concrete := retell(t, storage, graph, cut)
			flow, err := explicit.MaxFlow(t.Context(), values)
			if err != nil || explicit.Capacity.Key() != cut.Capacity.Key() || !flow.Value.Equal(least) {
				t.Errorf("the least cut %s = %v is %s on its graph, with the flow %v (%v)", cut.Capacity.Key(), least, explicit.Capacity.Key(), flow.Value, err)
			}
			surveyed, coverage := leastFlow(t, storage.System, unroll.Survey{MostSteps: 6, Edges: 30_000, Seed: seed}, values)
			switch order := surveyed.Value.Cmp(least); {
			case order < 0, order > 0 && len(concrete)-2 <= coverage.Exhaustive:
				t.Errorf("the least cut is %v, but the least flow %v over %+v", least, surveyed.Value, coverage)
			case order == 0:
				met++
			}
			symmetric += len(storage.Scripts.Interchangeable)
			positive += least.Sign()
		})
	}
	if met < randomSystems/2 || symmetric < randomSystems/10 || positive < randomSystems/3 {
		t.Errorf("the test is too weak: %d met the least cut, %d were symmetric and %d had a capacity", met, symmetric, positive)
	}
}

func TestShortHistoriesMissTheLeastCut(t *testing.T) {
	storage, _ := build(t, shipped(t, "regenerating"), "n=4", "k=3")
	for steps, want := range []string{"15", "11", "8", "6"} {
		least, coverage := leastFlow(t, storage.System, unroll.Survey{MostSteps: steps, Edges: 1 << 30}, ints(5, 1))
		if least.Value.String() != want || coverage.Exhaustive != steps {
			t.Errorf("%d steps: got %v over %+v, want %s", steps, least.Value, coverage, want)
		}
	}
}

func TestSymmetryIsFoundAndNeverAssumed(t *testing.T) {
	racks := shipped(t, "racks")
	for _, c := range []struct{ from, to, want string }{
		{"", "", "[[0 1 2 3]]"},
		{"join(m, rack), alpha", "join(m, rack), alpha + rack", "[[0 1 2 3]]"}, // how it starts does not matter
		{"join(m, rack)", "join(m + rack // 2, rack)", "[[0 1] [2 3]]"},
		{"newcomer, beta", "newcomer, 2 * beta if rack == 1 else beta", "[[0 2 3]]"},
		{"choose(range(r))", "choose(range(1, r))", "[[1 2 3]]"},
		{"choose([x for x in range(r) if x != home], d)", "[(home + 1) % r]", "[]"},
		{"choose(alive(), k)", "choose(alive() - alive(3), k)", "[[0 1 2]]"},
	} {
		storage, _ := build(t, strings.Replace(racks, c.from, c.to, 1), "r=4", "m=2", "k=3", "d=2")
		if got := fmt.Sprint(storage.Scripts.Interchangeable); got != c.want {
			t.Errorf("with %s: got %s, want %s", c.to, got, c.want)
		}
	}
}

func TestALoopMeetsANewcomerAnywhere(t *testing.T) {
	// The first in the loop keeps less. Only if that can be the newcomer does a node ever hold just 1.
	_, graph := build(t, `
def start(): send(source, join(2), 5)
def step():
    fail(choose(alive(), 1))
    new = join(1)
    send(source, new, 5)
    if list(alive())[0] == new: keep(new, 1)
def read(): collect(choose(alive(), 1))
`)
	distances, _ := graph.Search(t.Context(), nil, false)
	if _, least, _ := distances.Least(); least.String() != "1" {
		t.Errorf("got %v", least)
	}
}

func TestALoopOverHelpersIsOneSend(t *testing.T) {
	plain := shipped(t, "regenerating")
	looped := strings.Replace(plain, "send(helpers, newcomer", "for helper in helpers: send(helper, newcomer", 1)
	storage, graph := build(t, looped, "n=60", "k=30", "d=50")
	distances, _ := graph.Search(t.Context(), ints(40, 1), false)
	cut, least, _ := distances.Least()
	explicit, _ := retell(t, storage, graph, cut)
	if ops := len(storage.Scripts.Populations[1].Steps[0].Ops); least.String() != "1010" || explicit.Capacity.Key() != cut.Capacity.Key() || ops > 15 {
		t.Errorf("got %v by %d operations", least, ops)
	}
}

func TestTooManyStatesAreRefusedBeforeTheSearch(t *testing.T) {
	file, _ := modelfile.Parse("racks", shipped(t, "racks"))
	settings, _ := modelfile.ParseSettings(t.Context(), []string{"r=12", "m=12", "k=100"}, modelfile.Files{})
	in, err := file.Instantiate(t.Context(), settings)
	if err == nil {
		_, err = history.Build(t.Context(), in.Storage.Scripts, nil)
	}
	if !errors.Is(err, model.ErrTooLarge) || !strings.Contains(err.Error(), "2.7e+06 states") {
		t.Errorf("got %v", err)
	}
}

func TestTheCheckerRejectsWrongInvariants(t *testing.T) {
	storage, graph := build(t, shipped(t, "racks"), "r=3", "m=2", "k=4")
	values := ints(3, 1)
	distances, _ := graph.Search(t.Context(), values, false)
	_, least, _ := distances.Least()
	check := func(spoil func(*invariant.Claim, *[]invariant.State)) error {
		claim, states := invariant.Claim{Values: values, Floor: model.At(least), Invariant: distances.Invariant()}, graph.StateList()
		spoil(&claim, &states)
		return invariant.Check(t.Context(), storage.Scripts, states, []invariant.Claim{claim}, 2)
	}
	if err := check(func(*invariant.Claim, *[]invariant.State) {}); err != nil {
		t.Fatal(err)
	}
	spoilers := map[string]func(*invariant.Claim, *[]invariant.State){
		"a larger file":    func(c *invariant.Claim, _ *[]invariant.State) { c.Floor = model.At(least.Add(rat.New(1, 1000))) },
		"no cut":           func(c *invariant.Claim, _ *[]invariant.State) { c.NoCut = true },
		"another point":    func(c *invariant.Claim, _ *[]invariant.State) { c.Values = ints(3, 0) },
		"a negative point": func(c *invariant.Claim, _ *[]invariant.State) { c.Values = ints(30, -1) },
		"no scale": func(c *invariant.Claim, _ *[]invariant.State) {
			c.Scale, c.Distances = rat.Rat{}, make([]rat.Rat, len(c.Distances))
		},
		"all zero":  func(c *invariant.Claim, _ *[]invariant.State) { clear(c.Distances) },
		"no states": func(c *invariant.Claim, states *[]invariant.State) { c.Distances, *states = nil, nil },
	}
	for i := range graph.StateList() {
		spoilers[fmt.Sprint("state ", i, " too far")] = func(c *invariant.Claim, _ *[]invariant.State) { c.Distances[i] = c.Distances[i].Add(rat.Int(1)) }
		spoilers[fmt.Sprint("state ", i, " missing")] = func(c *invariant.Claim, states *[]invariant.State) {
			c.Distances, *states = slices.Delete(c.Distances, i, i+1), slices.Delete(*states, i, i+1)
		}
	}
	for name, spoil := range spoilers {
		if check(spoil) == nil {
			t.Errorf("%s: the invariant passed", name)
		}
	}
}

func TestReplayRejectsWrongHistories(t *testing.T) {
	storage, graph := build(t, shipped(t, "racks"), "r=3", "m=2", "k=4", "d=1")
	distances, _ := graph.Search(t.Context(), ints(3, 1), false)
	cut, _, _ := distances.Least()
	for name, spoil := range map[string]func(event.History) event.History{
		"no start":       func(h event.History) event.History { return h[1:] },
		"no collector":   func(h event.History) event.History { return h[:len(h)-1] },
		"an empty read":  func(h event.History) event.History { h[len(h)-1].Switched = nil; return h },
		"a missing step": func(h event.History) event.History { return slices.Delete(h, 1, len(h)-1) },
		"no such rack":   func(h event.History) event.History { h[1].Choices[0].Sequence = []int{3}; return h },
		"two failures":   func(h event.History) event.History { h[1].Choices[1].Subset = h[1].Choices[1].Pool; return h },
		"fewer events":   func(h event.History) event.History { h[1].Switched = h[1].Switched[1:]; return h },
		"wrong sides": func(h event.History) event.History {
			h[0].Switched[1] = event.NodesOf(0, 1).Minus(h[0].Switched[1])
			return h
		},
	} {
		_, concrete := retell(t, storage, graph, cut)
		explicit, err := unroll.Replay(t.Context(), storage.System, spoil(concrete))
		if err == nil && explicit.Capacity.Key() == cut.Capacity.Key() {
			t.Errorf("%s: the history passed", name)
		}
	}
}
