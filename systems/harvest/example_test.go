package harvest_test

import (
	"context"
	"fmt"
	"log"

	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/harvest"
)

// The paper's Example 2, by the exact condition.
func Example() {
	ctx := context.Background()
	system, err := harvest.New(2, []harvest.Trace{
		harvest.Scaled([]int64{2, 0, 0, 1, 0}, 1),
		harvest.Scaled([]int64{0, 0, 0, 1, 0}, 1),
		harvest.Scaled([]int64{1, 0, 0, 0, 1}, 1),
	}, rat.Int(1))
	if err != nil {
		log.Fatal(err)
	}
	opportunities, err := system.Opportunities(ctx)
	if err != nil {
		log.Fatal(err)
	}
	schedule, err := opportunities.Schedule(ctx, opportunities.MostFiles())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(schedule, system.Replay(ctx, schedule))
	// Output: [{3 [1 3]} {4 [1 2]} {5 [1 3]}] <nil>
}
