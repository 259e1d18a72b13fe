package cuts

import (
	"context"
	"fmt"
	"math/big"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/dss-workbench/workbench/internal/base/combin"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// MaxScanCuts is the most cuts that Scan takes on.
const MaxScanCuts = 1_000_000_000_000

const (
	// maxTailSums keeps the table of partial sums within a core's cache.
	maxTailSums = 1 << 17
	// cutsPerShare is small enough to spread the load and to stop promptly.
	cutsPerShare = 1 << 22
)

// ScanOptions says how to run a Scan. The result does not depend on them.
type ScanOptions struct {
	// Jobs is the number of goroutines, or 0 for one per core.
	Jobs int
	// Progress, if set, is told of each batch of cuts evaluated, one call at a time.
	Progress func(cuts int64)
}

// Least is the first cut with the least capacity for one number of survivors.
type Least struct {
	Cut      Cut
	Capacity rat.Rat
	// Scanned is the number of cuts that were evaluated to find it.
	Scanned int64
}

// Scan evaluates every cut exactly and returns the least for n−1, ..., k survivors.
// It stores no cuts, and does not rely on the essential ones being enough.
//
// Capacities are whole numbers over a common denominator: machine words where no sum
// can overflow, and big numbers otherwise. A cut costs one addition and one comparison,
// of its head (the early stages) and its tail (the late ones, from a small table).
func Scan(ctx context.Context, plan protect.Plan, options ScanOptions) ([]Least, error) {
	system := plan.System()
	count, err := Count(ctx, system)
	if err != nil {
		return nil, err
	}
	if count.Cmp(big.NewInt(MaxScanCuts)) > 0 {
		return nil, fmt.Errorf("%v is %w to scan: it has %s cuts, and the limit is %d; use the essential cuts",
			system, model.ErrTooLarge, combin.Abridge(count), int64(MaxScanCuts))
	}
	if options.Jobs <= 0 {
		options.Jobs = runtime.GOMAXPROCS(0)
	}
	var least []Least
	for m := system.N() - 1; m >= system.K(); m-- {
		found, err := newStageScan(plan, m).run(ctx, options)
		if err != nil {
			return nil, err
		}
		least = append(least, found)
	}
	return least, nil
}

// stageScan scans c(n,m). A cut's capacity is Σ j_p·w_p with w_p = α_p + Σ (q−m)β_q over
// m < q ≤ p. As the j add up to m, that is m·w_m + Σ j_p·(w_p − w_m) over p > m, so the scan
// visits every j_n, ..., j_(m+1) with a sum of at most m.
type stageScan struct {
	plan      protect.Plan
	survivors int
	// head and tail are the numbers of stages in each; they add up to n − m.
	head, tail int
	// tailsWithin[r] counts the tails that cross at most r survivors; the table lists those first.
	tailsWithin []int
	newAdder    func() adder
}

func newStageScan(plan protect.Plan, m int) *stageScan {
	stages := plan.System().N() - m
	s := &stageScan{plan: plan, survivors: m, tail: 1}
	for 2*s.tail < stages && choices(m, s.tail+1) <= maxTailSums {
		s.tail++
	}
	s.head = stages - s.tail
	s.tailsWithin = slices.Repeat([]int{1}, m+1)
	for range s.tail {
		for r := 1; r <= m; r++ {
			s.tailsWithin[r] += s.tailsWithin[r-1]
		}
	}
	steps := make([]rat.Rat, stages) // w_p − w_m, from p = n down
	var sent rat.Rat
	for p := m + 1; p <= m+stages; p++ {
		sent = sent.Add(plan.Beta(p).Mul(rat.Int(p - m)))
		steps[m+stages-p] = plan.Alpha(p).Add(sent).Sub(plan.Alpha(m))
	}
	s.newAdder = adders(wholeNumbers(steps), s)
	return s
}

// choices counts the ways to cross at most that many survivors in that many stages.
func choices(survivors, stages int) int64 { return combin.Binomial(survivors+stages, stages).Int64() }

// tails yields the tails in table order, with the survivors' crossings in each stage.
func (s *stageScan) tails(yield func([]int) bool) {
	tail := make([]int, s.tail)
	for crossed := 0; crossed <= s.survivors; crossed++ {
		clear(tail)
		tail[0] = crossed
		for more := true; more; more = nextComposition(tail) {
			if !yield(tail) {
				return
			}
		}
	}
}

// share is the cuts that start with a given head, or with a given start of one.
type share struct {
	order int
	start []int
}

// deal sends out shares that cover the cuts that begin with start.
func (s *stageScan) deal(ctx context.Context, start []int, left int, dealt *int, shares chan<- share) {
	if len(start) == s.head || choices(left, s.head+s.tail-len(start)) <= cutsPerShare {
		shares <- share{*dealt, slices.Clone(start)}
		*dealt++
		return
	}
	for j := left; j >= 0 && ctx.Err() == nil; j-- {
		s.deal(ctx, append(start, j), left-j, dealt, shares)
	}
}

func (s *stageScan) run(ctx context.Context, options ScanOptions) (Least, error) {
	// The queue is long, so that workers seldom wait for the dealer to get a core.
	shares := make(chan share, 1024)
	workers := make([]*scanner, min(int64(options.Jobs), 1+choices(s.survivors, s.head+s.tail)/cutsPerShare))
	var scanned atomic.Int64
	var reporting sync.Mutex
	var running sync.WaitGroup
	for i := range workers {
		running.Go(func() {
			workers[i] = &scanner{stageScan: s, adder: s.newAdder(), current: isolated[int](s.head)}
			for next := range shares {
				if ctx.Err() != nil {
					continue
				}
				cuts := workers[i].scan(next)
				scanned.Add(cuts)
				if options.Progress != nil {
					reporting.Lock()
					options.Progress(cuts)
					reporting.Unlock()
				}
			}
		})
	}
	s.deal(ctx, nil, s.survivors, new(int), shares)
	close(shares)
	running.Wait()
	if err := ctx.Err(); err != nil {
		return Least{}, err
	}
	least := s.merge(workers)
	least.Scanned = scanned.Load()
	return least, nil
}

// merge returns the workers' least cut. A tie goes to the earliest share, as with one worker.
func (s *stageScan) merge(workers []*scanner) Least {
	workers = slices.DeleteFunc(workers, func(w *scanner) bool { return !w.found })
	slices.SortFunc(workers, func(a, b *scanner) int { return a.bestOrder - b.bestOrder })
	var least Least
	for i, worker := range workers {
		cut := worker.bestCut()
		if capacity := cut.Capacity(s.plan); i == 0 || capacity.Cmp(least.Capacity) < 0 {
			least = Least{Cut: cut, Capacity: capacity}
		}
	}
	return least
}

// scanner is one goroutine's state.
type scanner struct {
	*stageScan
	adder   adder
	order   int
	current []int

	found               bool
	bestOrder, bestTail int
	bestHead            []int
}

// scan evaluates a share's cuts and returns their number.
func (w *scanner) scan(next share) int64 {
	w.order = next.order
	left := w.survivors
	for stage, j := range next.start {
		w.current[stage] = j
		w.adder.cross(stage, j)
		left -= j
	}
	return w.descend(len(next.start), left)
}

func (w *scanner) descend(stage, left int) (cuts int64) {
	if stage == w.head || left == 0 {
		tails := w.tailsWithin[left]
		if tail := w.adder.improve(stage, tails); tail >= 0 {
			w.found, w.bestOrder, w.bestTail = true, w.order, tail
			w.bestHead = append(w.bestHead[:0], w.current[:stage]...)
		}
		return int64(tails)
	}
	for j := left; j >= 0; j-- {
		w.current[stage] = j
		w.adder.cross(stage, j)
		cuts += w.descend(stage+1, left-j)
	}
	return cuts
}

func (w *scanner) bestCut() Cut {
	crossings := make([]int, w.head+w.tail+1)
	copy(crossings, w.bestHead)
	index := 0
	for tail := range w.tails {
		if index == w.bestTail {
			copy(crossings[w.head:], tail)
			break
		}
		index++
	}
	left := w.survivors
	for _, j := range crossings {
		left -= j
	}
	crossings[w.head+w.tail] = left
	return Cut{w.survivors, crossings}
}
