package branch

import (
	"cmp"

	"github.com/dss-workbench/workbench/model"
)

// node is a box of the search. Its proof, which may be an ancestor's, shows that it is empty
// or that the cost in it is at least bound. Only the root can be without a bound.
type node struct {
	parent *node
	depth  int
	proof  *proof
	bound  model.Bound
	// optimum is about that of its relaxation or, until it is observed, its parent's.
	optimum  float64
	observed bool

	split    candidate
	children *[2]node // below and above, or nil
}

func (n *node) isAbove() bool { return n == &n.parent.children[1] }

// proof has a floating-point engine's weights, or exact duals.
type proof struct {
	weights []weight
	duals   []model.Multiplier
	empty   bool
}

// size is the memory that it takes, counted in weights.
func (p *proof) size() int {
	const wordDual, longDual, weightBits = 2, 8, 128
	size := len(p.weights)
	for _, dual := range p.duals {
		size += wordDual
		if _, _, short := dual.Value.Frac(); !short {
			value := dual.Value.Big()
			size += longDual + (value.Num().BitLen()+value.Denom().BitLen())/weightBits
		}
	}
	return size
}

// queue is a heap of the open nodes, with the least optimum first, and of those the shallowest.
type queue []*node

func (q *queue) Len() int      { return len(*q) }
func (q *queue) Swap(i, j int) { (*q)[i], (*q)[j] = (*q)[j], (*q)[i] }

func (q *queue) Less(i, j int) bool {
	a, b := (*q)[i], (*q)[j]
	return cmp.Or(cmp.Compare(a.optimum, b.optimum), a.depth-b.depth) < 0
}

func (q *queue) Push(x any) {
	n, _ := x.(*node)
	*q = append(*q, n)
}

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
