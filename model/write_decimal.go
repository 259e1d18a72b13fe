package model

import (
	"context"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/dss-workbench/workbench/internal/base/lazy"
	"github.com/dss-workbench/workbench/rat"
)

const (
	// GLPK reads names and numbers of up to 255 characters.
	longestWrittenName   = 200
	longestWrittenNumber = 255
	// A row is scaled to integers if that takes at most this factor. More would upset a solver's tolerances.
	largestRowFactor = 1_000_000
	writePollEvery   = 1 << 10
)

// decimalProgram restates a Program for formats that have decimals but no fractions. It has the
// same optimal value, and the same points in the original variables.
type decimalProgram struct {
	*Program
	// rowNames, like the variables' names, are unique and safe in both LP and MPS files.
	rowNames []string

	taken   map[string]bool
	scaled  bool
	tooLong bool
}

const objectiveName = "objective"

func restateInDecimals(ctx context.Context, p *Program) (*decimalProgram, error) {
	if err := p.Err(); err != nil {
		return nil, err
	}
	d := &decimalProgram{Program: New(""), taken: map[string]bool{objectiveName: true}}
	d.Name, d.Remarks = safeName(p.Name), slices.Clone(p.Remarks)
	d.Reserve(p.NumRows(), p.NumTerms())
	for _, variable := range p.variables {
		variable.Name = d.uniqueName(variable.Name)
		d.Add(variable)
	}
	if len(p.variables) == 0 {
		d.NonNegative(d.uniqueName("unused")) // an LP file cannot be without variables
	}
	families := make([]*Family, len(p.families))
	for i, family := range p.families {
		families[i] = d.Family(family.Name, family.Meaning)
	}
	var terms Expr
	for row := range Row(p.NumRows()) {
		if row%writePollEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		relation, rhs := p.RHS(row)
		terms = p.AppendTerms(terms[:0], row)
		d.addScaled(families[p.rows.heads[row].family], p.RowName(row), terms, relation, rhs)
	}
	if d.scaled {
		d.Remarks = append(d.Remarks, "Rows with fractions are multiplied out, so no number is rounded.")
	}
	for v := range Var(len(p.variables)) {
		d.restateBounds(v)
	}
	d.restateObjective(p.Objective())
	if d.NumRows() == 0 {
		d.addScaled(d.Family("trivial", "a file needs one row"), "trivial", nil, AtLeast, rat.Rat{})
	}
	if d.tooLong {
		return nil, fmt.Errorf("%w: %s has a number of more than %d digits, which solvers cannot read; give its inputs fewer digits",
			ErrTooLarge, p.Name, longestWrittenNumber)
	}
	return d, nil
}

// addScaled adds a row times the factor that rids it of fractions. It overwrites terms.
func (d *decimalProgram) addScaled(family *Family, name string, terms Expr, relation Relation, rhs rat.Rat) {
	if !rhs.IsInt() || slices.ContainsFunc(terms, func(term Term) bool { return !term.Coef.IsInt() }) {
		factor := rowFactor(terms, rhs)
		for i := range terms {
			terms[i].Coef = terms[i].Coef.Mul(factor)
		}
		rhs, d.scaled = rhs.Mul(factor), true
	}
	for _, term := range terms {
		d.measure(term.Coef)
	}
	d.measure(rhs)
	family.Add(terms, relation, rhs)
	d.rowNames = append(d.rowNames, d.uniqueName(name))
}

func (d *decimalProgram) measure(x rat.Rat) {
	if _, _, small := x.Frac(); !small && len(decimalText(x)) > longestWrittenNumber {
		d.tooLong = true
	}
}

// rowFactor returns the common denominator or, if that is large, a factor below 10 that leaves finite decimals.
func rowFactor(terms Expr, rhs rat.Rat) rat.Rat {
	common := rhs.Big().Denom()
	for _, term := range terms {
		denominator := term.Coef.Big().Denom()
		common.Mul(common, denominator.Quo(denominator, new(big.Int).GCD(nil, nil, common, denominator)))
	}
	if common.Cmp(big.NewInt(largestRowFactor)) <= 0 {
		return rat.FromBigInt(common)
	}
	ten := big.NewInt(10)
	for shared := new(big.Int); shared.GCD(nil, nil, common, ten).Int64() > 1; {
		common.Quo(common, shared)
	}
	return rat.FromBig(new(big.Rat).SetFrac(common, ten.Exp(ten, big.NewInt(int64(len(common.String())-1)), nil)))
}

// restateBounds turns a bound that has no decimal into a row, and leaves a looser bound in its place.
func (d *decimalProgram) restateBounds(v Var) {
	variable := &d.variables[v]
	lower, upper := &variable.Lower, &variable.Upper
	if variable.Integer {
		// GLPK insists on whole bounds.
		lower.Value = lower.Value.Ceil()
		upper.Value = upper.Value.Floor()
	}
	asRow := func(prefix string, relation Relation, value rat.Rat) {
		d.addScaled(d.Family("exact bounds", "bounds that the format cannot state as such"), prefix+variable.Name, Sum(v), relation, value)
	}
	switch both := lower.Finite && upper.Finite; {
	case both && lower.Value.Equal(upper.Value) && !isDecimal(lower.Value):
		asRow("fix_", Equal, lower.Value)
		lower.Value = lower.Value.Floor()
		upper.Value = upper.Value.Ceil()
	case both && lower.Value.Cmp(upper.Value) > 0: // GLPK would call that an error, not infeasible
		asRow("upper_", AtMost, upper.Value)
		*upper = Bound{}
	}
	if lower.Finite && !isDecimal(lower.Value) {
		asRow("lower_", AtLeast, lower.Value)
		lower.Value = lower.Value.Floor()
	}
	if upper.Finite && !isDecimal(upper.Value) {
		asRow("upper_", AtMost, upper.Value)
		upper.Value = upper.Value.Ceil()
	}
	d.measure(lower.Value)
	d.measure(upper.Value)
}

// restateObjective gives the terms that have no decimal a variable for each denominator.
// Scaling would change the optimal value, and a common denominator can be huge.
func (d *decimalProgram) restateObjective(sense Sense, objective Expr) {
	var restated Expr
	groups := map[string]Expr{}
	for _, term := range objective {
		if isDecimal(term.Coef) {
			restated = append(restated, term)
			d.measure(term.Coef)
		} else {
			denominator := term.Coef.Big().Denom().String()
			groups[denominator] = append(groups[denominator], term)
		}
	}
	for _, denominator := range slices.Sorted(maps.Keys(groups)) {
		part := d.Add(Variable{Name: d.uniqueName("objective_over_" + denominator)})
		family := d.Family("objective parts", "objective_over_D is the sum of the objective's terms with denominator D")
		d.addScaled(family, "define_over_"+denominator, groups[denominator].Plus(rat.Int(-1), part), Equal, rat.Rat{})
		restated = restated.Plus(rat.Int(1), part)
	}
	d.SetObjective(sense, restated)
}

// comments returns the lines that head the file.
func (d *decimalProgram) comments() []string {
	var lines []string
	for _, remark := range slices.Concat([]string{d.Name + ", written by DSS Workbench."}, d.Remarks) {
		lines = append(lines, commentLines(remark)...)
	}
	for _, family := range d.families {
		lines = append(lines, commentLines(fmt.Sprintf("%.200s", family.Name+": "+family.Meaning))...)
	}
	return lines
}

// commentLines wraps a text. Some solvers refuse a long line or a control character, even in a comment.
func commentLines(text string) []string {
	const width = 150
	lines := []string{""}
	for _, word := range strings.FieldsFunc(text, func(r rune) bool { return r == ' ' || unicode.IsControl(r) }) {
		if len(word) > width {
			word = strings.ToValidUTF8(word[:width-3], "") + "..."
		}
		switch last := &lines[len(lines)-1]; {
		case *last == "":
			*last = word
		case len(*last)+1+len(word) > width:
			lines = append(lines, "  "+word)
		default:
			*last += " " + word
		}
	}
	return lines
}

// reservedName matches keywords of either format, and what a reader could take for a number.
var reservedName = lazy.Regexp(`^(?i:\d|e\d|inf|nan|(|e|st|end|free|(min|max)(imi[sz]e|imum)?|bounds?|bin(ary|aries)?|gen(erals?)?|int(egers?)?|` +
	`semis?|sos|subject|such|name|rows|columns|rhs|ranges|endata|objsense|marker)$)`)

func safeName(name string) string {
	name = strings.Map(func(r rune) rune {
		if '0' <= r && r <= '9' || 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' {
			return r
		}
		return '_'
	}, name)
	if reservedName().MatchString(name) {
		name = "x_" + name
	}
	return name[:min(len(name), longestWrittenName)]
}

func (d *decimalProgram) uniqueName(wanted string) string {
	name := safeName(wanted)
	for d.taken[name] {
		name += "_" + strconv.Itoa(len(d.taken))
	}
	d.taken[name] = true
	return name
}

func isDecimal(x rat.Rat) bool {
	if x.IsInt() {
		return true
	}
	_, exact := x.Big().FloatPrec()
	return exact
}

// decimalText needs x to be a finite decimal.
func decimalText(x rat.Rat) string {
	if x.IsInt() {
		return x.String()
	}
	places, _ := x.Big().FloatPrec()
	return x.Decimal(places)
}

func (v Variable) isBinary() bool {
	return v.Integer && v.Lower.Finite && v.Lower.Value.IsZero() && v.Upper.Finite && v.Upper.Value.Equal(rat.Int(1))
}

func (v Variable) isFixed() bool {
	return v.Lower.Finite && v.Upper.Finite && v.Lower.Value.Equal(v.Upper.Value)
}
