package protectsim

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

func sample(size int64) io.Reader { return io.LimitReader(rand.NewChaCha8([32]byte{}), size) }

func optimal(n, k int) protect.Plan {
	system, err := protect.New(n, k)
	if err != nil {
		panic(err)
	}
	return protect.ClosedForm(system)
}

func strategies(n, k int) []protect.Plan {
	system := optimal(n, k).System()
	return []protect.Plan{optimal(n, k), protect.MinimumStorage(system), protect.MinimumRepairBandwidth(system)}
}

func TestEveryStrategyDecodes(t *testing.T) {
	for n := 2; n <= 7; n++ {
		for k := 1; k < n; k++ {
			system := optimal(n, k).System()
			for _, plan := range strategies(n, k) {
				file, _ := io.ReadAll(sample(int64(1000*n + k)))
				var recovered bytes.Buffer
				r, err := Run(t.Context(), plan, Options{Seed: uint64(k)}, bytes.NewReader(file), &recovered)
				if err != nil || !r.Decoded || !bytes.Equal(recovered.Bytes(), file) {
					t.Fatalf("%v: decoded %v, %v", system, r.Decoded, err)
				}
				padded := rat.Int(r.Size + r.Padding)
				if !plan.Bandwidth().Mul(padded).Equal(rat.Int(r.Sent.Counted)) || !plan.Storage().Mul(padded).Equal(rat.Int(r.Stored.Counted)) {
					t.Errorf("%v: sent %d and stored %d of %s bytes", system, r.Sent.Counted, r.Stored.Counted, padded)
				}
			}
		}
	}
}

func TestEveryStrategyFitsUpToTenNodes(t *testing.T) {
	for n := 2; n <= 10; n++ {
		for k := 1; k < n; k++ {
			for _, plan := range strategies(n, k) {
				if _, err := Packets(plan); err != nil {
					t.Errorf("%v: %v", plan.System(), err)
				}
			}
		}
	}
}

func TestReferenceTraffic(t *testing.T) {
	r, err := Run(t.Context(), optimal(10, 5), Options{Order: []int{3, 1, 4, 10, 9}}, sample(900_000), nil)
	got := fmt.Sprint(r.Sent.Payload, r.Stored.Payload, r.Stages[0].Sent.Counted, r.Stages[1].Sent.Counted, r.Sent.Coefficients, r.Survivors)
	if want := "1620000 6840000 900000 720000 14580 [2 5 6 7 8]"; err != nil || got != want {
		t.Errorf("got %s, %v; want %s", got, err, want)
	}
}

func TestEveryOrderAndAwkwardSize(t *testing.T) {
	plan := optimal(5, 3)
	packets, _ := Packets(plan)
	sizes := []int64{0, 1, int64(packets), 300_000}
	for i := range 25 {
		if order := []int{i/5 + 1, i%5 + 1}; order[0] != order[1] {
			size := sizes[i/2%len(sizes)]
			if r, err := Run(t.Context(), plan, Options{Order: order}, sample(size), nil); err != nil || !r.Decoded || r.Size != size {
				t.Errorf("order %v, %d bytes: decoded %v, %v", order, size, r.Decoded, err)
			}
		}
	}
}

func TestJustBelowTheOptimumFails(t *testing.T) {
	for _, c := range [][2]int{{2, 1}, {4, 1}, {4, 2}, {5, 3}, {6, 3}, {6, 4}, {6, 5}} {
		scaled, rounded, err := Scale(optimal(c[0], c[1]), rat.New(19, 20))
		if err != nil || rounded {
			t.Fatalf("%v: rounded %v, %v", c, rounded, err)
		}
		// Even an empty file does not count as decoded.
		r, err := Run(t.Context(), scaled, Options{}, sample(int64(c[1]-1)*1000), nil)
		if err != nil || r.Decoded || r.Rank >= r.Packets || r.RankBound == nil || r.Redraws != 0 {
			t.Errorf("%v: decoded %v at rank %d of %d, bound %v, %v", c, r.Decoded, r.Rank, r.Packets, r.RankBound, err)
		}
	}
}

func TestScaleRoundsDown(t *testing.T) {
	plan, factor := optimal(10, 5), rat.New(99_999, 100_000)
	scaled, rounded, err := Scale(plan, factor)
	if _, tooFine := Packets(scaled); err != nil || tooFine != nil || !rounded {
		t.Fatalf("rounded %v, %v, %v", rounded, err, tooFine)
	}
	if share := scaled.Bandwidth().Quo(plan.Bandwidth()); share.Cmp(factor) > 0 || share.Cmp(rat.New(9, 10)) < 0 {
		t.Errorf("the scaled plan sends %s of the optimum", share)
	}
}

func TestUnluckyDrawsAreRedrawn(t *testing.T) {
	redraws := 0
	for seed := range uint64(600) {
		r, err := Run(t.Context(), optimal(3, 2), Options{Seed: seed}, sample(10), nil)
		if err != nil || !r.Decoded {
			t.Fatalf("seed %d: decoded %v, %v", seed, r.Decoded, err)
		}
		redraws += r.Redraws
	}
	if redraws == 0 {
		t.Error("no draw over GF(2^8) was unlucky")
	}
}

func TestCheckRejectsWrongResults(t *testing.T) {
	for name, spoil := range map[string]func(*Result){
		"traffic": func(r *Result) { r.Stages[0].Sent.Payload = r.Stages[0].Sent.Payload.Add(rat.Int(1)) },
		"storage": func(r *Result) { r.Stages[1].Stored.Payload = rat.Int(0) },
		"loss":    func(r *Result) { r.Decoded = false },
	} {
		r, _ := Run(t.Context(), optimal(4, 2), Options{}, sample(100), nil)
		spoil(&r)
		if err := r.check(); !errors.Is(err, model.ErrDisagreement) {
			t.Errorf("a wrong %s gave %v", name, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	greedy, _ := protect.NewPlan(optimal(12, 11).System(), []rat.Rat{rat.New(1, 12), rat.Int(1)}, []rat.Rat{rat.New(1, 12)})
	cheat, _ := protect.NewPlan(optimal(2, 1).System(), []rat.Rat{rat.New(1, 2), rat.Int(1)}, []rat.Rat{{}})
	for want, c := range map[string]struct {
		plan  protect.Plan
		order []int
	}{
		"27720 packets":  {plan: optimal(12, 3)},
		"up to 100":      {plan: optimal(101, 100)},
		"times the file": {plan: greedy},
		"α":              {plan: cheat},
		"list that many": {optimal(4, 2), []int{1}},
		"twice":          {optimal(4, 2), []int{1, 1}},
		"from 1 to 4":    {optimal(4, 2), []int{0, 1}},
	} {
		if _, err := Run(t.Context(), c.plan, Options{Order: c.order}, sample(1), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if _, err := Run(stopped, optimal(4, 2), Options{}, sample(1), nil); !errors.Is(err, context.Canceled) {
		t.Errorf("a stop gave %v", err)
	}
}

// heapWatcher records the most live memory while a file is read.
type heapWatcher struct {
	io.Reader
	peak uint64
}

func (w *heapWatcher) Read(p []byte) (int, error) {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	w.peak = max(w.peak, stats.HeapAlloc)
	return w.Reader.Read(p)
}

func TestMemoryDoesNotGrowWithTheFile(t *testing.T) {
	peak := func(size int64) uint64 {
		watcher := &heapWatcher{Reader: sample(size)}
		if r, err := Run(t.Context(), optimal(6, 4), Options{}, watcher, nil); err != nil || !r.Decoded {
			t.Fatalf("decoded %v, %v", r.Decoded, err)
		}
		return watcher.peak
	}
	if small, large := peak(1<<20), peak(1<<24); large > small+1<<19 {
		t.Errorf("the heap holds %d bytes for 1 MiB, and %d for 16 MiB", small, large)
	}
}

func BenchmarkRun(b *testing.B) {
	for _, c := range [][2]int{{6, 4}, {10, 5}, {20, 10}, {10, 4}, {10, 3}} {
		b.Run(fmt.Sprintf("n=%d,k=%d", c[0], c[1]), func(b *testing.B) {
			b.SetBytes(1 << 23)
			for b.Loop() {
				if _, err := Run(b.Context(), optimal(c[0], c[1]), Options{}, sample(1<<23), nil); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
