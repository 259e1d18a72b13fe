// Command library uses the workbench from another module, through exported names alone.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/solver"
	"github.com/dss-workbench/workbench/systems/protect"
)

func main() {
	engine, _, err := solver.Open(solver.Auto)
	if err != nil {
		log.Fatal(err)
	}
	system, err := protect.New(10, 5)
	if err != nil {
		log.Fatal(err)
	}
	result, err := lp.Protection{System: system}.Solve(context.Background(), engine, lp.Options{Method: lp.Full})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Plan.Bandwidth(), result.Certified)
}
