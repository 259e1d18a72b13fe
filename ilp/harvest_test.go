package ilp_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/rand/v2"
	"testing"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/solver/exact"
	"github.com/dss-workbench/workbench/systems/harvest"
)

// Sending at once is not always best: slot 1 would leave the second file waiting until slot 5.
func ExampleNewHarvest() {
	ctx := context.Background()
	system, err := harvest.New(2, []harvest.Trace{
		harvest.Scaled([]int64{0, 1, 1, 0, 0}, 1),
		harvest.Scaled([]int64{1, 0, 0, 0, 0}, 1),
		harvest.Scaled([]int64{1, 0, 0, 0, 1}, 1),
	}, rat.Int(1))
	if err != nil {
		log.Fatal(err)
	}
	program, err := ilp.NewHarvest(ctx, system, ilp.LeastDelay, 2)
	if err != nil {
		log.Fatal(err)
	}
	schedule, solution, err := program.Solve(ctx, exact.New())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("slots", schedule[0].Slot, schedule[1].Slot, "certified", solution.Certified)
	// Output: slots 2 3 certified true
}

// With one node, the program's points must be exactly the schedules that replay.
func TestHarvestRowsAdmitExactlyTheValidSchedules(t *testing.T) {
	const slots = 7
	r := rand.New(rand.NewPCG(1, 1))
	for trial := range 300 {
		units := make([]int64, slots)
		for l := range units {
			units[l] = r.Int64N(2) * r.Int64N(12)
		}
		system, err := harvest.New(1, []harvest.Trace{harvest.Scaled(units, 2)}, rat.New(1+r.IntN(6), 2))
		if err == nil && trial%4 > 0 {
			system, err = system.WithBattery(rat.New(r.IntN(20), 3))
		}
		if err != nil {
			t.Fatal(err)
		}
		program, err := ilp.NewHarvest(t.Context(), system, ilp.MostFiles, 0)
		if err != nil {
			t.Fatal(err)
		}
		for mask := range 1 << slots {
			var schedule harvest.Schedule
			point := make([]rat.Rat, 2*slots) // file, then send
			for l := range slots {
				if mask>>l&1 == 1 {
					schedule = append(schedule, harvest.Transmission{Slot: l + 1, Nodes: []int{1}})
					point[l], point[slots+l] = rat.Int(1), rat.Int(1)
				}
			}
			if rows, replay := model.CheckPoint(program.Program, point), system.Replay(t.Context(), schedule); (rows == nil) != (replay == nil) {
				t.Fatalf("%+v, %v: the rows say %v, and the replay %v", system, schedule, rows, replay)
			}
		}
	}
}

func TestHarvestFloorsNeedNoTolerance(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, s model.Solver) {
		for last, want := range map[int64]int{1e15: 1, 1e15 - 1: 0} {
			tenths := []int64{1e15, 1e15, 1e15, 1e15, 1e15, 1e15, 1e15, 1e15, 1e15, last}
			system, err := harvest.New(1, []harvest.Trace{harvest.Scaled(tenths, 1e16)}, rat.Int(1))
			if err != nil {
				t.Fatal(err)
			}
			program, err := ilp.NewHarvest(t.Context(), system, ilp.MostFiles, 0)
			if err != nil {
				t.Fatal(err)
			}
			if schedule, _, err := program.Solve(t.Context(), s); err != nil || len(schedule) != want {
				t.Errorf("got %v, %v; want %d files", schedule, err, want)
			}
		}
	})
}

func TestHarvestRefusesAHugeProgram(t *testing.T) {
	system, err := harvest.New(1, []harvest.Trace{harvest.Scaled(make([]int64, 500_001), 1)}, rat.Int(1))
	if err != nil {
		t.Fatal(err)
	}
	if _, err := ilp.NewHarvest(t.Context(), system, ilp.MostFiles, 0); !errors.Is(err, model.ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}
