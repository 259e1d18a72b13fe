// Package enginetest gives tests the engines and outside programs they need.
// What is missing skips a test, unless the environment says that it is required.
package enginetest

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/solver/exact"
	"github.com/dss-workbench/workbench/solver/highs"
)

const (
	requireHiGHS    = "WORKBENCH_REQUIRE_HIGHS"
	requirePrograms = "WORKBENCH_REQUIRE_PROGRAMS"
)

// load returns HiGHS, or nil where it is neither there nor required.
func load(t testing.TB) *highs.Library {
	t.Helper()
	library, err := highs.Load()
	if err != nil && os.Getenv(requireHiGHS) != "" {
		t.Fatalf("%s is set, but %v", requireHiGHS, err)
	}
	return library
}

// HiGHS returns the bare floating-point engine.
func HiGHS(t testing.TB) *highs.Library {
	t.Helper()
	library := load(t)
	if library == nil {
		t.Skip("no HiGHS; run workbench setup")
	}
	return library
}

// Each runs test once per engine.
func Each(t *testing.T, test func(t *testing.T, s model.Solver)) {
	t.Helper()
	t.Run("exact", func(t *testing.T) { test(t, exact.New()) })
	t.Run("highs", func(t *testing.T) { test(t, exact.Finish(HiGHS(t))) })
}

// Best returns HiGHS where it is installed, and the exact engine otherwise.
func Best(t testing.TB) model.Solver {
	t.Helper()
	if library := load(t); library != nil {
		return exact.Finish(library)
	}
	return exact.New()
}

// Library returns the value of WORKBENCH_HIGHS that gives a child process the test's HiGHS.
func Library(t testing.TB) string {
	t.Helper()
	if library := load(t); library != nil {
		return library.Path()
	}
	return "none"
}

// HiGHSProgram returns the path of HiGHS's own command line.
func HiGHSProgram(t testing.TB) string {
	t.Helper()
	if path, err := exec.LookPath(filepath.Join(filepath.Dir(HiGHS(t).Path()), "highs")); err == nil {
		return path
	}
	return NeedProgram(t, "highs")
}

// NeedProgram returns the path of an outside program.
func NeedProgram(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil && os.Getenv(requirePrograms) != "" {
		t.Fatalf("%s is set, but %v", requirePrograms, err)
	}
	if err != nil {
		t.Skipf("%s is not installed", name)
	}
	return path
}

// SeedRapid fixes the seed of rapid's property tests; -rapid.seed still overrides it.
// Call it in TestMain.
func SeedRapid() {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
}
