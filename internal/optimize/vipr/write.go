// Package vipr writes and checks certificates in the VIPR format of Cheung, Gleixner and Steffy,
// "Verifying Integer Programming Results".
//
// The checker works from the text alone: it shares no code with the writer, and computes in
// math/big rather than in the rat package that the engines use.
package vipr

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/dss-workbench/workbench/internal/base/escape"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// Write writes the proof of s about p: of infeasibility, of an optimum, or else of a range, from its point
// to its Bound. For an unbounded program, see RayScope. The proof is s.Lemmas, or for a linear program s.Duals. Each comment becomes a line at the top.
// It fails if that proves less than s claims, and for a linear program before writing.
func Write(w io.Writer, p *model.Program, s *model.Solution, comments ...string) error {
	if err := p.Err(); err != nil {
		return err
	}
	if s.Status == model.Unbounded {
		if err := model.Check(p, s); err != nil {
			return fmt.Errorf("%w: %w", errNoProof, err)
		}
		p, s = withRay(p, s)
	}
	out := &writer{Writer: bufio.NewWriter(w), program: p}
	out.numberBounds()
	name, conclusion := "contradiction", newGoal(nil, rat.Int(1))
	if sense, objective := p.Objective(); s.Status != model.Infeasible {
		sign := rat.Int(map[model.Sense]int{model.Minimize: 1, model.Maximize: -1}[sense])
		name, conclusion = "objective_bound", goal{objective.Times(sign), sign, "OBJ"}
	}
	bound, sum := s.Bound, ""
	if s.Lemmas == nil && s.Status != model.Feasible {
		var err error
		if sum, err = out.linearProof(s, conclusion); err != nil {
			return err
		}
		bound = model.At(s.Objective)
	}
	for _, comment := range comments {
		fmt.Fprintln(out, "%", escape.Terminal(comment))
	}
	// Only what version 1.0 has is used, and checkers of 1.1 accept it.
	fmt.Fprintln(out, "VER 1.0")
	out.problem()
	out.claim(s, bound)
	if sum != "" {
		fmt.Fprintln(out, "DER 1")
		out.derive(name, conclusion.state(finding{least: s.Objective.Mul(conclusion.sign), absurd: s.Status == model.Infeasible}), sum)
		return out.Flush()
	}
	fmt.Fprintln(out, "DER", derivations(s.Lemmas))
	for i, lemma := range s.Lemmas {
		lemmaName, g := name, conclusion
		if i < len(s.Lemmas)-1 {
			lemmaName, g = fmt.Sprint("lemma_", i+1), newGoal(lemma.Terms, rat.Int(1))
		}
		if err := out.lemma(lemmaName, lemma, g); err != nil {
			return err
		}
	}
	return out.Flush()
}

type writer struct {
	*bufio.Writer
	program *model.Program
	// VIPR lists that many bounds as the first constraints, and next is the index of the next derivation.
	bounds, next int
	// limits has the tightest lower and upper bound written for each variable.
	limits [][2]limit
	// derived has the lemmas, and the assumptions of the present case.
	derived []inequality
	terms   model.Expr
}

func (w *writer) numberBounds() {
	w.limits = make([][2]limit, len(w.program.Variables()))
	for v, variable := range w.program.Variables() {
		for side, bound := range []model.Bound{variable.Lower, variable.Upper} {
			if bound.Finite {
				w.limits[v][side] = limit{w.bounds, rat.Int(1), bound.Value}
				w.bounds++
			}
		}
	}
	w.next = max(w.bounds+w.program.NumRows(), 1)
}

// linearProof returns the reason that adds up bounds and rows to the optimum, or to 0 ≥ 1.
func (w *writer) linearProof(s *model.Solution, g goal) (string, error) {
	leaf := &model.Case{Empty: s.Status == model.Infeasible, Duals: slices.Clone(s.Duals)}
	for i, dual := range leaf.Duals {
		leaf.Duals[i].Value = dual.Value.Mul(g.sign)
	}
	weights, found, err := w.combine(leaf, g)
	switch {
	case err != nil:
		return "", err
	case found.absurd && found.least.Sign() > 0:
		return linear(weights, rat.Int(1).Quo(found.least)), nil
	case found.absurd, s.Status == model.Optimal && found.least.Mul(g.sign).Equal(s.Objective) && len(s.Values) == len(w.limits):
		return linear(weights, g.sign), nil
	}
	return "", errNoProof
}

func (w *writer) problem() {
	p := w.program
	var integers []string
	fmt.Fprintln(w, "VAR", len(p.Variables()))
	for v, variable := range p.Variables() {
		fmt.Fprintln(w, oneWord(variable.Name))
		if variable.Integer {
			integers = append(integers, fmt.Sprint(" ", v))
		}
	}
	fmt.Fprintf(w, "INT %d%s\n", len(integers), strings.Join(integers, ""))
	sense, objective := p.Objective()
	fmt.Fprintln(w, "OBJ", map[model.Sense]string{model.Minimize: "min", model.Maximize: "max"}[sense])
	w.vector(objective)

	// viprchk fails on a CON section with no constraint.
	padded := w.bounds+p.NumRows() == 0
	fmt.Fprintln(w, "CON", max(w.bounds+p.NumRows(), 1), w.bounds)
	if padded {
		fmt.Fprintln(w, "trivial G 0 0")
	}
	for v, variable := range p.Variables() {
		if variable.Lower.Finite {
			fmt.Fprintf(w, "lower_%s G %s  1  %d 1\n", oneWord(variable.Name), variable.Lower.Value, v)
		}
		if variable.Upper.Finite {
			fmt.Fprintf(w, "upper_%s L %s  1  %d 1\n", oneWord(variable.Name), variable.Upper.Value, v)
		}
	}
	var terms model.Expr
	for row := range model.Row(p.NumRows()) {
		relation, rhs := p.RHS(row)
		fmt.Fprintf(w, "%s %c %s  ", oneWord(p.RowName(row)), "LEG"[relation+1], rhs)
		terms = p.AppendTerms(terms[:0], row)
		w.vector(terms)
	}
}

// claim writes what is proved, and the point that attains one end of it.
func (w *writer) claim(s *model.Solution, bound model.Bound) {
	if s.Status == model.Infeasible {
		fmt.Fprint(w, "RTP infeas\nSOL 0\n")
		return
	}
	lower, upper := bound, model.Bound{Value: s.Objective, Finite: s.Status != model.Unknown}
	if sense, _ := w.program.Objective(); sense == model.Maximize {
		lower, upper = upper, lower
	}
	end := func(bound model.Bound, infinite string) string {
		if !bound.Finite {
			return infinite
		}
		return bound.Value.String()
	}
	fmt.Fprintln(w, "RTP range", end(lower, "-inf"), end(upper, "inf"))
	if s.Status == model.Unknown {
		fmt.Fprintln(w, "SOL 0")
		return
	}
	var point model.Expr
	for v, value := range s.Values {
		if !value.IsZero() {
			point = point.Plus(value, model.Var(v))
		}
	}
	name := "point"
	if bound.Finite && bound.Value.Equal(s.Objective) {
		name = "optimum"
	}
	fmt.Fprintf(w, "SOL 1\n%s ", name)
	w.vector(point)
}

func (w *writer) vector(terms model.Expr) {
	_, _ = w.Write(append(appendVector(w.AvailableBuffer(), terms), '\n')) // Flush reports the error
}

func appendVector(line []byte, terms model.Expr) []byte {
	line = strconv.AppendInt(line, int64(len(terms)), 10)
	for _, term := range terms {
		line = strconv.AppendInt(append(line, "  "...), int64(term.Var), 10)
		line = append(append(line, ' '), term.Coef.String()...)
	}
	return line
}

func oneWord(name string) string {
	if name == "" {
		return "_"
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || !unicode.IsPrint(r) || strings.ContainsRune("{}%", r) {
			return '_'
		}
		return r
	}, name)
}
