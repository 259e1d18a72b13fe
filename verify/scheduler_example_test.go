package verify_test

import (
	"context"
	"fmt"
	"log"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/solver/exact"
	"github.com/dss-workbench/workbench/systems/harvest"
	"github.com/dss-workbench/workbench/verify"
)

// firstAble sends a file whenever it can, from the first k nodes that can pay.
func firstAble(s *harvest.System, _ int) (schedule harvest.Schedule) {
	charge := make([]rat.Rat, s.N()+1)
	for slot := 1; slot <= s.Slots(); slot++ {
		var able []int
		for node := 1; node <= s.N(); node++ {
			if charge[node] = charge[node].Add(s.Energy(node, slot)); charge[node].Cmp(s.Cost(node)) >= 0 {
				able = append(able, node)
			}
		}
		if len(able) >= s.K() {
			for _, node := range able[:s.K()] {
				charge[node] = charge[node].Sub(s.Cost(node))
			}
			schedule = append(schedule, harvest.Transmission{Slot: slot, Nodes: able[:s.K()]})
		}
	}
	return schedule
}

func ExampleCheckScheduler() {
	result, err := verify.CheckScheduler(context.Background(), ilp.MostFiles, firstAble, verify.Options{Solver: exact.New()})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Verdict, result.Counterexample.Summary)
	fmt.Println(result.Counterexample.Replay)
	// Output:
	// refuted k=2 E=10,10,11: most files 2, not 1
	// printf '%s\n' 1,0 1,0 1,1 | workbench schedule - --layout nodes --k 2 --cost 1 --method ilp --objective files
}
