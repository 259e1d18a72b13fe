// Package twolayersim builds the (m, n, k) code of Shen et al. and repairs it on real bytes.
//
// The paper leaves the coefficients to be "well designed", so this builds the best code that the
// scheme allows. Where the ungrouped blocks can have disjoint helpers, which exact repair always
// can, the coefficients come from interpolation and every lower block ever stored belongs to one
// Reed–Solomon code. Otherwise the helpers are searched for, and coefficients are drawn until any
// k blocks decode wherever no rank argument forbids it.
package twolayersim

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"

	"github.com/dss-workbench/workbench/internal/base/combin"
	"github.com/dss-workbench/workbench/internal/sim/gf"
	"github.com/dss-workbench/workbench/internal/sim/stripe"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

// The limits of a simulation.
const (
	// MaxNodes is the largest n. With at most n/5 new points, the code still fits GF(2^8).
	MaxNodes = 200
	// MaxOverlapping is the most ungrouped blocks whose helpers cannot be disjoint.
	MaxOverlapping = 16
	// MaxRounds is the most Options.Rounds.
	MaxRounds = 1000
	// MaxDraws is the most Options.Draws.
	MaxDraws = 1000
)

// Options says how to build and to fail a code.
type Options struct {
	// FieldBits is 8, 16 or 32, or 0 for the smallest field in which the construction works.
	FieldBits int
	// Rounds is how often each node fails in the long sequence, in an order that Seed fixes.
	Rounds int
	// Draws is the most times that coefficients are drawn, where they are drawn at all.
	Draws int
	Seed  uint64
}

// Role is a node's place in the code.
type Role string

// The roles.
const (
	Grouped   Role = "grouped"
	Ungrouped Role = "ungrouped"
	Upper     Role = "upper"
)

// NodeRepair is the repair of one node of the intact code. Nodes count from 1, the lower layer first.
type NodeRepair struct {
	Node       int   `json:"node"`
	Role       Role  `json:"role"`
	Helpers    []int `json:"helpers"`
	BlocksRead int   `json:"blocks_read"`
	BytesRead  int64 `json:"bytes_read,string"`
	// Identical says that the new block has the lost one's bytes.
	Identical bool `json:"identical"`
}

// Result is what happened to a file.
type Result struct {
	stripe.Totals
	// Decoded says that the file came back after the sequence, from k lower blocks that
	// include as many ungrouped ones as are independent.
	Decoded   bool `json:"decoded"`
	FieldBits int  `json:"field_bits"`
	// Interpolated says that the coefficients were computed, not drawn.
	Interpolated bool `json:"interpolated"`
	// Redraws counts the draws that were dropped as Unlucky.
	Redraws int `json:"redraws"`
	// MeanRead is the mean of the Nodes' BlocksRead. It equals Overhead, which is E(x, y, z).
	MeanRead rat.Rat      `json:"mean_blocks_read"`
	Overhead rat.Rat      `json:"overhead"`
	Nodes    []NodeRepair `json:"nodes"`
	// Repairs is the length of the sequence.
	Repairs int `json:"repairs"`
	// Sets is how many sets of k blocks were checked in a state, and Exhaustive whether that is all.
	Sets       int64 `json:"sets,string"`
	Exhaustive bool  `json:"exhaustive"`
	// AfterOne covers the intact code and each single repair, and AfterMany every step of the sequence.
	AfterOne  Decodability `json:"after_one"`
	AfterMany Decodability `json:"after_many"`
	Matrices  Matrices     `json:"-"`
}

// Sound reports whether the file came back and no k blocks were found that fail to decode.
func (r Result) Sound() bool { return r.Decoded && r.AfterOne.Holds && r.AfterMany.Holds }

// Safest returns the first of the designs with the fewest ungrouped blocks.
func Safest(system twolayer.System, designs []twolayer.Design) twolayer.Design {
	return slices.MinFunc(designs, func(a, b twolayer.Design) int { return int(system.Ungrouped(a) - system.Ungrouped(b)) })
}

// Sample returns a seeded stand-in for a file.
func Sample(seed uint64, size int64) io.Reader {
	var key [32]byte
	for i := range 8 {
		key[i] = byte(seed >> (8 * i))
	}
	return io.LimitReader(rand.NewChaCha8(key), size)
}

// Run stores src in the code of a feasible design, repairs it, and decodes to dst, which may be nil.
// The error wraps model.ErrDisagreement if the bytes contradict the algebra.
func Run(ctx context.Context, system twolayer.System, repair twolayer.Repair, design twolayer.Design, options Options, src io.Reader, dst io.Writer) (Result, error) {
	if err := validate(system, repair, design, options); err != nil {
		return Result{}, err
	}
	helpers := chooseHelpers(system, design)
	field, err := chooseField(helpers, options.FieldBits)
	if err != nil {
		return Result{}, err
	}
	random := rand.New(rand.NewPCG(options.Seed, 0))
	var sequence []int
	for range options.Rounds {
		sequence = append(sequence, random.Perm(system.N()+design.X)...)
	}
	result := Result{FieldBits: field.Bits(), Interpolated: helpers.disjoint, Overhead: system.Overhead(design), Repairs: len(sequence)}
	result.Sets, result.Exhaustive = setsToCheck(system.N(), system.K())

	var c *code
	for ; ; result.Redraws++ {
		c = newCode(field, helpers, repair, random)
		if err := result.checkDecodability(ctx, c, sequence, random); err != nil {
			return Result{}, err
		}
		if !result.unlucky() || result.Interpolated || result.Redraws+1 == options.Draws {
			break
		}
	}
	nodes, err := newStore(ctx, c, sequence)
	if err != nil {
		return Result{}, err
	}
	const blockLength = 8192
	shape := stripe.Shape{Pieces: system.K(), Length: blockLength, Unit: field.Unit()}
	result.Totals, err = stripe.Run(ctx, src, dst, shape, func(in, out [][]byte) (bool, error) { return nodes.play(ctx, in, out) })
	if err != nil {
		return Result{}, err
	}
	result.Decoded, result.Nodes, result.Matrices = result.Intact(), nodes.reports, c.Matrices
	for _, node := range result.Nodes {
		result.MeanRead = result.MeanRead.Add(rat.New(node.BlocksRead, len(result.Nodes)))
	}
	return result, result.check(c)
}

// CheckSystem refuses a system that is too large to simulate.
func CheckSystem(system twolayer.System) error {
	if system.N() > MaxNodes {
		return fmt.Errorf("n = %d is %w to simulate; choose n up to %d", system.N(), model.ErrTooLarge, MaxNodes)
	}
	return nil
}

func validate(system twolayer.System, repair twolayer.Repair, d twolayer.Design, options Options) error {
	if err := CheckSystem(system); err != nil {
		return err
	}
	switch {
	case options.Rounds < 1 || options.Rounds > MaxRounds:
		return fmt.Errorf("%d rounds cannot be run; choose from 1 to %d", options.Rounds, MaxRounds)
	case options.Draws < 1 || options.Draws > MaxDraws:
		return fmt.Errorf("%d draws cannot be made; choose from 1 to %d", options.Draws, MaxDraws)
	case min(d.X, d.Y, d.Z) < 1 || max(d.X, d.Y, d.Z) > system.N():
		return fmt.Errorf("the design %s is out of range; x, y and z lie between 1 and n = %d", d, system.N())
	}
	if broken := system.Violated(repair, d); len(broken) > 0 {
		return fmt.Errorf("the design %s breaks the paper's (%d), %s; choose one that is feasible for %s repair", d, broken[0].Equation, broken[0].Formula, repair)
	}
	if system.Ungrouped(d) > MaxOverlapping && !helpersCanBeDisjoint(system, d) {
		return fmt.Errorf("the design %s is %w to simulate: its %d ungrouped blocks must share helpers, and the limit is %d; raise x",
			d, model.ErrTooLarge, system.Ungrouped(d), MaxOverlapping)
	}
	return nil
}

// chooseField takes the smallest field, unless coefficients are drawn. Each set of k blocks is then
// dependent by chance about once in as many draws as the field has elements, so these must
// outnumber the sets of all states. MaxNodes leaves every field enough points for the code.
func chooseField(helpers helperChoice, bits int) (gf.Field, error) {
	if bits != 0 {
		return gf.New(bits)
	}
	sets := rat.FromBigInt(combin.Binomial(helpers.system.N(), helpers.system.K())).Mul(rat.Int(2 * len(helpers.sets)))
	for _, bits = range gf.Sizes {
		if helpers.disjoint || sets.Cmp(rat.Int(int64(1)<<bits)) <= 0 {
			break
		}
	}
	return gf.New(bits)
}

// checkDecodability visits each different content of the lower layer. A node's repair always
// uses its row of S, so the content changes only at the first functional repair of each node.
func (r *Result) checkDecodability(ctx context.Context, c *code, sequence []int, random *rand.Rand) (err error) {
	afterOne := [][]int{nil}
	var afterMany [][]int
	var repaired []int
	for _, node := range sequence[:c.nodes()] {
		if c.role(node) == Ungrouped {
			repaired = append(slices.Clip(repaired), node-c.grouped())
		}
		if c.isFunctional(node) {
			afterOne = append(afterOne, []int{node - c.grouped()})
			afterMany = append(afterMany, repaired)
		}
	}
	if afterMany == nil {
		afterMany = [][]int{repaired}
	}
	r.AfterOne, err = c.decodability(ctx, afterOne, random)
	if err != nil {
		return err
	}
	r.AfterMany, err = c.decodability(ctx, afterMany, random)
	return err
}

func (r *Result) unlucky() bool {
	return slices.ContainsFunc([]*Failure{r.AfterOne.Failure, r.AfterMany.Failure}, func(f *Failure) bool {
		return f != nil && f.Cause == Unlucky
	})
}

// check compares what the bytes did with what the algebra promises.
func (r *Result) check(c *code) error {
	var problem string
	switch {
	case !r.MeanRead.Equal(r.Overhead):
		problem = fmt.Sprintf("repairs read %s blocks on average, but E is %s", r.MeanRead, r.Overhead)
	case slices.ContainsFunc(r.Nodes, func(n NodeRepair) bool { return !n.Identical && !c.isFunctional(n.Node-1) }):
		problem = "an exact repair changed a block"
	case r.Interpolated && !r.Sound():
		problem = "some k blocks of a Reed–Solomon code do not decode"
	case !r.Decoded && (r.AfterMany.Holds || r.Recovered != ""):
		problem = "blocks of full rank do not decode to the file"
	default:
		return nil
	}
	return fmt.Errorf("%w: %s", model.ErrDisagreement, problem)
}
