// Package reportview lays out the audit, the tables and the figures as one web page,
// each with the command that computes it again.
package reportview

import (
	"fmt"
	"io"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/base/escape"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/internal/view/auditview"
	"github.com/dss-workbench/workbench/reports"
	"github.com/dss-workbench/workbench/solver"
)

// Settings are what shaped a report.
type Settings struct {
	Version string
	// Engine is the name of the solver, and EngineChoice what --engine asked for.
	Engine       string
	EngineChoice solver.Engine
	Seed         uint64
	Style        reports.Style
	// Claims select what is audited, as the user named it.
	Claims []string
	Deep   bool
}

// Page is a report in the making.
type Page struct {
	Settings
	tables, figures []reports.Section
}

// WriteHTML writes the page with the audit's results. Stopped says that the run was cut short.
func (p *Page) WriteHTML(w io.Writer, results []audit.Result, stopped bool) error {
	page := heading(stopped)
	audited := auditview.Audit{Engine: p.Engine, Results: results}
	refuted := reports.Section{ID: "counterexamples", Title: "Refuted claims, worked through", Folded: true}
	others := reports.Section{ID: "unrefuted", Title: "Claims that were not refuted", Folded: true}
	for _, result := range results {
		section := auditview.Section(p.Engine, result, p.auditCommand("verify", result.ID))
		if result.Verdict == audit.Refuted {
			refuted.Sections = append(refuted.Sections, section)
		} else {
			others.Sections = append(others.Sections, section)
		}
	}
	leading := slices.DeleteFunc(slices.Clone(p.figures), func(s reports.Section) bool { return s.Folded })
	further := slices.DeleteFunc(slices.Clone(p.figures), func(s reports.Section) bool { return !s.Folded })
	parts := []reports.Section{
		p.summary(audited),
		{ID: "main-figures", Title: "The main figures", Sections: leading},
		p.overview(audited),
		refuted,
		others,
		{ID: "tables", Title: "Tables", Sections: p.tables, Folded: true},
		{ID: "figures", Title: "Further figures", Sections: further, Folded: true},
		p.versions(),
	}
	page.Sections = slices.DeleteFunc(parts, func(part reports.Section) bool { return len(part.Sections)+len(part.Paragraphs) == 0 })
	return page.WriteHTML(w, p.Style)
}

func heading(stopped bool) reports.Section {
	page := reports.Section{Title: "DSS Workbench report", Paragraphs: []string{
		"Published claims about distributed storage, tested against exact optimisation models. Every verdict, table and figure " +
			"below was computed when this page was written, and is followed by the command that computes it again.",
	}}
	if stopped {
		page.Paragraphs = append(page.Paragraphs, "This report is incomplete: the run was stopped. It holds what was finished.")
	}
	return page
}

func (p *Page) summary(audited auditview.Audit) reports.Section {
	summary := reports.Section{ID: "findings", Title: "Findings", Paragraphs: []string{audited.Totals(), auditview.Legend}}
	for _, paper := range audited.Papers() {
		section := reports.Section{Title: paper.Heading, Paragraphs: []string{paper.Citation + "."}}
		if len(paper.Stands) > 0 {
			section.Paragraphs = append(section.Paragraphs, "What stands: "+strings.Join(paper.Stands, ", ")+".")
		}
		for _, f := range paper.Findings {
			finding := reports.Section{Title: auditview.Sentence(f), Folded: true, Command: p.auditCommand("verify", f.ID)}
			for _, id := range f.Claims {
				finding.Document.Facts = append(finding.Document.Facts, reports.Fact{Label: "Refutes", Value: reports.Text(id)})
			}
			section.Sections = append(section.Sections, finding)
		}
		summary.Sections = append(summary.Sections, section)
	}
	return summary
}

func (p *Page) overview(audited auditview.Audit) reports.Section {
	return reports.Section{
		ID:     "audit",
		Title:  "Every claim",
		Folded: true,
		Paragraphs: []string{"A claim is refuted by a counterexample whose true value two independent methods confirm, and whose paper's side two transcriptions do. " +
			"One that holds has survived the scope shown, which is evidence and not proof. Each name links to its statement and hypotheses."},
		Document: audited.Overview(reports.Markdown),
		Stressed: []string{string(audit.Refuted), string(audit.Undecided)},
		Command:  p.auditCommand("verify", append(slices.Clone(p.Claims), "--all")...),
	}
}

func (p *Page) versions() reports.Section {
	var versions view.Result
	versions.Factf("workbench", "%s", p.Version)
	versions.Factf("engine", "%s", p.Engine)
	versions.Factf("seed", "%d", p.Seed)
	versions.Factf("Go", "%s on %s/%s", runtime.Version(), runtime.GOOS, runtime.GOARCH)
	if build, ok := debug.ReadBuildInfo(); ok {
		for _, module := range build.Deps {
			if name, isGonum := strings.CutPrefix(module.Path, "gonum.org/v1/"); isGonum {
				versions.Factf("gonum/"+name, "%s", module.Version)
			}
		}
	}
	return reports.Section{
		ID:         "versions",
		Title:      "Versions",
		Folded:     true,
		Paragraphs: []string{"With these, a whole run of the command below always writes the same page."},
		Document:   versions.Document,
		Command:    p.auditCommand("report", p.Claims...),
	}
}

// command is a command line with the shared flags that shaped the report.
func (p *Page) command(words ...string) string {
	words = append([]string{"workbench"}, words...)
	if p.Seed != 1 {
		words = append(words, "--seed", fmt.Sprint(p.Seed))
	}
	if p.EngineChoice != solver.Auto {
		words = append(words, "--engine", string(p.EngineChoice))
	}
	return escape.Shell(words...)
}

// tableCommand is a command that prints numbers, rounded as the report's are.
func (p *Page) tableCommand(words ...string) string {
	if p.Style.Rounded {
		words = append(words, "--digits", strconv.Itoa(p.Style.Digits))
	}
	return p.command(words...)
}

// auditCommand is verify or report, with the report's scope.
func (p *Page) auditCommand(name string, claims ...string) string {
	words := append([]string{name}, claims...)
	if p.Deep {
		words = append(words, "--deep")
	}
	return p.tableCommand(words...)
}
