package programfile

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

type lpReader struct {
	*builder
	*scanner
	stopped  func() error
	section  lpSection
	rowLines map[string]int
	binaries []model.Var
	terms    model.Expr
}

func parseLP(ctx context.Context, name, text string) (*File, error) {
	r := &lpReader{builder: newBuilder(name, text), scanner: newScanner(text), stopped: ctx.Err, rowLines: map[string]int{}}
	err := r.readObjective()
	for err == nil && r.section != endSection {
		err = r.readSection()
	}
	if err != nil {
		return nil, err
	}
	if r.peek().kind != endToken {
		return nil, r.errorf(r.peek().word, "there is more after End, which would be lost; remove it")
	}
	if r.constant.text != "" {
		constant, err := r.number(r.constant)
		if err != nil {
			return nil, err
		}
		r.file.Constant = r.file.Constant.Add(constant)
		r.notef(r.constant.line, "the objective has the constant %v, as this comment by glpsol says.", constant)
	}
	for _, v := range r.binaries {
		narrowToBinary(r.at(v))
	}
	return r.finish()
}

// narrowToBinary keeps tighter bounds, by which a file fixes a binary variable.
func narrowToBinary(v *model.Variable) {
	if !v.Lower.Finite || v.Lower.Value.Sign() < 0 {
		v.Lower = model.At(rat.Rat{})
	}
	if !v.Upper.Finite || v.Upper.Value.Cmp(rat.Int(1)) > 0 {
		v.Upper = model.At(rat.Int(1))
	}
}

// unexpected says what should stand at the next token, unless that is a sign of something that is not linear.
func (r *lpReader) unexpected(wanted string) error {
	t := r.peek()
	switch {
	case t.kind == endToken:
		return r.errorf(r.lastWord(), "the file ends where %s should follow; check that it is complete, and ends with End", wanted)
	case t.text == "[" || t.text == "^" || t.text == "*" || t.text == "²":
		return r.refuse(t.word, "quadratic terms")
	case strings.HasSuffix(t.text, "->"):
		return r.refuse(t.word, "indicator constraints")
	case t.kind == colonToken && r.ahead[1].kind == colonToken:
		return r.refuse(t.word, "SOS constraints")
	}
	return r.errorf(t.word, "%s should stand here, not %.40q; mend the line", wanted, t.text)
}

func (r *lpReader) readObjective() error {
	keyword := r.peek()
	sense, known := senses[strings.ToLower(keyword.text)]
	if !known || r.ahead[1].kind == colonToken && strings.Contains(r.text, ";") {
		return r.errorf(cmp.Or(keyword.word, r.lastWord()), "the CPLEX LP format starts with Minimize or Maximize, and has no semicolons; convert a file of lp_solve's format to MPS, and name an MPS file .mps")
	}
	r.take()
	r.skipColon()
	if strings.EqualFold(r.peek().text, "multi") && strings.EqualFold(r.ahead[2].text, "objectives") {
		return r.errorf(r.peek().word, "multi-objective sections are not supported; keep one objective, and give the others with --minimize or --maximize")
	}
	r.section = objectiveSection
	r.file.Objective = r.label().text
	constant, err := r.sum()
	if err == nil && !r.atSectionEnd() {
		err = r.unexpected("+, − or a line that starts with Subject To")
	}
	r.file.Program.SetObjective(sense, append(model.Expr{}, r.terms...))
	r.file.Constant = constant
	return err
}

func (r *lpReader) skipColon() {
	if r.peek().kind == colonToken && !r.peek().first {
		r.take()
	}
}

func (r *lpReader) readSection() error {
	keyword := r.peek()
	h, length := r.heading()
	if length == 0 {
		return r.unexpected("End")
	}
	if _, isVariable := r.variables[keyword.text]; isVariable && h.section != endSection && (r.section == generalSection || r.section == binarySection) {
		return r.errorf(keyword.word, "%s is both a variable and a keyword; rename the variable, or indent it", keyword.text)
	}
	for range length {
		r.take()
	}
	r.skipColon()
	r.section = h.section
	for r.section != endSection && !r.atSectionEnd() {
		var err error
		switch r.section {
		case rowSection:
			err = r.readRow()
		case boundSection:
			err = r.readBound()
		case generalSection, binarySection:
			err = r.readInteger()
		default:
			err = r.refuse(keyword.word, h.refused)
		}
		if err := cmp.Or(err, r.stopped()); err != nil {
			return err
		}
	}
	return nil
}

// label reads "name:", if that comes next.
func (r *lpReader) label() word {
	if r.ahead[1].kind != colonToken || r.ahead[2].kind == colonToken || r.peek().kind != nameToken && r.peek().kind != numberToken || r.atSectionEnd() {
		return word{}
	}
	name := r.take()
	r.take()
	return name.word
}

// signs reads any signs, and returns their product, or 0 if there is none.
func (r *lpReader) signs() int {
	product := 0
	for r.peek().kind == signToken {
		product = cmp.Or(product, 1)
		if r.take().text == "-" {
			product = -product
		}
	}
	return product
}

func (r *lpReader) atVariable() bool {
	return r.peek().kind == nameToken && r.ahead[1].kind != colonToken && !r.atSectionEnd()
}

// sum reads terms into r.terms, and returns the sum of those that are plain numbers. It may be empty.
func (r *lpReader) sum() (constant rat.Rat, err error) {
	r.terms = r.terms[:0]
	for first := true; err == nil; first = false {
		sign := r.signs()
		if sign == 0 && (!first || r.peek().kind != numberToken && !r.atVariable()) {
			break
		}
		var number rat.Rat
		number, err = r.term(rat.Int(cmp.Or(sign, 1)))
		constant = constant.Add(number)
		if err == nil && r.builder.terms%pollEvery == 0 {
			err = r.stopped()
		}
	}
	return constant, err
}

// term reads what follows a sign. It returns a plain number, and appends a variable to r.terms.
func (r *lpReader) term(coefficient rat.Rat) (rat.Rat, error) {
	if err := r.countTerm(r.peek().word); err != nil {
		return rat.Rat{}, err
	}
	if r.peek().kind == numberToken {
		number, err := r.number(r.take().word)
		coefficient = coefficient.Mul(number)
		if r.peek().text == "*" && r.ahead[1].kind == nameToken {
			r.take()
		}
		if err != nil || !r.atVariable() {
			return coefficient, err
		}
	}
	name := r.peek()
	if name.kind != nameToken || isInfinity(name.text) || strings.EqualFold(name.text, "nan") {
		return rat.Rat{}, r.unexpected("a finite number or a variable")
	}
	if err := r.checkName(name.word); err != nil {
		return rat.Rat{}, err
	}
	v, err := r.variable(r.take().word)
	r.terms = append(r.terms, v.Times(coefficient))
	return rat.Rat{}, err
}

// checkName looks for arithmetic that the format takes for part of a name.
func (r *lpReader) checkName(name word) error {
	if !strings.ContainsAny(name.text, "(/;") {
		return nil
	}
	if name.text[0] == '(' && !strings.Contains(name.text, ")") {
		return r.errorf(name, "the LP format has no brackets around a sum; multiply them out")
	}
	if stem := strings.TrimRight(name.text, "0123456789."); strings.HasSuffix(stem, "/") || strings.HasSuffix(stem, ";") {
		r.notef(name.line, "%.40s is read as the name of a variable, as the format has no division and no semicolons.", name.text)
	}
	return nil
}

func (r *lpReader) comparison() (model.Relation, error) {
	if r.peek().kind != comparisonToken {
		return 0, r.unexpected("+, − or a comparison such as <=")
	}
	return comparisons[r.take().text], nil
}

func (r *lpReader) limit() (limit, error) {
	sign := cmp.Or(r.signs(), 1)
	t := r.peek()
	switch {
	case isInfinity(t.text):
		return limit{word: r.take().word, infinite: sign}, nil
	case t.kind != numberToken:
		return limit{}, r.unexpected("a number, with all variables on the left,")
	}
	value, err := r.number(r.take().word)
	return limit{word: t.word, value: value.Mul(rat.Int(sign))}, err
}

// atRange reports whether a limit and a comparison come next, as in "2 <= x".
func (r *lpReader) atRange() bool {
	at := 0
	if r.peek().kind == signToken {
		at = 1
	}
	return (r.ahead[at].kind == numberToken || isInfinity(r.ahead[at].text)) && r.ahead[at+1].kind == comparisonToken
}

// side is a limit with its relation, as seen from the variables.
type side struct {
	relation model.Relation
	limit
}

func (r *lpReader) leftSide() (side, error) {
	l, err := r.limit()
	return side{-comparisons[r.take().text], l}, err
}

func (r *lpReader) rightSide() (side, error) {
	relation, err := r.comparison()
	if err != nil {
		return side{}, err
	}
	l, err := r.limit()
	return side{relation, l}, err
}

// checkRange refuses two sides that do not enclose what is between them.
func (r *lpReader) checkRange(sides []side) error {
	if len(sides) == 2 && sides[0].relation*sides[1].relation != -1 {
		return r.errorf(sides[1].word, "a range has <= twice, or >= twice; mend it")
	}
	return nil
}

func (r *lpReader) readRow() error {
	name := r.peek().word
	label := r.label()
	name.text = cmp.Or(label.text, fmt.Sprint("R", len(r.file.Lines)+1))
	if line, taken := r.rowLines[label.text]; taken && label.text != "" {
		r.notef(name.line, "line %d has a row named %.40s too; both count.", line, label.text)
	}
	r.rowLines[label.text] = name.line
	sides, constant, err := r.rowSides()
	if err != nil {
		return err
	}
	if !r.peek().first && r.ahead[1].kind != colonToken {
		return r.unexpected("a new line, after the one number on the right,")
	}
	err = r.checkRange(sides)
	for _, s := range sides {
		s.value = s.value.Sub(constant)
		err = cmp.Or(err, r.addRow(name, r.terms, s.relation, s.limit))
	}
	return err
}

// rowSides reads a row's terms, its constant, and one side or two.
func (r *lpReader) rowSides() (sides []side, constant rat.Rat, err error) {
	if r.atRange() {
		left, err := r.leftSide()
		if err != nil {
			return nil, constant, err
		}
		if r.atLastNumber() { // a row without variables, as in 0 >= -1
			right, err := r.limit()
			r.terms = r.terms[:0]
			return []side{{-left.relation, right}}, left.value, err
		}
		sides = append(sides, left)
	}
	constant, err = r.sum()
	if err != nil || len(sides) == 1 && r.peek().kind != comparisonToken {
		return sides, constant, err
	}
	right, err := r.rightSide()
	return append(sides, right), constant, err
}

func (r *lpReader) atLastNumber() bool {
	at := 0
	if r.peek().kind == signToken {
		at = 1
	}
	return r.ahead[at].kind == numberToken && r.ahead[at+1].first
}

// declared reads a variable's name outside the rows, where a new one may be a slip.
func (r *lpReader) declared() (model.Var, error) {
	if r.peek().kind != nameToken {
		return 0, r.unexpected("a variable's name")
	}
	name := r.take().word
	if _, known := r.variables[name.text]; !known {
		r.notef(name.line, "%.40s is in no row and not in the objective.", name.text)
	}
	return r.variable(name)
}

func (r *lpReader) readBound() error {
	var sides []side
	if r.atRange() {
		left, err := r.leftSide()
		if err != nil {
			return err
		}
		sides = append(sides, left)
	}
	v, err := r.declared()
	if err != nil {
		return err
	}
	switch next := r.peek(); {
	case len(sides) == 0 && strings.EqualFold(next.text, "free"):
		r.take()
		r.at(v).Lower, r.at(v).Upper = model.Bound{}, model.Bound{}
	case next.kind == comparisonToken:
		var right side
		right, err = r.rightSide()
		sides = append(sides, right)
	case len(sides) == 0:
		return r.unexpected("a comparison or the word free")
	}
	if err == nil && !r.peek().first && r.ahead[1].first {
		return r.unexpected("a new line")
	}
	err = cmp.Or(err, r.checkRange(sides))
	for _, s := range sides {
		err = cmp.Or(err, r.setBound(v, s.relation, s.limit))
	}
	return err
}

func (r *lpReader) readInteger() error {
	v, err := r.declared()
	if err != nil {
		return err
	}
	r.at(v).Integer = true
	if r.section == binarySection {
		r.binaries = append(r.binaries, v)
	}
	return nil
}
