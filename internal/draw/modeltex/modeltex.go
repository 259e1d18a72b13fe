// Package modeltex sets a program in LaTeX, by constraint family.
package modeltex

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/dss-workbench/workbench/internal/base/escape"
	"github.com/dss-workbench/workbench/internal/base/lazy"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

const (
	// lineWidth is about how many characters of a formula fit beside its label.
	lineWidth = 50
	// TeX holds a whole display in memory, so long families are split.
	linesPerDisplay = 120
	maxTerms        = 200_000
)

// Write writes p as a document for pdflatex, with exact fractions: the objective, each family
// of rows under its meaning, and the variables' ranges. Of a family with more than rowsPerFamily
// rows it shows the first ones and the last, and says how many it leaves out; 0 shows all.
// Past 200,000 shown terms the error wraps model.ErrTooLarge.
func Write(w io.Writer, p *model.Program, rowsPerFamily int) error {
	members, sizes := map[*model.Family][]model.Row{}, map[*model.Family]int{}
	for row := range model.Row(p.NumRows()) {
		family, _ := p.Origin(row)
		members[family] = append(members[family], row)
	}
	sense, objective := p.Objective()
	terms := len(objective)
	var scratch model.Expr
	for family, rows := range members {
		sizes[family] = len(rows)
		if rowsPerFamily > 0 && len(rows) > rowsPerFamily {
			members[family] = append(rows[:rowsPerFamily-1], rows[len(rows)-1])
		}
		for _, row := range members[family] {
			scratch = p.AppendTerms(scratch[:0], row)
			terms += 1 + len(scratch)
		}
	}
	if terms > maxTerms {
		return fmt.Errorf("%w: %d terms are past the limit of %d for LaTeX; show fewer rows of each family, or a smaller model", model.ErrTooLarge, terms, maxTerms)
	}
	out := &writer{Writer: bufio.NewWriter(w), program: p}
	fmt.Fprint(out, "\\documentclass{article}\n\\usepackage{amsmath,amssymb}\n\\allowdisplaybreaks\n\\begin{document}\n")
	fmt.Fprintf(out, "\\section*{%s}\n", escape.LaTeX(p.Name))
	for _, remark := range p.Remarks {
		fmt.Fprintf(out, "\\noindent %s\n\n", escape.LaTeX(remark))
	}
	out.sum(`\text{`+[...]string{model.Minimize: "minimise", model.Maximize: "maximise"}[sense]+`}`, objective, "")
	out.endDisplay()
	for _, family := range p.Families() {
		if sizes[family] > 0 {
			out.family(family, members[family], sizes[family])
		}
	}
	out.ranges()
	fmt.Fprintln(out, `\end{document}`)
	return out.Flush()
}

type writer struct {
	*bufio.Writer
	program *model.Program
	// lines counts those of the open display.
	lines int
}

func (w *writer) line(label, formula string) {
	if w.lines == linesPerDisplay {
		w.endDisplay()
	}
	if w.lines++; w.lines == 1 {
		fmt.Fprintln(w, `\begin{align*}`)
	} else {
		fmt.Fprintln(w, ` \\`)
	}
	fmt.Fprintf(w, `  %s \quad & %s`, label, formula)
}

func (w *writer) endDisplay() {
	if w.lines > 0 {
		fmt.Fprint(w, "\n\\end{align*}\n")
	}
	w.lines = 0
}

var relationSigns = strings.NewReplacer("<=", "≤", ">=", "≥")

func (w *writer) family(family *model.Family, shown []model.Row, size int) {
	fmt.Fprintf(w, "\n\\paragraph{%s} %s (%d %s).\n", escape.LaTeX(family.Name), escape.LaTeX(relationSigns.Replace(family.Meaning)), size, map[bool]string{true: "row", false: "rows"}[size == 1])
	for i, row := range shown {
		if i == len(shown)-1 && len(shown) < size {
			w.line("", fmt.Sprintf(`\vdots \quad \text{%d more}`, size-len(shown)))
		}
		relation, rhs := w.program.RHS(row)
		name, _ := latexName(w.program.RowName(row))
		w.sum(name+`\colon`, w.program.AppendTerms(nil, row), " "+[...]string{`\le`, "=", `\ge`}[relation+1]+" "+latexNumber(rhs))
	}
	w.endDisplay()
}

func (w *writer) sum(label string, terms model.Expr, ending string) {
	formula, width := "", 0
	for i, term := range terms {
		text, length := latexName(w.program.Variables()[term.Var].Name)
		if size := term.Coef.Abs(); !size.Equal(rat.Int(1)) {
			numerator, denominator := digitsOf(size)
			text = latexNumber(size) + `\,` + text
			length += 1 + max(len(numerator), len(denominator))
		}
		width += length + len(" + ")
		if width > lineWidth && i > 0 {
			w.line(label, formula)
			label = ""
			formula = `\quad {}`
			width = length + len("   + ")
		}
		if term.Coef.Sign() < 0 {
			formula += " - "
		} else if i > 0 {
			formula += " + "
		}
		formula += text
	}
	if len(terms) == 0 {
		formula = "0"
	}
	w.line(label, strings.TrimSpace(formula)+ending)
}

// ranges gives a line to each run of variables that share their word and their range.
func (w *writer) ranges() {
	fmt.Fprint(w, "\n\\paragraph{variables} range as follows.\n")
	for rest := w.program.Variables(); len(rest) > 0; {
		word, _ := splitName(rest[0].Name)
		within := latexRange(rest[0])
		run := slices.IndexFunc(rest, func(v model.Variable) bool {
			other, _ := splitName(v.Name)
			return other != word || latexRange(v) != within
		})
		if run < 0 {
			run = len(rest)
		}
		names, _ := latexName(rest[0].Name)
		if last, _ := latexName(rest[run-1].Name); run > 2 {
			names += `, \dots, ` + last
		} else if run == 2 {
			names += ", " + last
		}
		w.line("", names+" "+within)
		rest = rest[run:]
	}
	w.endDisplay()
}

func latexRange(v model.Variable) string {
	lower, upper := latexNumber(v.Lower.Value), latexNumber(v.Upper.Value)
	bounded := v.Lower.Finite && v.Upper.Finite
	var text string
	switch {
	case v.Integer && bounded && lower == "0" && upper == "1":
		return `\in \{0, 1\}`
	case bounded && lower == upper:
		text = "= " + lower
	case bounded:
		text = `\in \left[` + lower + ", " + upper + `\right]`
	case v.Lower.Finite:
		text = `\ge ` + lower
	case v.Upper.Finite:
		text = `\le ` + upper
	case v.Integer:
		return `\in \mathbb{Z}`
	default:
		return `\in \mathbb{R}`
	}
	if v.Integer {
		text += `, \text{ integer}`
	}
	return text
}

var (
	nameIndices  = lazy.Regexp(`(_\d+)*$`)
	greekLetters = []string{"alpha", "beta", "gamma", "delta", "epsilon", "lambda", "mu", "pi", "sigma", "tau", "theta"}
)

func splitName(name string) (word, indices string) {
	at := nameIndices().FindStringIndex(name)[0]
	return name[:at], strings.ReplaceAll(strings.TrimPrefix(name[at:], "_"), "_", ",")
}

// latexName sets "beta_6" as β₆, and returns about how many characters wide that is.
func latexName(name string) (text string, width int) {
	word, indices := splitName(name)
	switch {
	case slices.Contains(greekLetters, word):
		text, width = `\`+word, 1
	case len(word) == 1 && 'a' <= word[0] && word[0] <= 'z':
		text, width = word, 1
	default:
		text, width = `\text{`+escape.LaTeX(word)+`}`, len(word)
	}
	if indices != "" {
		text += "_{" + indices + "}"
	}
	return text, width + (3*len(indices)+3)/4
}

// digitsOf writes the numerator and the denominator of |x|.
func digitsOf(x rat.Rat) (numerator, denominator string) {
	size := x.Abs().Big()
	return size.Num().String(), size.Denom().String()
}

func latexNumber(x rat.Rat) string {
	if x.IsInt() {
		return x.String()
	}
	numerator, denominator := digitsOf(x)
	text := `\tfrac{` + numerator + `}{` + denominator + `}`
	if x.Sign() < 0 {
		return "-" + text
	}
	return text
}
