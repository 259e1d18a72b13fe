package history

import (
	"context"
	"slices"

	"github.com/dss-workbench/workbench/rat"
)

// Separator finds the cuts that a series of points violate. It is for one goroutine.
// Floating point only proposes them: each is tested exactly, and so is the answer that there is none.
//
// The most violated cuts, with their detours, end most searches in a few rounds. Where they do not, they are
// weak rows that each next point slips past. Then the separator looks between the point and prices that seem
// safe, where only strong rows are violated. That is the in-out method of Ben-Ameur and Neto.
type Separator struct {
	graph *Graph
	// streak counts the last points in a row that violated a cut.
	streak int
	safe   []float64
}

// Separator returns one for a new series of points.
func (g *Graph) Separator() *Separator { return &Separator{graph: g} }

// Violated returns cuts that do not carry their file at a point, and none only if there is none.
// If ray is set, the amounts' constants count as 0.
func (s *Separator) Violated(ctx context.Context, values []rat.Rat, ray bool) ([]Cut, error) {
	const patience = 8
	d, err := s.graph.newDistances(values, ray)
	if err != nil {
		return nil, err
	}
	s.streak++
	var paths [][]int32
	if s.streak > patience {
		paths, err = s.nearSafety(ctx, *d)
	}
	if len(paths) == 0 && err == nil {
		paths, err = d.violated(ctx)
	}
	if len(paths) == 0 && err == nil {
		d.exact = make([]rat.Rat, len(s.graph.vertices))
		paths, err = d.violated(ctx)
	}
	if len(paths) == 0 {
		s.streak, s.safe = 0, nil
		return nil, err
	}
	if s.streak <= patience {
		paths = append(paths, slices.DeleteFunc(d.detours(paths), d.carriesFile)...)
	}
	cuts := make([]Cut, len(paths))
	for i, path := range paths {
		cuts[i] = s.graph.cut(path)
	}
	return cuts, nil
}

// nearSafety searches halfway from the safe prices to the point's, and moves them there while it finds nothing.
func (s *Separator) nearSafety(ctx context.Context, d Distances) ([][]int32, error) {
	const mostHalvings = 4
	atPoint := d.roughPrices
	if s.safe == nil {
		s.safe = s.graph.generousPrices(atPoint)
	}
	for range mostHalvings {
		d.roughPrices = make([]float64, len(atPoint))
		for i := range atPoint {
			d.roughPrices[i] = (s.safe[i] + atPoint[i]) / 2
		}
		paths, err := d.violated(ctx)
		if len(paths) > 0 || err != nil {
			return paths, err
		}
		s.safe = d.roughPrices
	}
	return nil, nil
}

// generousPrices lets every amount that depends on a variable carry a whole file.
func (g *Graph) generousPrices(prices []float64) []float64 {
	generous := slices.Clone(prices)
	for i, amount := range g.set.Amounts {
		if amount.Carried && len(amount.Form.Terms) > 0 {
			generous[i] = max(prices[i], g.largestFile(prices))
		}
	}
	return generous
}

func (g *Graph) largestFile(prices []float64) float64 {
	largest := 0.0
	for _, v := range g.collectors {
		largest = max(largest, prices[g.vertices[v].size])
	}
	return largest
}

// violated searches, and returns the paths to collectors that cost less than the file at the exact prices.
func (d *Distances) violated(ctx context.Context) ([][]int32, error) {
	g := d.graph
	if err := d.settle(ctx, g.largestFile(d.roughPrices)); err != nil {
		return nil, err
	}
	var paths [][]int32
	for _, v := range g.collectors {
		if d.previous[v] != unreached && !clearlyAbove(d.rough[v], d.roughPrices[g.vertices[v].size]) {
			paths = append(paths, d.pathTo(v))
		}
	}
	return slices.DeleteFunc(paths, d.carriesFile), nil
}

func (d *Distances) carriesFile(path []int32) bool {
	var distance rat.Rat
	for _, edge := range path {
		distance = d.plus(distance, edge)
	}
	collector := d.graph.targets[path[len(path)-1]]
	return distance.Cmp(d.prices[d.graph.vertices[collector].size]) >= 0
}

// detour is another way to a vertex of a violated path.
type detour struct {
	// rest leads on to the collector, and room is what the way here may cost for the cut to be violated.
	rest      []int32
	room      float64
	from, via int32
}

// detours returns, for vertices of the paths, the violated cut through them that pays as late as it can.
// The least cuts tend to lean on one amount, so alone they would mend one variable a round.
func (d *Distances) detours(paths [][]int32) [][]int32 {
	g := d.graph
	best := make([]*detour, len(g.vertices))
	for _, path := range paths {
		end := g.targets[path[len(path)-1]]
		slack := d.roughPrices[g.vertices[end].size] - d.rough[end]
		for i, edge := range path {
			if v := g.targets[edge]; best[v] == nil || best[v].room < d.rough[v]+slack {
				best[v] = &detour{path[i+1:], d.rough[v] + slack, d.previous[v], edge}
			}
		}
	}
	for from := range int32(len(g.vertices)) {
		for edge := g.firstEdge[from]; edge < g.firstEdge[from+1] && d.previous[from] != unreached; edge++ {
			way := best[g.targets[edge]]
			if way != nil && clearlyAbove(d.rough[way.from], d.rough[from]) && d.roughVia(from, edge) < way.room {
				way.from, way.via = from, edge
			}
		}
	}
	var found [][]int32
	for v, way := range best {
		if way != nil && way.via != d.via[v] {
			found = append(found, slices.Concat(d.pathTo(way.from), []int32{way.via}, way.rest))
		}
	}
	return found
}
