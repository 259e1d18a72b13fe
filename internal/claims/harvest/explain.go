package harvest

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/scheduling"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/harvest"
)

// example starts a counterexample with its instance, its matrices and the confirmed optimum of a goal.
func (t *trial) example(ctx context.Context, a *audit.Auditor, goal ilp.Goal, files int) (audit.Counterexample, error) {
	_, g := t.paper.Algorithm4()
	table := audit.Table{
		Title:   "The nodes, slot by slot",
		Columns: []string{"node", "cost v", "arrivals E", "effective energy A", "G = ⌊A/v⌋"},
	}
	for i, n := range t.nodes {
		table.Add(rat.Int(i+1), rat.Int(n.cost), bySlot(n.energy), bySlot(t.effectiveEnergy(i+1)), bySlot(g[i]))
	}
	confirmations, err := confirmOptimum(ctx, a, t.system, goal, files)
	example := audit.Counterexample{Instance: t.instance(files), Tables: []audit.Table{table}, Confirmations: confirmations}
	example.Stepf("Take %s and %s, with k = %d. G is the most transmissions that a node can make by a slot.",
		scheduling.Count(len(t.nodes), "node"), scheduling.Count(t.slots(), "slot"), t.k)
	return example, err
}

func (t *trial) effectiveEnergy(node int) []rat.Rat {
	row := make([]rat.Rat, t.slots())
	for l := range row {
		row[l] = t.paper.A(node, l+1)
	}
	return row
}

func bySlot[T any](values []T) audit.Text { return audit.Text(join(values, " ")) }

func describeSchedule(schedule harvest.Schedule) string {
	parts := make([]string, len(schedule))
	for f, file := range schedule {
		parts[f] = fmt.Sprintf("slot %d by %s", file.Slot, describeNodes(file.Nodes))
	}
	if len(parts) == 0 {
		return "nothing"
	}
	return strings.Join(parts, "; ")
}

func describeNodes(nodes []int) string {
	switch len(nodes) {
	case 0:
		return "no node"
	case 1:
		return "node " + strconv.Itoa(nodes[0])
	}
	return "nodes " + join(nodes, ", ")
}

func slotsOf(schedule harvest.Schedule) []int {
	slots := make([]int, len(schedule))
	for f, file := range schedule {
		slots[f] = file.Slot
	}
	return slots
}
