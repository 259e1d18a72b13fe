// Package invariant proves that no cut of any history is too small, from a table of distances that
// it does not trust.
//
// Suppose the start has distance 0, no call takes a cut from a state to another for less than their
// distances differ, and none takes it to a collector for less than the file minus the state's distance.
// Then by induction on the history every cut carries the file. The package checks just that, on every
// transition, and shares no code with the search that found the distances.
//
// It leaves out two kinds of cut that are never less than one that it tries: those that put a vertex on
// the source's side though nothing reaches it from there, and those that choose a sender on the source's
// side where one on the collector's would do.
package invariant

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"golang.org/x/sync/errgroup"

	"github.com/dss-workbench/workbench/internal/history/script"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// State is a population, and how many nodes of each group are on the source's side.
type State struct {
	Population int
	SourceSide []uint16
}

// Invariant is a distance for each state, in units of 1/Scale.
type Invariant struct {
	Scale     rat.Rat
	Distances []rat.Rat
}

// Claim says that at the Values every cut carries its collector's file or, if that is set, Floor.
type Claim struct {
	Values []rat.Rat
	// Ray makes the amounts' constants count as 0.
	Ray   bool
	Floor model.Bound
	// NoCut says instead that no cut reaches a collector at all.
	NoCut bool
	Invariant
}

// Check returns nil if each claim's invariant proves it. Claims are checked together,
// as listing the transitions is most of the work.
func Check(ctx context.Context, set *script.Set, states []State, claims []Claim, jobs int) error {
	c := &checker{set: set, distances: map[string]costs{}}
	if err := c.price(claims, len(states)); err != nil {
		return err
	}
	tables := make([][]cut, len(set.Populations))
	for i, state := range states {
		if state.Population < 0 || state.Population >= len(tables) || !fits(state, set.Populations[state.Population]) {
			return fmt.Errorf("state %d is no state of the system", i)
		}
		listed := cut{cost: make(costs, len(claims))}
		for j, claim := range claims {
			listed.cost[j] = claim.Distances[i]
		}
		for _, count := range state.SourceSide {
			listed.slots = append(listed.slots, rune(count))
		}
		tables[state.Population] = append(tables[state.Population], listed)
		c.distances[stateKey(state.Population, listed.slots)] = listed.cost
	}
	if !make(costs, len(claims)).reach(c.distances[stateKey(0, nil)]) {
		return errors.New("the start does not have distance 0")
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(jobs)
	for i, population := range set.Populations {
		for _, s := range slices.Concat(population.Steps, population.Reads) {
			group.Go(func() error { return c.check(ctx, s, tables[i]) })
		}
	}
	return group.Wait()
}

func fits(state State, population *script.Population) bool {
	if len(state.SourceSide) != len(population.Nodes.Groups) {
		return false
	}
	for i, members := range population.Nodes.Groups {
		if int(state.SourceSide[i]) > members.Nodes.Len() {
			return false
		}
	}
	return true
}

// costs has a number for each claim. No method changes it.
type costs []rat.Rat

func (c costs) plus(price costs) costs {
	sum := make(costs, len(c))
	for i := range c {
		sum[i] = c[i].Add(price[i])
	}
	return sum
}

func (c costs) times(count int) costs {
	product := make(costs, len(c))
	for i := range c {
		product[i] = c[i].Mul(rat.Int(count))
	}
	return product
}

// reach reports whether there are bounds, and c is at least each.
func (c costs) reach(bounds costs) bool {
	return slices.EqualFunc(c, bounds, func(cost, bound rat.Rat) bool { return cost.Cmp(bound) >= 0 })
}

func (c costs) least(other costs) costs {
	if other.reach(c) {
		return c
	}
	least := make(costs, len(c))
	for i := range c {
		least[i] = rat.Min(c[i], other[i])
	}
	return least
}

type checker struct {
	set *script.Set
	// prices and needs say, for each amount, what it costs in a cut and what a collector of it must get.
	prices, needs []costs
	distances     map[string]costs
	noCut         bool
}

func (c *checker) price(claims []Claim, states int) error {
	for _, claim := range claims {
		if claim.Scale.Sign() <= 0 || len(claim.Distances) != states {
			return errors.New("an invariant needs a positive scale, and a distance for each state")
		}
		c.noCut = c.noCut || claim.NoCut
	}
	for _, amount := range c.set.Amounts {
		var prices, needs costs
		for _, claim := range claims {
			price := amount.Form.Terms.At(claim.Values)
			if !claim.Ray {
				price = price.Add(amount.Form.Constant)
			}
			if amount.Carried && price.Sign() < 0 {
				return fmt.Errorf("the amount on line %d is negative", amount.Place.Line)
			}
			need := price
			if claim.Floor.Finite {
				need = claim.Floor.Value
			}
			prices, needs = append(prices, price.Mul(claim.Scale)), append(needs, need.Mul(claim.Scale))
		}
		c.prices, c.needs = append(c.prices, prices), append(c.needs, needs)
	}
	return nil
}

func stateKey(population int, slots []rune) string {
	return strconv.Itoa(population) + " " + string(slots)
}

// check takes all of a population's states through a script at once.
func (c *checker) check(ctx context.Context, s *script.Script, states []cut) error {
	cuts := make([]cut, len(states))
	for i, state := range states {
		cuts[i] = cut{make([]rune, s.Slots), state.cost}
		copy(cuts[i].slots, state.slots)
	}
	for _, op := range s.Ops {
		if err := ctx.Err(); err != nil {
			return err
		}
		if op.Kind == script.Collect {
			return c.checkCollector(op, cuts)
		}
		cuts = c.through(op, cuts)
	}
	for _, ended := range cuts {
		if !ended.cost.reach(c.distances[c.standardState(s, ended.slots)]) {
			return errors.New("a call takes a cut to a state that has no distance, or a greater one than the cut's cost")
		}
	}
	return nil
}

func (c *checker) checkCollector(op script.Op, cuts []cut) error {
	for _, ended := range cuts {
		if ended.slots[op.Slot] == 0 && (c.noCut || !ended.cost.reach(c.needs[op.Amount])) {
			return errors.New("a cut reaches a collector with less than the file")
		}
	}
	return nil
}

// standardState swaps interchangeable groups until their counts rise.
func (c *checker) standardState(s *script.Script, slots []rune) string {
	target := c.set.Populations[s.Target]
	counts := make([]rune, len(s.Ends))
	for group, slot := range s.Ends {
		counts[target.Places[group]] = slots[slot]
	}
	for _, tie := range c.set.Populations[target.Standard].Ties {
		sortAt(counts, tie)
	}
	return stateKey(target.Standard, counts)
}
