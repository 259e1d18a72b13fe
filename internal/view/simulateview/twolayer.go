package simulateview

import (
	"fmt"
	"strconv"

	"github.com/dustin/go-humanize/english"

	"github.com/dss-workbench/workbench/internal/base/span"
	"github.com/dss-workbench/workbench/internal/sim/twolayersim"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/reports"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

// Twolayer is a run of a two-layer code.
type Twolayer struct {
	view.Envelope
	N      int             `json:"n"`
	K      int             `json:"k"`
	Repair twolayer.Repair `json:"repair"`
	twolayer.Design
	twolayersim.Result
	Shown *twolayersim.Matrices `json:"matrices,omitempty"`
}

// View lays out the run.
func (r *Twolayer) View() view.Result {
	page := view.Result{JSON: r, Document: reports.Document{Title: fmt.Sprintf("Two-layer (%d, %d, %d) code with %s repair, on real bytes", r.X, r.N, r.K, r.Repair)}}
	page.Factf("design (x, y, z)", "%s", r.Design)
	if r.Interpolated {
		page.Factf("coefficients", "interpolated over GF(2^%d)", r.FieldBits)
	} else {
		page.Factf("coefficients", "drawn over GF(2^%d), with %s", r.FieldBits, english.Plural(r.Redraws, "redraw", ""))
	}
	page.Factf("mean blocks read", "%s, and E(x, y, z) = %s", r.MeanRead, r.Overhead)
	page.Factf("after one repair", "%s", r.verdict(r.AfterOne))
	page.Factf(fmt.Sprintf("through %d repairs", r.Repairs), "%s", r.verdict(r.AfterMany))
	addFileFacts(&page, r.Totals)

	repairs := reports.Table{Title: "Each node's repair", Columns: []string{"node", "role", "helpers", "blocks read", "bytes read", "new block"}}
	for _, node := range r.Nodes {
		block := "different"
		if node.Identical {
			block = "identical"
		}
		repairs.Add(reports.Int(node.Node), reports.Text(string(node.Role)), reports.Text(span.Format(node.Helpers)),
			reports.Int(node.BlocksRead), reports.Int(node.BytesRead), reports.Text(block))
	}
	page.Table(repairs)
	if r.Shown != nil {
		addMatrix(&page, "A: the lower blocks from the file's pieces", r.Shown.A, 1, 1)
		addMatrix(&page, "F: the upper blocks from the grouped nodes", r.Shown.F, r.N+1, 1)
		addMatrix(&page, "S: the ungrouped blocks' repairs from the upper nodes", r.Shown.S, r.X*r.Y+1, r.N+1)
	}
	page.Document.Notes = r.notes()
	return page
}

func (r *Twolayer) verdict(d twolayersim.Decodability) string {
	switch {
	case !d.Holds:
		return fmt.Sprintf("blocks %s have rank %d, and do not decode (%s)", span.Format(d.Failure.Blocks), d.Failure.Rank, d.Failure.Cause)
	case r.Exhaustive:
		return fmt.Sprintf("all %d sets of %d lower blocks decode", r.Sets, r.K)
	}
	return fmt.Sprintf("%d random sets of %d lower blocks decode", r.Sets, r.K)
}

func (r *Twolayer) notes() (notes []string) {
	unlucky := false
	for _, failure := range []*twolayersim.Failure{r.AfterOne.Failure, r.AfterMany.Failure} {
		if failure != nil && failure.Obstruction != nil {
			notes = append(notes, failure.Obstruction.Argument()...)
		}
		unlucky = unlucky || failure != nil && failure.Cause == twolayersim.Unlucky
	}
	if unlucky {
		notes = append(notes, "An unlucky draw is no fault of the scheme, as no rank argument applies to it; raise --field or --draws.")
	}
	if r.Decoded && !r.Sound() {
		notes = append(notes, "The file itself came back, from other lower blocks.")
	}
	switch {
	case r.Exhaustive:
	case r.Interpolated:
		notes = append(notes, "There are too many sets to check them all, but all decode, since the blocks belong to one Reed–Solomon code.")
	default:
		notes = append(notes, "There are too many sets to check them all. With drawn coefficients, about one in 2^"+strconv.Itoa(r.FieldBits)+" of the others fails by chance.")
	}
	return notes
}

// addMatrix numbers the rows from firstRow and the columns from firstColumn.
func addMatrix(page *view.Result, title string, matrix [][]uint32, firstRow, firstColumn int) {
	if len(matrix) == 0 {
		return
	}
	table := reports.Table{Title: title, Columns: []string{"node"}}
	for column := range matrix[0] {
		table.Columns = append(table.Columns, strconv.Itoa(firstColumn+column))
	}
	for i, row := range matrix {
		cells := []reports.Cell{reports.Int(firstRow + i)}
		for _, element := range row {
			cells = append(cells, reports.Int(int64(element)))
		}
		table.Add(cells...)
	}
	page.Table(table)
}
