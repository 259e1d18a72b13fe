package twolayersim

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/dss-workbench/workbench/internal/sim/gf"
	"github.com/dss-workbench/workbench/internal/sim/stripe"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

var usual = Options{Rounds: 2, Draws: 100, Seed: 1}

func design(x, y, z int) twolayer.Design { return twolayer.Design{X: x, Y: y, Z: z} }

func system(n, k int) twolayer.System {
	s, err := twolayer.New(n, k)
	if err != nil {
		panic(err)
	}
	return s
}

func simulate(t *testing.T, s twolayer.System, repair twolayer.Repair, d twolayer.Design, options Options) Result {
	t.Helper()
	r, err := Run(t.Context(), s, repair, d, options, Sample(1, 5000), nil)
	if err != nil {
		t.Fatalf("%v %s %v: %v", s, repair, d, err)
	}
	return r
}

func TestReferenceOverheads(t *testing.T) {
	for want, r := range map[string]Result{
		"27/13 0": simulate(t, system(9, 5), twolayer.Exact, design(4, 2, 3), usual),
		"33/16 1": simulate(t, system(11, 6), twolayer.Hybrid, design(5, 2, 3), usual),
		"38/17 2": simulate(t, system(12, 8), twolayer.Hybrid, design(5, 2, 4), usual),
	} {
		changed := slices.DeleteFunc(r.Nodes, func(n NodeRepair) bool { return n.Identical })
		if got := fmt.Sprint(r.MeanRead, len(changed)); got != want || !r.Sound() {
			t.Errorf("the mean read and the changed blocks are %s, want %s; sound: %v", got, want, r.Sound())
		}
	}
}

func TestEveryFieldAndAwkwardSize(t *testing.T) {
	for _, bits := range gf.Sizes {
		for _, size := range []int64{0, 1, 6 * 8192, 6*8192 + 1, 200_001} {
			options := usual
			options.FieldBits = bits
			file, _ := io.ReadAll(Sample(2, size))
			var recovered bytes.Buffer
			r, err := Run(t.Context(), system(11, 6), twolayer.Hybrid, design(5, 2, 3), options, bytes.NewReader(file), &recovered)
			if err != nil || !r.Sound() || !bytes.Equal(recovered.Bytes(), file) {
				t.Fatalf("GF(2^%d), %d bytes: sound %v, %v", bits, size, r.Sound(), err)
			}
			// A file of one byte is a constant polynomial, whose blocks are all alike.
			if node := r.Nodes[10]; node.Identical != (size <= 1) || node.BytesRead != 3*(size+r.Padding)/6 {
				t.Errorf("GF(2^%d), %d bytes: the functional repair is %+v", bits, size, node)
			}
		}
	}
}

func TestStructuralFailureInEveryField(t *testing.T) {
	for _, bits := range []int{16, 32} {
		options := usual
		options.FieldBits = bits
		r := simulate(t, system(12, 6), twolayer.Hybrid, design(3, 3, 2), options)
		f := r.AfterMany.Failure
		if !r.AfterOne.Holds || f == nil || f.Cause != Structural || !f.Obstruction.EveryChoice || fmt.Sprint(f.Blocks, f.Rank) != "[1 2 3 10 11 12] 5" {
			t.Errorf("GF(2^%d): after one %+v, after many %+v", bits, r.AfterOne, f)
		}
	}
}

func TestUnluckyDrawIsNotStructural(t *testing.T) {
	options := Options{FieldBits: 8, Rounds: 1, Draws: 1, Seed: 1}
	r := simulate(t, system(16, 10), twolayer.Hybrid, design(7, 2, 5), options)
	if f := r.AfterOne.Failure; f == nil || f.Cause != Unlucky || f.Obstruction != nil || f.Rank != 9 {
		t.Errorf("in a small field the failure is %+v", f)
	}
	if r := simulate(t, system(16, 10), twolayer.Hybrid, design(7, 2, 5), usual); !r.Sound() {
		t.Error("the same design fails in a large field")
	}
}

// The rank argument is exact: with any helpers, generic coefficients fail just where it applies.
func TestObstructionAgainstElimination(t *testing.T) {
	field, _ := gf.New(32)
	random := rand.New(rand.NewPCG(1, 1))
	outcomes := map[bool]int{}
	for range 300 {
		d := design(4+random.IntN(2), 2+random.IntN(2), 2+random.IntN(2))
		ungrouped := 1 + random.IntN(4)
		s := system(d.X*d.Y+ungrouped, d.Y*d.Z-random.IntN(2))
		helpers := helperChoice{system: s, design: d, sets: make([]groupSet, ungrouped)}
		for j := range helpers.sets {
			for _, group := range random.Perm(d.X)[:d.Z] {
				helpers.sets[j] = helpers.sets[j].with(group)
			}
		}
		repaired := random.Perm(ungrouped)
		c := newCode(field, helpers, twolayer.Hybrid, random)
		vectors := c.vectorsAfter(repaired)
		dependent, _ := field.DependentSet(t.Context(), vectors)
		o := helpers.obstruction(repaired)
		if (o != nil) != (dependent != nil) || o == nil && doomed(s, d) {
			t.Fatalf("%v %v, helpers %v: obstruction %+v, dependent blocks %v", s, d, helpers.sets, o, dependent)
		}
		if outcomes[o != nil]++; o != nil {
			rank, _ := c.rank(t.Context(), vectors, filledUp(o.Blocks, 0))
			if rank > o.RankBound || o.RankBound >= len(o.Blocks) || len(o.Blocks) > s.K() {
				t.Fatalf("%v %v: %+v has rank %d", s, d, o, rank)
			}
		}
	}
	if min(outcomes[true], outcomes[false]) < 50 {
		t.Errorf("the cases are one-sided: %v", outcomes)
	}
}

// With x = 5 these four sets of helpers must be spread; the first four distinct ones fail.
func TestHelpersAreSearchedFor(t *testing.T) {
	if r := simulate(t, system(19, 9), twolayer.Hybrid, design(5, 3, 3), usual); !r.Sound() {
		t.Errorf("got %+v", r.AfterMany.Failure)
	}
}

func TestWrongRepairIsCaught(t *testing.T) {
	field, _ := gf.New(8)
	c := newCode(field, chooseHelpers(system(9, 5), design(4, 2, 3)), twolayer.Exact, nil)
	c.S[0][0] ^= 2
	nodes, _ := newStore(t.Context(), c, nil)
	data, _ := io.ReadAll(Sample(1, 50))
	if _, err := nodes.play(t.Context(), stripe.Split(data, 5), stripe.Split(make([]byte, 50), 5)); err != nil {
		t.Fatal(err)
	}
	if nodes.reports[8].Identical || !nodes.reports[7].Identical {
		t.Errorf("with a wrong repair matrix: %+v", nodes.reports[7:9])
	}
	for name, spoil := range map[string]func(*Result){
		"mean":   func(r *Result) { r.MeanRead = rat.Int(2) },
		"block":  func(r *Result) { r.Nodes = nodes.reports },
		"any k":  func(r *Result) { r.AfterMany.Holds = false },
		"digest": func(r *Result) { r.Decoded, r.Interpolated = false, false },
	} {
		r := simulate(t, system(9, 5), twolayer.Exact, design(4, 2, 3), usual)
		spoil(&r)
		if err := r.check(c); !errors.Is(err, model.ErrDisagreement) {
			t.Errorf("a wrong %s gave %v", name, err)
		}
	}
}

func TestLargeCodesAreSampled(t *testing.T) {
	if r := simulate(t, system(199, 190), twolayer.Exact, design(99, 2, 95), usual); r.Exhaustive || !r.Sound() || r.FieldBits != 8 {
		t.Errorf("exhaustive %v, sound %v, over GF(2^%d)", r.Exhaustive, r.Sound(), r.FieldBits)
	}
}

func TestRefusals(t *testing.T) {
	for want, c := range map[string]struct {
		system  twolayer.System
		design  twolayer.Design
		options Options
	}{
		"up to 200":     {system(201, 6), design(100, 2, 3), usual},
		"(14)":          {system(12, 6), design(6, 2, 3), usual},
		"out of range":  {system(12, 6), design(5, 0, 3), usual},
		"share helpers": {system(41, 9), design(8, 3, 3), usual},
		"rounds":        {system(12, 6), design(5, 2, 3), Options{Draws: 1}},
		"draws":         {system(12, 6), design(5, 2, 3), Options{Rounds: 1}},
		"8, 16 or 32":   {system(12, 6), design(5, 2, 3), Options{FieldBits: 7, Rounds: 1, Draws: 1}},
	} {
		if _, err := Run(t.Context(), c.system, twolayer.Hybrid, c.design, c.options, Sample(1, 1), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestMemoryDoesNotGrowWithTheFile(t *testing.T) {
	allocated := func(size int64) uint64 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		if r, err := Run(t.Context(), system(12, 8), twolayer.Hybrid, design(5, 2, 4), usual, Sample(1, size), nil); err != nil || !r.Sound() {
			t.Fatalf("sound %v, %v", r.Sound(), err)
		}
		runtime.ReadMemStats(&after)
		return after.TotalAlloc - before.TotalAlloc
	}
	allocated(1) // the field builds its tables once
	if small, large := allocated(1<<20), allocated(1<<25); large > small+1<<16 {
		t.Errorf("1 MiB allocates %d bytes, and 32 MiB %d", small, large)
	}
}
