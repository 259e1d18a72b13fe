package reports

import (
	_ "embed"
	"encoding/base64"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/dss-workbench/workbench/internal/base/escape"
	"github.com/dss-workbench/workbench/internal/base/mathml"
)

// Section is a web page, or a part of one. It shows its fields in this order, and all text stays text.
type Section struct {
	// ID, if set, is an anchor. A cell anywhere on the page with exactly that text links to it.
	ID string
	// Title is the heading, if there is one.
	Title string
	// Folded hides all but the title until it is clicked, linked to or printed.
	Folded bool
	// Math sets the formulas in the paragraphs and facts as mathematics, here and in the sections inside.
	Math       bool
	Paragraphs []string
	Figure     *Figure
	// Document's own title becomes a paragraph.
	Document Document
	// Stressed lists the texts of the Document's cells that are to stand out.
	Stressed []string
	// Command is a shell command that reproduces the section.
	Command  string
	Sections []Section
}

// Figure is a drawing for a Section.
type Figure struct {
	SVG []byte
	// Description stands in for the drawing where that cannot be seen.
	Description string
}

//go:embed page.html
var pageTemplate string

// WriteHTML writes s as a page that needs no other file, no network and no script.
// Its direct Sections make up the table of contents. The Style's Format is ignored.
func (s Section) WriteHTML(w io.Writer, style Style) error {
	page, err := template.New("page").Parse(pageTemplate)
	if err != nil {
		return err
	}
	anchors := map[string]bool{}
	if err := s.collect(anchors); err != nil {
		return err
	}
	return page.Execute(w, s.view(style, anchors, 1))
}

// collect gathers the anchors, and refuses the tables that Document.Write would.
func (s Section) collect(anchors map[string]bool) error {
	anchors[s.ID] = s.ID != ""
	for _, part := range s.Sections {
		if err := part.collect(anchors); err != nil {
			return err
		}
	}
	return s.Document.checkShape()
}

// sectionView is a Section as the template takes it.
type sectionView struct {
	Section
	Level int
	Leads []template.HTML
	Image template.URL
	Facts []factView
	Grids []tableView
	Notes []string
	// Words are the Command's, kept apart so that no line breaks inside a flag.
	Words []string
	Parts []sectionView
}

type factView struct {
	Label string
	Value cellView
}

type tableView struct {
	Title string
	Head  []cellView
	Rows  [][]cellView
}

type cellView struct {
	Text string
	// Set is the text with its formulas, where the section asks for that.
	Set                       template.HTML
	Numeric, Linked, Stressed bool
}

func (s Section) view(style Style, anchors map[string]bool, level int) sectionView {
	v := sectionView{Section: s, Level: level, Notes: s.Document.readableNotes(style)}
	set := func(text string) template.HTML {
		if s.Math {
			return template.HTML(mathml.HTML(text))
		}
		return template.HTML(template.HTMLEscapeString(text))
	}
	for _, paragraph := range s.Paragraphs {
		v.Leads = append(v.Leads, set(paragraph))
	}
	if s.Command != "" {
		v.Words = strings.Split(s.Command, " ")
	}
	if s.Figure != nil {
		// As an image, a drawing can neither run a script nor load anything.
		v.Image = template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(s.Figure.SVG))
	}
	cell := func(c Cell, numeric bool) cellView {
		text := c.readable(style)
		return cellView{Text: escape.Terminal(text), Numeric: numeric, Linked: anchors[text], Stressed: slices.Contains(s.Stressed, text)}
	}
	for _, fact := range s.Document.Facts {
		value := cell(fact.Value, false)
		if s.Math {
			value.Set = set(value.Text)
		}
		v.Facts = append(v.Facts, factView{fact.Label, value})
	}
	for _, table := range s.Document.Tables {
		grid := tableView{Title: table.Title, Rows: make([][]cellView, len(table.Rows))}
		for column, name := range table.Columns {
			numeric := table.isNumeric(column)
			grid.Head = append(grid.Head, cellView{Text: name, Numeric: numeric})
			for i, row := range table.Rows {
				grid.Rows[i] = append(grid.Rows[i], cell(row[column], numeric))
			}
		}
		v.Grids = append(v.Grids, grid)
	}
	for _, part := range s.Sections {
		part.Math = part.Math || s.Math
		v.Parts = append(v.Parts, part.view(style, anchors, level+1))
	}
	return v
}
