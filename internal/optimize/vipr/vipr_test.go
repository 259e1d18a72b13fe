package vipr

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/solver/exact"
)

func fixture(t testing.TB, name string) string {
	t.Helper()
	text, err := os.ReadFile("testdata/" + name + ".vipr")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func check(text string) (Claim, error) { return Check(context.Background(), []byte(text)) }

// These files stand for certificates that users have kept. Never rewrite them.
func TestStoredCertificates(t *testing.T) {
	for name, want := range map[string]string{"optimum": "5/3 5/3", "infeasible": "infeasible", "branching": "2/1 2/1"} {
		claim, err := check(fixture(t, name))
		got := "infeasible"
		if !claim.Infeasible {
			got = fmt.Sprint(claim.Lower, claim.Upper)
		}
		if err != nil || got != want {
			t.Errorf("%s: %s, %v", name, got, err)
		}
	}
}

func randomProgram(random *rand.Rand) *model.Program {
	fraction := func() rat.Rat { return rat.New(random.IntN(13)-6, 1+random.IntN(3)) }
	bound := func(shift int) model.Bound {
		return model.Bound{Value: fraction().Add(rat.Int(shift)), Finite: random.IntN(4) > 0}
	}
	p := model.New("random")
	count := random.IntN(5)
	sum := func() (terms model.Expr) {
		for v := range model.Var(count) {
			terms = terms.Plus(fraction(), v)
		}
		return terms
	}
	for range count {
		p.Add(model.Variable{Name: "x y", Lower: bound(-3), Upper: bound(3)})
	}
	for row := range random.IntN(5) {
		p.Family("%row", "").Add(sum(), model.Relation(random.IntN(3)-1), fraction(), row)
	}
	p.SetObjective(model.Sense(random.IntN(2)), sum())
	return p
}

func TestWrittenProofsAreAccepted(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, solver model.Solver) {
		random := rand.New(rand.NewPCG(1, 2))
		seen := map[model.Status]int{}
		for range 400 {
			p := randomProgram(random)
			solution, err := solver.Solve(t.Context(), p)
			if err != nil {
				t.Fatal(err)
			}
			seen[solution.Status]++
			var text bytes.Buffer
			if err := Write(&text, p, solution, "two\nlines"); err != nil {
				t.Fatal(solution.Status, err)
			}
			claim, err := check(text.String())
			if err != nil || claim.Infeasible != (solution.Status == model.Infeasible) ||
				solution.Status == model.Optimal && (claim.Lower.Cmp(solution.Objective.Big()) != 0 || claim.Upper.Cmp(claim.Lower) != 0) {
				t.Fatalf("%+v, %v:\n%s", claim, err, &text)
			}
			solution.Objective = solution.Objective.Add(rat.Int(1))
			if text.Reset(); solution.Status == model.Optimal && (Write(&text, p, solution) == nil || text.Len() > 0) {
				t.Fatalf("a wrong optimum was written:\n%s", &text)
			}
		}
		if seen[model.Optimal] < 100 || seen[model.Infeasible] < 50 {
			t.Errorf("the programs are too much alike: %v", seen)
		}
	})
}

// stated reads the program of a certificate that Check accepts, by code of its own.
func stated(text string) *model.Program {
	var words []string
	for line := range strings.Lines(text) {
		if !strings.HasPrefix(line, "%") {
			words = append(words, strings.Fields(line)...)
		}
	}
	next := func() (word string) { word, words = words[0], words[1:]; return word }
	number := func() rat.Rat { value, _ := rat.Parse(next()); return value }
	integer := func() int { n, _ := number().Int64(); return int(n) }
	vector := func() (terms model.Expr) {
		for range integer() {
			v := model.Var(integer())
			terms = terms.Plus(number(), v)
		}
		return terms
	}
	words = words[3:]
	variables := make([]model.Variable, integer())
	words = words[len(variables)+1:]
	for range integer() {
		variables[integer()].Integer = true
	}
	p := model.New("stated")
	for _, v := range variables {
		p.Add(v)
	}
	next()
	sense := map[string]model.Sense{"max": model.Maximize}[next()]
	p.SetObjective(sense, vector())
	next()
	rows, _ := integer(), next()
	for range rows {
		family, relation, rhs := p.Family(next(), ""), model.Relation(strings.Index("LEG", next())-1), number()
		family.Add(vector(), relation, rhs)
	}
	return p
}

// Every number is altered in turn. An altered file may pass only if its claim is true of the program
// that it then states, as a solver confirms, and only if the number is of a kind that a proof can spare.
func TestAlteredNumbers(t *testing.T) {
	for _, name := range []string{"optimum", "infeasible", "branching"} {
		lines := strings.Split(fixture(t, name), "\n")
		outcomes := map[string]int{}
		section := ""
		for i, line := range lines {
			words := strings.Fields(line)
			if len(words) == 0 || words[0] == "%" {
				continue
			}
			if slices.Contains(strings.Fields("VER VAR INT OBJ CON RTP SOL DER"), words[0]) {
				section = words[0]
			}
			for j, word := range words {
				for _, replacement := range alterations(word) {
					altered := slices.Clone(lines)
					altered[i] = strings.Join(slices.Concat(words[:j], []string{replacement}, words[j+1:]), " ")
					text := strings.Join(altered, "\n")
					claim, err := check(text)
					if err != nil {
						outcomes["rejected"]++
						continue
					}
					confirm(t, text, claim)
					reason := whySpare(name, section, words, j)
					if outcomes[reason]++; reason == "" {
						t.Errorf("%s: accepted %q in place of %q", name, altered[i], line)
					}
				}
			}
		}
		if t.Log(name, outcomes); outcomes["rejected"] < 300 {
			t.Errorf("%s: too few alterations: %v", name, outcomes)
		}
	}
}

func alterations(word string) (texts []string) {
	value, err := rat.Parse(word)
	if err != nil {
		return nil
	}
	tiny := rat.FromBig(new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), 200)))
	for _, other := range []rat.Rat{value.Add(rat.Int(1)), value.Sub(rat.Int(1)), value.Neg(), value.Add(tiny), value.Sub(tiny), {}} {
		if !other.Equal(value) {
			texts = append(texts, other.String())
		}
	}
	return texts
}

func whySpare(name, section string, words []string, at int) string {
	switch {
	case words[0] == "CON" && at == 2:
		return "the count of bounds, a hint"
	case section == "DER" && slices.Contains(words[:at], "}"):
		return "the last use, a hint"
	case section == "CON" && words[0] != "CON":
		return "a constraint that is slack or unused, so another program with the same answer"
	case section == "RTP":
		return "a wider range, which is no longer reported as an optimum"
	case section == "OBJ" && name == "infeasible":
		return "the objective of an infeasible program"
	case section == "OBJ":
		return "the cost of a variable that is 0 and has room in the proof"
	case section == "SOL":
		return "another optimal point"
	case section == "DER" && (at == 2 || name == "branching"):
		return "another valid step"
	}
	return ""
}

func confirm(t *testing.T, text string, claim Claim) {
	t.Helper()
	truth, err := exact.New().Solve(t.Context(), stated(text))
	if err != nil {
		t.Fatal(err)
	}
	optimum := truth.Objective.Big()
	if claim.Infeasible != (truth.Status == model.Infeasible) ||
		!claim.Infeasible && (truth.Status != model.Optimal || claim.Lower.Cmp(optimum) > 0 || claim.Upper.Cmp(optimum) < 0) {
		t.Errorf("accepted a false claim; the program is %s at %s:\n%s", truth.Status, truth.Objective, text)
	}
}

func TestFaults(t *testing.T) {
	const invalid, unreadable = true, false
	for _, c := range []struct {
		edits   []string // pairs of old and new text
		invalid bool
		want    string
	}{
		{[]string{"INT 2\n0 1", "INT 1\n1", "better G 3", "better G 2"}, invalid, "do not yield"},
		{[]string{"INT 2\n0 1", "INT 1\n1"}, invalid, `does not yield "better"`},
		{[]string{"better G 3", "better G 4"}, invalid, `does not yield "better"`},
		{[]string{"better G 3", "better L 3"}, invalid, `does not yield "better"`},
		{[]string{"RTP range 2 2", "RTP range -inf 1", "bound L 2", "bound L 1"}, invalid, "beats the claimed bound"},
		{[]string{"RTP range 2 2", "RTP infeas", "bound L 2 OBJ", "bound G 1 0"}, invalid, "has a feasible solution"},
		{[]string{"RTP range 2 2", "RTP range 3 3"}, invalid, "does not attain"},
		{[]string{"SOL 2\norigin 0\nbest 2  0 1  1 1", "SOL 0"}, invalid, "no solution attains"},
		{[]string{"range 2 2\nSOL 2\norigin 0\nbest 2  0 1  1 1", "range -inf 2\nSOL 0"}, invalid, "the file has none"},
		{[]string{"origin 0", "origin 1 0 1/2"}, invalid, "integer variable"},
		{[]string{"origin 0", "origin 1 0 2"}, invalid, `violates constraint "second"`},
		{[]string{"origin 0", "origin 2 0 1 0 0"}, invalid, "listed twice"},
		{[]string{"right G 2", "right G 3"}, invalid, "do not split"},
		{[]string{"left L 1 ", "left L 0.9 ", "right G 2", "right G 1.9"}, invalid, "do not split"},
		{[]string{"uns 7 5  9 6", "uns 7 6  9 5"}, invalid, "still rests on the assumption"},
		{[]string{"lin 1  10 1", "lin 1  11 1"}, invalid, "no earlier constraint"},
		{[]string{"9 6 } 11", "9 6 } 10"}, invalid, "last use"},
		{[]string{"{ rnd", "{ lin"}, invalid, "they give <= 7/4"},
		{[]string{"rnd 2  3 0.25  1 -1/2", "rnd 1 3 1/4"}, invalid, "fractional coefficient"},
		{[]string{"2  0 4  1 2", "3  0 4  1 2  2 4"}, invalid, "continuous variable"},
		{[]string{"0 2 }", "0 -2 }"}, invalid, "opposite sign"},
		{[]string{"bound L 2 OBJ", "bound L 3 OBJ"}, invalid, "does not bound"},
		{[]string{"VER 1.1", "VER 2.0"}, unreadable, "version"},
		{[]string{"VER 1.1", "NAME x"}, unreadable, "not a VIPR certificate"},
		{[]string{"VAR 3", "VAR 9000000000"}, unreadable, "too short"},
		{[]string{"7.0", "7e999999999"}, unreadable, "line 14: expected a number"},
		{[]string{"7.0", "7/0"}, unreadable, "expected a number"},
		{[]string{"7.0", ".-7"}, unreadable, "expected a number"},
		{[]string{"7.0", strings.Repeat("7", maxNumberLength+1)}, unreadable, "limit"},
		{[]string{"lin 1  10 1", "lin incomplete 10"}, unreadable, "viprcomp"},
		{[]string{"DER 8", "DER 7"}, unreadable, "follows the last derivation"},
		{[]string{" 1 } -1 global\n", ""}, unreadable, "cut short"},
	} {
		_, err := check(strings.NewReplacer(c.edits...).Replace(fixture(t, "branching")))
		if err == nil || errors.As(err, new(*InvalidError)) != c.invalid || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.60q: got %v, want %q", c.edits, err, c.want)
		}
	}
}

func TestLeadingZerosAreNotOctal(t *testing.T) {
	if got := parseValue([]byte("010/020")); got.Cmp(big.NewRat(10, 20)) != 0 || parseValue([]byte("010/3")).Cmp(big.NewRat(10, 3)) != 0 {
		t.Error(got)
	}
}

func FuzzCheck(f *testing.F) {
	for _, name := range []string{"optimum", "infeasible", "branching"} {
		f.Add(fixture(f, name))
	}
	f.Fuzz(func(t *testing.T, text string) {
		if claim, err := check(text); err == nil && claim.Lower != nil && claim.Upper != nil && claim.Lower.Cmp(claim.Upper) > 0 {
			t.Errorf("accepted the empty range of %+v", claim)
		}
	})
}
