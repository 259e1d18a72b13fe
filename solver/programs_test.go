package solver_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// shape gives upper limits on a random program. Its first variables are the integers.
type shape struct {
	variables, rows, integers int
	boxed                     bool
}

// Small coefficients with many zeros make ties and degenerate vertices common.
func randomTerms(random *rand.Rand, p *model.Program) model.Expr {
	var terms model.Expr
	for j := range p.Variables() {
		if random.IntN(3) > 0 {
			terms = terms.Plus(rat.New(random.IntN(9)-4, 1+random.IntN(8)/6*2), model.Var(j))
		}
	}
	return terms
}

func randomProgram(seed uint64, s shape) *model.Program {
	random := rand.New(rand.NewPCG(seed, 0))
	p := model.New(fmt.Sprint("seed ", seed))
	for j := range 1 + random.IntN(s.variables) {
		lower := -random.IntN(3)
		p.Add(model.Variable{
			Name:      fmt.Sprint("x_", j),
			Lower:     model.Bound{Value: rat.Int(lower), Finite: s.boxed || random.IntN(4) > 0},
			Upper:     model.Bound{Value: rat.Int(lower + random.IntN(4)), Finite: s.boxed || random.IntN(3) == 0},
			Integer:   j < s.integers,
			Magnitude: []float64{0, 0, 0.01, 30}[random.IntN(4)],
		})
	}
	for i := range random.IntN(s.rows + 1) {
		relation := []model.Relation{model.AtMost, model.AtMost, model.AtLeast, model.AtLeast, model.Equal}[random.IntN(5)]
		p.Family("row", "").Add(randomTerms(random, p), relation, rat.Int((1-random.IntN(5))*int(relation)), i)
	}
	p.SetObjective(model.Sense(random.IntN(2)), randomTerms(random, p))
	return p
}

// randomStandardForm minimises over Ax = b, x ≥ 0, in general position, as gonum's simplex needs.
func randomStandardForm(seed uint64) *model.Program {
	random := rand.New(rand.NewPCG(seed, 0))
	p := model.New(fmt.Sprint("seed ", seed))
	rows := 1 + random.IntN(5)
	for j := range rows + 1 + random.IntN(6) {
		p.NonNegative(fmt.Sprint("x_", j))
	}
	dense := func() (terms model.Expr) {
		for j := range p.Variables() {
			terms = terms.Plus(rat.New(2*random.IntN(1000)-999, 100), model.Var(j))
		}
		return terms
	}
	for i := range rows {
		p.Family("row", "").Add(dense(), model.Equal, rat.New(2*random.IntN(1000)-999, 100), i)
	}
	p.SetObjective(model.Minimize, dense())
	return p
}

// marketSplit is Cornuéjols and Dawande's family, which branch and bound cannot finish.
func marketSplit(rows int) *model.Program {
	random := rand.New(rand.NewPCG(1, 1))
	p := model.New("market split")
	for j := range 10 * (rows - 1) {
		p.Binary(fmt.Sprint("x_", j))
	}
	for i := range rows {
		var terms model.Expr
		total := 0
		for j := range p.Variables() {
			share := random.IntN(100)
			terms, total = terms.Plus(rat.Int(share), model.Var(j)), total+share
		}
		p.Family("half", "").Add(terms, model.Equal, rat.Int(total/2), i)
	}
	return p
}

func number(text string) rat.Rat {
	x, err := rat.Parse(text)
	if err != nil {
		panic(err)
	}
	return x
}

// parseProgram reads "max 1 2; 3 4 <= 5; bounds 0 1; integer". Variables are non-negative by default.
func parseProgram(name, text string) *model.Program {
	terms := func(words []string) (e model.Expr) {
		for j, word := range words {
			e = e.Plus(number(word), model.Var(j))
		}
		return e
	}
	p := model.New(name)
	parts := strings.Split(text, "; ")
	objective := strings.Fields(parts[0])
	for j := range objective[1:] {
		p.Add(model.Variable{Name: fmt.Sprint("x_", j), Lower: model.At(rat.Rat{}), Integer: slices.Contains(parts, "integer")})
	}
	p.SetObjective(map[string]model.Sense{"min": model.Minimize, "max": model.Maximize}[objective[0]], terms(objective[1:]))
	for i, part := range parts[1:] {
		switch words := strings.Fields(part); words[0] {
		case "integer":
		case "bounds":
			p.SetBounds(0, model.At(number(words[1])), model.At(number(words[2])))
		default:
			last := len(words) - 1
			relation := map[string]model.Relation{"<=": model.AtMost, "=": model.Equal, ">=": model.AtLeast}[words[last-1]]
			p.Family("row", "").Add(terms(words[:last-1]), relation, number(words[last]), i)
		}
	}
	return p
}
