package main

import (
	"fmt"
	"strings"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/internal/base/span"
	"github.com/dss-workbench/workbench/internal/scheduling"
	"github.com/dss-workbench/workbench/reports"
	"github.com/dss-workbench/workbench/systems/harvest"
)

// A terminal shows a schedule of up to scheduleLongest files, and of a longer one scheduleEnds at each end.
const (
	scheduleLongest = 200
	scheduleEnds    = 10
)

type scheduleReport struct {
	*scheduleProblem
	answer *scheduling.Answer
	// unlimited is the answer without finite batteries, or nil.
	unlimited *scheduling.Answer
}

func (r scheduleReport) emit(a *app) error {
	if a.style.Format != formatJSON {
		return a.emit(r.document(a.style.Format), envelope{})
	}
	a.writing.Lock()
	defer a.writing.Unlock()
	return a.write(r.writeJSON)
}

func (r scheduleReport) document(format reports.Format) reports.Document {
	document := reports.Document{Title: r.title(), Facts: r.facts(), Notes: r.explanation()}
	files, title := r.answer.Schedule, ""
	if r.answer.Status == scheduling.Failed {
		files, title = r.answer.Paper.Placed, "Placed before it got stuck"
	}
	// A program that reads CSV expects the same columns whatever the status.
	if len(files) > 0 && (r.answer.Scheduled() || format != reports.CSV) {
		document.Tables = append(document.Tables, r.table(title, files, format == reports.Terminal))
	} else if format == reports.CSV {
		document.Tables = append(document.Tables, r.table("", nil, false))
	}
	if format == reports.Terminal && len(files) > scheduleLongest {
		document.Notes = append(document.Notes, fmt.Sprintf("%d files are left out; --format csv and json give them all.", len(files)-2*scheduleEnds))
	}
	return document
}

func (r scheduleReport) title() string {
	system := r.question.System
	goal := map[ilp.Goal]string{
		ilp.MostFiles: "Most files (O1)", ilp.LeastTime: "Earliest finish (O2)", ilp.AnySchedule: "Any schedule (F1)", ilp.LeastDelay: "Least total delay",
	}[r.question.Goal]
	operation := "retrieval from"
	if r.repair {
		operation = "repair by"
	}
	return fmt.Sprintf("%s: %s %d of %s, by slot %d", goal, operation, system.K(), scheduling.Count(system.N(), "node"), system.Slots())
}

func (r scheduleReport) facts() []reports.Fact {
	answer := r.answer
	var facts []reports.Fact
	add := func(label string, value reports.Cell) {
		facts = append(facts, reports.Fact{Label: label, Value: value})
	}
	add("status", reports.Text(string(answer.Status)))
	switch {
	case answer.Scheduled():
		add("files", reports.Int(len(answer.Schedule)))
		add("time", reports.Int(answer.Schedule.Time()))
		add("total delay", reports.Int(answer.Schedule.Delay()))
	case answer.MoreMayFit:
		add("files that fit", reports.Text(fmt.Sprintf("at least %d", answer.MostFiles)))
	default:
		add("files that fit", reports.Int(answer.MostFiles))
	}
	if r.bits != nil {
		add("cost", reports.Text(fmt.Sprintf("2^(2b) − 1 ≈ %.6g, for b = %v", r.question.System.Cost(1).Float64(), *r.bits)))
	}
	if r.unlimited != nil {
		add("battery costs", reports.Text(r.batteryCost()))
	}
	method := string(answer.Method)
	if answer.Engine != "none" {
		method += " (" + answer.Engine + ")"
	}
	add("method", reports.Text(method))
	if answer.Status != scheduling.Failed {
		add("certified", reports.Text(r.certified()))
	}
	return facts
}

func (r scheduleReport) certified() string {
	switch proof := r.answer.Proof; {
	case proof == scheduling.ByHall:
		return "yes, by Hall's condition"
	case proof == scheduling.ByBranchAndBound:
		return "yes, by exact branch and bound"
	case proof == scheduling.ByCounting:
		return "yes, since every slot carries a file"
	case proof == scheduling.ByReplay:
		return "yes, by replay"
	case r.answer.Method.IsPaper():
		return "no; the schedule is valid, and --method ilp finds the least delay"
	case r.answer.AtMost > 0:
		return fmt.Sprintf("no; the schedule is valid, and Hall's condition allows %d files at most", r.answer.AtMost)
	case r.answer.Status == scheduling.Feasible:
		return "no; the schedule is valid, but a better one may exist"
	case r.answer.Scheduled():
		return "no; the schedule is valid, but that it is optimal is the solver's word"
	}
	return "no; this is the solver's word"
}

func (r scheduleReport) batteryCost() string {
	finite, unlimited := r.answer.Schedule, r.unlimited.Schedule
	lost, unit, without := len(unlimited)-len(finite), "file", fmt.Sprintf("give %d", len(unlimited))
	switch {
	case r.unlimited.Status == scheduling.Infeasible:
		return fmt.Sprintf("nothing; unlimited batteries fit %d, which is also too few", r.unlimited.MostFiles)
	case !r.answer.Scheduled():
		return "the schedule; there is one with unlimited batteries"
	case r.question.Goal == ilp.LeastTime:
		lost, unit, without = finite.Time()-unlimited.Time(), "slot", fmt.Sprintf("finish in slot %d", unlimited.Time())
	case r.question.Goal == ilp.LeastDelay && lost == 0:
		lost, unit, without = finite.Delay()-unlimited.Delay(), "slot", fmt.Sprintf("give a total delay of %d", unlimited.Delay())
	}
	if lost == 0 {
		return "nothing; unlimited batteries do no better"
	}
	cost := scheduling.Count(lost, unit) + "; unlimited batteries " + without
	if r.answer.Status == scheduling.Feasible {
		return "at most " + cost
	}
	return cost
}

func (r scheduleReport) table(title string, files harvest.Schedule, abridge bool) reports.Table {
	table := reports.Table{Title: title, Columns: []string{"file", "slot", "nodes"}}
	labels := make([]string, len(r.numbers))
	for i := range labels {
		labels[i] = r.label(i + 1)
	}
	separator := " "
	if r.names != nil {
		separator = ", "
	}
	var names []string
	for f := 0; f < len(files); f++ {
		if abridge && f == scheduleEnds && len(files) > scheduleLongest {
			table.Add(reports.Text("..."), reports.Cell{}, reports.Cell{})
			f = len(files) - scheduleEnds
		}
		names = names[:0]
		for _, node := range files[f].Nodes {
			names = append(names, labels[node-1])
		}
		nodes := strings.Join(names, separator)
		if abridge && r.names == nil && len(names) > scheduleEnds {
			nodes = span.Format(r.inFile(files[f].Nodes))
		}
		table.Add(reports.Int(f+1), reports.Int(files[f].Slot), reports.Text(nodes))
	}
	return table
}

// explanation says why there is no schedule, and where batteries overflow.
func (r scheduleReport) explanation() []string {
	var notes []string
	if paper := r.answer.Paper; r.answer.Status == scheduling.Failed {
		algorithm := map[scheduling.Method]string{scheduling.PaperForward: "Algorithm 3", scheduling.PaperBackward: "Algorithm 5"}[r.answer.Method]
		notes = append(notes, fmt.Sprintf("Lemma 1 allows %s by slot %d, but %s gets stuck in slot %d.",
			scheduling.Count(paper.Files, "file"), paper.Deadline, algorithm, paper.Stuck))
		if r.answer.Shortage == nil {
			notes = append(notes, "A schedule does exist; --method fast finds it.")
		}
	}
	if proof := r.answer.Shortage; proof != nil && (!r.answer.Scheduled() || len(r.answer.Schedule) == 0) {
		notes = append(notes, scheduling.Explain(r.question.System, proof, r.label)...)
	} else if r.answer.Status == scheduling.Infeasible {
		notes = append(notes, "Each node alone has the energy, but batteries fill up while their nodes wait for the others.")
	}
	if r.answer.Method == scheduling.Greedy && !r.answer.Certified() {
		notes = append(notes, "The 0–1 program was too large or not finished. Fewer or longer slots make it easier.")
	}
	for at, overflow := range r.answer.Overflows {
		if at == scheduleEnds {
			return append(notes, fmt.Sprintf("So do %d more; --format json lists them.", len(r.answer.Overflows)-at))
		}
		notes = append(notes, r.overflow(overflow))
	}
	return notes
}

func (r scheduleReport) overflow(o harvest.Overflow) string {
	where := "slot " + span.Format(o.Slots)
	if len(o.Slots) > scheduleEnds {
		where = fmt.Sprintf("%d slots from %d to %d", len(o.Slots), o.Slots[0], o.Slots[len(o.Slots)-1])
	} else if len(o.Slots) > 1 {
		where = "slots " + span.Format(o.Slots)
	}
	when := ""
	if !r.answer.Scheduled() {
		when = " under a schedule of " + scheduling.Count(r.answer.MostFiles, "file")
	}
	return fmt.Sprintf("The battery of node %s is full in %s, and turns away %s%s.", r.label(o.Node), where, scheduling.Amount(o.Lost), when)
}
