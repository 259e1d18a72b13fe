package ilp_test

import (
	"math/rand/v2"
	"testing"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/internal/testkit/expect"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/solver/exact"
	"github.com/dss-workbench/workbench/systems/harvest"
)

func randomTrace(r *rand.Rand, slots int) harvest.Trace {
	units := make([]int64, slots)
	for l := range units {
		units[l] = r.Int64N(2) * r.Int64N(5)
	}
	return harvest.Scaled(units, 1)
}

// An exported program is read by its objective, so that must be right as well as the schedule.
func TestHarvestObjectivesMatchBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 40 {
		system := expect.Must(harvest.New(1+r.IntN(3), []harvest.Trace{randomTrace(r, 4), randomTrace(r, 4), randomTrace(r, 4)}, rat.Int(2)))
		truth := expect.Must(system.BruteForce(t.Context()))
		if truth.MostFiles() == 0 {
			continue
		}
		files := 1 + r.IntN(truth.MostFiles())
		for goal, want := range map[ilp.Goal]struct{ objective, files int }{
			ilp.MostFiles:   {truth.MostFiles(), truth.MostFiles()},
			ilp.LeastTime:   {truth.Time[files], files},
			ilp.LeastDelay:  {truth.Quickest[files].Delay(), files},
			ilp.AnySchedule: {0, files},
		} {
			schedule, solution, err := expect.Must(ilp.NewHarvest(t.Context(), system, goal, files)).Solve(t.Context(), exact.New())
			if err != nil || !solution.Objective.Equal(rat.Int(want.objective)) || len(schedule) != want.files || system.Replay(t.Context(), schedule) != nil {
				t.Fatalf("%+v, %s of %d files: got %v, %+v, %v; want %+v", system, goal, files, schedule, solution, err, want)
			}
		}
	}
}

func TestHarvestSendsExactlyTheFilesAskedFor(t *testing.T) {
	system := expect.Must(harvest.New(1, []harvest.Trace{harvest.Scaled([]int64{1, 1}, 1)}, rat.Int(1)))
	both := []rat.Rat{rat.Int(1), rat.Int(1), rat.Int(1), rat.Int(1)}
	for files := range 4 {
		program := expect.Must(ilp.NewHarvest(t.Context(), system, ilp.AnySchedule, files))
		if err := model.CheckPoint(program.Program, both); (err == nil) != (files == 2) {
			t.Errorf("two files where %d were asked for: %v", files, err)
		}
	}
}

// Past 64 slots the rows are on running totals.
func TestLongHarvestProgramsMatchBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for trial := range 4 {
		system := expect.Must(harvest.New(1, []harvest.Trace{randomTrace(r, 70)}, rat.Int(2)))
		if trial%2 == 1 {
			system = expect.Must(system.WithBattery(rat.Int(3)))
		}
		want := expect.Must(system.BruteForce(t.Context())).MostFiles()
		schedule, _, err := expect.Must(ilp.NewHarvest(t.Context(), system, ilp.MostFiles, 0)).Solve(t.Context(), exact.New())
		if err != nil || len(schedule) != want || system.Replay(t.Context(), schedule) != nil {
			t.Errorf("%+v: got %v, %v; want %d files", system, schedule, err, want)
		}
	}
}
