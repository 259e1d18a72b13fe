package history

import (
	"cmp"
	"container/heap"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/dss-workbench/workbench/internal/history/invariant"
	"github.com/dss-workbench/workbench/internal/linear"
	"github.com/dss-workbench/workbench/rat"
)

// Distances holds, for one value of each variable, the cheapest way for a cut to reach every state.
type Distances struct {
	graph *Graph
	// prices has each amount and exact each distance, in units of 1/scale, which makes them whole.
	// A search that only proposes has no exact distances.
	scale  rat.Rat
	prices []rat.Rat
	exact  []rat.Rat
	// The rough copies spare most exact arithmetic. Nothing is negative, so their relative error is tiny.
	roughPrices, rough []float64
	// steps breaks ties in favour of short histories.
	steps []int32
	// A cheapest path arrives by the edge via, from the vertex previous, which is unreached if there is none.
	via, previous []int32
}

const unreached = -1

// Search finds the exact distances at a point. If ray is set, the amounts' constants count as 0.
// No amount that is sent or kept may be negative.
func (g *Graph) Search(ctx context.Context, values []rat.Rat, ray bool) (*Distances, error) {
	d, err := g.newDistances(values, ray)
	if err != nil {
		return nil, err
	}
	d.exact = make([]rat.Rat, len(g.vertices))
	return d, d.settle(ctx, math.Inf(1))
}

func (g *Graph) newDistances(values []rat.Rat, ray bool) (*Distances, error) {
	count := len(g.vertices)
	d := &Distances{
		graph: g, rough: make([]float64, count), steps: make([]int32, count),
		via: make([]int32, count), previous: make([]int32, count),
	}
	return d, d.price(values, ray)
}

// settle runs Dijkstra's algorithm on the vertices that are not clearly further than a limit.
func (d *Distances) settle(ctx context.Context, limit float64) error {
	const pollEvery = 1 << 10
	g := d.graph
	queue := &queue{Distances: d, place: slices.Repeat([]int32{unreached}, len(g.vertices))}
	for v := range d.rough {
		d.rough[v], d.previous[v] = limit, unreached
	}
	d.rough[0], d.previous[0] = 0, 0
	queue.update(0)
	for done := 0; queue.Len() > 0; done++ {
		if done%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		from := heap.Pop(queue).(int32)
		for edge := g.firstEdge[from]; edge < g.firstEdge[from+1]; edge++ {
			to := g.targets[edge]
			if queue.place[to] == settled {
				continue
			}
			if rough := d.roughVia(from, edge); !clearlyAbove(rough, d.rough[to]) && d.relax(from, edge, rough) {
				queue.update(to)
			}
		}
	}
	return nil
}

func (d *Distances) roughVia(from, edge int32) float64 {
	rough := d.rough[from]
	for _, c := range d.graph.cost(edge) {
		rough += float64(c.count) * d.roughPrices[c.amount]
	}
	return rough
}

func (d *Distances) price(values []rat.Rat, ray bool) error {
	// Outside this range, sums of floats could lose their relative accuracy.
	const tiniest, hugest = 1e-150, 1e150
	amounts := d.graph.set.Amounts
	d.scale = rat.Int(1)
	d.prices, d.roughPrices = make([]rat.Rat, len(amounts)), make([]float64, len(amounts))
	trusted := true
	for i, amount := range amounts {
		if ray {
			amount.Form.Constant = rat.Rat{}
		}
		price := amount.Form.At(values)
		if amount.Carried && price.Sign() < 0 {
			return fmt.Errorf("the amount on line %d is %v, and cannot be negative", amount.Place.Line, price)
		}
		if scaled := price.Mul(d.scale); !scaled.IsInt() {
			d.scale = d.scale.Mul(rat.FromBigInt(scaled.Big().Denom()))
		}
		d.prices[i], d.roughPrices[i] = price, price.Float64()
		trusted = trusted && (price.Sign() <= 0 || tiniest < d.roughPrices[i] && d.roughPrices[i] < hugest)
	}
	for i, price := range d.prices {
		d.prices[i] = price.Mul(d.scale)
	}
	if !trusted {
		clear(d.roughPrices) // then no distance is ever clearly above another
	}
	return nil
}

// clearlyAbove allows for far more than the rounding errors of the longest path.
func clearlyAbove(x, y float64) bool { return x > y*(1+1e-7) }

// relax takes the edge if it is a better way to its target, and reports whether it was.
func (d *Distances) relax(from, edge int32, rough float64) bool {
	to := d.graph.targets[edge]
	reached := d.previous[to] != unreached
	steps := d.steps[from]
	if d.graph.vertices[to].kind == stateVertex {
		steps++
	}
	var exact rat.Rat
	if d.exact != nil {
		exact = d.plus(d.exact[from], edge)
	}
	if reached && d.compare(rough, exact, steps, to) >= 0 {
		return false
	}
	if d.exact != nil {
		d.exact[to] = exact
	}
	d.rough[to], d.steps[to] = rough, steps
	d.via[to], d.previous[to] = edge, from
	return true
}

func (d *Distances) plus(distance rat.Rat, edge int32) rat.Rat {
	for _, c := range d.graph.cost(edge) {
		distance = distance.Add(d.prices[c.amount].Mul(rat.Int(c.count)))
	}
	return distance
}

// compare orders a path against the best one to a vertex.
func (d *Distances) compare(rough float64, exact rat.Rat, steps int32, v int32) int {
	const roundingError = 1e-12
	order := 0
	switch {
	case clearlyAbove(rough, d.rough[v]):
		return 1
	case clearlyAbove(d.rough[v], rough):
		return -1
	case d.exact != nil:
		order = exact.Cmp(d.exact[v])
	case math.Abs(rough-d.rough[v]) > roundingError*rough:
		order = cmp.Compare(rough, d.rough[v])
	}
	return cmp.Or(order, int(steps-d.steps[v]))
}

// queue is a heap of the vertices that are reached but not settled, nearest first.
type queue struct {
	*Distances
	waiting []int32
	place   []int32 // by vertex
}

const settled = -2

func (q *queue) update(v int32) {
	if q.place[v] == unreached {
		heap.Push(q, v)
	} else {
		heap.Fix(q, int(q.place[v]))
	}
}

func (q *queue) Len() int { return len(q.waiting) }

func (q *queue) Less(i, j int) bool {
	v, w := q.waiting[i], q.waiting[j]
	var exact rat.Rat
	if q.exact != nil {
		exact = q.exact[v]
	}
	return q.compare(q.rough[v], exact, q.steps[v], w) < 0
}

func (q *queue) Swap(i, j int) {
	q.waiting[i], q.waiting[j] = q.waiting[j], q.waiting[i]
	q.place[q.waiting[i]], q.place[q.waiting[j]] = int32(i), int32(j)
}

func (q *queue) Push(v any) {
	q.place[v.(int32)] = int32(len(q.waiting))
	q.waiting = append(q.waiting, v.(int32))
}

func (q *queue) Pop() any {
	v := q.waiting[len(q.waiting)-1]
	q.waiting, q.place[v] = q.waiting[:len(q.waiting)-1], settled
	return v
}

// Cut is a cut of one history.
type Cut struct {
	// Capacity is what crosses it, and Size the file that its collector must get.
	Capacity, Size linear.Form
	graph          *Graph
	path           []int32
}

// Least returns the least cut of all, with the shortest history among equals, and its value.
// There is none if every collector gets data without limit.
func (d *Distances) Least() (cut Cut, value rat.Rat, found bool) {
	if len(d.graph.collectors) == 0 {
		return Cut{}, rat.Rat{}, false
	}
	least := slices.MinFunc(d.graph.collectors, func(v, w int32) int {
		if order := d.exact[v].Cmp(d.exact[w]); order != 0 {
			return order
		}
		return int(d.steps[v] - d.steps[w])
	})
	return d.graph.cut(d.pathTo(least)), d.exact[least].Quo(d.scale), true
}

// Tightest is Least for the cut that carries the least share of its collector's file.
// The two differ only if the files do.
func (d *Distances) Tightest() (cut Cut, value rat.Rat, found bool) {
	size := func(v int32) rat.Rat { return d.prices[d.graph.vertices[v].size] }
	collectors := slices.DeleteFunc(slices.Clone(d.graph.collectors), func(v int32) bool { return size(v).Sign() <= 0 })
	if len(collectors) == 0 {
		return d.Least()
	}
	tightest := slices.MinFunc(collectors, func(v, w int32) int {
		return cmp.Or(d.exact[v].Quo(size(v)).Cmp(d.exact[w].Quo(size(w))), cmp.Compare(d.steps[v], d.steps[w]))
	})
	return d.graph.cut(d.pathTo(tightest)), d.exact[tightest].Quo(d.scale), true
}

func (d *Distances) pathTo(v int32) []int32 {
	var path []int32
	for ; v != 0; v = d.previous[v] {
		path = append(path, d.via[v])
	}
	slices.Reverse(path)
	return path
}

func (g *Graph) cut(path []int32) Cut {
	counts := make([]int64, len(g.set.Amounts))
	for _, edge := range path {
		for _, c := range g.cost(edge) {
			counts[c.amount] += c.count
		}
	}
	var capacity linear.Form
	for amount, count := range counts {
		if count != 0 {
			form := g.set.Amounts[amount].Form.Times(rat.Int(count))
			capacity = linear.Form{Terms: append(capacity.Terms, form.Terms...), Constant: capacity.Constant.Add(form.Constant)}
		}
	}
	collector := g.vertices[g.targets[path[len(path)-1]]]
	return Cut{Capacity: capacity.Collected(), Size: g.set.Amounts[collector.size].Form, graph: g, path: path}
}

// StateList returns the states in the order of an Invariant's distances.
func (g *Graph) StateList() []invariant.State {
	states := make([]invariant.State, len(g.states))
	for i, v := range g.states {
		states[i] = invariant.State{Population: int(g.vertices[v].population), SourceSide: g.vertices[v].sides}
	}
	return states
}

// Invariant returns the distances of the states, for a checker.
func (d *Distances) Invariant() invariant.Invariant {
	distances := make([]rat.Rat, len(d.graph.states))
	for i, v := range d.graph.states {
		distances[i] = d.exact[v]
	}
	return invariant.Invariant{Scale: d.scale, Distances: distances}
}

// Crossings yields each amount that crosses the cut with how often it does, some of them in several parts.
func (c Cut) Crossings(yield func(linear.Form, int64) bool) {
	for _, edge := range c.path {
		for _, part := range c.graph.cost(edge) {
			if !yield(c.graph.set.Amounts[part.amount].Form, part.count) {
				return
			}
		}
	}
}

// Length is at least the number of calls in the cut's history.
func (c Cut) Length() int { return len(c.path) }
