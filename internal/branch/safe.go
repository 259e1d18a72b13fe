package branch

import (
	"math"
	"math/big"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

const (
	// roundoff is twice the relative error of one operation.
	roundoff = 0x1p-52
	// Numbers within this factor of 1 leave no product to overflow or underflow.
	ordinary = 0x1p200
	// dualBits is the precision that multipliers keep, which leaves them short in a certificate.
	dualBits = 42
	// shrink scales duals down, which leaves a variable that has a cost a reduced cost of the same sign.
	shrink = 1 - 0x1p-30
)

// row is a Row with its number in the proof and its largest coefficient.
type row struct {
	Row
	id   model.Row
	norm float64
}

func newRow(id model.Row, terms model.Expr, relation model.Relation, rhs rat.Rat) *row {
	r := &row{id: id, Row: Row{make([]int32, len(terms)), make([]float64, len(terms)), math.Inf(-1), math.Inf(1)}}
	for i, term := range terms {
		r.Index[i], r.Value[i] = int32(term.Var), approximate(term.Coef)
		r.norm = max(r.norm, math.Abs(r.Value[i]))
	}
	if relation != model.AtMost {
		r.Lower = approximate(rhs)
	}
	if relation != model.AtLeast {
		r.Upper = approximate(rhs)
	}
	if len(terms) == 0 {
		r.norm = 1
	}
	return r
}

// approximate returns NaN for a number that is not ordinary, so no bound comes of it.
func approximate(x rat.Rat) float64 {
	f := x.Float64()
	if size := math.Abs(f); !x.IsZero() && (size > ordinary || size < 1/ordinary) {
		return math.NaN()
	}
	return f
}

// side returns the right-hand side that a weight of this sign uses. It is infinite if the sign is wrong.
func (r *row) side(weight float64) float64 {
	if weight > 0 {
		return r.Lower
	}
	return r.Upper
}

// weight is a row's multiplier. It stands for the very number that the float is.
type weight struct {
	row   *row
	value float64
}

// weigh returns factor times the duals, shortened, without those of the wrong sign.
func weigh(rows []*row, duals []float64, factor float64) []weight {
	largest, count := 0.0, 0
	for i, y := range duals {
		if y != 0 {
			largest = max(largest, math.Abs(y)*rows[i].norm)
			count++
		}
	}
	weights := make([]weight, 0, count)
	for i, y := range duals {
		if y == 0 || math.IsInf(rows[i].side(y*factor), 0) {
			continue
		}
		grid := powerOfTwo(largest/rows[i].norm) / (1 << dualBits)
		y = math.Round(y*factor/grid) * grid
		if size := math.Abs(y); size > 1/ordinary && size < ordinary {
			weights = append(weights, weight{rows[i], y})
		}
	}
	return weights
}

// powerOfTwo returns the least one above x.
func powerOfTwo(x float64) float64 {
	_, exponent := math.Frexp(x)
	return math.Ldexp(1, exponent)
}

// safeBound returns a number that is at most the bound that the weights prove on goal·x within the box,
// or −∞. It allows for every rounding error, after Neumaier and Shcherbina, "Safe bounds in linear and
// mixed-integer linear programming". A nil goal is 0.
func (s *Search) safeBound(goal []float64, weights []weight) float64 {
	rest, size := s.rest, s.size
	clear(rest)
	clear(size)
	for j, c := range goal {
		rest[j], size[j] = c, math.Abs(c)
	}
	var bound, total float64
	for _, w := range weights {
		part := w.value * w.row.side(w.value)
		bound += part
		total += math.Abs(part)
		for at, j := range w.row.Index {
			part := w.value * w.row.Value[at]
			rest[j] -= part
			size[j] += math.Abs(part)
		}
	}
	// Converting a rational takes up to three roundings, which the 8 covers.
	relative := float64(len(weights)+8) * roundoff
	for j, r := range rest {
		if size[j] == 0 {
			continue
		}
		low, high := r-relative*size[j], r+relative*size[j]
		part := min(s.box.leastOf(j, low), s.box.leastOf(j, high))
		bound += part
		total += math.Abs(part)
	}
	bound -= (relative + float64(len(rest))*roundoff) * total
	if math.IsNaN(bound) || math.IsInf(bound, 0) {
		return math.Inf(-1)
	}
	return bound
}

// exactly returns the value of a finite float.
func exactly(x float64) rat.Rat {
	const mantissaBits = 53
	fraction, exponent := math.Frexp(x)
	if shift := mantissaBits - exponent; 0 <= shift && shift < 63 {
		return rat.New(int64(fraction*(1<<mantissaBits)), int64(1)<<shift)
	}
	return rat.FromBig(new(big.Rat).SetFloat64(x))
}

func multipliers(weights []weight) []model.Multiplier {
	duals := make([]model.Multiplier, len(weights))
	for i, w := range weights {
		duals[i] = model.Multiplier{Row: w.row.id, Value: exactly(w.value)}
	}
	return duals
}
