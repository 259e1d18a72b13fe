package main

import (
	"context"
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/dss-workbench/workbench/internal/engine/selftest"
	"github.com/dss-workbench/workbench/reports"
	"github.com/dss-workbench/workbench/solver/exact"
	"github.com/dss-workbench/workbench/solver/highs"
)

func init() { register(newDoctorCommand) }

type doctorResult struct {
	envelope
	Version      string            `json:"version"`
	Build        string            `json:"build"`
	Engine       string            `json:"engine"`
	Library      string            `json:"library,omitempty"`
	HiGHSVersion string            `json:"highs_version,omitempty"`
	SelfTest     []selftest.Result `json:"self_test"`
}

func newDoctorCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:     "doctor",
		GroupID: groupInstall,
		Short:   "Show which solver is loaded, and test it",
		Long: `Show the engine in use and the HiGHS library behind it, then solve three small
programs with it and compare with answers proved in exact arithmetic.`,
		Example: `  workbench doctor
  workbench doctor --engine highs    # fails if HiGHS is missing`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.doctor(cmd.Context()) },
	}
}

func (a *app) doctor(ctx context.Context) error {
	inUse, err := a.solver()
	if err != nil {
		return err
	}
	result := doctorResult{
		Version: buildVersion(),
		Build:   fmt.Sprintf("%s %s/%s", runtime.Version(), runtime.GOOS, runtime.GOARCH),
		Engine:  inUse.Name(),
	}
	tested, origin := exact.New(), "built in"
	if library, err := highs.Load(); err == nil && library.Name() == inUse.Name() {
		tested, origin = library, library.Path()
		result.Library, result.HiGHSVersion = library.Path(), library.Version()
	}
	if result.SelfTest, err = selftest.Run(ctx, tested); err != nil {
		return err
	}
	table := reports.Table{Columns: []string{"self-test", "result", "answer"}}
	var failure error
	for _, test := range result.SelfTest {
		verdict := "ok"
		if !test.Passed {
			verdict = "FAILED"
			failure = fmt.Errorf("%s fails its self-test; run 'workbench setup --force', or use --engine exact: %w", tested.Name(), errNegative)
		}
		table.Add(reports.Text(test.Name), reports.Text(verdict), reports.Text(test.Detail))
	}
	document := reports.Document{Tables: []reports.Table{table}, Facts: []reports.Fact{
		{Label: "workbench", Value: reports.Text(result.Version)},
		{Label: "build", Value: reports.Text(result.Build)},
		{Label: "engine", Value: reports.Text(result.Engine)},
		{Label: "library", Value: reports.Text(origin)},
	}}
	if err := a.emit(document, result); err != nil {
		return err
	}
	return failure
}
