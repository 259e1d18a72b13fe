package main

import (
	"context"
	"fmt"
	"io"

	"github.com/dss-workbench/workbench/internal/base/atomicfile"
	"github.com/dss-workbench/workbench/internal/input/planfile"
	"github.com/dss-workbench/workbench/internal/input/textfile"
	"github.com/dss-workbench/workbench/internal/optimize/vipr"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
)

// readPlan takes n, k and the file's size from --plan, where the flags do not give them.
func (c *protectCommand) readPlan(ctx context.Context) (*protectAnswer, error) {
	name := textfile.Name(c.planFile)
	text, err := textfile.ReadFile(ctx, c.planFile, c.app.stdin, textfile.Options{Limit: planfile.MaxBytes})
	if err != nil {
		return nil, err
	}
	file, err := planfile.Parse(name, text.Bytes, c.decimal)
	if err != nil {
		return nil, err
	}
	if file.Note != "" {
		c.app.notef("%s: %s", name, file.Note)
	}
	given := c.flags.cmd.Flags().Changed
	if given("n") && c.flags.n != file.System.N() || given("k") && c.flags.k != file.System.K() {
		return nil, fmt.Errorf("%s: the plan is for %v; give those, or drop --n and --k", name, file.System)
	}
	size, err := c.flags.fileSize()
	if err != nil {
		return nil, err
	}
	if !file.Size.IsZero() {
		if given("size") && !size.amount.Equal(file.Size) {
			return nil, fmt.Errorf("%s: the plan is for a file of size %v, not %v; drop --size", name, file.Size, size.amount)
		}
		if !given("size") {
			size = fileSize{file.Size, file.Unit}
		}
	}
	request, err := c.flags.requestFor(file.System, size)
	if err != nil {
		return nil, err
	}
	plan, err := file.Plan(size.amount)
	return &protectAnswer{protectRequest: request, strategy: protectOwnPlan, plan: &plan}, err
}

func (c *protectCommand) writeCertificate(ctx context.Context, answer *protectAnswer) error {
	program, solution, err := answer.problem.Certificate(ctx, answer.optimum)
	if err != nil {
		return err
	}
	claim := "that no plan meets the budgets"
	if solution.Status == model.Optimal {
		claim = fmt.Sprintf("that the least %s is %s times the file's size", answer.objectiveName(), protectBrief(solution.Objective))
	}
	rows := "every essential cut (these imply all other cuts)"
	if answer.optimum.Method == lp.Full {
		rows = "every cut"
	}
	scope := []string{
		"It proves " + claim + ".",
		fmt.Sprintf("Its model is the protection program for %v and a file of size 1, with %s.", answer.problem.System, rows),
	}
	if solution.Status == model.Optimal {
		scope = append(scope, "It does not cover the second objective, the least storage.")
	}
	if err := atomicfile.Write(c.certificate, func(w io.Writer) error { return vipr.Write(w, program, solution, scope...) }); err != nil {
		return err
	}
	c.app.notef("wrote the certificate %s", c.certificate)
	for _, line := range scope {
		c.app.notef("%s", line)
	}
	return nil
}
