package main

import (
	"fmt"
	"strconv"

	"github.com/dustin/go-humanize/english"

	"github.com/dss-workbench/workbench/internal/base/span"
	"github.com/dss-workbench/workbench/internal/sim/twolayersim"
	"github.com/dss-workbench/workbench/reports"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

type simulateTwolayerResult struct {
	envelope
	N      int             `json:"n"`
	K      int             `json:"k"`
	Repair twolayer.Repair `json:"repair"`
	twolayer.Design
	twolayersim.Result
	Shown *twolayersim.Matrices `json:"matrices,omitempty"`
}

func (r *simulateTwolayerResult) document() reports.Document {
	page := simulatePage{reports.Document{Title: fmt.Sprintf("Two-layer (%d, %d, %d) code with %s repair, on real bytes", r.X, r.N, r.K, r.Repair)}}
	page.factf("design (x, y, z)", "%s", r.Design)
	if r.Interpolated {
		page.factf("coefficients", "interpolated over GF(2^%d)", r.FieldBits)
	} else {
		page.factf("coefficients", "drawn over GF(2^%d), with %s", r.FieldBits, english.Plural(r.Redraws, "redraw", ""))
	}
	page.factf("mean blocks read", "%s, and E(x, y, z) = %s", r.MeanRead, r.Overhead)
	page.factf("after one repair", "%s", r.verdict(r.AfterOne))
	page.factf(fmt.Sprintf("through %d repairs", r.Repairs), "%s", r.verdict(r.AfterMany))
	page.fileFacts(r.Totals)

	repairs := reports.Table{Title: "Each node's repair", Columns: []string{"node", "role", "helpers", "blocks read", "bytes read", "new block"}}
	for _, node := range r.Nodes {
		block := "different"
		if node.Identical {
			block = "identical"
		}
		repairs.Add(reports.Int(node.Node), reports.Text(string(node.Role)), reports.Text(span.Format(node.Helpers)),
			reports.Int(node.BlocksRead), reports.Int(node.BytesRead), reports.Text(block))
	}
	page.Tables = []reports.Table{repairs}
	if r.Shown != nil {
		page.addMatrix("A: the lower blocks from the file's pieces", r.Shown.A, 1, 1)
		page.addMatrix("F: the upper blocks from the grouped nodes", r.Shown.F, r.N+1, 1)
		page.addMatrix("S: the ungrouped blocks' repairs from the upper nodes", r.Shown.S, r.X*r.Y+1, r.N+1)
	}
	page.Notes = r.notes()
	return page.Document
}

func (r *simulateTwolayerResult) verdict(d twolayersim.Decodability) string {
	switch {
	case !d.Holds:
		return fmt.Sprintf("blocks %s have rank %d, and do not decode (%s)", span.Format(d.Failure.Blocks), d.Failure.Rank, d.Failure.Cause)
	case r.Exhaustive:
		return fmt.Sprintf("all %d sets of %d lower blocks decode", r.Sets, r.K)
	}
	return fmt.Sprintf("%d random sets of %d lower blocks decode", r.Sets, r.K)
}

func (r *simulateTwolayerResult) notes() (notes []string) {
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
func (p *simulatePage) addMatrix(title string, matrix [][]uint32, firstRow, firstColumn int) {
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
	p.Tables = append(p.Tables, table)
}
