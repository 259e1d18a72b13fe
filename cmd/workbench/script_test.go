package main

import (
	"errors"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"workbench": main})
}

// TestScripts runs the scenarios in testdata/script. Beside testscript's own commands they have
// "exits CODE PROGRAM ARG...", "stops PATTERN PROGRAM ARG...", the condition [highs], and $REPO
// for the top of the repository.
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
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "stops": stops},
	})
}

func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits CODE PROGRAM ARG...")
	}
	if code := runForCode(ts, args[1], args[2:]); strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

// stops runs a command whose first part is far shorter than the rest. It doubles --timeout until
// that part shows in the output, so the machine's speed decides only how often it tries.
func stops(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: stops PATTERN PROGRAM ARG...")
	}
	finished, err := regexp.Compile("(?m)" + args[0])
	ts.Check(err)
	for timeout := 100 * time.Millisecond; timeout < 2*time.Minute; timeout *= 2 {
		code := runForCode(ts, args[1], slices.Concat(args[2:], []string{"--timeout", timeout.String()}))
		if code != exitUndecided {
			ts.Fatalf("exit code %d, want %d", code, exitUndecided)
		}
		if finished.MatchString(ts.ReadFile("stdout")) {
			return
		}
	}
	ts.Fatalf("no stopped run printed %s", args[0])
}

func runForCode(ts *testscript.TestScript, program string, args []string) int {
	err := ts.Exec(program, args...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	}
	ts.Check(err)
	return 0
}
