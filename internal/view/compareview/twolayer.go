package compareview

import (
	"fmt"
	"strconv"

	twolayerclaims "github.com/dss-workbench/workbench/internal/claims/twolayer"
	"github.com/dss-workbench/workbench/internal/draw/chart"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/internal/view/figures"
	"github.com/dss-workbench/workbench/reports"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

// Designs sets two-layer optima beside the paper's values and the other schemes. It draws them if they share a kind of repair.
func Designs(rows []twolayerclaims.DesignRow, wanted int, parameters twolayer.Parameters) view.Result {
	table := reports.Table{Columns: []string{
		"repair", "n", "k", "optimum", "(x, y, z)", "paper", "paper's value", "traditional", "MSR", "MBR", "IA", "group IA",
	}}
	wrong, missing := 0, 0
	for _, row := range rows {
		table.Add(designCells(row)...)
		switch {
		case row.PaperIs == twolayerclaims.NoDesign:
			missing++
		case !row.PaperIs.Agrees():
			wrong++
		}
	}
	baselines := describeParameters(parameters)
	result := solvedList("Two-layer storage: blocks read in a repair, beside the paper's value and the other schemes", rows, wanted, nil)
	result.Table(table)
	result.Notef("The paper's value fails in %d of %d rows, and %d have no design. It is a closed form for exact repair, and an upper bound for hybrid.",
		wrong, len(rows), missing)
	if twolayerclaims.HasFigure3(rows) {
		result.Notef("The paper's Figure 3 is hybrid repair by its caption, but exact repair by its text; workbench verify twolayer.figures shows both.")
	}
	result.Notef("IA is interference alignment. The baselines have %s.", baselines)
	if rows[0].Repair == rows[len(rows)-1].Repair {
		result.Figure = figures.Designs(rows)
		result.Figure.Annotate(chart.Labelf("baselines with $%s$", baselines))
	}
	return result
}

func designCells(row twolayerclaims.DesignRow) []reports.Cell {
	design := "infeasible"
	if row.Design != nil {
		design = row.Design.String()
	}
	b := row.Baselines
	return []reports.Cell{
		reports.Text(string(row.Repair)), reports.Int(row.N), reports.Int(row.K),
		view.Optional(row.Overhead), reports.Text(design),
		view.Optional(row.Paper), reports.Text(string(row.PaperIs)),
		reports.Number(b.Traditional), reports.Number(b.MSR), reports.Number(b.MBR), reports.Number(b.Alignment), view.Optional(b.GroupAlignment),
	}
}

func describeParameters(p twolayer.Parameters) string {
	or := func(value int, otherwise string) string {
		if value == 0 {
			return otherwise
		}
		return strconv.Itoa(value)
	}
	return fmt.Sprintf("d = %s, p = %s, q = %s", or(p.D, "n − 1"), or(p.P, "2"), or(p.Q, "n − k"))
}
