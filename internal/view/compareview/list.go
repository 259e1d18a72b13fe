// Package compareview lays out the papers' comparisons: the tables of table and limits, and the
// numbers behind the figures of plot. Each takes the rows that were finished, and at least one.
package compareview

import (
	"fmt"
	"slices"

	"github.com/dustin/go-humanize/english"

	twolayerclaims "github.com/dss-workbench/workbench/internal/claims/twolayer"
	"github.com/dss-workbench/workbench/internal/input/datasize"
	"github.com/dss-workbench/workbench/internal/tabulate"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
)

// listObject is the JSON of a result that is a list.
type listObject[Row any] struct {
	view.Envelope
	Engine    string `json:"engine"`
	Certified bool   `json:"certified"`
	// Complete is false if the work was cut short, so that the last rows are missing.
	Complete bool          `json:"complete"`
	Size     *rat.Rat      `json:"size,omitempty"`
	Unit     datasize.Unit `json:"unit,omitempty"`
	Rows     []Row         `json:"rows"`
}

type solvedRow interface{ How() tabulate.Solved }

// solvedList starts the result for the first rows, of wanted in all, and says how they were solved.
// Size is the file's, or nil where amounts do not scale with it.
func solvedList[Row solvedRow](title string, rows []Row, wanted int, size *datasize.Size) view.Result {
	object := listObject[Row]{Certified: true, Complete: len(rows) == wanted, Rows: rows}
	var engines, methods []string
	for _, row := range rows {
		solved := row.How()
		object.Certified = object.Certified && solved.Certified
		if solved.Engine != tabulate.NoEngine && !slices.Contains(engines, solved.Engine) {
			engines = append(engines, solved.Engine)
		}
		if !slices.Contains(methods, solved.Method) {
			methods = append(methods, solved.Method)
		}
	}
	if len(engines) == 0 {
		engines = []string{tabulate.NoEngine}
	}
	object.Engine = engines[0]
	if size != nil {
		object.Size = &size.Amount
		object.Unit = size.Unit
		title += ", " + countedIn(*size)
	}
	result := view.Result{Document: reports.Document{Title: title}, JSON: object}
	proof := ""
	if object.Certified {
		proof = "; every optimum is certified"
	}
	result.Notef("%s, %s%s.", named("Engine", engines), named("method", methods), proof)
	if !object.Complete {
		result.Notef("Cut short: these are the first %d of %d cases.", len(rows), wanted)
	}
	return result
}

// named writes "method a" or "methods a and b".
func named(noun string, names []string) string {
	return english.PluralWord(len(names), noun, "") + " " + english.WordSeries(names, "and")
}

func countedIn(size datasize.Size) string {
	switch {
	case size.Unit != datasize.Plain:
		return fmt.Sprintf("in %s, for a file of %v", size.Unit, size.Amount)
	case size.Amount.Equal(rat.Int(1)):
		return "in units of the file's size"
	}
	return fmt.Sprintf("for a file of size %v", size.Amount)
}

// Failures lists the texts of the cells that say where a paper fails.
var Failures = []string{string(twolayerclaims.TooLow), string(twolayerclaims.TooHigh), string(twolayerclaims.NoDesign), stuck}
