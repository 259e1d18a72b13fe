package main

import (
	"errors"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"workbench": main})
}

// TestScripts runs the scenarios in testdata/script. Beside testscript's own commands they have
// "exits CODE PROGRAM ARG...", the condition [highs], and $REPO for the top of the repository.
func TestScripts(t *testing.T) {
	repo, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	library := enginetest.Library(t)
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("REPO", repo)
			env.Setenv("WORKBENCH_HIGHS", library)
			return nil
		},
		Condition: func(name string) (bool, error) {
			if name != "highs" {
				return false, errors.New("unknown condition " + name)
			}
			return library != "none", nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits CODE PROGRAM ARG...")
	}
	code := 0
	var exit *exec.ExitError
	if err := ts.Exec(args[1], args[2:]...); errors.As(err, &exit) {
		code = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}
