package model

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"slices"
)

// WriteMPS writes p in the free MPS format, restated as for WriteLP so that no number is rounded.
// A maximisation has an OBJSENSE section, which GLPK 5.0 refuses and CBC and PuLP ignore; the file warns of that.
func WriteMPS(ctx context.Context, w io.Writer, p *Program) error {
	d, err := restateInDecimals(ctx, p)
	if err != nil {
		return err
	}
	if d.sense == Maximize {
		d.Remarks = append(d.Remarks, "WARNING: this is a maximisation. CBC and PuLP ignore OBJSENSE and silently minimise, and GLPK refuses it. For those, use the LP format, or negate the objective.")
	}
	out := bufio.NewWriter(w)
	for _, comment := range d.comments() {
		fmt.Fprintln(out, "*", comment)
	}
	fmt.Fprintln(out, "NAME", d.Name)
	if d.sense == Maximize {
		fmt.Fprint(out, "OBJSENSE\n    MAX\n")
	}
	fmt.Fprintf(out, "ROWS\n N %s\n", objectiveName)
	for row, head := range d.rows.heads {
		fmt.Fprintf(out, " %c %s\n", "LEG"[head.relation+1], d.rowNames[row])
	}
	if err := d.writeMPSColumns(ctx, out); err != nil {
		return err
	}
	fmt.Fprintln(out, "RHS")
	for row := range Row(d.NumRows()) {
		if _, rhs := d.RHS(row); !rhs.IsZero() {
			fmt.Fprintln(out, "    RHS", d.rowNames[row], decimalText(rhs))
		}
	}
	fmt.Fprintln(out, "BOUNDS")
	for _, variable := range d.variables {
		writeMPSBounds(out, variable)
	}
	fmt.Fprintln(out, "ENDATA")
	return out.Flush()
}

type columnEntry struct {
	row  Row
	coef packed
}

// transposed returns the entries by variable; those of v run from starts[v] to starts[v+1].
func (d *decimalProgram) transposed() (entries []columnEntry, starts []int) {
	starts = make([]int, len(d.variables)+1)
	for _, e := range d.rows.entries {
		starts[e.variable+1]++
	}
	for v := range d.variables {
		starts[v+1] += starts[v]
	}
	entries = make([]columnEntry, len(d.rows.entries))
	next := slices.Clone(starts)
	for row := range Row(d.NumRows()) {
		for _, e := range d.rows.entries[d.rows.before(row).entriesEnd:d.rows.heads[row].entriesEnd] {
			entries[next[e.variable]] = columnEntry{row, e.coef}
			next[e.variable]++
		}
	}
	return entries, starts
}

func (d *decimalProgram) writeMPSColumns(ctx context.Context, out *bufio.Writer) error {
	fmt.Fprintln(out, "COLUMNS")
	integer := false
	mark := func(next bool) {
		if next != integer {
			fmt.Fprintln(out, "    MARKER 'MARKER'", map[bool]string{true: "'INTORG'", false: "'INTEND'"}[next])
		}
		integer = next
	}
	entries, starts := d.transposed()
	costs := d.ReducedCosts(nil)
	for v, variable := range d.variables {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		mark(variable.Integer)
		column := entries[starts[v]:starts[v+1]]
		if !costs[v].IsZero() || len(column) == 0 {
			fmt.Fprintln(out, "   ", variable.Name, objectiveName, decimalText(costs[v]))
		}
		for _, e := range column {
			fmt.Fprintln(out, "   ", variable.Name, d.rowNames[e.row], decimalText(d.rows.unpack(e.coef)))
		}
	}
	mark(false)
	return nil
}

// writeMPSBounds states both ends, as solvers differ on the defaults of an integer variable.
func writeMPSBounds(out io.Writer, v Variable) {
	switch {
	case v.isBinary():
		fmt.Fprintln(out, " BV BOUND", v.Name)
		return
	case v.isFixed():
		fmt.Fprintln(out, " FX BOUND", v.Name, decimalText(v.Lower.Value))
		return
	case !v.Lower.Finite && !v.Upper.Finite:
		fmt.Fprintln(out, " FR BOUND", v.Name)
		return
	case v.Lower.Finite:
		fmt.Fprintln(out, " LO BOUND", v.Name, decimalText(v.Lower.Value))
	default:
		fmt.Fprintln(out, " MI BOUND", v.Name)
	}
	if v.Upper.Finite {
		fmt.Fprintln(out, " UP BOUND", v.Name, decimalText(v.Upper.Value))
	} else if v.Integer {
		fmt.Fprintln(out, " PL BOUND", v.Name)
	}
}
