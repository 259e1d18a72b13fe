package modelfile

import (
	"context"

	"go.starlark.net/starlark"

	"github.com/dss-workbench/workbench/internal/history/event"
	"github.com/dss-workbench/workbench/model"
)

// The limits of one run of the top level, or of one call. Values cost steps by their size,
// so the steps bound the memory too, in the same way on every machine.
const (
	maxSteps = 30_000_000
	// itemSteps is the price of an item of a list, or of a term.
	itemSteps = 4
	// tableSteps is that of a dict or a set, and of each of its entries.
	tableSteps = 24
	maxBits    = 1 << 16
	maxText    = 1 << 20
)

var (
	errRunaway = misusef("this is %w: it has passed the limit of %d steps, which long lists count towards; "+
		"end the loop sooner, or use smaller parameters", model.ErrTooLarge, maxSteps)
	errLongNumber = misusef("this number is %w: the limit is %d bits; use smaller ones", model.ErrTooLarge, maxBits)
	errLongText   = misusef("this text is %w: the limit is %d bytes; build a shorter one", model.ErrTooLarge, maxText)
)

// evaluation is one run of the interpreter: the top level, a call, or an expression of the command line.
type evaluation struct {
	thread *starlark.Thread
	source source
	model  *builder
	// call and world are unset outside start, step and read.
	call  event.Call
	world *event.World
	// joinedBefore counts the nodes of earlier calls, and aliveBefore those of them that were left.
	joinedBefore, aliveBefore int
}

const evaluationKey = "evaluation"

func evaluationOf(thread *starlark.Thread) *evaluation {
	return thread.Local(evaluationKey).(*evaluation)
}

// run runs code within the limits, and explains its error.
func (e *evaluation) run(ctx context.Context, code func() error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	e.thread = &starlark.Thread{Print: func(_ *starlark.Thread, text string) { e.model.print(text) }}
	e.thread.SetLocal(evaluationKey, e)
	e.thread.SetMaxExecutionSteps(maxSteps)
	defer context.AfterFunc(ctx, func() { e.thread.Cancel("stopped") })()
	return e.source.explainRun(ctx, e, code())
}

// here returns the place that the source has reached.
func (e *evaluation) here() event.Place {
	for depth := range e.thread.CallStackDepth() {
		if position := e.thread.CallFrame(depth).Pos; position.Line > 0 {
			return event.Place{Line: int(position.Line), Column: int(position.Col)}
		}
	}
	return event.Place{}
}

// charge spends count times price steps. Call it before allocating.
func (e *evaluation) charge(count, price int) error {
	e.thread.Steps += uint64(min(max(count, 0), maxSteps)) * uint64(min(price, maxSteps))
	if e.thread.Steps >= maxSteps {
		return errRunaway
	}
	return nil
}

// made pays for a new value, whose parts have been paid for.
func (e *evaluation) made(v starlark.Value, err error) (starlark.Value, error) {
	if err != nil {
		return nil, err
	}
	switch v := v.(type) {
	case starlark.Int, *fraction:
		x, _ := asNumber(v)
		return v, e.chargeBits(bitLen(x))
	case starlark.String, starlark.Bytes:
		return v, e.chargeText(starlark.Len(v))
	case starlark.Tuple:
		return v, e.chargeTuple(v)
	case *starlark.Dict, *starlark.Set:
		return v, e.charge(starlark.Len(v)+1, tableSteps)
	case starlark.Sequence:
		if v.Len() < 0 { // a range too long to count
			return nil, errRunaway
		}
		return v, e.charge(min(v.Len(), maxSteps)+2, itemSteps)
	}
	return v, nil
}

// chargeBits follows the time that reducing a fraction takes.
func (e *evaluation) chargeBits(bits int) error {
	if bits > maxBits {
		return errLongNumber
	}
	words := bits / 64
	return e.charge(words, 2+words/16)
}

func (e *evaluation) chargeText(length int) error {
	if length > maxText {
		return errLongText
	}
	return e.charge(length, 1)
}

// chargeTuple pays for nested tuples again, as hashing one visits them all.
func (e *evaluation) chargeTuple(t starlark.Tuple) error {
	for _, item := range t {
		if inner, ok := item.(starlark.Tuple); ok {
			if err := e.chargeTuple(inner); err != nil {
				return err
			}
		}
	}
	return e.charge(len(t)+1, itemSteps)
}

// weigh pays for visiting everything in the values, and returns about how long their text is.
func (e *evaluation) weigh(depth int, values ...starlark.Value) (int, error) {
	const maxDepth = 100
	if depth > maxDepth {
		return 0, misusef("this value is nested past the limit of %d levels, or holds itself; use a flatter one", maxDepth)
	}
	total := 0
	for _, v := range values {
		var parts []starlark.Value
		length := 1
		switch v := v.(type) {
		case starlark.String, starlark.Bytes:
			length += starlark.Len(v)
		case starlark.Int, *fraction:
			x, _ := asNumber(v)
			length += bitLen(x) / 3
		case *expression:
			length += len(v.form.Terms) * itemSteps
		case *constraint:
			parts = []starlark.Value{v.difference}
		case *starlark.Dict:
			for key, value := range v.Entries() {
				parts = append(parts, key, value)
			}
		case *starlark.List, starlark.Tuple, *starlark.Set:
			parts = itemsOf(v.(starlark.Iterable))
		}
		if err := e.charge(length, 1); err != nil {
			return 0, err
		}
		inner, err := e.weigh(depth+1, parts...)
		if err != nil {
			return 0, err
		}
		total += length + inner
	}
	return total, nil
}

func itemsOf(iterable starlark.Iterable) []starlark.Value {
	var items []starlark.Value
	for item := range starlark.Elements(iterable) {
		items = append(items, item)
	}
	return items
}

// items lists an argument, and pays for that.
func (e *evaluation) items(function string, v starlark.Value) ([]starlark.Value, error) {
	iterable, ok := v.(starlark.Iterable)
	if _, uncalled := v.(starlark.Callable); uncalled || !ok && function == "choose" {
		return nil, misusef("%s cannot take %s; its first argument holds the items, as in alive() or [1, 2]", function, describe(v))
	}
	if !ok {
		return nil, misusef("%s needs a list, not %s; put the items in square brackets", function, describe(v))
	}
	items := itemsOf(iterable)
	return items, e.charge(len(items), 1)
}
