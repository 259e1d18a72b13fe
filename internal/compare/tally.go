package compare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/internal/run/sweep"
	"github.com/dss-workbench/workbench/model"
)

// Score counts a contest's outcomes.
type Score struct {
	Contest   Contest `json:"algorithm"`
	Compared  int64   `json:"compared,string"`
	Disagreed int64   `json:"disagreed,string"`
}

// Tally sums up many rows, and keeps some of them.
type Tally struct {
	Instances   int64 `json:"instances,string"`
	Uncertified int64 `json:"uncertified,string"`
	// Disagreeing counts the instances with any disagreement.
	Disagreeing int64          `json:"disagreeing,string"`
	Engine      string         `json:"engine"`
	Scores      []Score        `json:"algorithms"`
	Rows        []SchedulerRow `json:"rows"`
}

// KeepAll stands for a number of rows to keep, and keeps also those without a disagreement.
const KeepAll = -1

// merge adds a later tally. Of its rows it keeps those among the first keep to disagree in some contest.
func (t Tally) merge(later Tally, keep int) Tally {
	if t.Scores == nil {
		t.Rows = []SchedulerRow{}
		for _, contest := range Contests {
			t.Scores = append(t.Scores, Score{Contest: contest})
		}
	}
	seen := map[Contest]int64{}
	for _, score := range t.Scores {
		seen[score.Contest] = score.Disagreed
	}
	for _, row := range later.Rows {
		if keep == KeepAll || slices.ContainsFunc(row.Disagreements, func(c Contest) bool { return seen[c] < int64(keep) }) {
			t.Rows = append(t.Rows, row)
		}
		for _, contest := range row.Disagreements {
			seen[contest]++
		}
	}
	for i, score := range later.Scores {
		t.Scores[i].Compared += score.Compared
		t.Scores[i].Disagreed += score.Disagreed
	}
	t.Instances, t.Uncertified, t.Disagreeing = t.Instances+later.Instances, t.Uncertified+later.Uncertified, t.Disagreeing+later.Disagreeing
	t.Engine = cmp.Or(t.Engine, later.Engine)
	return t
}

func count(condition bool) int64 {
	if condition {
		return 1
	}
	return 0
}

func (r SchedulerRow) tally() Tally {
	t := Tally{Instances: 1, Uncertified: count(!r.Certified), Disagreeing: count(len(r.Disagreements) > 0), Engine: r.Engine, Rows: []SchedulerRow{r}}
	for _, contest := range Contests {
		applies, agrees := r.outcome(contest)
		t.Scores = append(t.Scores, Score{contest, count(applies), count(applies && !agrees)})
	}
	return t
}

// Compare runs the contests on the entrants, and then on the sample. It keeps a row for each entrant and,
// of the sample, the first keep rows that disagree in each contest. The paper's algorithms may disagree
// with the programs; if the fast scheduler does, the error wraps model.ErrDisagreement.
func (s Schedulers) Compare(ctx context.Context, entrants []Entrant, sample Sample, keep int) (Tally, error) {
	if err := sample.validate(); err != nil {
		return Tally{}, err
	}
	if keep == KeepAll && sample.Trials > MaxRows || keep > MaxRows/len(Contests) {
		return Tally{}, tooManyRows("list fewer instances")
	}
	for _, entrant := range entrants {
		if _, err := ilp.NewHarvest(ctx, entrant.System, ilp.MostFiles, 0); err != nil {
			return Tally{}, fmt.Errorf("%s: %w", entrant.Name, err)
		}
	}
	total, err := s.sweep(ctx, fmt.Sprintf("instances-%08x", fingerprint(entrants)), len(entrants), 1, KeepAll,
		func(index int64) (Entrant, error) { return entrants[index], nil })
	if err == nil {
		const trialsPerChunk = 10
		var seeded Tally
		seeded, err = s.sweep(ctx, "seeded", sample.Trials, trialsPerChunk, keep, func(index int64) (Entrant, error) {
			return sample.Instance(index).entrant(fmt.Sprintf("seeded %d", index+1))
		})
		total = total.merge(seeded, KeepAll)
	}
	if total = (Tally{}).merge(total, KeepAll); total.Scores[slices.Index(Contests, Fast)].Disagreed > 0 {
		err = errors.Join(err, fmt.Errorf("%w: the fast scheduler and the 0–1 program", model.ErrDisagreement))
	}
	return total, err
}

func (s Schedulers) sweep(ctx context.Context, name string, size int, chunk int64, keep int, entrant func(index int64) (Entrant, error)) (Tally, error) {
	return sweep.Run(ctx, sweep.Task[Tally]{
		Name: name, Size: int64(size), Chunk: chunk,
		Merge: func(earlier, later Tally) Tally { return earlier.merge(later, keep) },
		Visit: func(ctx context.Context, from, to int64) (tally Tally, err error) {
			for index := from; index < to; index++ {
				e, err := entrant(index)
				if err != nil {
					return Tally{}, err
				}
				row, err := s.row(ctx, e)
				if err != nil {
					return Tally{}, err
				}
				tally = tally.merge(row.tally(), keep)
			}
			return tally, nil
		},
	})
}
