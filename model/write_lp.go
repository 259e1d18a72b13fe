package model

import (
	"bufio"
	"context"
	"fmt"
	"io"

	"github.com/dss-workbench/workbench/rat"
)

const lpLineWidth = 100

// WriteLP writes p in the CPLEX LP format, and rounds no number. The format has no fractions, so rows
// are multiplied out, a bound such as 1/3 becomes a row, and such terms of the objective get variables
// of their own. The optimal value, and the optimal values of p's variables, stay the same.
func WriteLP(ctx context.Context, w io.Writer, p *Program) error {
	d, err := restateInDecimals(ctx, p)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	for _, comment := range d.comments() {
		fmt.Fprintln(out, `\`, comment)
	}
	fmt.Fprintln(out, [...]string{Minimize: "Minimize", Maximize: "Maximize"}[d.sense])
	fmt.Fprintf(out, "%s\nSubject To\n", d.appendLPSum(nil, objectiveName, d.objective))
	var terms Expr
	var line []byte
	for row := range Row(d.NumRows()) {
		if row%writePollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		relation, rhs := d.RHS(row)
		terms = d.AppendTerms(terms[:0], row)
		line = d.appendLPSum(line[:0], d.rowNames[row], terms)
		fmt.Fprintf(out, "%s %s %s\n", line, relation, decimalText(rhs))
	}
	section := func(title string, entry func(Variable) string) {
		for _, variable := range d.variables {
			if text := entry(variable); text != "" {
				fmt.Fprintf(out, "%s %s\n", title, text)
				title = ""
			}
		}
	}
	section("Bounds\n", lpBounds)
	section("Generals\n", func(v Variable) string { return map[bool]string{true: v.Name}[v.Integer && !v.isBinary()] })
	section("Binaries\n", func(v Variable) string { return map[bool]string{true: v.Name}[v.isBinary()] })
	fmt.Fprintln(out, "End")
	return out.Flush()
}

func (d *decimalProgram) appendLPSum(text []byte, name string, terms Expr) []byte {
	text = append(append(append(text, ' '), name...), ':')
	if len(terms) == 0 {
		return append(append(text, " 0 "...), d.variables[0].Name...)
	}
	lineStart := 0
	for i, term := range terms {
		if len(text)-lineStart > lpLineWidth {
			lineStart = len(text)
			text = append(text, "\n  "...)
		}
		if term.Coef.Sign() < 0 {
			text = append(text, " -"...)
		} else if i > 0 {
			text = append(text, " +"...)
		}
		if size := term.Coef.Abs(); !size.Equal(rat.Int(1)) {
			text = append(append(text, ' '), decimalText(size)...)
		}
		text = append(append(text, ' '), d.variables[term.Var].Name...)
	}
	return text
}

func lpBounds(v Variable) string {
	lower := decimalText(v.Lower.Value)
	upper := decimalText(v.Upper.Value)
	switch {
	case v.isBinary():
		return ""
	case v.isFixed():
		return v.Name + " = " + lower
	case v.Lower.Finite && v.Upper.Finite:
		return lower + " <= " + v.Name + " <= " + upper
	case v.Lower.Finite:
		return lower + " <= " + v.Name // QSopt_ex reads no >= in a bound
	case v.Upper.Finite:
		return "-inf <= " + v.Name + " <= " + upper
	}
	return v.Name + " free"
}
