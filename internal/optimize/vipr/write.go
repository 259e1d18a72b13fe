// Package vipr writes and checks certificates in the VIPR format of Cheung, Gleixner and Steffy,
// "Verifying Integer Programming Results".
//
// The checker works from the text alone: it shares no code with the writer, and computes in
// math/big rather than in the rat package that the engines use.
package vipr

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"github.com/dss-workbench/workbench/internal/base/escape"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// Write writes the proof that s is optimal for p, or that p is infeasible, from s.Values and s.Duals.
// Each comment becomes a line at the top. It fails before writing if the multipliers prove less than s claims.
func Write(w io.Writer, p *model.Program, s *model.Solution, comments ...string) error {
	if err := p.Err(); err != nil {
		return err
	}
	if s.Status != model.Optimal && s.Status != model.Infeasible {
		return fmt.Errorf("a certificate proves an optimum or infeasibility, but the program is %s", s.Status)
	}
	out := &writer{Writer: bufio.NewWriter(w), program: p}
	out.numberBounds()
	weights, err := out.proof(s)
	if err != nil {
		return err
	}
	for _, comment := range comments {
		fmt.Fprintln(out, "%", escape.Terminal(comment))
	}
	// Only what version 1.0 has is used, and checkers of 1.1 accept it.
	fmt.Fprintln(out, "VER 1.0")
	out.problem()
	if s.Status == model.Infeasible {
		fmt.Fprint(out, "RTP infeas\nSOL 0\nDER 1\ncontradiction G 1 0")
	} else {
		out.optimum(s)
	}
	fmt.Fprintf(out, " { lin %d", len(weights))
	for _, weight := range weights {
		fmt.Fprintf(out, "  %d %s", weight.constraint, weight.value)
	}
	fmt.Fprintln(out, " } -1")
	return out.Flush()
}

type writer struct {
	*bufio.Writer
	program *model.Program
	// VIPR lists bounds as the first constraints. These are their indices by variable, or −1.
	lowerAt, upperAt []int
	bounds           int
}

type weight struct {
	constraint int
	value      rat.Rat
}

func (w *writer) numberBounds() {
	next := func(bound model.Bound) int {
		if !bound.Finite {
			return -1
		}
		w.bounds++
		return w.bounds - 1
	}
	for _, variable := range w.program.Variables() {
		w.lowerAt = append(w.lowerAt, next(variable.Lower))
		w.upperAt = append(w.upperAt, next(variable.Upper))
	}
}

var errNoProof = errors.New("the solution carries no linear proof of its answer, so there is no certificate to write")

// proof returns the weights with which bounds and rows add up to the objective's bound, or to 0 ≥ 1.
func (w *writer) proof(s *model.Solution) ([]weight, error) {
	p := w.program
	sense, objective := p.Objective()
	// The bounds make up what the rows leave of the target.
	remainder := p.ReducedCosts(s.Duals)
	direction := 1
	if s.Status == model.Infeasible {
		for v, variable := range p.Variables() {
			if gap := variable.Lower.Value.Sub(variable.Upper.Value); variable.Lower.Finite && variable.Upper.Finite && gap.Sign() > 0 {
				return []weight{{w.lowerAt[v], rat.Int(1).Quo(gap)}, {w.upperAt[v], rat.Int(-1).Quo(gap)}}, nil
			}
		}
		for _, term := range objective {
			remainder[term.Var] = remainder[term.Var].Sub(term.Coef)
		}
	} else if sense == model.Maximize {
		direction = -1
	}
	var weights []weight
	var total rat.Rat
	for v, value := range remainder {
		if value.IsZero() {
			continue
		}
		at, bound := w.lowerAt[v], p.Variables()[v].Lower
		if value.Sign() != direction {
			at, bound = w.upperAt[v], p.Variables()[v].Upper
		}
		if !bound.Finite {
			return nil, errNoProof
		}
		weights = append(weights, weight{at, value})
		total = total.Add(value.Mul(bound.Value))
	}
	for _, dual := range s.Duals {
		relation, rhs := p.RHS(dual.Row)
		if int(relation)*dual.Value.Sign() == -direction {
			return nil, errNoProof
		}
		weights = append(weights, weight{w.bounds + int(dual.Row), dual.Value})
		total = total.Add(dual.Value.Mul(rhs))
	}
	switch {
	case s.Status == model.Optimal && total.Equal(s.Objective) && len(s.Values) == len(remainder):
	case s.Status == model.Infeasible && total.Sign() > 0:
		for i := range weights {
			weights[i].value = weights[i].value.Quo(total)
		}
	default:
		return nil, errNoProof
	}
	return weights, nil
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

// optimum writes the claim, the point that attains it, and the start of the derivation that nothing beats it.
func (w *writer) optimum(s *model.Solution) {
	var point model.Expr
	for v, value := range s.Values {
		if !value.IsZero() {
			point = point.Plus(value, model.Var(v))
		}
	}
	fmt.Fprintf(w, "RTP range %s %s\nSOL 1\noptimum ", s.Objective, s.Objective)
	w.vector(point)
	relation := "G"
	if sense, _ := w.program.Objective(); sense == model.Maximize {
		relation = "L"
	}
	fmt.Fprintf(w, "DER 1\nobjective_bound %s %s OBJ", relation, s.Objective)
}

func (w *writer) vector(terms model.Expr) {
	line := strconv.AppendInt(w.AvailableBuffer(), int64(len(terms)), 10)
	for _, term := range terms {
		line = strconv.AppendInt(append(line, "  "...), int64(term.Var), 10)
		line = append(append(line, ' '), term.Coef.String()...)
	}
	_, _ = w.Write(append(line, '\n')) // Flush reports the error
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
