package solving

import (
	"context"
	"fmt"
	"math/big"
	"math/bits"
	"slices"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// The limits of a capacity as a formula.
const (
	maxDimensions = 24
	maxCorners    = 20_000
)

type vector []rat.Rat

func (v vector) dot(w vector) rat.Rat {
	var sum rat.Rat
	for i := range v {
		sum = sum.Add(v[i].Mul(w[i]))
	}
	return sum
}

// cone is the region under a minimum of linear forms: the heights from 0 up to every roof, over the
// coordinates from 0 up that lie within the walls. It keeps its extreme rays as roofs are added, by the
// double description method. A minimum of linear forms is concave, so if every corner lies
// under the true capacity, all of the cone does.
type cone struct {
	corners []*corner
	// faces counts the inequalities. The roofs are the last ones, from firstRoof on.
	faces, firstRoof int
}

type corner struct {
	at     vector
	height rat.Rat
	// on has a bit for each face that the corner lies on.
	on     big.Int
	tested bool
}

func (c *corner) isPoint() bool { return !c.at[len(c.at)-1].IsZero() }

func newCone(ctx context.Context, dimensions int, walls []vector) (*cone, error) {
	c := &cone{faces: dimensions + 1}
	for axis := range c.faces {
		unit := &corner{at: make(vector, dimensions)}
		if axis < dimensions {
			unit.at[axis] = rat.Int(1)
		} else {
			unit.height = rat.Int(1)
		}
		for face := range c.faces {
			if face != axis {
				unit.on.SetBit(&unit.on, face, 1)
			}
		}
		c.corners = append(c.corners, unit)
	}
	for _, wall := range walls {
		if !slices.ContainsFunc(wall, func(x rat.Rat) bool { return x.Sign() < 0 }) {
			continue
		}
		if err := c.cut(ctx, func(k *corner) rat.Rat { return wall.dot(k.at) }); err != nil {
			return nil, err
		}
	}
	c.firstRoof = c.faces
	return c, nil
}

func (c *cone) hasPoints() bool { return slices.ContainsFunc(c.corners, (*corner).isPoint) }

// untested returns a corner that may stick out above the capacity, or nil.
func (c *cone) untested() *corner {
	for _, k := range c.corners {
		if !k.tested {
			return k
		}
	}
	return nil
}

// lower adds a roof.
func (c *cone) lower(ctx context.Context, roof vector) error {
	return c.cut(ctx, func(k *corner) rat.Rat { return roof.dot(k.at).Sub(k.height) })
}

// cut keeps the part of the cone in which slack is not negative.
func (c *cone) cut(ctx context.Context, slack func(*corner) rat.Rat) error {
	var kept, inside, outside []*corner
	for _, k := range c.corners {
		switch slack(k).Sign() {
		case 0:
			k.on.SetBit(&k.on, c.faces, 1)
			kept = append(kept, k)
		case 1:
			kept, inside = append(kept, k), append(inside, k)
		default:
			outside = append(outside, k)
		}
	}
	for _, out := range outside {
		for _, in := range inside {
			if shared := c.edge(in, out); shared != nil {
				crossing := between(in, slack(out).Neg(), out, slack(in))
				crossing.on.SetBit(shared, c.faces, 1)
				kept = append(kept, crossing)
			}
		}
		if len(kept) > maxCorners {
			return fmt.Errorf("the capacity is %w as a formula: its pieces have more than the limit of %d corners; fix some variables with NAME=VALUE",
				model.ErrTooLarge, maxCorners)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	c.corners = kept
	c.faces++
	return nil
}

// edge returns the faces that two corners share, if no third lies on all of them, and otherwise nil.
func (c *cone) edge(a, b *corner) *big.Int {
	count := 0
	for i, word := range a.on.Bits()[:min(len(a.on.Bits()), len(b.on.Bits()))] {
		count += bits.OnesCount(uint(word & b.on.Bits()[i]))
	}
	if count < len(a.at)-1 {
		return nil
	}
	shared := new(big.Int).And(&a.on, &b.on)
	if slices.ContainsFunc(c.corners, func(k *corner) bool { return k != a && k != b && subset(shared, &k.on) }) {
		return nil
	}
	return shared
}

func subset(a, b *big.Int) bool {
	for i, word := range a.Bits() {
		if i >= len(b.Bits()) || word&^b.Bits()[i] != 0 {
			return false
		}
	}
	return true
}

// between blends two corners, and scales the result so that its numbers stay short.
func between(a *corner, aWeight rat.Rat, b *corner, bWeight rat.Rat) *corner {
	blend := &corner{at: make(vector, len(a.at)), height: a.height.Mul(aWeight).Add(b.height.Mul(bWeight))}
	scale := blend.height
	for i := range blend.at {
		blend.at[i] = a.at[i].Mul(aWeight).Add(b.at[i].Mul(bWeight))
		if !blend.at[i].IsZero() {
			scale = blend.at[i]
		}
	}
	for i := range blend.at {
		blend.at[i] = blend.at[i].Quo(scale)
	}
	blend.height = blend.height.Quo(scale)
	return blend
}

// neededRoofs returns the roofs, counted from 0, that are the lowest over some whole region.
// Any other touches only corners that one of those touches too.
func (c *cone) neededRoofs() []int {
	touched := make([]big.Int, c.faces-c.firstRoof)
	for roof := range touched {
		for i, k := range c.corners {
			touched[roof].SetBit(&touched[roof], i, k.on.Bit(c.firstRoof+roof))
		}
	}
	var needed []int
	for roof := range touched {
		covered := false
		for other := range touched {
			same := touched[roof].Cmp(&touched[other]) == 0
			covered = covered || subset(&touched[roof], &touched[other]) && (!same || other < roof)
		}
		if !covered {
			needed = append(needed, roof)
		}
	}
	return needed
}
