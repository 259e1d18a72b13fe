package solveview

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/dss-workbench/workbench/internal/history/event"
	"github.com/dss-workbench/workbench/internal/history/unroll"
	"github.com/dss-workbench/workbench/internal/linear"
	"github.com/dss-workbench/workbench/internal/solving"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
)

const storyLegend = "A cut parts the flow graph into the source's side and the collector's. What crosses is all that the " +
	"collector's side ever learns, so no collector there gets more."

// callJSON is one call of a history. Nodes count from 1, in the order they joined.
type callJSON struct {
	Call   event.Call  `json:"call"`
	Events []eventJSON `json:"events"`
	// CollectorSide lists the live nodes that are on the collector's side of the cut afterwards.
	CollectorSide []int `json:"collector_side"`
}

type eventJSON struct {
	Event      event.Kind `json:"event"`
	Line       int        `json:"line"`
	Nodes      []int      `json:"nodes"`
	Senders    []int      `json:"senders,omitempty"`
	FromSource bool       `json:"from_source,omitempty"`
	Group      *string    `json:"group,omitempty"`
	Amount     string     `json:"amount,omitempty"`
	// Crossing counts the edges, each of that amount, that cross the cut.
	Crossing int64 `json:"crossing,omitempty"`
}

// teller puts stories into words.
type teller struct {
	*solving.Instance
	// values, unless nil, are put into what crosses.
	values []rat.Rat
}

func numbered(nodes event.Nodes) []int {
	list := nodes.List()
	for i := range list {
		list[i]++
	}
	return list
}

func groupName(group event.Group) string {
	if name, err := strconv.Unquote(string(group)); err == nil {
		return name
	}
	return string(group)
}

// collectorSides returns the live nodes on the collector's side after each call.
func collectorSides(story *solving.Story) []event.Nodes {
	var sides []event.Nodes
	var side event.Nodes
	for i, call := range story.Calls {
		for j, e := range call.Events {
			switched := story.History[i].Switched[j]
			switch e.Kind {
			case event.Join:
				side = side.Union(e.Nodes)
			case event.Fail:
				side = side.Minus(e.Nodes)
			case event.Keep:
				side = side.Union(switched)
			default:
				side = side.Minus(switched)
			}
		}
		sides = append(sides, side)
	}
	return sides
}

// told leaves out the collectors of a read other than the story's own.
func told(call unroll.Call, index int) bool {
	return call.Events[index].Kind != event.Collect || index == len(call.Events)-1
}

func (t teller) json(story *solving.Story) []callJSON {
	if story == nil {
		return nil
	}
	sides := collectorSides(story)
	calls := make([]callJSON, len(story.Calls))
	for i, call := range story.Calls {
		calls[i] = callJSON{Call: call.Call, Events: []eventJSON{}, CollectorSide: numbered(sides[i])}
		for j, e := range call.Events {
			if told(call, j) {
				calls[i].Events = append(calls[i].Events, t.eventJSON(e.Event, story.Crossings[i][j]))
			}
		}
	}
	return calls
}

func (t teller) eventJSON(e event.Event, crossing unroll.Crossing) eventJSON {
	result := eventJSON{Event: e.Kind, Line: e.Place.Line, Nodes: numbered(e.Nodes), Senders: numbered(e.Senders), FromSource: e.FromSource, Crossing: crossing.Edges}
	switch e.Kind {
	case event.Fail:
	case event.Join, event.Regroup:
		result.Group = new(groupName(e.Group))
	case event.Collect:
		result.Nodes, result.Senders, result.Amount = result.Senders, nil, t.Text(e.Amount.Form)
	default:
		result.Amount = "unlimited"
		if !e.Amount.Unlimited {
			result.Amount = t.Text(e.Amount.Form)
		}
	}
	return result
}

// table tells a story with a row for each event, and leaves out the middle of a long one.
func (t teller) table(title string, story *solving.Story, format reports.Format) reports.Table {
	const mostRows = 300
	table := reports.Table{Title: title, Columns: []string{"call", "what happens", "crosses the cut", "collector's side"}}
	sides := collectorSides(story)
	for i, call := range story.Calls {
		label := callLabel(call.Call, i)
		for j, e := range call.Events {
			if !told(call, j) {
				continue
			}
			side := ""
			if j == len(call.Events)-1 {
				side = ranges(sides[i])
			}
			table.Add(reports.Text(label), reports.Text(t.sentence(e.Event)), reports.Text(t.crossing(e.Event, story.Crossings[i][j])), reports.Text(side))
			label = ""
		}
	}
	if left := len(table.Rows) - mostRows; left > 0 && format != reports.CSV {
		gap := []reports.Cell{reports.Text("..."), reports.Text(fmt.Sprintf("%d more events, which JSON has", left)), {}, {}}
		table.Rows = slices.Replace(table.Rows, mostRows/2, mostRows/2+left, gap)
	}
	table.Add(reports.Text("total"), reports.Cell{}, reports.Text(t.withValue(t.Text(story.Capacity), story.Capacity)), reports.Cell{})
	return table
}

func callLabel(call event.Call, index int) string {
	if call == event.Step {
		return fmt.Sprint("step ", index)
	}
	return string(call)
}

// ranges writes nodes as "1, 3–7".
func ranges(nodes event.Nodes) string {
	list := numbered(nodes)
	if len(list) == 0 {
		return "none"
	}
	var parts []string
	for len(list) > 0 {
		run := 1
		for run < len(list) && list[run] == list[0]+run {
			run++
		}
		if run < 3 {
			parts, list = append(parts, strconv.Itoa(list[0])), list[1:]
		} else {
			parts, list = append(parts, fmt.Sprintf("%d–%d", list[0], list[run-1])), list[run:]
		}
	}
	return strings.Join(parts, ", ")
}

func named(nodes event.Nodes) string {
	switch nodes.Len() {
	case 0:
		return "no nodes"
	case 1:
		return "node " + ranges(nodes)
	}
	return "nodes " + ranges(nodes)
}

// acting writes "node 1 fails" or "nodes 1, 2 fail".
func acting(nodes event.Nodes, verb string) string {
	if nodes.Len() == 1 {
		verb += "s"
	}
	return named(nodes) + " " + verb
}

func each(nodes event.Nodes, text string) string {
	if nodes.Len() > 1 {
		return text
	}
	return ""
}

func (t teller) sentence(e event.Event) string {
	amount := t.Text(e.Amount.Form)
	if e.Amount.Unlimited {
		amount = "everything"
	}
	senders := acting(e.Senders, string(e.Kind)) + " " + amount + each(e.Senders, " each")
	if e.FromSource {
		senders = "the source " + string(e.Kind) + "s " + amount
	}
	switch {
	case e.Kind == event.Send && e.Senders.Equal(e.Nodes) && e.Nodes.Len() > 1:
		return acting(e.Senders, "send") + " " + amount + " to each other"
	case e.Kind == event.Send:
		return senders + " to " + each(e.Nodes, "each of ") + named(e.Nodes)
	case e.Kind == event.Broadcast:
		return senders + " to " + named(e.Nodes)
	case e.Kind == event.Keep:
		return acting(e.Nodes, "keep") + " " + amount + each(e.Nodes, " each")
	case e.Kind == event.Collect:
		return "a collector reads " + named(e.Senders)
	case e.Kind == event.Regroup && e.Group == "":
		return acting(e.Nodes, "move") + " to the default group"
	case e.Kind == event.Regroup:
		return acting(e.Nodes, "move") + " to group " + groupName(e.Group)
	case e.Kind == event.Join && e.Group != "":
		return acting(e.Nodes, "join") + " group " + groupName(e.Group)
	}
	return acting(e.Nodes, string(e.Kind))
}

func (t teller) crossing(e event.Event, c unroll.Crossing) string {
	if c.Edges == 0 {
		return ""
	}
	total := e.Amount.Form.Times(rat.Int(c.Edges))
	text := t.withValue(t.Text(total), total)
	switch {
	case e.Kind == event.Keep:
		return text + ", kept by " + ranges(c.To)
	case e.FromSource:
		return text + ", to " + ranges(c.To)
	case e.Nodes.Len() == 1:
		return text + ", from " + ranges(c.From)
	}
	return text + ", from " + ranges(c.From) + " to " + ranges(c.To)
}

func (t teller) withValue(text string, form linear.Form) string {
	if t.values == nil || len(form.Terms) == 0 {
		return text
	}
	return text + " = " + form.At(t.values).String()
}
