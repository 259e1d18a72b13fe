package survey

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/modelfile"
	"github.com/dss-workbench/workbench/rat"
)

// reach is how far random instances stretch one range of numbers: from its least to twice its greatest.
type reach struct {
	// index is the range's place in the grid.
	index       int
	name        string
	least, most rat.Rat
	// listed has the range's own values.
	listed []rat.Rat
	// whole is false for a continuous variable, and for a range that has a fraction.
	whole bool
}

func (s *Scope) reaches() []reach {
	var all []reach
	for i, r := range s.Grid {
		numbers, allNumbers := r.Numbers()
		if !allNumbers || len(numbers) == 1 {
			continue
		}
		greatest := numbers[len(numbers)-1]
		next := reach{index: i, name: r.Name, least: numbers[0], most: greatest.Add(greatest.Abs()), listed: numbers}
		next.whole = !slices.ContainsFunc(numbers, func(x rat.Rat) bool { return !x.IsInt() })
		for _, variable := range s.first.Problem.Program.Variables() {
			if variable.Name != r.Name {
				continue
			}
			next.whole = variable.Integer
			if variable.Upper.Finite && variable.Upper.Value.Cmp(next.most) < 0 {
				next.most = variable.Upper.Value
			}
		}
		all = append(all, next)
	}
	return all
}

func (r reach) draw(random *rand.Rand) rat.Rat {
	const mostSteps, mostDenominator = 1 << 40, 12
	width := r.most.Sub(r.least)
	step := rat.Int(1)
	if !r.whole {
		step = r.listed[1].Sub(r.listed[0]).Quo(rat.Int(1 + random.IntN(mostDenominator)))
	}
	steps, fits := width.Quo(step).Floor().Int64()
	if !fits || steps > mostSteps {
		step = width.Quo(rat.Int(mostSteps)).Floor().Add(rat.Int(1))
		steps, _ = width.Quo(step).Floor().Int64()
	}
	return r.least.Add(step.Mul(rat.Int(random.Int64N(steps + 1))))
}

// grows reports whether a draw may be a value that the range lacks.
func (r reach) grows() bool {
	if !r.whole {
		return r.most.Cmp(r.listed[1]) >= 0
	}
	return r.most.Sub(r.least).Cmp(rat.Int(len(r.listed))) >= 0
}

func (r reach) lists(x rat.Rat) bool {
	_, found := slices.BinarySearchFunc(r.listed, x, rat.Rat.Cmp)
	return found
}

// beyond returns random points that the grid lacks, or nil if no range can grow.
func (s *Scope) beyond(ctx context.Context) *audit.Distribution[Point] {
	reaches := s.reaches()
	if !slices.ContainsFunc(reaches, reach.grows) {
		return nil
	}
	var bounds []string
	for _, r := range reaches {
		bounds = append(bounds, fmt.Sprintf("%v ≤ %s ≤ %v", r.least, r.name, r.most))
	}
	return &audit.Distribution[Point]{
		Description: strings.Join(bounds, ", "),
		Draw:        func(random *rand.Rand) Point { return s.draw(ctx, reaches, random) },
		Shrink:      func(point Point) iter.Seq[Point] { return smaller(reaches, point) },
	}
}

// draw never returns a point of the grid, which would count twice. If the model refuses one, it tries again,
// and in the end gives a refused one, which does not count.
func (s *Scope) draw(ctx context.Context, reaches []reach, random *rand.Rand) Point {
	const mostTries = 200
	var point Point
	for refused := 0; refused < mostTries; {
		point = s.Grid.at(random.Int64N(s.size))
		isNew := false
		for _, r := range reaches {
			x := r.draw(random)
			isNew = isNew || !r.lists(x)
			point[r.index] = modelfile.NumberSetting(r.name, x)
		}
		if !isNew {
			continue
		}
		if _, err := s.Draft(ctx, point); !errors.Is(err, modelfile.ErrAssumption) {
			break
		}
		refused++
	}
	return point
}

// smaller yields points below one, boldest first: with one number lowered, or with several lowered by 1,
// since parameters such as n, k and d often hold each other up.
func smaller(reaches []reach, point Point) iter.Seq[Point] {
	const mostTogether = 6
	with := func(point Point, r reach, x rat.Rat) Point {
		changed := slices.Clone(point)
		changed[r.index] = modelfile.NumberSetting(r.name, x)
		return changed
	}
	valueOf := func(r reach) rat.Rat { return *point[r.index].Parameter().Number }
	var candidates []Point
	for _, r := range reaches {
		x := valueOf(r)
		halfway := r.least.Add(x.Sub(r.least).Quo(rat.Int(2)).Floor())
		for _, lower := range []rat.Rat{r.least, halfway, x.Floor(), x.Sub(rat.Int(1))} {
			if lower.Cmp(x) < 0 && lower.Cmp(r.least) >= 0 {
				candidates = append(candidates, with(point, r, lower))
			}
		}
	}
	movable := slices.DeleteFunc(slices.Clone(reaches), func(r reach) bool { return valueOf(r).Sub(r.least).Cmp(rat.Int(1)) < 0 })
	movable = movable[:min(len(movable), mostTogether)]
	for subset := 1<<len(movable) - 1; subset > 0; subset-- {
		if bits.OnesCount(uint(subset)) == 1 {
			continue
		}
		lowered := point
		for i, r := range movable {
			if subset>>i&1 == 1 {
				lowered = with(lowered, r, valueOf(r).Sub(rat.Int(1)))
			}
		}
		candidates = append(candidates, lowered)
	}
	return slices.Values(candidates)
}
