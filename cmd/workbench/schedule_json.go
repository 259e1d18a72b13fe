package main

import (
	"bytes"
	"io"
	"strconv"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/internal/scheduling"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/harvest"
)

// scheduleResult is the JSON object without its last field, "schedule", which is streamed.
type scheduleResult struct {
	envelope
	scheduleValues
	Engine    string               `json:"engine"`
	Method    scheduling.Method    `json:"method"`
	Objective ilp.Goal             `json:"objective"`
	Proof     scheduling.Proof     `json:"proof"`
	Senders   int                  `json:"senders"`
	Deadline  int                  `json:"deadline"`
	Bits      *rat.Rat             `json:"bits,omitempty"`
	Names     []string             `json:"names,omitempty"`
	MostFiles *int                 `json:"most_files,omitempty"`
	AtMost    int                  `json:"at_most,omitempty"`
	Shortage  *harvest.Shortage    `json:"shortage,omitempty"`
	Paper     *scheduling.PaperRun `json:"paper,omitempty"`
	Battery   *scheduleBattery     `json:"battery,omitempty"`
}

type scheduleValues struct {
	Status    scheduling.Status `json:"status"`
	Files     int               `json:"files"`
	Time      int               `json:"time"`
	Delay     int               `json:"delay"`
	Certified bool              `json:"certified"`
}

type scheduleBattery struct {
	Unlimited *scheduleValues    `json:"unlimited,omitempty"`
	Overflows []scheduleOverflow `json:"overflows"`
}

type scheduleOverflow struct {
	Node  int     `json:"node"`
	Lost  rat.Rat `json:"lost"`
	Slots []int   `json:"slots"`
}

func scheduleValuesOf(answer *scheduling.Answer) scheduleValues {
	return scheduleValues{answer.Status, len(answer.Schedule), answer.Schedule.Time(), answer.Schedule.Delay(), answer.Certified()}
}

// result numbers the nodes as the file does.
func (r scheduleReport) result() scheduleResult {
	q, answer := r.question, r.answer
	result := scheduleResult{
		scheduleValues: scheduleValuesOf(answer), Engine: answer.Engine, Method: answer.Method, Objective: q.Goal,
		Proof: answer.Proof, Senders: q.System.K(), Deadline: q.System.Slots(), Bits: r.bits, Names: r.names,
	}
	if !answer.Certified() {
		result.AtMost = answer.AtMost
	}
	if !answer.Scheduled() && !answer.MoreMayFit {
		result.MostFiles = &answer.MostFiles
	}
	if answer.Shortage != nil {
		result.Shortage = new(*answer.Shortage)
		result.Shortage.Short = nil
		for _, short := range answer.Shortage.Short {
			short.Node = r.numbers[short.Node-1]
			result.Shortage.Short = append(result.Shortage.Short, short)
		}
	}
	if answer.Paper != nil {
		result.Paper = new(*answer.Paper)
		result.Paper.Placed = nil
		for _, file := range answer.Paper.Placed {
			result.Paper.Placed = append(result.Paper.Placed, harvest.Transmission{Slot: file.Slot, Nodes: r.inFile(file.Nodes)})
		}
	}
	if q.System.HasBattery() {
		result.Battery = &scheduleBattery{Overflows: []scheduleOverflow{}}
		for _, overflow := range answer.Overflows {
			result.Battery.Overflows = append(result.Battery.Overflows, scheduleOverflow{r.numbers[overflow.Node-1], overflow.Lost, overflow.Slots})
		}
		if r.unlimited != nil {
			result.Battery.Unlimited = new(scheduleValuesOf(r.unlimited))
		}
	}
	return result
}

func (r scheduleReport) inFile(nodes []int) []int {
	numbers := make([]int, len(nodes))
	for at, node := range nodes {
		numbers[at] = r.numbers[node-1]
	}
	return numbers
}

// writeJSON puts each file on one line. A schedule can hold tens of millions of numbers,
// which encoding/json would first gather in memory, one to a line.
func (r scheduleReport) writeJSON(w io.Writer) error {
	var head bytes.Buffer
	if err := encodeJSON(&head, r.result()); err != nil {
		return err
	}
	line := append(bytes.TrimSuffix(head.Bytes(), []byte("\n}\n")), ",\n  \"schedule\": ["...)
	numbers := make([]string, len(r.numbers))
	for i, number := range r.numbers {
		numbers[i] = strconv.Itoa(number) + ", "
	}
	for f, file := range r.answer.Schedule {
		line = strconv.AppendInt(append(line, "\n    {\"slot\": "...), int64(file.Slot), 10)
		line = append(line, `, "nodes": [`...)
		for _, node := range file.Nodes {
			line = append(line, numbers[node-1]...)
		}
		line = append(line[:len(line)-len(", ")], "]},"...)
		if f == len(r.answer.Schedule)-1 {
			line = append(line[:len(line)-len(",")], "\n  "...)
		}
		if _, err := w.Write(line); err != nil {
			return err
		}
		line = line[:0]
	}
	_, err := w.Write(append(line, "]\n}\n"...))
	return err
}
