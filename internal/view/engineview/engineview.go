// Package engineview lays out which engine is installed, and whether it works.
package engineview

import (
	"fmt"
	"runtime"

	"github.com/dss-workbench/workbench/internal/engine/selftest"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/reports"
	"github.com/dss-workbench/workbench/solver/highs"
)

type setupObject struct {
	view.Envelope
	Engine     string `json:"engine"`
	Library    string `json:"library"`
	Downloaded bool   `json:"downloaded"`
}

// Setup names the library that was found or downloaded.
func Setup(library *highs.Library, downloaded bool) view.Result {
	result := view.Result{JSON: setupObject{Engine: library.Name(), Library: library.Path(), Downloaded: downloaded}}
	result.Fact("engine", reports.Text(library.Name()))
	result.Fact("library", reports.Text(library.Path()))
	return result
}

type doctorObject struct {
	view.Envelope
	Version      string            `json:"version"`
	Build        string            `json:"build"`
	Engine       string            `json:"engine"`
	Library      string            `json:"library,omitempty"`
	HiGHSVersion string            `json:"highs_version,omitempty"`
	SelfTest     []selftest.Result `json:"self_test"`
}

// Doctor shows the workbench's version, and the self-test of its engine.
func Doctor(version string, diagnosis selftest.Diagnosis) view.Result {
	object := doctorObject{
		Version:  version,
		Build:    fmt.Sprintf("%s %s/%s", runtime.Version(), runtime.GOOS, runtime.GOARCH),
		Engine:   diagnosis.Engine,
		SelfTest: diagnosis.Results,
	}
	origin := "built in"
	if diagnosis.Library != nil {
		origin = diagnosis.Library.Path()
		object.Library = origin
		object.HiGHSVersion = diagnosis.Library.Version()
	}
	result := view.Result{JSON: object}
	result.Fact("workbench", reports.Text(version))
	result.Fact("build", reports.Text(object.Build))
	result.Fact("engine", reports.Text(object.Engine))
	result.Fact("library", reports.Text(origin))

	table := reports.Table{Columns: []string{"self-test", "result", "answer"}}
	for _, test := range diagnosis.Results {
		verdict := "ok"
		if !test.Passed {
			verdict = "FAILED"
		}
		table.Add(reports.Text(test.Name), reports.Text(verdict), reports.Text(test.Detail))
	}
	result.Table(table)
	return result
}
