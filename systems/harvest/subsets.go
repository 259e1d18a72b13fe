package harvest

import (
	"iter"
	"slices"
)

// subsets yields every choice of size items, in lexicographic order of their positions.
// It reuses the slice that it yields.
func subsets(items []int, size int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		chosen := make([]int, size)
		var fill func(depth, from int) bool
		fill = func(depth, from int) bool {
			if depth == size {
				return yield(chosen)
			}
			for at := from; at <= len(items)-(size-depth); at++ {
				chosen[depth] = items[at]
				if !fill(depth+1, at+1) {
					return false
				}
			}
			return true
		}
		fill(0, 0)
	}
}

// numbered returns node indices as rising node numbers.
func numbered(indices []int) []int {
	nodes := make([]int, len(indices))
	for at, i := range indices {
		nodes[at] = i + 1
	}
	slices.Sort(nodes)
	return nodes
}
