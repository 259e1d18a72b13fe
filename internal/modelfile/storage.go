package modelfile

import (
	"context"

	"go.starlark.net/starlark"

	"github.com/dss-workbench/workbench/internal/history/event"
	"github.com/dss-workbench/workbench/internal/history/script"
	"github.com/dss-workbench/workbench/internal/linear"
	"github.com/dss-workbench/workbench/model"
)

// system is the start, step and read of a file whose top level has run.
type system struct {
	source    source
	model     *builder
	functions map[event.Call]starlark.Value
}

// Run is safe for concurrent use once the builder is sealed.
func (s *system) Run(ctx context.Context, call event.Call, before event.Population, chooser event.Chooser) (event.Run, error) {
	e := &evaluation{source: s.source, model: s.model, call: call, world: event.NewWorld(before, chooser)}
	e.joinedBefore, e.aliveBefore = before.Joined, before.All().Len()
	err := e.run(ctx, func() error {
		_, err := starlark.Call(e.thread, s.functions[call], nil, nil)
		return err
	})
	if err != nil {
		return event.Run{}, err
	}
	run := e.world.Run()
	run.Effort = int(e.thread.Steps)
	return run, nil
}

func storageFunctions() map[string]function {
	return map[string]function{
		"join": (*evaluation).join, "alive": (*evaluation).alive, "choose": (*evaluation).choose,
		"send": (*evaluation).send, "broadcast": (*evaluation).send, "keep": (*evaluation).keep,
		"fail": (*evaluation).fail, "regroup": (*evaluation).regroup, "collect": (*evaluation).collect,
	}
}

// eventSteps is the price of recording an event or a choice.
const eventSteps = 40

func insideCall(f function) function {
	return func(e *evaluation, in invocation) (starlark.Value, error) {
		if e.world == nil {
			return nil, misusef("%s needs nodes, which exist only while start(), step() or read() runs; move it into one of them", in.name)
		}
		if err := e.charge(eventSteps+len(e.world.Population().Groups)*(1+e.nodeCount()/256), 1); err != nil {
			return nil, err
		}
		return f(e, in)
	}
}

func count(function string, v starlark.Value) (int, error) {
	whole, isWhole := wholeOf(v)
	if _, isNumber := asNumber(v); !isNumber {
		return 0, misusef("%s needs a count here, not %s; give a number or a parameter, and check the order of the arguments", function, describe(v))
	}
	if !isWhole || whole.Sign() < 0 {
		return 0, misusef("%s needs a count, which is a whole number from 0 up, not %s; check the parameters, or rule them out with assume", function, describe(v))
	}
	if !whole.IsInt64() {
		return 0, errLongNumber
	}
	return int(whole.Int64()), nil
}

func (e *evaluation) group(v starlark.Value) (event.Group, error) {
	if v == starlark.Value(starlark.String("")) {
		return "", nil
	}
	parts := starlark.Tuple{v}
	if tuple, isTuple := v.(starlark.Tuple); isTuple {
		parts = tuple
	}
	for _, part := range parts {
		if part.Type() != "string" && part.Type() != "int" {
			return "", misusef(`a group is named by a text, a whole number or a tuple of those, not by %s; write a name such as "fast" or 3`, describe(part))
		}
	}
	if err := e.foreseeText(0, v); err != nil {
		return "", err
	}
	return event.Group(v.String()), nil
}

// destination is group for one that nodes go into.
func (e *evaluation) destination(v starlark.Value) (event.Group, error) {
	group, err := e.group(v)
	if err == nil && !e.model.sealed {
		e.model.joined[group] = true
	}
	return group, err
}

// nodesOf takes a set of nodes, or a list of sets.
func (e *evaluation) nodesOf(function string, v starlark.Value) (*nodes, error) {
	parts := []starlark.Value{v}
	switch v := v.(type) {
	case *nodes:
		return v, nil
	case *starlark.List, starlark.Tuple:
		parts = itemsOf(v.(starlark.Iterable))
	}
	var union event.Nodes
	for _, part := range parts {
		set, isNodes := part.(*nodes)
		if !isNodes {
			return nil, misusef("%s needs nodes, not %s; get them from join, alive or choose, as in alive(group)", function, describe(part))
		}
		union = union.Union(set.settled())
	}
	return e.nodes(union), nil
}

func (e *evaluation) live(function string, v starlark.Value) (event.Nodes, error) {
	n, err := e.nodesOf(function, v)
	if err != nil {
		return event.Nodes{}, err
	}
	set := n.settled()
	if set.Within(e.world.Population().All()) {
		return set, nil
	}
	line := 0
	for _, earlier := range e.world.Run().Events {
		if earlier.Kind == event.Fail && earlier.Nodes.Meets(set) {
			line = earlier.Place.Line
		}
	}
	return set, misusef("%s is given a node that failed on line %d; take the nodes from alive() after that, or fail them later", function, line)
}

func (e *evaluation) amount(function string, v starlark.Value) (event.Amount, error) {
	if v == starlark.Value(unlimitedWord) {
		return event.Amount{Unlimited: true}, nil
	}
	form, err := e.linearArgument(function, v)
	if err == nil && len(form.Terms) == 0 && form.Constant.Sign() < 0 {
		err = misusef("the amount is %v, and cannot be negative; write max(0, ...), or rule out such parameters with assume", form.Constant)
	}
	return event.Amount{Form: form}, err
}

func (e *evaluation) join(in invocation) (starlark.Value, error) {
	var countValue, groupValue starlark.Value = nil, starlark.String("")
	if err := in.unpack(`join(count, group="")`, &countValue, &groupValue); err != nil {
		return nil, err
	}
	joining, err := count(in.name, countValue)
	if err != nil {
		return nil, err
	}
	if joining > script.MaxNodes-(e.world.Population().Joined-e.joinedBefore) {
		return nil, misusef("the system is %w: more than the limit of %d nodes join in one call; use fewer", model.ErrTooLarge, script.MaxNodes)
	}
	group, err := e.destination(groupValue)
	if err != nil {
		return nil, err
	}
	return e.nodes(e.world.Join(joining, group, e.here())), nil
}

func (e *evaluation) alive(in invocation) (starlark.Value, error) {
	var groupValue starlark.Value
	if err := in.unpack("alive(group=...)", &groupValue); err != nil {
		return nil, err
	}
	if groupValue == nil {
		return e.nodes(e.world.Population().All()), nil
	}
	group, err := e.group(groupValue)
	if err != nil {
		return nil, err
	}
	if _, asked := e.model.asked[group]; !asked && !e.model.sealed {
		e.model.asked[group] = e.here()
	}
	return e.nodes(e.world.Population().In(group)), nil
}

func (e *evaluation) choose(in invocation) (starlark.Value, error) {
	var from, countValue starlark.Value
	if err := in.unpack("choose(nodes, count=...)", &from, &countValue); err != nil {
		return nil, err
	}
	wanted := 1
	if countValue != nil {
		var err error
		wanted, err = count(in.name, countValue)
		if err != nil {
			return nil, err
		}
	}
	if _, isNodes := from.(*nodes); !isNodes {
		return e.chooseItems(from, wanted, countValue == nil)
	}
	pool, err := e.live(in.name, from)
	switch {
	case err != nil:
		return nil, err
	case wanted > pool.Len():
		return nil, e.tooFew(wanted, pool.Len(), "nodes")
	case wanted == pool.Len() || wanted == 0:
		return e.nodes(pool.First(wanted)), nil
	}
	return &nodes{in: e, selection: e.world.Choose(pool, wanted, e.here())}, e.charge(e.world.Classes(), 1)
}

func (e *evaluation) chooseItems(list starlark.Value, wanted int, single bool) (starlark.Value, error) {
	items, err := e.items("choose", list)
	if err != nil {
		return nil, err
	}
	if wanted > len(items) {
		return nil, e.tooFew(wanted, len(items), "items")
	}
	var chosen []starlark.Value
	for _, position := range e.world.Items(len(items), wanted, e.here()) {
		chosen = append(chosen, items[position])
	}
	if single {
		return chosen[0], nil
	}
	return e.made(starlark.NewList(chosen), nil)
}

func (e *evaluation) tooFew(wanted, present int, what string) error {
	return misusef("this chooses %d of only %d %s, with %d nodes alive; rule out such parameters with assume, or test len(...) first",
		wanted, present, what, e.world.Population().All().Len())
}

// from records an event with its senders. A choice of them stays open if every way to settle it is valid.
func (e *evaluation) from(function string, senders starlark.Value, recorded event.Event) (starlark.Value, error) {
	if n, isNodes := senders.(*nodes); isNodes && n.selection != nil && n.selection.Pool.Within(e.world.Population().All()) {
		e.world.RecordFrom(n.selection, recorded)
		return starlark.None, nil
	}
	var err error
	recorded.Senders, err = e.live(function, senders)
	if err == nil {
		e.world.Record(recorded)
	}
	return starlark.None, err
}

// send is broadcast too.
func (e *evaluation) send(in invocation) (starlark.Value, error) {
	var senders, receivers, amountValue starlark.Value
	if err := in.unpack(in.name+"(senders, receivers, amount)", &senders, &receivers, &amountValue); err != nil {
		return nil, err
	}
	recorded, err := e.event(in.name, receivers, amountValue)
	if err != nil {
		return nil, err
	}
	if senders != starlark.Value(sourceWord) {
		return e.from(in.name, senders, recorded)
	}
	recorded.FromSource = true
	e.world.Record(recorded)
	return starlark.None, nil
}

// event starts the event of the function's name, for live nodes and an amount.
func (e *evaluation) event(function string, nodesValue, amountValue starlark.Value) (event.Event, error) {
	set, err := e.live(function, nodesValue)
	if err != nil {
		return event.Event{}, err
	}
	amount, err := e.amount(function, amountValue)
	return event.Event{Kind: event.Kind(function), Nodes: set, Amount: amount, Place: e.here()}, err
}

func (e *evaluation) record(recorded event.Event, err error) (starlark.Value, error) {
	if err == nil {
		e.world.Record(recorded)
	}
	return starlark.None, err
}

func (e *evaluation) keep(in invocation) (starlark.Value, error) {
	var set, amountValue starlark.Value
	if err := in.unpack("keep(nodes, amount)", &set, &amountValue); err != nil {
		return nil, err
	}
	return e.record(e.event(in.name, set, amountValue))
}

func (e *evaluation) fail(in invocation) (starlark.Value, error) {
	var set starlark.Value
	if err := in.unpack("fail(nodes)", &set); err != nil {
		return nil, err
	}
	return e.record(e.event(in.name, set, starlark.MakeInt(0)))
}

func (e *evaluation) regroup(in invocation) (starlark.Value, error) {
	var set, groupValue starlark.Value
	if err := in.unpack("regroup(nodes, group)", &set, &groupValue); err != nil {
		return nil, err
	}
	recorded, err := e.event(in.name, set, starlark.MakeInt(0))
	if err != nil {
		return nil, err
	}
	recorded.Group, err = e.destination(groupValue)
	return e.record(recorded, err)
}

func (e *evaluation) collect(in invocation) (starlark.Value, error) {
	var set, sizeValue starlark.Value = nil, starlark.MakeInt(1)
	if err := in.unpack("collect(nodes, size=1)", &set, &sizeValue); err != nil {
		return nil, err
	}
	if e.call != event.Read {
		return nil, misusef("collect cannot be called inside %s(); move it to read(), which is tried after start() and after every step()", e.call)
	}
	size, err := e.amount(in.name, sizeValue)
	if err != nil {
		return nil, err
	}
	if size.Unlimited {
		return nil, misusef("a file's size cannot be unlimited; make it a variable, and maximize that")
	}
	return e.from(in.name, set, event.Event{Kind: event.Collect, Amount: size, Place: e.here()})
}

// canBeNegative reports whether the variables' own bounds let an amount fall below 0.
func (b *builder) canBeNegative(amount linear.Form) bool {
	for _, term := range amount.Terms {
		if term.Coef.Sign() < 0 || b.variables[term.Var].kind.free {
			return true
		}
	}
	return amount.Constant.Sign() < 0
}
