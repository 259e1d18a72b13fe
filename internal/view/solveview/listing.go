package solveview

import (
	"fmt"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/dss-workbench/workbench/internal/history/event"
	"github.com/dss-workbench/workbench/internal/solving"
	"github.com/dss-workbench/workbench/model"
)

// Remarks says what an exported program is, and which cuts it holds.
func Remarks(l *solving.Listing) []string {
	remarks := []string{"The model is " + l.Title() + "."}
	if len(l.Objectives) > 0 {
		remarks = append(remarks, fmt.Sprintf("The objective is %s.", l.Objective.Name))
	}
	for _, held := range l.Held {
		remarks = append(remarks, fmt.Sprintf("Only the points at which %s is optimal are feasible here.", held.Name))
	}
	switch {
	case l.Solved == nil:
	case l.Solved.Status != model.Optimal:
		remarks = append(remarks, fmt.Sprintf("It is %s.", l.Solved.Status))
	case l.Solved.Certified && len(l.Objectives) > 0:
		remarks = append(remarks, fmt.Sprintf("Its certified optimum is %v.", l.Objective.Form.At(l.Solved.Values)))
	}
	cuts := english.Plural(len(l.Cuts), "cut", "")
	switch {
	case l.AllCuts:
		remarks = append(remarks, "It holds "+cuts+", which "+english.PluralWord(len(l.Cuts), "implies", "together imply")+" every cut of every history.")
	case l.Storage != nil && l.Solved.Status == model.Infeasible:
		remarks = append(remarks, "It holds the "+cuts+" that the search generated, and needs no other to be infeasible.")
	case l.Storage != nil:
		remarks = append(remarks, "It holds the "+cuts+" that the search generated, which are enough for the same optimum over all histories.",
			"Another objective may need more cuts, and another optimal point may violate one that is not here.")
	}
	const mostTold = 1000
	for i, story := range l.Cuts[:min(len(l.Cuts), mostTold)] {
		if story != nil {
			remarks = append(remarks, fmt.Sprintf("cut_%d: %s.", i+1, teller{Instance: l.Instance}.outline(story)))
		}
	}
	return remarks
}

// outline tells a story in one line: who fails, who is read, and what crosses the cut in which call.
func (t teller) outline(story *solving.Story) string {
	var parts []string
	for i, call := range story.Calls {
		var happenings []string
		for j, e := range call.Events {
			if crossing := t.crossing(e.Event, story.Crossings[i][j]); crossing != "" {
				happenings = append(happenings, "cut "+crossing)
			}
			if told(call, j) && (e.Kind == event.Fail || e.Kind == event.Collect) {
				happenings = append(happenings, t.sentence(e.Event))
			}
		}
		if len(happenings) > 0 {
			parts = append(parts, callLabel(call.Call, i)+": "+strings.Join(happenings, "; "))
		}
	}
	return strings.ReplaceAll(strings.Join(parts, ". "), "–", "-")
}
