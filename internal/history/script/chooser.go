package script

import "github.com/dss-workbench/workbench/internal/history/event"

// symmetricChooser takes one choice for each that differs by more than a renaming within classes.
type symmetricChooser struct{ event.Decisions }

func (*symmetricChooser) Defers() bool { return true }

// Subset decides only how many nodes to take from each class.
func (c *symmetricChooser) Subset(_ int, classes []event.Nodes, count int) event.Nodes {
	later := 0
	for _, class := range classes {
		later += class.Len()
	}
	var subset event.Nodes
	for _, class := range classes {
		later -= class.Len()
		fewest, most := max(0, count-later), min(count, class.Len())
		taken := most - c.Pick(most-fewest+1)
		subset = subset.Union(class.First(taken))
		count -= taken
	}
	return subset
}

// Order decides only which class each next node comes from.
func (c *symmetricChooser) Order(_ int, classes []event.Nodes) []int {
	var waiting [][]int
	for _, class := range classes {
		waiting = append(waiting, class.List())
	}
	var order []int
	for len(waiting) > 0 {
		i := c.Pick(len(waiting))
		order = append(order, waiting[i][0])
		waiting[i] = waiting[i][1:]
		if len(waiting[i]) == 0 {
			waiting = append(waiting[:i], waiting[i+1:]...)
		}
	}
	return order
}

func (c *symmetricChooser) Items(_, length, count int) []int {
	items := make([]int, count)
	next := 0
	for i := range items {
		items[i] = next + c.Pick(length-next-(count-i)+1)
		next = items[i] + 1
	}
	return items
}
