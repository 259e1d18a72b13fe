package guess

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/dss-workbench/workbench/internal/audit/expr"
	"github.com/dss-workbench/workbench/rat"
)

// examiner decides, by the printed text and exact arithmetic, whether a formula may be shown.
type examiner struct {
	names []string
	// fitted is in the order of the search.
	fitted, tested []point
}

// examine returns the formula as a conjecture, or else why it is none.
func (e examiner) examine(ctx context.Context, f *formula) (c *Conjecture, objection string) {
	text := printer{names: e.names, points: e.fitted}
	latex := printer{latex: true, names: e.names, points: e.fitted}
	c = &Conjecture{Formula: text.formula(f), LaTeX: latex.formula(f)}
	type side struct {
		piece     *piece
		condition *condition
	}
	sides := []side{{f.first, f.condition}}
	if f.second != nil {
		sides = append(sides, side{f.second, f.condition.opposite()})
	} else if f.condition != nil {
		c.Where = text.condition(*f.condition)
		c.WhereLaTeX = latex.condition(*f.condition)
	}
	for _, side := range sides {
		fitted, tested := within(e.fitted, side.condition), within(e.tested, side.condition)
		piece := Piece{Formula: text.piece(side.piece), Fitted: count(fitted), Tested: count(tested)}
		if side.condition != nil {
			piece.Where = text.condition(*side.condition)
		}
		if len(tested) < MinTests {
			objection = fmt.Sprintf("a formula of two pieces fits the smaller instances, but the piece for %s has %d of the %d tests that it needs", piece.Where, len(tested), MinTests)
		}
		c.Pieces = append(c.Pieces, piece)
		c.Fitted += piece.Fitted
		c.Tested += piece.Tested
	}
	if failure := e.firstFailure(ctx, c.Formula, c.Where); failure != "" {
		objection = "the simplest formula for the smaller instances " + failure
	}
	if objection != "" {
		return nil, objection
	}
	return c, ""
}

func within(points []point, c *condition) []point {
	return slices.DeleteFunc(slices.Clone(points), func(p point) bool { return c != nil && !c.holds(p.at) })
}

// firstFailure says where the text, if the condition where holds, does not give the value. It is empty if it always does.
func (e examiner) firstFailure(ctx context.Context, text, where string) string {
	names := make([]expr.Name, len(e.names))
	for i, name := range e.names {
		names[i].Name = name
	}
	number, err := expr.ParseNumber(text, names)
	if err != nil {
		return "is too long for check to read"
	}
	applies, err := expr.Parse(cmp.Or(where, "0 == 0"), names)
	if err != nil {
		return "has a condition that check cannot read"
	}
	for _, p := range slices.Concat(e.fitted, e.tested) {
		lookup := func(name int, _ []rat.Rat) (rat.Rat, error) { return p.at[name], ctx.Err() }
		if holds, err := applies.Holds(ctx, lookup); err == nil && !holds {
			continue
		}
		if value, err := number.Value(ctx, lookup); err != nil || !value.Equal(p.value) {
			return "fails at " + e.describe(p)
		}
	}
	return ""
}

func (e examiner) describe(p point) string {
	words := make([]string, len(e.names))
	for i, name := range e.names {
		words[i] = name + "=" + p.at[i].String()
	}
	return strings.Join(words, " ")
}
