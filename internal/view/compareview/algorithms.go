package compareview

import (
	"fmt"
	"slices"
	"strings"

	harvestclaims "github.com/dss-workbench/workbench/internal/claims/harvest"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
	"github.com/dss-workbench/workbench/systems/harvest"
)

const stuck = "stuck"

// algorithmNames gives each algorithm's name, its question, and the column that shows its answer.
var algorithmNames = map[harvestclaims.Algorithm]struct{ name, question, column string }{
	harvestclaims.Algorithm1:      {"Algorithm 1", "most files M (O1)", "A1"},
	harvestclaims.Algorithm2:      {"Algorithm 2", "least time T (O2)", "A2"},
	harvestclaims.Algorithm3:      {"Algorithm 3, forward", "a schedule (F1)", "A3"},
	harvestclaims.Algorithm3Delay: {"Algorithm 3, forward", "least total delay", "A3"},
	harvestclaims.Algorithm5:      {"Algorithms 4 and 5, backward", "a schedule (F1)", "A5"},
	harvestclaims.Fast:            {"fast (the exact condition)", "O1 and O2", "fast"},
}

type algorithmsObject struct {
	view.Envelope
	harvestclaims.Summary
	Certified bool           `json:"certified"`
	Complete  bool           `json:"complete"`
	Choice    harvest.Choice `json:"choice"`
}

// Algorithms sets each scheduling algorithm beside the 0–1 programs, for one format.
func Algorithms(c harvestclaims.Comparison, summary harvestclaims.Summary, format view.Format) view.Result {
	wanted := int64(len(c.Problems) + c.Sample.Trials)
	sampled := c.Sample.Trials > 0
	result := view.Result{JSON: algorithmsObject{
		Summary: summary, Certified: summary.Uncertified == 0, Complete: summary.Instances == wanted, Choice: c.Choice,
	}}
	result.Document.Title = "Energy-harvesting nodes: each algorithm beside the 0–1 programs"
	if sampled {
		result.Document.Title += fmt.Sprintf(", on the paper's examples and %d instances from seed %d", c.Sample.Trials, c.Sample.Seed)
	}
	// The counts follow from a full listing, and CSV with one table is easier to load.
	if format != reports.CSV || sampled && c.Keep != harvestclaims.KeepAll {
		result.Table(agreementTable(summary.Agreements))
	}
	instances, listed := instanceTable(summary.Rows)
	result.Table(instances)

	proof := "every optimum is certified"
	if summary.Uncertified > 0 {
		proof = fmt.Sprintf("on %d instances an optimum is the solver's word, not certified", summary.Uncertified)
	}
	result.Notef("Engine %s; %s. Choices that the paper leaves open: %s.", summary.Engine, proof, c.Choice)
	files := "M files"
	if c.Problems[0].Files > 0 {
		files = fmt.Sprintf("--files %d", c.Problems[0].Files)
	}
	result.Notef("M, T and delay are the programs' optima, the last two for %s; A1 to A5 are the algorithms' answers.", files)
	result.Notef("The programs may idle while k nodes can pay, which O1 allows and the paper's prose does not. A3 looks ahead as its listing says.")
	if sampled {
		result.Notef("Energy has a word for each node. A sample misses rare failures; 'workbench verify harvest' searches for them.")
	}
	if listed < summary.Disagreeing {
		result.Notef("%d of the %d instances with a disagreement are listed; --list N and --all show more.", listed, summary.Disagreeing)
	}
	if summary.Instances < wanted {
		result.Notef("Cut short: these are the first %d of %d instances.", summary.Instances, wanted)
	}
	return result
}

func agreementTable(agreements []harvestclaims.Agreement) reports.Table {
	table := reports.Table{Columns: []string{"algorithm", "question", "instances", "agree", "disagree"}}
	for _, a := range agreements {
		names := algorithmNames[a.Algorithm]
		table.Add(reports.Text(names.name), reports.Text(names.question), reports.Int(a.Compared), reports.Int(a.Compared-a.Disagreed), reports.Int(a.Disagreed))
	}
	return table
}

func instanceTable(rows []harvestclaims.Row) (table reports.Table, disagreeing int64) {
	table.Columns = []string{"instance", "k", "cost", "energy", "M", "A1", "T", "A2", "delay", "A3", "A5", "disagree"}
	for _, row := range rows {
		table.Add(slices.Concat(instanceCells(row), optimumCells(row), runCells(row))...)
		if len(row.Disagreements) > 0 {
			disagreeing++
		}
	}
	return table, disagreeing
}

func instanceCells(row harvestclaims.Row) []reports.Cell {
	cost := ""
	energy := fmt.Sprintf("%d nodes × %d slots", row.Nodes, row.Slots)
	if row.Instance != nil {
		cost = joined(row.Instance.Cost, " ")
		energy = energyWords(row.Instance.Energy)
	}
	return []reports.Cell{reports.Text(row.Name), reports.Int(row.K), reports.Text(cost), reports.Text(energy)}
}

func optimumCells(row harvestclaims.Row) []reports.Cell {
	noTime := "none"
	if row.Files == 0 {
		noTime = ""
	}
	return []reports.Cell{
		reports.Int(row.ILP.MostFiles), reports.Int(row.Paper.MostFiles),
		intOr(row.ILP.Time, noTime), intOr(row.Paper.Time, noTime), intOr(row.LeastDelay, ""),
	}
}

func runCells(row harvestclaims.Row) []reports.Cell {
	var forward, backward reports.Cell
	if row.Forward != nil {
		forward = intOr(row.Forward.Delay, stuck)
		backward = reports.Text("ok")
		if row.Backward.Delay == nil {
			backward = reports.Text(stuck)
		}
	}
	var columns []string
	for _, algorithm := range row.Disagreements {
		columns = append(columns, algorithmNames[algorithm].column)
	}
	return []reports.Cell{forward, backward, reports.Text(strings.Join(columns, " "))}
}

func intOr(n *int, otherwise string) reports.Cell {
	if n == nil {
		return reports.Text(otherwise)
	}
	return reports.Int(*n)
}

// energyWords writes a word for each node: a digit for each slot, or numbers with commas if one needs more.
func energyWords(energy [][]rat.Rat) string {
	separator := ""
	largest := slices.MaxFunc(slices.Concat(energy...), rat.Rat.Cmp)
	if largest.Cmp(rat.Int(9)) > 0 {
		separator = ","
	}
	words := make([]string, len(energy))
	for node, arrivals := range energy {
		words[node] = joined(arrivals, separator)
	}
	return strings.Join(words, " ")
}

func joined(numbers []rat.Rat, separator string) string {
	texts := make([]string, len(numbers))
	for i, number := range numbers {
		texts[i] = number.String()
	}
	return strings.Join(texts, separator)
}
