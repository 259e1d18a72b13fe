package auditview

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/claims"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/reports"
)

// screenWidth is that of the summary in a terminal.
const screenWidth = 80

// count sorts some claims by their verdicts.
type count struct {
	Claims    int `json:"claims"`
	Holding   int `json:"holding"`
	Refuted   int `json:"refuted"`
	Undecided int `json:"undecided"`
}

func (c *count) add(verdict audit.Verdict) {
	c.Claims++
	switch verdict {
	case audit.Holds:
		c.Holding++
	case audit.Refuted:
		c.Refuted++
	case audit.Undecided:
		c.Undecided++
	}
}

// String leaves the refuted claims to the findings.
func (c count) String() string {
	text := fmt.Sprintf("%d of %s", c.Holding, english.Plural(c.Claims, "claim holds", "claims hold"))
	if c.Undecided > 0 {
		text += fmt.Sprintf(", %d undecided", c.Undecided)
	}
	return text
}

// counts keeps the papers' claims apart from the workbench's own.
type counts struct {
	Papers count `json:"papers"`
	Own    count `json:"own"`
}

func countsOf(results []audit.Result) (c counts) {
	for _, r := range results {
		if r.Place == "" {
			c.Own.add(r.Verdict)
		} else {
			c.Papers.add(r.Verdict)
		}
	}
	return c
}

// Paper is what the audit found of one.
type Paper struct {
	// Heading names it, and counts its claims.
	Heading, Citation string
	// Stands lists the topics all of whose claims were searched, and hold.
	Stands   []string
	Findings []audit.Finding
}

// Papers sums up each that the audit has results for.
func (a Audit) Papers() []Paper {
	var papers []Paper
	for _, system := range claims.Systems {
		own := slices.DeleteFunc(slices.Clone(a.Results), func(r audit.Result) bool { return r.System() != system.Name })
		paper := Paper{Heading: system.Title, Citation: system.Citation, Stands: standing(system.Claims, own), Findings: audit.Findings(system.Findings, own)}
		if stated := countsOf(own).Papers; stated.Claims > 0 {
			paper.Heading += ": " + stated.String()
		} else if len(paper.Findings) == 0 {
			continue
		}
		papers = append(papers, paper)
	}
	return papers
}

func standing(catalogue []audit.Claim, results []audit.Result) []string {
	holds := map[string]bool{}
	for _, r := range results {
		holds[r.ID] = r.Verdict == audit.Holds
	}
	var topics []string
	shaken := map[string]bool{}
	for _, claim := range catalogue {
		if claim.Place == "" {
			continue
		}
		topic := cmp.Or(claim.Topic, claim.Place)
		if !slices.Contains(topics, topic) {
			topics = append(topics, topic)
		}
		shaken[topic] = shaken[topic] || !holds[claim.ID]
	}
	return slices.DeleteFunc(topics, func(topic string) bool { return shaken[topic] })
}

// Sentence gives a finding with its correction.
func Sentence(f audit.Finding) string {
	return strings.TrimSpace(Label(f) + ": " + f.Summary + " " + f.Remedy)
}

// Label is a finding's severity, to start a sentence with.
func Label(f audit.Finding) string {
	return map[audit.Severity]string{audit.Error: "Error", audit.Slip: "Slip"}[f.Severity]
}

// Totals counts the findings, and the claims of the papers apart from ours.
func (a Audit) Totals() string {
	bySeverity := map[audit.Severity]int{}
	for _, f := range a.findings() {
		bySeverity[f.Severity]++
	}
	c := countsOf(a.Results)
	text := english.Plural(bySeverity[audit.Error], "error", "") + " and " + english.Plural(bySeverity[audit.Slip], "slip", "") + "."
	if c.Papers.Claims > 0 {
		text += fmt.Sprintf(" The papers: %v.", c.Papers)
	}
	if c.Own.Claims > 0 {
		text += fmt.Sprintf(" Our own: %v.", c.Own)
	}
	return text
}

func (a Audit) findings() []audit.Finding { return audit.Findings(claims.Findings(), a.Results) }

// Legend explains the words of a summary.
const Legend = `"Stands" and "holds" mean under the claim's hypotheses, in the scope searched. A slip is a misprint, a range or notation. Any k of n nodes recover the file.`

// summary has each paper's findings, for one screen.
func (a Audit) summary(format view.Format) []reports.Document {
	closing := reports.Document{Notes: []string{a.Totals(), Legend + " Every claim: workbench verify --all"}}
	if format != reports.Terminal {
		return append(a.summaryTables(), closing)
	}
	var lines []string
	for _, paper := range a.Papers() {
		lines = append(lines, paper.Heading)
		if len(paper.Stands) > 0 {
			lines = append(lines, hang("Stands: "+strings.Join(paper.Stands, ", ")+".", "")...)
		}
		for _, f := range paper.Findings {
			lines = append(lines, hang(Sentence(f), "[workbench verify "+f.ID+"]")...)
		}
	}
	for _, note := range closing.Notes {
		lines = append(lines, reports.Wrap(note, screenWidth)...)
	}
	return []reports.Document{{Notes: lines}}
}

// hang wraps an item with a hanging indent. Its ending is never broken.
func hang(text, ending string) []string {
	const indent, hanging = " ", "   "
	lines := reports.Wrap(text, screenWidth-len(indent))
	lines = append(lines[:1], reports.Wrap(strings.Join(lines[1:], " "), screenWidth-len(hanging))...)
	lines = slices.DeleteFunc(lines, func(line string) bool { return line == "" })
	lines[0] = indent + lines[0]
	for i := 1; i < len(lines); i++ {
		lines[i] = hanging + lines[i]
	}
	switch last := len(lines) - 1; {
	case ending == "":
	case len([]rune(lines[last]+" "+ending)) <= screenWidth:
		lines[last] += " " + ending
	default:
		lines = append(lines, hanging+ending)
	}
	return lines
}

func (a Audit) summaryTables() []reports.Document {
	var documents []reports.Document
	for _, paper := range a.Papers() {
		document := reports.Document{Title: paper.Heading}
		if len(paper.Stands) > 0 {
			document.Facts = append(document.Facts, reports.Fact{Label: "Stands", Value: reports.Text(strings.Join(paper.Stands, ", "))})
		}
		for _, f := range paper.Findings {
			document.Facts = append(document.Facts, reports.Fact{Label: Label(f), Value: reports.Text(f.Summary + " " + f.Remedy + " See: workbench verify " + f.ID)})
		}
		documents = append(documents, document)
	}
	return documents
}
