package script

import (
	"context"
	"maps"
	"slices"

	"github.com/dss-workbench/workbench/internal/history/event"
)

// findSymmetry finds the groups that are interchangeable: swapping two of them maps the steps and
// reads of every population onto those of another. How the system starts does not matter.
// Where the comparison would take too long, groups count as different, which is always safe.
func (x *explorer) findSymmetry(ctx context.Context) {
	x.work = 0
	keys := map[*Script]string{}
	var classes [][]event.Group
	for _, group := range x.groups() {
		i := slices.IndexFunc(classes, func(class []event.Group) bool {
			return ctx.Err() == nil && x.swaps(class[0], group, keys)
		})
		if i < 0 {
			classes = append(classes, []event.Group{group})
		} else {
			classes[i] = append(classes[i], group)
		}
	}
	x.set.Interchangeable = slices.DeleteFunc(classes, func(class []event.Group) bool { return len(class) < 2 })
	for i := range x.set.Populations {
		x.standardize(i)
	}
	for _, population := range x.set.Populations {
		for _, step := range population.Steps {
			x.addSorts(step)
		}
	}
}

// groups returns those that have a member between calls.
func (x *explorer) groups() []event.Group {
	groups := map[event.Group]bool{}
	for _, population := range x.set.Populations {
		for _, members := range population.Nodes.Groups {
			groups[members.Group] = true
		}
	}
	return slices.SortedFunc(maps.Keys(groups), event.Group.Compare)
}

func (x *explorer) swaps(a, b event.Group, keys map[*Script]string) bool {
	swap := func(group event.Group) event.Group {
		switch group {
		case a:
			return b
		case b:
			return a
		}
		return group
	}
	// mapsInto need not test the way back, as a swap is its own inverse and every population is tried.
	mapsInto := func(scripts, images []*Script) bool {
		known := map[string]bool{}
		for _, image := range images {
			if keys[image] == "" {
				keys[image] = x.gadgets[image].key(sameGroup, &x.work)
			}
			known[keys[image]] = true
		}
		x.work += len(images)
		return !slices.ContainsFunc(scripts, func(s *Script) bool { return !known[x.gadgets[s].key(swap, &x.work)] })
	}
	for _, population := range x.set.Populations[1:] {
		if x.work > maxWork {
			return false
		}
		x.work += eventWork * len(population.Nodes.Groups)
		index, reached := x.populations[census(renamed(population.Nodes.Groups, swap))]
		image := x.set.Populations[index]
		if !reached || !mapsInto(population.Steps, image.Steps) || !mapsInto(population.Reads, image.Reads) {
			return false
		}
	}
	return true
}

func renamed(groups []event.Members, rename func(event.Group) event.Group) []event.Members {
	groups = slices.Clone(groups)
	for i := range groups {
		groups[i].Group = rename(groups[i].Group)
	}
	slices.SortFunc(groups, func(a, b event.Members) int { return a.Group.Compare(b.Group) })
	return groups
}

// standardize renames interchangeable groups so that the larger come first.
func (x *explorer) standardize(index int) {
	population := x.set.Populations[index]
	nodes := population.Nodes
	names := map[event.Group]event.Group{}
	for _, class := range x.set.Interchangeable {
		bySize := slices.Clone(class)
		slices.SortStableFunc(bySize, func(a, b event.Group) int { return nodes.In(b).Len() - nodes.In(a).Len() })
		for i, group := range bySize {
			names[group] = class[i]
		}
	}
	rename := func(group event.Group) event.Group {
		if name, found := names[group]; found {
			return name
		}
		return group
	}
	standard := renamed(nodes.Groups, rename)
	if index > 0 {
		population.Standard = x.populations[census(standard)]
	}
	places := map[event.Group]int{}
	for i, members := range standard {
		places[members.Group] = i
	}
	for _, members := range nodes.Groups {
		population.Places = append(population.Places, places[rename(members.Group)])
	}
	if population.Standard != index {
		return
	}
	for _, class := range x.set.Interchangeable {
		bySize := map[int][]int{}
		for _, group := range class {
			if size := nodes.In(group).Len(); size > 0 {
				bySize[size] = append(bySize[size], places[group])
			}
		}
		for _, size := range slices.Sorted(maps.Keys(bySize)) {
			population.Ties = append(population.Ties, bySize[size])
		}
	}
}

// addSorts adds a Sort wherever a script has just finished one more of some interchangeable groups.
func (x *explorer) addSorts(s *Script) {
	target := x.set.Populations[s.Target]
	lastUse := slices.Repeat([]int{-1}, s.Slots)
	for i, op := range s.Ops {
		lastUse[op.Slot] = i
		for _, slot := range op.Slots {
			lastUse[slot] = i
		}
		if op.Kind == Split || op.Kind == Merge || op.Kind == Receive {
			lastUse[op.Other] = i
		}
	}
	sorts := make([][]Op, len(s.Ops))
	for _, tie := range x.set.Populations[target.Standard].Ties {
		var slots []int
		for group, slot := range s.Ends {
			if slices.Contains(tie, target.Places[group]) {
				slots = append(slots, slot)
			}
		}
		slices.SortStableFunc(slots, func(a, b int) int { return lastUse[a] - lastUse[b] })
		for i, slot := range slots {
			if last := lastUse[slot]; i > 0 && last >= 0 && last < len(s.Ops)-1 && s.Ops[last].Kind != Tally {
				sorts[last] = append(sorts[last], Op{Kind: Sort, Slots: slots[:i+1], Event: s.Ops[last].Event})
			}
		}
	}
	var ops []Op
	doneAfter := []int{0}
	for i, op := range s.Ops {
		ops = append(append(ops, op), sorts[i]...)
		doneAfter = append(doneAfter, len(ops))
	}
	s.Ops = ops
	for i, atom := range s.Atoms {
		s.Atoms[i].Done = doneAfter[atom.Done]
	}
}
