package harvest

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/dss-workbench/workbench/rat"
)

func TestKnownCounterexamples(t *testing.T) {
	for _, s := range []*System{digits(4, "001 010 010 111 111"), digits(2, "310 111", 3, 1)} {
		paper := must(s.Paper(t.Context()))
		deadline, _ := paper.Algorithm2(2)
		if paper.Algorithm1() != 2 || paper.Lemma1(2) == nil || deadline != 3 || must(s.BruteForce(t.Context())).MostFiles() != 1 {
			t.Errorf("%+v: the paper should promise 2 files where 1 fits", s)
		}
	}
	s := digits(2, "0010 0010 1100 1111")
	if run := must(must(s.Paper(t.Context())).Backward(t.Context(), 4, Best)); run.Stuck != 1 || must(s.BruteForce(t.Context())).MostFiles() != 4 {
		t.Errorf("Algorithm 5 should be stuck on 4 files that fit: %+v", run)
	}
	s = digits(2, "01100 10000 10001")
	run := must(must(s.Paper(t.Context())).Forward(t.Context(), 2, FromThisSlot, Best))
	quickest := must(s.BruteForce(t.Context())).Quickest[2]
	if run.Schedule[0].Slot != 1 || run.Schedule[1].Slot != 5 || quickest[0].Slot != 2 || quickest[1].Slot != 3 {
		t.Errorf("Algorithm 3 gives %v, and the least delay %v", run.Schedule, quickest)
	}
}

// In each system, one condition alone keeps the paper from promising one more file.
func TestEachConditionCounts(t *testing.T) {
	for _, test := range []struct {
		system *System
		files  int
		next   [3]Condition
	}{
		{digits(2, "10 10 10"), 1, [3]Condition{{3, 4}, {2, 2}, {2, 2}}},
		{digits(3, "111 100 100 100"), 1, [3]Condition{{6, 6}, {3, 4}, {2, 2}}},
		{digits(3, "11 11 00 00"), 0, [3]Condition{{4, 3}, {2, 2}, {0, 1}}},
	} {
		paper, next := must(test.system.Paper(t.Context())), test.files+1
		if got := paper.Conditions(test.system.Slots(), next); got != test.next {
			t.Errorf("%+v: the conditions are %v, want %v", test.system, got, test.next)
		}
		if _, fits := paper.Algorithm2(next); fits || paper.Algorithm1() != test.files || paper.Lemma1(next) != nil {
			t.Errorf("%+v: the paper should promise %d files, and no more", test.system, test.files)
		}
	}
}

func TestMatricesAgree(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for range 100 {
		s := randomSystem(r, 3, 70)
		paper, o := must(s.Paper(t.Context())), must(s.Opportunities(t.Context()))
		b, g := paper.Algorithm4()
		for i := 1; i <= s.N(); i++ {
			for l := 1; l <= s.Slots(); l++ {
				a := paper.Definition1(i, l)
				if !a.Equal(paper.A(i, l)) || !a.Quo(s.Cost(i)).Floor().Equal(rat.Int(o.G(i, l))) || g[i-1][l-1] != o.G(i, l) || b[i-1][l-1] != o.B(i, l) {
					t.Fatalf("%+v: node %d, slot %d", s, i, l)
				}
			}
		}
	}
}

// literalBackward transcribes Algorithm 5 on the matrix B, and returns whether some run finishes and some is stuck.
func literalBackward(b [][]bool, k, slot, files int) (finishes, stuck bool) {
	if files == 0 {
		return true, false
	}
	rank, all := make([]int, len(b)), make([]int, len(b))
	for i := range b {
		for _, mark := range b[i][:slot] {
			if mark {
				rank[i]++
			}
		}
		if all[i] = i; b[i][slot-1] {
			rank[i] = len(b[i]) + 1
		}
	}
	for chosen := range subsets(all, k) {
		lowest := rank[slices.MinFunc(chosen, func(i, j int) int { return rank[i] - rank[j] })]
		if slices.ContainsFunc(all, func(i int) bool { return rank[i] > lowest && !slices.Contains(chosen, i) }) {
			continue
		}
		if lowest == 0 {
			return false, true
		}
		after := slices.Clone(b)
		for _, i := range chosen {
			r := slot - 1
			for after[i] = slices.Clone(b[i]); !after[i][r]; {
				r--
			}
			after[i][r] = false
		}
		f, s := literalBackward(after, k, slot-1, files-1)
		finishes, stuck = finishes || f, stuck || s
	}
	return finishes, stuck
}

func TestBackwardMatchesItsListing(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for range 3000 {
		s := randomSystem(r, 4, 6)
		paper, files := must(s.Paper(t.Context())), 1+r.IntN(s.Slots())
		b, _ := paper.Algorithm4()
		finishes, stuck := literalBackward(b, s.K(), s.Slots(), files)
		best, worst := must(paper.Backward(t.Context(), files, Best)), must(paper.Backward(t.Context(), files, Worst))
		if finishes != (best.Stuck == 0) || stuck != (worst.Stuck != 0) {
			t.Fatalf("%+v, %d files: best %+v, worst %+v; the listing: %v, %v", s, files, best, worst, finishes, stuck)
		}
	}
}

func TestRunsAreValidAndOrdered(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 6))
	for range 1000 {
		s := randomSystem(r, 5, 7)
		paper := must(s.Paper(t.Context()))
		files, last := paper.Algorithm1(), 0
		for _, choice := range []Choice{Best, First, Worst} {
			forward := must(paper.Forward(t.Context(), files, FromNextSlot, choice))
			for _, run := range []Run{forward, must(paper.Backward(t.Context(), files, choice))} {
				if err := s.Replay(t.Context(), run.Schedule); err != nil || (run.Stuck == 0) != (len(run.Schedule) == files) {
					t.Fatalf("%+v, %s: %+v: %v", s, choice, run, err)
				}
			}
			badness := forward.Schedule.Delay()
			if forward.Stuck != 0 {
				badness = 1000
			}
			if badness < last {
				t.Fatalf("%+v: the choice %s beats the one before it", s, choice)
			}
			last = badness
		}
	}
}

// The listing's look-ahead counts slot 1 again, and so starts on three files in two slots.
func TestTheTwoLookaheadsDiffer(t *testing.T) {
	paper := must(digits(1, "10 10 01").Paper(t.Context()))
	literal, evident := must(paper.Forward(t.Context(), 3, FromThisSlot, First)), must(paper.Forward(t.Context(), 3, FromNextSlot, First))
	if !reflect.DeepEqual(literal.Schedule[0], Transmission{1, []int{1}}) || len(evident.Schedule) != 0 {
		t.Errorf("from this slot %+v, from the next %+v", literal, evident)
	}
}
