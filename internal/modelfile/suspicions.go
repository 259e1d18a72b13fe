package modelfile

import (
	"fmt"
	"maps"
	"slices"

	"github.com/dss-workbench/workbench/internal/history/event"
	"github.com/dss-workbench/workbench/internal/linear"
	"github.com/dss-workbench/workbench/internal/solving"
)

// suspicions warns of what is likely a slip. With other parameters each may be meant, so none is an error.
func (f *File) suspicions(b *builder, storage *solving.Storage) []string {
	const mostOfEach = 3
	var notes []string
	for _, kind := range [][]string{f.emptyGroups(b), f.looseConstraints(b), b.looseVariables(storage)} {
		kind = slices.Compact(kind)
		notes = append(notes, kind[:min(len(kind), mostOfEach)]...)
	}
	return notes
}

func (f *File) emptyGroups(b *builder) []string {
	var notes []string
	for _, group := range slices.SortedFunc(maps.Keys(b.asked), event.Group.Compare) {
		if place := b.asked[group]; !b.joined[group] {
			notes = append(notes, fmt.Sprintf("%v: no node ever joins the group %.40s, so this is always empty; check its name.", f.at(place.Line, place.Column), group))
		}
	}
	return notes
}

func (f *File) looseConstraints(b *builder) []string {
	var notes []string
	for _, c := range b.constraints {
		if !c.required {
			notes = append(notes, fmt.Sprintf("%v: this constraint is never given to require, so it has no effect.", f.at(c.place.Line, c.place.Column)))
		}
	}
	return notes
}

// looseVariables finds the variables of a storage system that nothing ties to it.
func (b *builder) looseVariables(storage *solving.Storage) []string {
	if storage == nil {
		return nil
	}
	tied := make([]bool, len(b.variables))
	tie := func(form linear.Form) {
		for _, term := range form.Terms {
			tied[term.Var] = true
		}
	}
	for _, amount := range storage.Scripts.Amounts {
		tie(amount.Form)
	}
	for _, r := range b.requirements {
		tie(r.form)
	}
	var notes []string
	for v, variable := range b.variables {
		if !tied[v] {
			notes = append(notes, fmt.Sprintf("%v: %s is in no amount and no requirement; check its name where it should be.", variable.origin, variable.name))
		}
	}
	return notes
}
