package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/compare"
	"github.com/dss-workbench/workbench/internal/draw/chart"
	"github.com/dss-workbench/workbench/internal/view/auditview"
	"github.com/dss-workbench/workbench/reports"
)

// reportItem is a table or figure at its defaults. Its text says how to read it, never what came out.
type reportItem struct{ name, title, text string }

// reportGroup is the items of one command.
type reportGroup struct {
	kinds func() []exhibitKind
	items []reportItem
}

var reportTables = reportGroup{tableKinds, []reportItem{
	{name: "protect", title: "Protection strategies"},
	{name: "stages", title: "Protection plans"},
	{name: "schedule", title: "Scheduling algorithms"},
	{name: "twolayer", title: "Two-layer designs"},
}}

var reportFigures = reportGroup{plotKinds, []reportItem{
	{"protect-2a", "Protection bandwidth", "Fig. 2a of Zhao et al. All the traffic that it takes to keep a file while n nodes fail down to k."},
	{"protect-2b", "Least bandwidth by failures", "Fig. 2b of Zhao et al. The optimal strategy, OP, for several numbers of nodes."},
	{"protect-3a", "Storage in each stage", "Fig. 3a of Zhao et al. Time runs from left to right, as nodes fail."},
	{"protect-3b", "Traffic in each stage", "Fig. 3b of Zhao et al. What all nodes send before the next one fails."},
	{"protect-3c", "Storage down to one node", "Fig. 3c of Zhao et al."},
	{"protect-3d", "Storage requirement", "Fig. 3d of Zhao et al. What each of the last k nodes must store."},
	{"flow", "Information flow graph", "After Fig. 1 of Zhao et al. Each node appears twice in a stage, joined by its storage. The collector DC gets the whole file if the minimum cut is at least 1."},
	{"frontier", "Bandwidth–storage frontier", "No plan lies below or to the left of the line. Every point on it is a blend of two neighbouring vertices."},
	{"cuts", "Size of the protection program", "The essential cuts imply all the others. 'workbench plot time' adds solve times, which differ from run to run."},
	{"harvest-2", "Retrieval and repair time", "Fig. 2 of Ibrahim, Zewail and Yener, by Monte Carlo on the nine nodes whose harvest rates the paper gives."},
	{"schedule", "A schedule over its energy", "Example 2 of Ibrahim, Zewail and Yener. A node can never have spent more than it has harvested."},
	{"twolayer-2", "Exact two-layer repair", "Figure 2 of Shen et al., with the true optimum beside their closed form."},
	{"twolayer-3", "Hybrid two-layer repair", "Figure 3 of Shen et al., with the true optimum beside their upper bound."},
	{"regen", "Regenerating codes", "The trade-off of Dimakis et al., on which all three papers build."},
}}

// exhibits computes a group's items through the commands' own code, so that each printed command reproduces its item.
func (r *report) exhibits(ctx context.Context, group reportGroup, show func(reportItem, *exhibit) (reports.Section, error)) (sections []reports.Section) {
	kinds := group.kinds()
	for _, item := range group.items {
		kind := kinds[slices.IndexFunc(kinds, func(k exhibitKind) bool { return strings.Fields(k.use)[0] == item.name })]
		cmd, compute := kind.command(r.app)
		cmd.SetContext(ctx)
		e, err := compute(nil)
		var section reports.Section
		if e != nil {
			var showErr error
			section, showErr = show(item, e)
			err = cmp.Or(err, showErr)
		}
		switch {
		case err != nil && ctx.Err() != nil:
			return sections
		case err != nil:
			r.problems = append(r.problems, fmt.Errorf("%s: %w", item.title, err))
			section.Paragraphs = append(section.Paragraphs, "This part is incomplete: "+err.Error())
		}
		section.Title = item.title
		sections = append(sections, section)
	}
	return sections
}

func (r *report) digitsFlag() []string {
	if r.style.Rounded {
		return []string{"--digits", strconv.Itoa(r.style.Digits)}
	}
	return nil
}

func (r *report) tableSection(item reportItem, e *exhibit) (reports.Section, error) {
	return reports.Section{
		ID: "table-" + item.name, Document: e.document, Command: r.command(append([]string{"table", item.name}, r.digitsFlag()...)...),
		Stressed: []string{string(compare.TooLow), string(compare.TooHigh), string(compare.NoDesign), "stuck"},
	}, nil
}

func (r *report) figureSection(item reportItem, e *exhibit) (reports.Section, error) {
	var svg bytes.Buffer
	if err := e.figure.Write(&svg, chart.Layout{Format: chart.SVG}); err != nil {
		return reports.Section{}, err
	}
	return reports.Section{
		ID: "figure-" + item.name, Paragraphs: []string{item.text},
		Figure:  &reports.Figure{SVG: svg.Bytes(), Description: e.figure.Description},
		Command: r.command("plot", item.name, "-o", item.name+".svg"),
	}, nil
}

// auditCommand is verify or report, with this report's scope.
func (r *report) auditCommand(name string, arguments ...string) string {
	words := append([]string{name}, arguments...)
	if r.deep {
		words = append(words, "--deep")
	}
	return r.command(append(words, r.digitsFlag()...)...)
}

func (r *report) page(stopped bool) reports.Section {
	page := reports.Section{Title: "DSS Workbench report", Paragraphs: []string{
		"Published claims about distributed storage, tested against exact optimisation models. Every verdict, table and figure " +
			"below was computed when this page was written, and is followed by the command that computes it again.",
	}}
	if stopped {
		page.Paragraphs = append(page.Paragraphs, "This report is incomplete: the run was stopped. It holds what was finished.")
	}
	var papers []string
	refuted := reports.Section{ID: "counterexamples", Title: "Refuted claims, worked through"}
	others := reports.Section{ID: "unrefuted", Title: "Claims that were not refuted"}
	for _, result := range r.results {
		if !slices.Contains(papers, result.Paper) {
			papers = append(papers, result.Paper)
			page.Document.Facts = append(page.Document.Facts, reports.Fact{Label: result.System(), Value: reports.Text(result.Paper)})
		}
		if result.Verdict == audit.Refuted {
			refuted.Sections = append(refuted.Sections, r.claimSection(result))
		} else {
			others.Sections = append(others.Sections, r.claimSection(result))
		}
	}
	page.Sections = []reports.Section{{
		ID: "audit", Title: "The audit",
		Paragraphs: []string{"A claim is refuted by a counterexample that two independent methods confirm. " +
			"One that holds has survived the scope shown, which is evidence and not proof. Each name links to its explanation."},
		Document: auditview.Audit{Engine: r.solved, Results: r.results}.Overview(), Stressed: []string{string(audit.Refuted), string(audit.Undecided)},
		Command: r.auditCommand("verify", r.names...),
	}}
	for _, part := range []reports.Section{refuted, {ID: "tables", Title: "Tables", Sections: r.tables}, {ID: "figures", Title: "Figures", Sections: r.figures}, others} {
		if len(part.Sections) > 0 {
			page.Sections = append(page.Sections, part)
		}
	}
	page.Sections = append(page.Sections, reports.Section{
		ID: "versions", Title: "Versions", Paragraphs: []string{"With these, a whole run of the command below always writes the same page."},
		Document: reports.Document{Facts: r.versions()}, Command: r.auditCommand("report", r.names...),
	})
	return page
}

// claimSection lays out what 'workbench verify CLAIM' prints.
func (r *report) claimSection(result audit.Result) reports.Section {
	return auditview.Section(r.solved, result, r.auditCommand("verify", result.ID))
}

func (r *report) versions() []reports.Fact {
	var facts []reports.Fact
	add := func(label, text string) { facts = append(facts, reports.Fact{Label: label, Value: reports.Text(text)}) }
	add("workbench", buildVersion())
	add("engine", r.solved)
	add("seed", fmt.Sprint(r.seed))
	add("Go", fmt.Sprintf("%s on %s/%s", runtime.Version(), runtime.GOOS, runtime.GOARCH))
	if build, ok := debug.ReadBuildInfo(); ok {
		for _, module := range build.Deps {
			if name, isGonum := strings.CutPrefix(module.Path, "gonum.org/v1/"); isGonum {
				add("gonum/"+name, module.Version)
			}
		}
	}
	return facts
}
