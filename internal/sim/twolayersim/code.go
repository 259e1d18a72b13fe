package twolayersim

import (
	"math/rand/v2"

	"github.com/dss-workbench/workbench/internal/sim/gf"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

// Matrices are the paper's description of a code, with elements of the field as numbers.
type Matrices struct {
	// A is n × k, and codes the file into the lower blocks: equation (1).
	A [][]uint32 `json:"a"`
	// F is x × xy, and codes the grouped blocks into the upper blocks: equation (2).
	F [][]uint32 `json:"f"`
	// S is (n − xy) × x, and repairs the ungrouped blocks from the upper blocks.
	S [][]uint32 `json:"s"`
}

// code is a two-layer code. Its nodes count from 0: the groups one after another, the
// ungrouped blocks, and then the upper layer.
type code struct {
	Matrices
	field   gf.Field
	helpers helperChoice
	repair  twolayer.Repair
}

// newCode builds the lower layer as a Reed–Solomon code, with block i at the point i.
// Overlapping helpers take their coefficients from random.
func newCode(field gf.Field, helpers helperChoice, repair twolayer.Repair, random *rand.Rand) *code {
	n, k, d := helpers.system.N(), helpers.system.K(), helpers.design
	c := &code{field: field, helpers: helpers, repair: repair}
	c.A, c.F, c.S = zeros(n, k), zeros(d.X, d.X*d.Y), zeros(len(helpers.sets), d.X)
	for point, row := range c.A {
		power := uint32(1)
		for i := range row {
			row[i], power = power, field.Mul(power, uint32(point))
		}
	}
	coefficient := func() uint32 { return field.NonZero(random) }
	if helpers.disjoint {
		coefficient = func() uint32 { return 1 }
	}
	for block := range c.grouped() {
		c.F[block/d.Y][block] = coefficient()
	}
	for j, set := range helpers.sets {
		for _, group := range set.members() {
			c.S[j][group] = coefficient()
		}
		if helpers.disjoint {
			c.interpolate(j)
		}
	}
	return c
}

// interpolate sets F so that the helpers of ungrouped block j add up to a chosen block of the
// Reed–Solomon code: the lost one under exact repair, and one at a new point under hybrid repair.
// Their yz ≥ k members determine the file's polynomial, and no Lagrange coefficient is 0.
func (c *code) interpolate(j int) {
	target := uint32(c.grouped() + j)
	if c.repair == twolayer.Hybrid {
		target = uint32(len(c.A) + j)
	}
	var members []int
	for _, group := range c.helpers.sets[j].members() {
		members = append(members, c.membersOf(group)...)
	}
	for _, block := range members {
		weight := uint32(1)
		for _, other := range members {
			if other != block {
				weight = c.field.Mul(weight, c.field.Mul(target^uint32(other), c.field.Inverse(uint32(block^other))))
			}
		}
		c.F[block/c.helpers.design.Y][block] = weight
	}
}

func zeros(rows, columns int) [][]uint32 {
	matrix := make([][]uint32, rows)
	for i := range matrix {
		matrix[i] = make([]uint32, columns)
	}
	return matrix
}

func (c *code) nodes() int   { return len(c.A) + len(c.F) }
func (c *code) grouped() int { return c.helpers.design.X * c.helpers.design.Y }

func (c *code) membersOf(group int) []int {
	members := make([]int, c.helpers.design.Y)
	for i := range members {
		members[i] = group*len(members) + i
	}
	return members
}

func (c *code) role(node int) Role {
	switch {
	case node < c.grouped():
		return Grouped
	case node < len(c.A):
		return Ungrouped
	}
	return Upper
}

// isFunctional reports whether a repair of the node gives another block than it first held.
func (c *code) isFunctional(node int) bool {
	return c.repair == twolayer.Hybrid && c.role(node) == Ungrouped
}

// recipe makes a block out of those of other nodes.
type recipe struct {
	sources      []int
	coefficients []uint32
}

func (r *recipe) add(source int, coefficient uint32) {
	r.sources = append(r.sources, source)
	r.coefficients = append(r.coefficients, coefficient)
}

// recipe returns the paper's repair of a node (Section 3.2).
func (c *code) recipe(node int) (r recipe) {
	n := len(c.A)
	switch c.role(node) {
	case Upper:
		for _, member := range c.membersOf(node - n) {
			r.add(member, c.F[node-n][member])
		}
	case Grouped:
		group := node / c.helpers.design.Y
		inverse := c.field.Inverse(c.F[group][node])
		for _, member := range c.membersOf(group) {
			if member != node {
				r.add(member, c.field.Mul(inverse, c.F[group][member]))
			}
		}
		r.add(n+group, inverse)
	case Ungrouped:
		for group, coefficient := range c.S[node-c.grouped()] {
			if coefficient != 0 {
				r.add(n+group, coefficient)
			}
		}
	}
	return r
}

// vectorsAfter returns the lower blocks' coding vectors once those ungrouped blocks have been
// repaired: their rows of S·F·A take the place of their rows of A.
func (c *code) vectorsAfter(repaired []int) [][]uint32 {
	vectors := append([][]uint32{}, c.A...)
	for _, j := range repaired {
		vector := make([]uint32, len(c.A[0]))
		for block := range c.grouped() {
			group := block / c.helpers.design.Y
			if weight := c.field.Mul(c.S[j][group], c.F[group][block]); weight != 0 {
				c.field.AddVector(weight, c.A[block], vector)
			}
		}
		vectors[c.grouped()+j] = vector
	}
	return vectors
}
