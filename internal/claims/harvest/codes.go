package harvest

import (
	"context"
	"fmt"
	"strings"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/regen"
)

// codeEnd is an end of the storage–repair trade-off.
type codeEnd string

const (
	msr codeEnd = "MSR"
	mbr codeEnd = "MBR"
)

// printedCode is a code that the paper names, with its numbers as printed.
type printedCode struct {
	n, k, d           int
	end               codeEnd
	size, alpha, beta string
}

var printedCodes = []printedCode{
	{4, 3, 3, msr, "2.4", "0.8", "0.8"},
	{3, 2, 2, msr, "1", "0.5", "0.5"},
	{10, 5, 9, msr, "1", "0.2", "0.04"},
	{10, 5, 9, mbr, "1", "0.257", "0.0268"},
}

// points returns the code's point by the linear program and by formula.
func (c printedCode) points(ctx context.Context, a *audit.Auditor) (solved, formula regen.Point, err error) {
	code, err := regen.New(c.k, c.d)
	if err != nil {
		return solved, formula, err
	}
	size, err := rat.Parse(c.size)
	if err != nil {
		return solved, formula, err
	}
	formula = code.MSR()
	if c.end == mbr {
		formula = code.MBR()
	}
	solved, _, err = lp.SolveRegen(ctx, a.Solver, code, lp.RegenGoal{LeastStorage: c.end == msr})
	scaled := func(p regen.Point) regen.Point { return regen.Point{Alpha: p.Alpha.Mul(size), Beta: p.Beta.Mul(size)} }
	return scaled(solved), scaled(formula), err
}

// asPrinted rounds a value to the places of a printed one.
func asPrinted(value rat.Rat, printed string) string {
	_, decimals, _ := strings.Cut(printed, ".")
	return value.Decimal(len(decimals))
}

func judgePrintedCode(ctx context.Context, a *audit.Auditor, c printedCode) (audit.Outcome, error) {
	point, _, err := c.points(ctx, a)
	return audit.PassedIf(asPrinted(point.Alpha, c.alpha) == c.alpha && asPrinted(point.Beta, c.beta) == c.beta), err
}

func explainPrintedCode(ctx context.Context, a *audit.Auditor, c printedCode) (audit.Counterexample, error) {
	solved, formula, err := c.points(ctx, a)
	describe := func(p regen.Point) string { return fmt.Sprintf("α = %v, β = %v", p.Alpha, p.Beta) }
	name, mode := "β", "repair"
	printed, actual := c.beta, solved.Beta
	if asPrinted(actual, printed) == printed {
		name, mode = "α", "retrieval"
		printed, actual = c.alpha, solved.Alpha
	}
	example := audit.Counterexample{
		Instance:       audit.Instance{N: c.n, K: c.k, D: c.d},
		Claimed:        printed,
		Actual:         actual.String(),
		Summary:        fmt.Sprintf("misprint: %s %s is %s, not %s", c.end, name, asPrinted(actual, printed), printed),
		Confirmations:  []audit.Confirmation{a.BySolver("linear program", describe(solved)), {Method: "formula", Value: describe(formula)}},
		Transcriptions: audit.Transcribed(c.transcribe()),
		Replay: fmt.Sprintf("printf '%%s\\n' %s| workbench schedule - --layout nodes --k %d --code %s --size %s --mode %s --failed %d",
			strings.Repeat("1 ", c.n), c.k, strings.ToLower(string(c.end)), c.size, mode, c.n),
	}
	example.Stepf("The paper gives α = %s and β = %s for the %s code with k = %d, d = %d and a file of size U = %s.",
		c.alpha, c.beta, c.end, c.k, c.d, c.size)
	example.Stepf("MSR has α = U/k and β = α/(d−k+1). MBR has β = 2U/(k(2d−k+1)) and α = dβ.")
	example.Stepf("Here that gives %s, and %s rounds to %s.", describe(formula), name, asPrinted(actual, printed))
	return example, err
}
