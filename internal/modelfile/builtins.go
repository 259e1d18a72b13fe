package modelfile

import (
	"cmp"
	"math/big"
	"slices"
	"strings"
	"sync"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/dss-workbench/workbench/rat"
)

// invocation is a call of a predeclared function.
type invocation struct {
	name   string
	args   starlark.Tuple
	kwargs []starlark.Tuple
}

type function func(*evaluation, invocation) (starlark.Value, error)

// unpack assigns the arguments to the targets by the usage, such as "keep(nodes, amount)".
// A parameter with a default is optional.
func (in invocation) unpack(usage string, targets ...*starlark.Value) error {
	_, list, _ := strings.Cut(strings.TrimSuffix(usage, ")"), "(")
	pairs := make([]any, 0, 2*len(targets))
	for parameter := range strings.SplitSeq(list, ", ") {
		if name, _, optional := strings.Cut(parameter, "="); optional {
			parameter = name + "?"
		}
		pairs = append(pairs, parameter, targets[len(pairs)/2])
	}
	if err := starlark.UnpackArgs(in.name, in.args, in.kwargs, pairs...); err != nil {
		return misusef("%w; write %s", err, usage)
	}
	return nil
}

// original calls the function of Starlark's own that has the same name.
func (in invocation) original(e *evaluation) (starlark.Value, error) {
	return e.made(starlark.Universe[in.name].(*starlark.Builtin).CallInternal(e.thread, in.args, in.kwargs))
}

// predeclared has every name that a file can use. Those of Starlark that allocate, compare
// or make floats are replaced.
var predeclared func() starlark.StringDict

// The functions refer to predeclared in turn, which an initialiser may not.
func init() { predeclared = sync.OnceValue(declareAll) }

func declareAll() starlark.StringDict {
	names := starlark.StringDict{"source": sourceWord, "unlimited": unlimitedWord}
	declare := func(f function, aliases ...string) {
		for _, name := range aliases {
			names[name] = starlark.NewBuiltin(name, func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
				return f(evaluationOf(thread), invocation{name, args, kwargs})
			})
		}
	}
	declareOperators(declare)
	for name, f := range programFunctions() {
		declare(f, name)
	}
	for name, f := range storageFunctions() {
		declare(insideCall(f), name)
	}
	declare((*evaluation).sum, "sum")
	declare((*evaluation).pow, "pow")
	declare((*evaluation).binomial, "binomial")
	declare((*evaluation).round, "floor", "ceil", "abs", "int")
	declare((*evaluation).extreme, "min", "max")
	declare((*evaluation).sorted, "sorted")
	declare((*evaluation).truth, "any", "all", "bool")
	declare((*evaluation).text, "str", "repr", "print")
	declare((*evaluation).collection, "bytes", "dict", "dir", "enumerate", "hash", "list", "range", "reversed", "set", "tuple", "zip")
	declare(refusal("there are no floats: "+noFloats+", and an infinite amount as unlimited"), "float")
	declare(refusal("there is no getattr; write x.name"), "getattr")
	return names
}

func declareOperators(declare func(function, ...string)) {
	binary := func(name string, op syntax.Token, apply func(*evaluation, syntax.Token, starlark.Value, starlark.Value) (starlark.Value, error)) {
		declare(func(e *evaluation, in invocation) (starlark.Value, error) {
			return apply(e, op, in.args[0], in.args[1])
		}, name)
	}
	for _, op := range arithmeticOperators {
		binary(operatorCall(op), op, (*evaluation).arithmetic)
		binary(operatorCall(inPlace(op)), op, (*evaluation).update)
	}
	for _, op := range comparisons {
		binary(operatorCall(op), op, (*evaluation).compare)
	}
	binary(operatorCall(syntax.IN), syntax.IN, (*evaluation).contains)
	binary(operatorCall(syntax.NOT_IN), syntax.NOT_IN, (*evaluation).contains)

	declare(func(_ *evaluation, in invocation) (starlark.Value, error) { return test(in.args[0]) }, testCall)
	declare(func(_ *evaluation, in invocation) (starlark.Value, error) { return unused(in.args[0]) }, unusedCall)
	declare(func(e *evaluation, in invocation) (starlark.Value, error) { return e.made(in.args[0], nil) }, madeCall)
	declare(func(_ *evaluation, in invocation) (starlark.Value, error) { return guardedMethod(in.args[0]), nil }, methodCall)
	declare(func(e *evaluation, in invocation) (starlark.Value, error) {
		x, err := rat.Parse(string(in.args[0].(starlark.String)))
		return e.made(numberValue(x), err)
	}, decimalCall)
}

func refusal(message string) function {
	return func(*evaluation, invocation) (starlark.Value, error) { return nil, misusef("%s", message) }
}

func (e *evaluation) sum(in invocation) (starlark.Value, error) {
	var list, total starlark.Value = nil, starlark.MakeInt(0)
	if err := in.unpack("sum(list, start=0)", &list, &total); err != nil {
		return nil, err
	}
	items, err := e.items(in.name, list)
	for i := 0; i < len(items) && err == nil; i++ {
		total, err = e.arithmetic(syntax.PLUS, total, items[i])
	}
	return total, err
}

func (e *evaluation) pow(in invocation) (starlark.Value, error) {
	var baseValue, exponentValue starlark.Value
	if err := in.unpack("pow(base, exponent)", &baseValue, &exponentValue); err != nil {
		return nil, err
	}
	base, isNumber := asNumber(baseValue)
	exponent, isWhole := wholeOf(exponentValue)
	switch {
	case !isNumber:
		return nil, misusef("pow needs a number as its base, not %s; a power of a variable is not linear", describe(baseValue))
	case !isWhole:
		return nil, misusef("pow needs a whole exponent, not %s; roots are not exact, so pass the value as a parameter", describe(exponentValue))
	case exponent.Sign() < 0 && base.IsZero():
		return nil, errDivisionByZero
	case exponent.Sign() < 0:
		base = rat.Int(1).Quo(base)
	}
	exponent.Abs(exponent)
	num, den := base.Big().Num(), base.Big().Denom()
	growth := big.NewInt(int64(max(num.BitLen(), den.BitLen()) - 1))
	if growth.Mul(growth, exponent).Cmp(big.NewInt(maxBits)) > 0 {
		return nil, errLongNumber
	}
	power := new(big.Rat).SetFrac(num.Exp(num, exponent, nil), den.Exp(den, exponent, nil))
	return e.made(numberValue(rat.FromBig(power)), e.chargeBits(exponent.BitLen()))
}

// binomial is 0 outside 0 ≤ k ≤ n.
func (e *evaluation) binomial(in invocation) (starlark.Value, error) {
	var nValue, kValue starlark.Value
	if err := in.unpack("binomial(n, k)", &nValue, &kValue); err != nil {
		return nil, err
	}
	n, nIsWhole := wholeOf(nValue)
	k, kIsWhole := wholeOf(kValue)
	if !nIsWhole || !kIsWhole {
		return nil, misusef("binomial needs two whole numbers, not %s and %s; round them with floor or ceil", describe(nValue), describe(kValue))
	}
	if rest := new(big.Int).Sub(n, k); rest.Cmp(k) < 0 {
		k = rest
	}
	switch {
	case k.Sign() < 0:
		return starlark.MakeInt(0), nil
	case !n.IsInt64() || k.Cmp(big.NewInt(int64(maxBits/max(n.BitLen(), 1)))) > 0:
		return nil, errLongNumber
	}
	return e.made(starlark.MakeBigInt(new(big.Int).Binomial(n.Int64(), k.Int64())), e.charge(int(k.Int64()), int(k.Int64())/16+1))
}

// round is floor, ceil, abs and int.
func (e *evaluation) round(in invocation) (starlark.Value, error) {
	if in.name == "int" && len(in.args) > 0 && (in.args[0].Type() == "string" || in.args[0].Type() == "bool") {
		if starlark.Len(in.args[0]) > maxBits {
			return nil, errLongNumber
		}
		return in.original(e)
	}
	var v starlark.Value
	if err := in.unpack(in.name+"(x)", &v); err != nil {
		return nil, err
	}
	x, isNumber := asNumber(v)
	switch {
	case !isNumber:
		return nil, misusef("%s needs a number, not %s; for a variable, add another one and bound it with require", in.name, describe(v))
	case in.name == "abs":
		x = x.Abs()
	case in.name == "ceil" || in.name == "int" && x.Sign() < 0:
		x = x.Ceil()
	default:
		x = x.Floor()
	}
	return e.made(numberValue(x), nil)
}

// keyed is an item with what it is sorted by.
type keyed struct{ item, key starlark.Value }

func (e *evaluation) keyed(function string, list, key starlark.Value) ([]keyed, error) {
	items, err := e.items(function, list)
	if err != nil {
		return nil, err
	}
	pairs := make([]keyed, len(items))
	for i, item := range items {
		pairs[i] = keyed{item, item}
		if key != starlark.None {
			pairs[i].key, err = starlark.Call(e.thread, key, starlark.Tuple{item}, nil)
		}
		if err == nil {
			_, err = e.weigh(0, pairs[i].key)
		}
		if err != nil {
			return nil, err
		}
	}
	return pairs, e.charge(len(items), itemSteps)
}

// extreme is min and max.
func (e *evaluation) extreme(in invocation) (starlark.Value, error) {
	if len(in.args) > 1 {
		in.args = starlark.Tuple{in.args}
	}
	var list, key starlark.Value = nil, starlark.None
	if err := in.unpack(in.name+"(list, key=None)", &list, &key); err != nil {
		return nil, err
	}
	pairs, err := e.keyed(in.name, list, key)
	if err != nil {
		return nil, err
	}
	if len(pairs) == 0 {
		return nil, misusef("an empty list has no %s; test its len first", in.name)
	}
	best := pairs[0]
	for _, pair := range pairs[1:] {
		sign, err := order(pair.key, best.key)
		if err != nil {
			return nil, err
		}
		if sign < 0 && in.name == "min" || sign > 0 && in.name == "max" {
			best = pair
		}
	}
	return best.item, nil
}

func (e *evaluation) sorted(in invocation) (starlark.Value, error) {
	var list, key, reverse starlark.Value = nil, starlark.None, starlark.False
	if err := in.unpack("sorted(list, key=None, reverse=False)", &list, &key, &reverse); err != nil {
		return nil, err
	}
	pairs, err := e.keyed(in.name, list, key)
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(pairs, func(a, b keyed) int {
		if reverse.Truth() {
			a, b = b, a
		}
		sign, failure := order(a.key, b.key)
		err = cmp.Or(err, failure)
		return sign
	})
	items := make([]starlark.Value, len(pairs))
	for i, pair := range pairs {
		items[i] = pair.item
	}
	return e.made(starlark.NewList(items), err)
}

// truth is any, all and bool.
func (e *evaluation) truth(in invocation) (starlark.Value, error) {
	conditions := in.args
	if in.name != "bool" && len(in.args) == 1 {
		var err error
		conditions, err = e.items(in.name, in.args[0])
		if err != nil {
			return nil, err
		}
	}
	for _, condition := range conditions {
		if _, err := test(condition); err != nil {
			return nil, err
		}
	}
	return in.original(e)
}

func (in invocation) values() []starlark.Value {
	values := slices.Clone(in.args)
	for _, pair := range in.kwargs {
		values = append(values, pair[1])
	}
	return values
}

func (e *evaluation) text(in invocation) (starlark.Value, error) {
	repeats := 0
	if len(in.kwargs) > 0 {
		repeats = len(in.args) // print's separator
	}
	if err := e.foreseeText(repeats, in.values()...); err != nil {
		return nil, err
	}
	return in.original(e)
}

// collection pays for the items that a function goes through.
func (e *evaluation) collection(in invocation) (starlark.Value, error) {
	for _, arg := range in.args {
		length := starlark.Len(arg)
		if _, endless := arg.(starlark.Iterable); endless && length < 0 {
			length = maxText // the characters of a text
		}
		if err := e.charge(length, itemSteps); err != nil {
			return nil, err
		}
	}
	return in.original(e)
}

func guardedMethod(v starlark.Value) starlark.Value {
	method, ok := v.(*starlark.Builtin)
	if !ok {
		return v
	}
	return starlark.NewBuiltin(method.Name(), func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
		return evaluationOf(thread).callMethod(method, args, kwargs)
	}).BindReceiver(method.Receiver()) // so that freezing reaches it
}

// callMethod pays for a method of a list, dict, set or text.
func (e *evaluation) callMethod(method *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	in := invocation{method.Name(), args, kwargs}
	length := starlark.Len(method.Receiver())
	var err error
	switch in.name {
	case "append", "add", "get", "setdefault", "discard", "popitem":
		return method.CallInternal(e.thread, args, kwargs)
	case "pop", "insert", "clear":
		result, err := method.CallInternal(e.thread, args, kwargs)
		return result, cmp.Or(err, e.charge(length/64*len(args), 1))
	case "extend", "update":
		for _, arg := range args {
			err = cmp.Or(err, e.charge(starlark.Len(arg), map[string]int{"extend": itemSteps, "update": tableSteps}[in.name]))
		}
	case "index", "remove":
		if len(args) > 0 {
			err = e.searchable(args[0], method.Receiver())
		}
	case "replace":
		err = e.foreseeText(length, args[min(1, len(args)):]...)
	case "format":
		err = e.foreseeText(strings.Count(method.Receiver().String(), "{"), in.values()...)
	case "join":
		err = e.foreseeText(0, args...)
		if len(args) > 0 && starlark.Len(args[0])*length > maxText {
			err = errLongText
		}
	default:
		var weight int
		weight, err = e.weigh(0, args...)
		err = cmp.Or(err, e.charge(length/itemSteps, weight+1))
	}
	if err != nil {
		return nil, err
	}
	return e.made(method.CallInternal(e.thread, args, kwargs))
}
