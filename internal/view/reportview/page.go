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
	page := heading(results, stopped)
	refuted := reports.Section{ID: "counterexamples", Title: "Refuted claims, worked through"}
	others := reports.Section{ID: "unrefuted", Title: "Claims that were not refuted"}
	for _, result := range results {
		section := auditview.Section(p.Engine, result, p.auditCommand("verify", result.ID))
		if result.Verdict == audit.Refuted {
			refuted.Sections = append(refuted.Sections, section)
		} else {
			others.Sections = append(others.Sections, section)
		}
	}
	parts := []reports.Section{
		refuted,
		{ID: "tables", Title: "Tables", Sections: p.tables},
		{ID: "figures", Title: "Figures", Sections: p.figures},
		others,
	}
	parts = slices.DeleteFunc(parts, func(part reports.Section) bool { return len(part.Sections) == 0 })
	page.Sections = slices.Concat([]reports.Section{p.overview(results)}, parts, []reports.Section{p.versions()})
	return page.WriteHTML(w, p.Style)
}

func heading(results []audit.Result, stopped bool) reports.Section {
	page := reports.Section{Title: "DSS Workbench report", Paragraphs: []string{
		"Published claims about distributed storage, tested against exact optimisation models. Every verdict, table and figure " +
			"below was computed when this page was written, and is followed by the command that computes it again.",
	}}
	if stopped {
		page.Paragraphs = append(page.Paragraphs, "This report is incomplete: the run was stopped. It holds what was finished.")
	}
	cited := map[string]bool{}
	for _, result := range results {
		if !cited[result.Paper] {
			cited[result.Paper] = true
			page.Document.Facts = append(page.Document.Facts, reports.Fact{Label: result.System(), Value: reports.Text(result.Paper)})
		}
	}
	return page
}

func (p *Page) overview(results []audit.Result) reports.Section {
	return reports.Section{
		ID:    "audit",
		Title: "The audit",
		Paragraphs: []string{"A claim is refuted by a counterexample that two independent methods confirm. " +
			"One that holds has survived the scope shown, which is evidence and not proof. Each name links to its explanation."},
		Document: auditview.Audit{Engine: p.Engine, Results: results}.Overview(),
		Stressed: []string{string(audit.Refuted), string(audit.Undecided)},
		Command:  p.auditCommand("verify", p.Claims...),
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
