package cuts

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

func system(t testing.TB, n, k int) protect.System {
	t.Helper()
	s, err := protect.New(n, k)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// randomPlan draws from few values, so that ties are common. Noise is added to some amounts.
func randomPlan(t testing.TB, random *rand.Rand, maxNodes int, noise rat.Rat) protect.Plan {
	n := 2 + random.IntN(maxNodes-1)
	s := system(t, n, 1+random.IntN(n-1))
	draw := func(count, most int) (amounts []rat.Rat) {
		for range count {
			amounts = append(amounts, rat.New(random.IntN(most), 12).Add(noise.Mul(rat.Int(random.IntN(2)))))
		}
		return amounts
	}
	plan, err := protect.NewPlan(s, draw(s.Failures()+1, 9), draw(s.Failures(), 3))
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func TestAllYieldsEachCutOnce(t *testing.T) {
	for size, want := range map[[2]int]int64{{2, 1}: 2, {6, 4}: 21, {10, 6}: 385, {10, 5}: 637, {10, 4}: 847, {10, 1}: 1022} {
		s := system(t, size[0], size[1])
		var yielded int64
		var essentials []Essential
		seen := map[string]bool{}
		for cut := range All(s) {
			yielded++
			seen[cut.String()] = true
			crossed := 0
			for _, j := range cut.Crossings {
				crossed += j
			}
			if crossed != cut.Survivors || slices.Min(cut.Crossings) < 0 {
				t.Errorf("%v breaks equation (4)", cut)
			}
			if at := slices.Index(cut.Crossings, cut.Survivors); at >= 0 {
				essentials = append(essentials, Essential{cut.Survivors, s.N() - at})
			}
		}
		if count, _ := Count(t.Context(), s); yielded != want || int64(len(seen)) != want || count.Int64() != want {
			t.Errorf("%v: %d cuts, %d distinct, %v counted; want %d", s, yielded, len(seen), count, want)
		}
		if !slices.Equal(essentials, slices.Collect(Essentials(s))) || EssentialCount(s) != int64(len(essentials)) {
			t.Errorf("%v: the essential cuts are wrong", s)
		}
	}
}

// stageMinimum is what plain enumeration says of one number of survivors.
type stageMinimum struct {
	capacity    rat.Rat
	cuts, tying int64
}

func enumerate(plan protect.Plan) []stageMinimum {
	minima := make([]stageMinimum, plan.System().Failures())
	for cut := range All(plan.System()) {
		least, capacity := &minima[plan.System().N()-1-cut.Survivors], cut.Capacity(plan)
		if least.cuts++; least.cuts == 1 || capacity.Cmp(least.capacity) < 0 {
			least.capacity, least.tying = capacity, 0
		}
		if capacity.Equal(least.capacity) {
			least.tying++
		}
	}
	return minima
}

func TestScanAndWeakestMatchEnumeration(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	// The noises give machine words, sums at the edge of overflow, and big numbers.
	tiny, _ := rat.Parse("1e-40")
	for round := range 450 {
		plan := randomPlan(t, random, 9, []rat.Rat{{}, rat.New(1, int64(3)<<(55+round%7)), tiny}[round%3])
		scanned, scanErr := Scan(t.Context(), plan, ScanOptions{})
		weakest, weakestErr := Weakest(t.Context(), plan)
		if err := errors.Join(scanErr, weakestErr); err != nil {
			t.Fatal(err)
		}
		var tight int64
		for i, want := range enumerate(plan) {
			if !scanned[i].Capacity.Equal(want.capacity) || scanned[i].Scanned != want.cuts {
				t.Fatalf("%v: the scan gives %+v, want %+v", plan, scanned[i], want)
			}
			if !weakest[i].Capacity.Equal(want.capacity) || !weakest[i].Cut(plan.System()).Capacity(plan).Equal(want.capacity) {
				t.Fatalf("%v: the bottleneck is %+v, want %+v", plan, weakest[i], want)
			}
			weakest[i].Capacity = rat.Int(1)
			tight += want.tying
		}
		if all, _, _ := Tight(t.Context(), weakest); all.Cmp(big.NewInt(tight)) != 0 {
			t.Fatalf("%v: %v cuts tie for least, want %d", plan, all, tight)
		}
	}
}

func TestScanDoesNotDependOnJobs(t *testing.T) {
	s := system(t, 27, 13)
	count, _ := Count(t.Context(), s)
	for _, plan := range []protect.Plan{protect.ClosedForm(s), protect.MinimumStorage(s)} {
		var want string
		for _, jobs := range []int{1, 2, 7} {
			var reported int64
			least, err := Scan(t.Context(), plan, ScanOptions{jobs, func(cuts int64) { reported += cuts }})
			if jobs == 1 {
				want = fmt.Sprint(least)
			}
			if err != nil || fmt.Sprint(least) != want || reported != count.Int64() || !least[len(least)-1].Capacity.Equal(rat.Int(1)) {
				t.Errorf("%d jobs scan %d of %v cuts (%v):\n%v\nwant\n%s", jobs, reported, count, err, least, want)
			}
		}
	}
}

func TestScanSurvivesSumsPastAWord(t *testing.T) {
	// Each step fits a word, but two of them wrap around to a negative number.
	plan, _ := protect.NewPlan(system(t, 3, 2), []rat.Rat{rat.Int(int64(math.MaxInt64 - 5)), rat.Int(1)}, []rat.Rat{{}})
	if least, err := Scan(t.Context(), plan, ScanOptions{}); err != nil || !least[0].Capacity.Equal(rat.Int(2)) {
		t.Errorf("got %v (%v), want the capacity 2", least, err)
	}
}

func TestLimitsAndStops(t *testing.T) {
	_, scanErr := Scan(t.Context(), protect.ClosedForm(system(t, 60, 30)), ScanOptions{})
	_, flowErr := MaxFlows(t.Context(), protect.ClosedForm(system(t, 500, 1)))
	if !errors.Is(scanErr, model.ErrTooLarge) || !errors.Is(flowErr, model.ErrTooLarge) {
		t.Errorf("got %v and %v past the limits", scanErr, flowErr)
	}
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	plan := protect.ClosedForm(system(t, 40, 20))
	_, scanErr = Scan(ctx, plan, ScanOptions{Progress: func(int64) { stop() }})
	_, flowErr = MaxFlows(ctx, plan)
	_, weakestErr := Weakest(ctx, plan)
	for _, err := range []error{scanErr, flowErr, weakestErr} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("got %v after a stop", err)
		}
	}
}

func BenchmarkScan(b *testing.B) {
	plan := protect.ClosedForm(system(b, 32, 16))
	for _, jobs := range []int{1, 2} {
		b.Run(fmt.Sprintf("jobs=%d", jobs), func(b *testing.B) {
			var scanned int64
			for b.Loop() {
				if _, err := Scan(b.Context(), plan, ScanOptions{jobs, func(cuts int64) { scanned += cuts }}); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(scanned)/b.Elapsed().Seconds(), "cuts/s")
		})
	}
}

func ExampleAll() {
	system, _ := protect.New(3, 2)
	for cut := range All(system) {
		fmt.Println(cut, "=", cut.Capacity(protect.MinimumRepairBandwidth(system)))
	}
	// Output:
	// 2α_3 + (3-2)·2β_3 + 0α_2 = 1
	// 1α_3 + (3-2)·1β_3 + 1α_2 = 7/6
	// 0α_3 + (3-2)·0β_3 + 2α_2 = 4/3
}
