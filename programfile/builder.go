package programfile

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/dss-workbench/workbench/internal/base/mistake"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

const (
	maxRows      = 5_000_000
	maxVariables = 5_000_000
	maxTerms     = 30_000_000
	// maxWord is the most bytes of a name or a number.
	maxWord = 1000
	// maxDigits bounds all the numbers together, since 1e999 is short to write and long to hold.
	maxDigits = 500_000_000
	pollEvery = 1 << 12
)

// word is a piece of the text.
type word struct {
	text string
	// offset is where it starts in the file, and line counts from 1.
	offset, line int
}

// builder collects what both formats state.
type builder struct {
	name, text string
	file       File
	rows       *model.Family
	variables  map[string]model.Var
	// boundLines has the line of each variable's last bound, or 0.
	boundLines    []int
	terms, digits int
	noted         map[string]bool
}

func newBuilder(name, text string) *builder {
	b := &builder{name: name, text: text, variables: map[string]model.Var{}, noted: map[string]bool{}}
	stem, _, _ := strings.Cut(filepath.Base(name), ".")
	b.file.Program = model.New(stem)
	b.rows = b.file.Program.Family("row", "a row of the file that was read")
	return b
}

func (b *builder) errorf(at word, format string, args ...any) error {
	start := strings.LastIndexByte(b.text[:at.offset], '\n') + 1
	line, _, _ := strings.Cut(b.text[start:], "\n")
	column := utf8.RuneCountInString(b.text[start:at.offset]) + 1
	return mistake.Place{File: b.name, Line: at.line, Column: column, Text: line}.Errorf(format, args...)
}

// lastWord is the place of an error about what the file lacks.
func (b *builder) lastWord() word {
	text := strings.TrimRight(b.text, " \t\n")
	return word{offset: len(text), line: strings.Count(text, "\n") + 1}
}

// refuse names a part that has no place in a linear or integer program.
func (b *builder) refuse(at word, part string) error {
	return b.errorf(at, "%s are not supported, as only linear and integer programs are solved exactly; remove them, or restate them with linear rows and binary variables", part)
}

func (b *builder) tooMany(at word, limit int, what string) error {
	return b.errorf(at, "the program is %w: it has more than the limit of %d %s; use a smaller one", model.ErrTooLarge, limit, what)
}

// notef tells only of the first place where a kind of thing happens.
func (b *builder) notef(line int, format string, args ...any) {
	if !b.noted[format] {
		b.file.Notes = append(b.file.Notes, fmt.Sprintf("Line %d: ", line)+fmt.Sprintf(format, args...))
	}
	b.noted[format] = true
}

func (b *builder) checkLength(w word) error {
	if len(w.text) > maxWord {
		return b.errorf(w, "the word is %w: a name or number may have %d bytes; shorten it", model.ErrTooLarge, maxWord)
	}
	return nil
}

// variable adds the variable, at least 0, if it is new.
func (b *builder) variable(name word) (model.Var, error) {
	if v, known := b.variables[name.text]; known {
		return v, nil
	}
	if len(b.variables) == maxVariables {
		return 0, b.tooMany(name, maxVariables, "variables")
	}
	v := b.file.Program.NonNegative(strings.Clone(name.text))
	b.variables[name.text] = v
	b.boundLines = append(b.boundLines, 0)
	return v, b.checkLength(name)
}

func (b *builder) at(v model.Var) *model.Variable { return &b.file.Program.Variables()[v] }

func (b *builder) countTerm(at word) error {
	b.terms++
	if b.terms > maxTerms {
		return b.tooMany(at, maxTerms, "coefficients")
	}
	return nil
}

func (b *builder) number(w word) (rat.Rat, error) {
	if err := b.checkLength(w); err != nil {
		return rat.Rat{}, err
	}
	text := w.text
	b.digits += len(text)
	if at := strings.IndexAny(text, "eEdD"); at > 0 {
		text = text[:at] + "e" + text[at+1:] // Fortran writes D
		exponent, _ := strconv.Atoi(text[at+1:])
		b.digits += min(max(exponent, -exponent), maxWord)
	}
	if b.digits > maxDigits {
		return rat.Rat{}, b.tooMany(w, maxDigits, "digits")
	}
	x, err := rat.Parse(text)
	switch {
	case err != nil && strings.Contains(text, ","):
		return x, b.errorf(w, "%.40q has a comma; write a decimal point, and no thousands separator", w.text)
	case err != nil && strings.Contains(err.Error(), "not a number"):
		return x, b.errorf(w, "%.40q is not a finite number; write one like 2, 0.1 or 1e-3", w.text)
	case err != nil:
		return x, b.errorf(w, "%w", err)
	}
	return x, nil
}

// limit is a bound or a right-hand side.
type limit struct {
	word
	value rat.Rat
	// infinite is the sign of an infinity that is written as a word, or 0.
	infinite int
}

func isInfinity(text string) bool {
	return strings.EqualFold(text, "inf") || strings.EqualFold(text, "infinity")
}

// hugeLimit and more stand for infinity, as in CPLEX, Gurobi and HiGHS.
var hugeLimit = rat.Int(10_000_000_000).Mul(rat.Int(10_000_000_000))

// bound returns what "relation limit" leaves of a limit: nothing, if it is infinite and so holds anyway.
func (b *builder) bound(relation model.Relation, l limit) (model.Bound, error) {
	away := -int(relation)
	switch {
	case l.infinite != 0 && l.infinite != away:
		return model.Bound{}, b.errorf(l.word, "no number is %v this infinity; change its sign or the comparison", relation)
	case l.infinite != 0:
		return model.Bound{}, nil
	case away != 0 && l.value.Sign() == away && l.value.Abs().Cmp(hugeLimit) >= 0:
		b.notef(l.line, "a limit of 1e20 or more is read as infinite, as solvers do.")
		return model.Bound{}, nil
	}
	return model.At(l.value), nil
}

func (b *builder) setBound(v model.Var, relation model.Relation, l limit) error {
	bound, err := b.bound(relation, l)
	if relation != model.AtMost {
		b.at(v).Lower = bound
	}
	if relation != model.AtLeast {
		b.at(v).Upper = bound
	}
	b.boundLines[v] = l.line
	return err
}

func (b *builder) addRow(name word, terms model.Expr, relation model.Relation, l limit) error {
	bound, err := b.bound(relation, l)
	if err != nil || !bound.Finite {
		return err
	}
	if len(b.file.Lines) == maxRows {
		return b.tooMany(name, maxRows, "rows")
	}
	b.rows.AddNamed(strings.Clone(name.text), terms, relation, bound.Value)
	b.file.Lines = append(b.file.Lines, name.line)
	return b.checkLength(name)
}

// finish makes a row of an upper bound that is below the lower one, so that a proof can name it.
func (b *builder) finish() (*File, error) {
	p := b.file.Program
	if len(p.Variables()) == 0 {
		return nil, b.errorf(b.lastWord(), "the program has no variable; check that the file is complete")
	}
	for v, variable := range p.Variables() {
		least := variable.Lower.Value
		if variable.Integer {
			least = least.Ceil()
		}
		if variable.Lower.Finite && variable.Upper.Finite && least.Cmp(variable.Upper.Value) > 0 {
			b.notef(b.boundLines[v], "the upper bound of %.40s is below the least value that its lower bound allows, %v.", variable.Name, least)
			b.rows.AddNamed(variable.Name+"_upper", model.Sum(model.Var(v)), model.AtMost, variable.Upper.Value)
			b.file.Lines = append(b.file.Lines, b.boundLines[v])
			p.SetBounds(model.Var(v), variable.Lower, model.Bound{})
		}
	}
	b.file.Objective = strings.Clone(cmp.Or(b.file.Objective, "objective"))
	return &b.file, p.Err()
}
