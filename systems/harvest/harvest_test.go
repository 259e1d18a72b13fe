package harvest

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/dss-workbench/workbench/rat"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// digits reads one node per word and one slot per digit.
func digits(k int, rows string, cost ...int) *System {
	var energy []Trace
	for row := range strings.FieldsSeq(rows) {
		var units []int64
		for _, digit := range row {
			units = append(units, int64(digit-'0'))
		}
		energy = append(energy, Scaled(units, 1))
	}
	costs := []rat.Rat{rat.Int(1)}
	for i, c := range cost {
		costs = append(costs[:i], rat.Int(c))
	}
	return must(New(k, energy, costs...))
}

func randomSystem(r *rand.Rand, maxNodes, maxSlots int) *System {
	n, slots := 1+r.IntN(maxNodes), 1+r.IntN(maxSlots)
	energy, cost := make([]Trace, n), make([]rat.Rat, n)
	for i := range energy {
		units, rate := make([]int64, slots), r.Float64()
		for l := range units {
			if r.Float64() < rate {
				units[l] = r.Int64N(7)
			}
		}
		energy[i], cost[i] = Scaled(units, 1+r.Int64N(3)), rat.New(1+r.IntN(5), 1+r.IntN(3))
	}
	return must(New(1+r.IntN(n), energy, cost...))
}

func TestExactConditionMatchesBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 3000 {
		s := randomSystem(r, 5, 6)
		o, truth := must(s.Opportunities(t.Context())), must(s.BruteForce(t.Context()))
		if o.MostFiles() != truth.MostFiles() {
			t.Fatalf("%+v: %d files, brute force %d", s, o.MostFiles(), truth.MostFiles())
		}
		for files, want := range truth.Time {
			if got, ok := o.LeastTime(files); !ok || got != want {
				t.Fatalf("%+v: %d files by slot %d, brute force %d", s, files, got, want)
			}
		}
	}
}

// A schedule that replays and a shortage for one more file prove each other optimal.
func TestScheduleAndShortageMeet(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for trial := range 3000 {
		s := randomSystem(r, 12, []int{8, 70, 400}[trial%3])
		o := must(s.Opportunities(t.Context()))
		for _, files := range []int{o.MostFiles(), r.IntN(o.MostFiles() + 1)} {
			schedule := must(o.Schedule(t.Context(), files))
			if err := s.Replay(t.Context(), schedule); err != nil || len(schedule) != files {
				t.Fatalf("%+v: %d files gave %v: %v", s, files, schedule, err)
			}
			if proof := must(s.Shortage(t.Context(), files)); proof != nil {
				t.Fatalf("%+v: shortage %+v for files that fit", s, proof)
			}
		}
		if err := s.CheckShortage(must(s.Shortage(t.Context(), o.MostFiles()+1))); err != nil {
			t.Fatalf("%+v: %v", s, err)
		}
		if _, err := o.Schedule(t.Context(), o.MostFiles()+1); err == nil {
			t.Fatal("scheduled too many files")
		}
	}
}

func TestWordsAndBigNumbersAgree(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for trial := range 200 {
		huge := must(rat.Parse([]string{"1e40", "1e-30", "7e300", "12345678901234567/1000000000000000000000"}[trial%4]))
		s := randomSystem(r, 4, 150)
		energy, cost := make([]Trace, s.N()), make([]rat.Rat, s.N())
		for i := range energy {
			values := make([]rat.Rat, s.Slots())
			for l := range values {
				values[l] = s.Energy(i+1, l+1).Mul(huge)
			}
			energy[i], cost[i] = Arrivals(values...), s.Cost(i+1).Mul(huge)
		}
		scaled := must(New(s.K(), energy, cost...))
		small, large := must(s.Opportunities(t.Context())), must(scaled.Opportunities(t.Context()))
		if !reflect.DeepEqual(small, large) {
			t.Fatalf("%+v: opportunities differ after scaling", s)
		}
		schedule := must(small.Schedule(t.Context(), small.MostFiles()))
		if err := errors.Join(scaled.Replay(t.Context(), schedule), scaled.CheckShortage(must(scaled.Shortage(t.Context(), len(schedule)+1)))); err != nil {
			t.Fatal(err)
		}
		for f := range schedule {
			schedule[f].Slot = f + 1
		}
		if want, got := s.Replay(t.Context(), schedule), scaled.Replay(t.Context(), schedule); fmt.Sprint(want) != fmt.Sprint(got) {
			t.Fatalf("%+v: sending early gives %v, and after scaling %v", s, want, got)
		}
	}
}

func TestFloorsAreExact(t *testing.T) {
	const top = math.MaxInt64
	for name, test := range map[string]struct {
		trace Trace
		cost  rat.Rat
		files int
	}{
		"ten tenths pay for one": {Scaled([]int64{1, 1, 1, 1, 1, 1, 1, 1, 1, 1}, 10), rat.Int(1), 1},
		"the sum overflows":      {Scaled([]int64{top, top, top, 0}, 1), rat.Int(top), 3},
		"one unit short":         {Scaled([]int64{top - 1, 0}, 1), rat.Int(top), 0},
		"the debt nears 2^64":    {Scaled([]int64{top, 0, 0}, 1), rat.Int(top), 1},
		"a long fraction":        {Scaled([]int64{3, 0, 0, 0}, 1), rat.New(top, top-1), 2},
	} {
		s := must(New(1, []Trace{test.trace}, test.cost))
		o := must(s.Opportunities(t.Context()))
		if err := s.Replay(t.Context(), must(o.Schedule(t.Context(), o.MostFiles()))); err != nil || o.MostFiles() != test.files {
			t.Errorf("%s: %d files, want %d; replay: %v", name, o.MostFiles(), test.files, err)
		}
	}
}

func TestReplayRejectsWrongSchedules(t *testing.T) {
	s := digits(2, "20010 00010 10001")
	for want, schedule := range map[string]Schedule{
		"node 2 lacks":     {{1, []int{1, 2}}},
		"node 3 lacks":     {{1, []int{1, 3}}, {2, []int{1, 3}}},
		"twice":            {{2, []int{1, 1}}},
		"1 senders, not 2": {{1, []int{1}}},
		"outside nodes":    {{1, []int{1, 4}}},
		"outside slots":    {{6, []int{1, 3}}},
		"does not follow":  {{5, []int{1, 3}}, {5, []int{1, 2}}},
	} {
		if err := s.Replay(t.Context(), schedule); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", schedule, err, want)
		}
	}
}

func TestBatteryIsCappedBeforePaying(t *testing.T) {
	s := must(digits(1, "300").WithBattery(rat.Int(2)))
	two := Schedule{{1, []int{1}}, {2, []int{1}}}
	if err := s.Replay(t.Context(), two); err != nil {
		t.Error(err)
	}
	if s.Replay(t.Context(), append(two, Transmission{3, []int{1}})) == nil || must(s.BruteForce(t.Context())).MostFiles() != 2 {
		t.Error("the third unit should be lost")
	}
	if lost := s.Overflows(two); len(lost) != 1 || !lost[0].Lost.Equal(rat.Int(1)) || !reflect.DeepEqual(lost[0].Slots, []int{1}) {
		t.Errorf("overflows: %+v", lost)
	}
	proof := must(s.Shortage(t.Context(), 3))
	if s.CheckShortage(proof) != nil || must(s.WithBattery(rat.Int(3))).CheckShortage(proof) == nil {
		t.Error("the shortage should hold for a battery of 2 and not of 3")
	}
	if _, err := s.Opportunities(t.Context()); !errors.Is(err, ErrFiniteBattery) {
		t.Errorf("the exact condition took a battery: %v", err)
	}
	if _, err := s.Paper(t.Context()); !errors.Is(err, ErrFiniteBattery) {
		t.Errorf("the paper took a battery: %v", err)
	}
}

func TestCheckShortageRejectsAlteredProofs(t *testing.T) {
	s := digits(4, "001 010 010 111 111")
	for name, alter := range map[string]func(*Shortage){
		"fewer files":    func(p *Shortage) { p.Files-- },
		"later deadline": func(p *Shortage) { p.Deadline++ },
		"more due":       func(p *Shortage) { p.Due++ },
		"more needed":    func(p *Shortage) { p.Need++ },
		"less supply":    func(p *Shortage) { p.Supply-- },
		"weaker node":    func(p *Shortage) { p.Short[0].Can--; p.Supply-- },
		"other harvest":  func(p *Shortage) { p.Short[0].Harvested = rat.Int(-1) },
		"repeated node":  func(p *Shortage) { p.Short = append(p.Short, p.Short[2]); p.Supply-- },
		"missing node":   func(p *Shortage) { p.Short = p.Short[1:]; p.Supply++ },
	} {
		proof := must(s.Shortage(t.Context(), 2))
		if err := s.CheckShortage(proof); err != nil {
			t.Fatal(err)
		}
		if alter(proof); s.CheckShortage(proof) == nil {
			t.Errorf("accepted a proof with %s", name)
		}
	}
}

func TestBadSystemsAreRefused(t *testing.T) {
	one, two := Scaled([]int64{1}, 1), Scaled([]int64{1, 1}, 1)
	failure := func(_ *System, err error) error { return err }
	for want, err := range map[string]error{
		"no energy":            failure(New(1, nil, rat.Int(1))),
		"k = 2":                failure(New(2, []Trace{one}, rat.Int(1))),
		"0 costs":              failure(New(1, []Trace{one})),
		"node 2 has 2 slots":   failure(New(1, []Trace{one, two}, rat.Int(1))),
		"cost must be above":   failure(New(1, []Trace{one}, rat.Int(0))),
		"arrival -1/2":         failure(New(1, []Trace{Arrivals(rat.New(-1, 2))}, rat.Int(1))),
		"denominator 0":        failure(New(1, []Trace{Scaled([]int64{1}, 0)}, rat.Int(1))),
		"deadline 3":           failure(digits(1, "11").Until(3)),
		"2 battery capacities": failure(digits(1, "11").WithBattery(rat.Int(1), rat.Int(1))),
		"capacity -1":          failure(digits(1, "11").WithBattery(rat.Int(-1))),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCancellation(t *testing.T) {
	s := digits(2, "20010 00010 10001")
	paper := must(s.Paper(t.Context()))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, opportunities := s.Opportunities(ctx)
	_, brute := s.BruteForce(ctx)
	_, forward := paper.Forward(ctx, 3, FromThisSlot, Best)
	_, backward := paper.Backward(ctx, 3, First)
	for _, err := range []error{opportunities, brute, forward, backward} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	}
}
