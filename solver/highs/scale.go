package highs

import (
	"context"
	"fmt"
	"math"

	"github.com/dss-workbench/workbench/model"
)

// HiGHS changes or refuses numbers outside these, at best with a warning.
const (
	smallestCoefficient = 1e-9 // this and less is dropped
	largestCoefficient  = 1e15 // this and more is an error
	largestBound        = 1e20 // this and more is infinite
)

// An integer program's rows keep their own scale inside this range, since
// shrinking a row of integers would bring a violation of 1 within tolerance.
const (
	leastUnscaled    = 1e-3
	greatestUnscaled = 1e9
)

// pollRows is how many rows are converted between looks at the context.
const pollRows = 1 << 12

// columns and rows hold a program as HiGHS reads it: minimised, and scaled by powers of two.
type columns struct {
	cost, lower, upper []float64
	integrality        []int32 // nil for a linear program
	scale              []float64
}

type rows struct {
	lower, upper, scale []float64
	start, index        []int32
	value               []float64
	byColumn            bool // start, index and value describe columns instead
}

func outOfRange(what string) error {
	return fmt.Errorf("%s is outside the range of numbers that HiGHS reads", what)
}

func powerOfTwoNear(x float64) float64 {
	_, exponent := math.Frexp(x)
	return math.Ldexp(1, exponent-1)
}

// scaleColumns takes the given magnitudes, as far as they go, for the variables' own.
func scaleColumns(p *model.Program, magnitudes []float64) (columns, error) {
	n := len(p.Variables())
	c := columns{cost: make([]float64, n), lower: make([]float64, n), upper: make([]float64, n), scale: make([]float64, n)}
	if p.HasIntegers() {
		c.integrality = make([]int32, n)
	}
	for j, v := range p.Variables() {
		c.scale[j] = 1
		if j < len(magnitudes) {
			v.Magnitude = magnitudes[j]
		}
		if v.Integer {
			c.integrality[j] = 1
			v.Lower.Value, v.Upper.Value = v.Lower.Value.Ceil(), v.Upper.Value.Floor()
		} else if v.Magnitude > 0 && !math.IsInf(v.Magnitude, 1) {
			c.scale[j] = powerOfTwoNear(v.Magnitude)
		}
		var ok bool
		c.lower[j], c.upper[j], ok = scaleRange(v.Lower, v.Upper, 1/c.scale[j])
		if !ok {
			return c, outOfRange("a bound of " + v.Name)
		}
	}
	sense, objective := p.Objective()
	largest := 0.0
	for _, term := range objective {
		c.cost[term.Var] = term.Coef.Float64() * c.scale[term.Var]
		largest = max(largest, math.Abs(c.cost[term.Var]))
	}
	if math.IsInf(largest, 1) {
		return c, outOfRange("the objective")
	}
	factor := c.normalising(largest)
	if sense == model.Maximize {
		factor = -factor
	}
	for j := range c.cost {
		c.cost[j] *= factor
	}
	return c, nil
}

// normalising returns the factor for a row or objective with this largest coefficient.
func (c columns) normalising(largest float64) float64 {
	if largest == 0 || c.integrality != nil && leastUnscaled <= largest && largest <= greatestUnscaled {
		return 1
	}
	return powerOfTwoNear(min(1/largest, math.MaxFloat64))
}

func scaleRange(lower, upper model.Bound, factor float64) (low, high float64, ok bool) {
	low, high, ok = math.Inf(-1), math.Inf(1), true
	if lower.Finite {
		low = lower.Value.Float64() * factor
		ok = math.Abs(low) < largestBound
	}
	if upper.Finite {
		high = upper.Value.Float64() * factor
		ok = ok && math.Abs(high) < largestBound
	}
	return low, high, ok
}

func rowRange(p *model.Program, r model.Row, factor float64) (lower, upper float64, err error) {
	relation, rhs := p.RHS(r)
	lower, upper, ok := scaleRange(
		model.Bound{Value: rhs, Finite: relation != model.AtMost},
		model.Bound{Value: rhs, Finite: relation != model.AtLeast}, factor)
	if !ok {
		return 0, 0, outOfRange("the right-hand side of " + p.RowName(r))
	}
	return lower, upper, nil
}

// scaleRows converts the rows from first on, which have the given number of terms.
func scaleRows(ctx context.Context, p *model.Program, c columns, first model.Row, terms int) (rows, error) {
	count := p.NumRows() - int(first)
	out := rows{
		lower: make([]float64, count), upper: make([]float64, count), scale: make([]float64, count),
		start: make([]int32, count+1), index: make([]int32, 0, terms), value: make([]float64, 0, terms),
	}
	var row model.Expr
	for i := range count {
		if i%pollRows == 0 && ctx.Err() != nil {
			return out, ctx.Err()
		}
		r := first + model.Row(i)
		row = p.AppendTerms(row[:0], r)
		smallest, largest := math.Inf(1), 0.0
		for _, term := range row {
			value := term.Coef.Float64() * c.scale[term.Var]
			out.index = append(out.index, int32(term.Var))
			out.value = append(out.value, value)
			smallest = min(smallest, math.Abs(value))
			largest = max(largest, math.Abs(value))
		}
		factor := c.normalising(largest)
		if smallest*factor <= smallestCoefficient {
			factor = powerOfTwoNear(4 * smallestCoefficient / smallest)
		}
		fits := smallest*factor > smallestCoefficient && largest*factor < largestCoefficient
		if !fits {
			return out, outOfRange("a coefficient of " + p.RowName(r))
		}
		for at := int(out.start[i]); at < len(out.value); at++ {
			out.value[at] *= factor
		}
		out.start[i+1] = int32(len(out.value))
		out.scale[i] = factor
		var err error
		out.lower[i], out.upper[i], err = rowRange(p, r, factor)
		if err != nil {
			return out, err
		}
	}
	return out, nil
}
