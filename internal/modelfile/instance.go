package modelfile

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"go.starlark.net/starlark"

	"github.com/dss-workbench/workbench/internal/base/mistake"
	"github.com/dss-workbench/workbench/internal/base/suggest"
	"github.com/dss-workbench/workbench/internal/history/event"
	"github.com/dss-workbench/workbench/internal/history/script"
	"github.com/dss-workbench/workbench/internal/solving"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// Draft is a model that has taken its parameters. That is quick, and the rest need not be.
type Draft struct {
	Parameters []solving.Parameter
	// Finish makes the instance. Call it once.
	Finish func(context.Context) (*solving.Instance, error)
}

// Instantiate runs the file with the settings, each of which gives a parameter or fixes a variable.
func (f *File) Instantiate(ctx context.Context, settings []Setting) (*solving.Instance, error) {
	draft, err := f.Draft(ctx, settings)
	if err != nil {
		return nil, err
	}
	return draft.Finish(ctx)
}

// Draft runs the file's top level.
func (f *File) Draft(ctx context.Context, settings []Setting) (*Draft, error) {
	b := &builder{
		settings: settings, variableAt: map[string]model.Var{}, families: map[string]bool{},
		joined: map[event.Group]bool{}, asked: map[event.Group]event.Place{},
	}
	if err := CheckRepeats(settings); err != nil {
		return nil, err
	}
	for _, setting := range settings {
		if !f.MayKnow(setting.Name) {
			return nil, f.unknownSetting(setting.Name, f.outline.stems())
		}
	}
	var globals starlark.StringDict
	top := &evaluation{source: f.source, model: b}
	err := top.run(ctx, func() (err error) {
		globals, err = f.program.Init(top.thread, predeclared())
		return err
	})
	if err != nil {
		return nil, err
	}
	globals.Freeze()
	draft := &Draft{Finish: func(ctx context.Context) (*solving.Instance, error) { return f.finish(ctx, b, globals) }}
	for _, p := range b.parameters {
		draft.Parameters = append(draft.Parameters, p.Parameter())
	}
	return draft, nil
}

// finish explores the storage system, which may declare further variables.
func (f *File) finish(ctx context.Context, b *builder, globals starlark.StringDict) (*solving.Instance, error) {
	storage, err := f.explore(ctx, b, globals)
	if err != nil {
		return nil, err
	}
	b.sealed = true
	if storage == nil && len(b.variables) == 0 {
		return nil, f.at(1, 1).Errorf("the file has no variable and no storage system; 'workbench models regenerating' prints one to start from")
	}
	if err := b.checkQuantityNames(); err != nil {
		return nil, err
	}
	instance := b.instance(f.Name, storage)
	instance.Notes = append(instance.Notes, f.suspicions(b, storage)...)
	return instance, f.fix(instance, b)
}

var calls = []event.Call{event.Start, event.Step, event.Read}

// explore returns nil for a plain program.
func (f *File) explore(ctx context.Context, b *builder, globals starlark.StringDict) (*solving.Storage, error) {
	s := &system{source: f.source, model: b, functions: map[event.Call]starlark.Value{}}
	for _, call := range calls {
		if function, defined := globals[string(call)].(*starlark.Function); defined {
			s.functions[call] = function
		}
	}
	if len(s.functions) == 0 && f.outline.firstEvent.Line == 0 {
		return nil, nil
	}
	if err := f.checkFunctions(s); err != nil {
		return nil, err
	}
	locate := func(place event.Place) mistake.Place { return f.at(place.Line, place.Column) }
	scripts, err := script.Explore(ctx, s)
	if limit, ok := errors.AsType[*script.LimitError](err); ok && limit.Place.Line > 0 {
		return nil, locate(limit.Place).Errorf("%w", err)
	} else if ok {
		return nil, f.definition(s, limit.Call).Errorf("%w", err)
	}
	if errors.Is(err, script.ErrNoCollector) {
		return nil, f.definition(s, event.Read).Errorf("%w", err)
	}
	return &solving.Storage{System: s, Scripts: scripts, Locate: locate, Step: f.definition(s, event.Step)}, err
}

func (f *File) definition(s *system, call event.Call) mistake.Place {
	return f.place(s.functions[call].(*starlark.Function).Position())
}

func (f *File) checkFunctions(s *system) error {
	place := f.outline.firstEvent
	for _, call := range calls {
		if s.functions[call] == nil {
			continue
		}
		place = f.definition(s, call)
		if s.functions[call].(*starlark.Function).NumParams() > 0 {
			return place.Errorf("%s takes no arguments; write def %s(): and use the parameters of the top level", call, call)
		}
	}
	for _, call := range calls {
		if s.functions[call] != nil {
			continue
		}
		others := slices.DeleteFunc(slices.Sorted(maps.Keys(f.outline.functions)), func(name string) bool { return s.functions[event.Call(name)] != nil })
		switch nearest := suggest.Nearest(string(call), others); nearest {
		case string(call):
			return f.outline.functions[nearest].Errorf("%s is not a function of the top level in the end; do not indent it, or use its name for anything else", call)
		case "":
			return place.Errorf("a storage system needs start(), step() and read(), and %s() is missing; add def %s():, with pass as its body if nothing happens", call, call)
		default:
			return f.outline.functions[nearest].Errorf("there is no %s(), which a storage system needs; did you mean it by %s?", call, nearest)
		}
	}
	return nil
}

// checkQuantityNames lets a quantity share its name only with what it equals.
func (b *builder) checkQuantityNames() error {
	for _, q := range b.quantities {
		_, isVariable := b.variableAt[q.Name]
		p, isParameter := b.parameter(q.Name)
		if text := q.Form.Text(b.nameOf); isVariable && text != q.Name || isParameter && text != p.value.String() {
			return q.Origin.Errorf("%s names a variable or a parameter already; give the quantity another name", q.Name)
		}
	}
	return nil
}

func (b *builder) instance(name string, storage *solving.Storage) *solving.Instance {
	in := &solving.Instance{Name: name, Quantities: b.quantities, Storage: storage, Notes: b.printed}
	for _, p := range b.parameters {
		in.Parameters = append(in.Parameters, p.Parameter())
		in.Notes = append(in.Notes, p.Notes...)
	}
	program := model.New(name)
	in.Problem.Program = program
	for _, v := range b.variables {
		added := model.Variable{Name: v.name, Integer: v.kind.integer || v.kind.binary}
		if !v.kind.free {
			added.Lower = model.At(rat.Rat{})
		}
		if v.kind.binary {
			added.Upper = model.At(rat.Int(1))
		}
		program.Add(added)
	}
	requirements := b.requirements
	if storage != nil {
		for _, amount := range storage.Scripts.Amounts {
			if amount.Carried && b.canBeNegative(amount.Form) {
				requirements = append(requirements, requirement{amount.Form, model.AtLeast, "amount", "no amount is negative", storage.Locate(amount.Place)})
			}
		}
	}
	addRequirements(in, requirements)
	in.Objectives = named(in, b.objectives)
	return in
}

func addRequirements(in *solving.Instance, requirements []requirement) {
	counts := map[string]int{}
	for row := range model.Row(in.Problem.Program.NumRows()) {
		family, _ := in.Problem.Program.Origin(row)
		counts[family.Name]++
	}
	for _, r := range requirements {
		counts[r.family]++
		row := in.Problem.Program.Family(r.family, r.meaning).Add(r.form.Terms, r.relation, r.form.Constant.Neg(), counts[r.family])
		in.Origins = append(in.Origins, make([]mistake.Place, int(row)-len(in.Origins))...)
		in.Origins = append(in.Origins, r.origin)
	}
}

// named gives each objective the name of the quantity that it equals, or else its own text.
func named(in *solving.Instance, objectives []solving.Objective) []solving.Objective {
	names := map[string]string{}
	for _, q := range slices.Backward(in.Quantities) {
		names[q.Form.Key()] = q.Name
	}
	for i, objective := range objectives {
		objectives[i].Name = names[objective.Form.Key()]
		if objectives[i].Name != "" {
			continue
		}
		objectives[i].Name = in.Text(objective.Form)
		if len(objectives[i].Name) > 40 {
			objectives[i].Name = fmt.Sprint("objective ", i+1)
		}
	}
	return objectives
}

// fix applies the settings that no parameter took.
func (f *File) fix(in *solving.Instance, b *builder) error {
	for _, setting := range b.settings {
		_, isParameter := b.parameter(setting.Name)
		v, isVariable := b.variableAt[setting.Name]
		switch {
		case isParameter:
		case isVariable:
			if err := setting.Fix(in, v); err != nil {
				return b.variables[v].origin.Errorf("%w", err)
			}
		case f.declares(setting.Name):
			in.Notes = append(in.Notes, fmt.Sprintf("With these parameters, the model does not use %s.", setting.Name))
		default:
			known := slices.Sorted(maps.Keys(b.variableAt))
			for _, p := range b.parameters {
				known = append(known, p.Name)
			}
			return f.unknownSetting(setting.Name, known)
		}
	}
	return nil
}

// unknownSetting points at the parameter that was likely meant, or else at the first.
func (f *File) unknownSetting(name string, others []string) error {
	parameters := f.ParameterNames()
	if place, isQuantity := f.outline.quantities[name]; isQuantity {
		return place.Errorf("%s is a quantity, and only a variable can be fixed; write --require '%s == VALUE'", name, name)
	}
	place := f.at(1, 1)
	if len(parameters) > 0 {
		nearest := suggest.Nearest(name, parameters)
		place = f.Parameters[max(0, slices.Index(parameters, nearest))].place
	}
	return place.Errorf("%w", UnknownSetting(name, parameters, others))
}
