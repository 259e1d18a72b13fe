package unroll

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/dss-workbench/workbench/internal/history/event"
)

// Random returns the graph of a history of that many steps, in which every choice is uniform, and so is the
// collector among those of the read. It is nil if the read has none. It gives up once the steps have more than mostEdges.
func Random(ctx context.Context, system event.System, steps int, seed uint64, mostEdges int) (*Graph, error) {
	random := rand.New(rand.NewPCG(seed, 0))
	graphs, err := unroll(ctx, system, steps, uniformChooser{anyChooser{random.IntN}, random}, mostEdges)
	if err != nil || len(graphs) == 0 {
		return nil, err
	}
	return graphs[random.IntN(len(graphs))], nil
}

// uniformChooser mends anyChooser's liking for the first items of a list.
type uniformChooser struct {
	anyChooser
	random *rand.Rand
}

func (c uniformChooser) Items(_, length, count int) []int {
	return slices.Sorted(slices.Values(c.random.Perm(length)[:count]))
}

func (c uniformChooser) Subset(index int, classes []event.Nodes, count int) event.Nodes {
	pool := union(classes)
	return pool.Where(event.NodesOf(c.Items(index, pool.Len(), count)...).Has)
}
