// Package outside lets tests solve an LP or MPS file with other solvers' own programs.
package outside

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
)

// Answer is what a solver reports. An infeasible program has the Objective 0.
type Answer struct {
	Feasible  bool
	Objective float64
}

var (
	glpkOptimum     = regexp.MustCompile(`Status: +(?:INTEGER )?OPTIMAL\nObjective: +\w+ = (\S+)`)
	glpkInfeasible  = regexp.MustCompile(`HAS NO (PRIMAL |INTEGER )?FEASIBLE SOLUTION`)
	cbcOptimum      = regexp.MustCompile(`(?m)^Optimal - objective value (\S+)\n +\d`)
	cbcInfeasible   = regexp.MustCompile(`(?m)^(Integer i|I)nfeasible - objective value`)
	highsOptimum    = regexp.MustCompile(`(?s)Model status\nOptimal\n.*?Objective (\S+)`)
	highsInfeasible = regexp.MustCompile(`Model status\nInfeasible`)
)

// GLPK solves the file with glpsol.
func GLPK(t testing.TB, path string) Answer {
	t.Helper()
	format := "--freemps"
	if filepath.Ext(path) == ".lp" {
		format = "--lp"
	}
	return answer(t, glpkOptimum, glpkInfeasible, enginetest.NeedProgram(t, "glpsol"), format, path, "--output")
}

// HiGHS solves the file with HiGHS's command line.
func HiGHS(t testing.TB, path string) Answer {
	t.Helper()
	return answer(t, highsOptimum, highsInfeasible, enginetest.HiGHSProgram(t), path, "--solution_file")
}

// CBC solves the file with COIN-OR's cbc.
func CBC(t testing.TB, path string) Answer {
	t.Helper()
	return answer(t, cbcOptimum, cbcInfeasible, enginetest.NeedProgram(t, "cbc"), path, "-solve", "-printingOptions", "all", "-solution")
}

// Rewriters have GLPK and HiGHS write an LP file again, in each of their formats. They return the new path.
var Rewriters = []func(t testing.TB, path string) string{
	rewriter(glpsol, "--wlp", "new.lp"), rewriter(glpsol, "--wmps", "new.mps"), rewriter(glpsol, "--wfreemps", "new.mps"),
	rewriter(highs, "--write_model_file", "new.lp"), rewriter(highs, "--write_model_file", "new.mps"),
}

func glpsol(t testing.TB) []string {
	return []string{enginetest.NeedProgram(t, "glpsol"), "--check", "--lp"}
}
func highs(t testing.TB) []string { return []string{enginetest.HiGHSProgram(t), "--model_file"} }

func rewriter(command func(testing.TB) []string, flag, name string) func(testing.TB, string) string {
	return func(t testing.TB, path string) string {
		t.Helper()
		words := append(command(t), path, flag, name)
		cmd := exec.CommandContext(t.Context(), words[0], words[1:]...)
		cmd.Dir = t.TempDir()
		log, _ := cmd.CombinedOutput() // HiGHS exits with 1 after a warning
		written := filepath.Join(cmd.Dir, name)
		if _, err := os.Stat(written); err != nil {
			t.Fatalf("%v:\n%s", err, log)
		}
		return written
	}
}

// answer runs a program whose last argument is followed by the file for its report.
func answer(t testing.TB, optimum, infeasible *regexp.Regexp, program string, args ...string) Answer {
	t.Helper()
	folder := t.TempDir()
	cmd := exec.CommandContext(t.Context(), program, append(args, "report")...)
	cmd.Dir = folder
	log, runErr := cmd.CombinedOutput()
	report, _ := os.ReadFile(filepath.Join(folder, "report"))
	log = append(log, report...)
	if match := optimum.FindSubmatch(log); match != nil {
		if value, err := strconv.ParseFloat(string(match[1]), 64); err == nil {
			return Answer{Feasible: true, Objective: value}
		}
	}
	if !infeasible.Match(log) {
		t.Fatalf("%s gave no answer (%v):\n%s", program, runErr, log)
	}
	return Answer{}
}
