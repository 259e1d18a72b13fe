package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/dss-workbench/workbench/internal/testkit/outside"
	"github.com/dss-workbench/workbench/rat"
)

func TestExportedModelsHaveTheCommandsOptimum(t *testing.T) {
	const energy = "0.1,0.2,0,0.7,1/3,1,0,2\n1,0,0,1.5,0,0,1,0\n0,0,2,0,0,0.5,0.5,0\n"
	runWith := func(t *testing.T, args ...string) []byte {
		t.Helper()
		var stdout bytes.Buffer
		if err := run(t.Context(), strings.NewReader(energy), &stdout, io.Discard, args); err != nil {
			t.Fatal(args, err)
		}
		return stdout.Bytes()
	}
	for _, c := range []struct {
		// The optimum is that field of the command's own answer, or else the given value.
		command, exportOnly, field, value string
		// large spares a slow case the other tools' rewriting.
		large bool
	}{
		{command: "protect --n 10 --k 4", field: "bandwidth"},
		{command: "protect --n 9 --k 4 --method full", field: "bandwidth"},
		{command: "protect --n 66 --k 3", field: "bandwidth", large: true},
		{command: "protect --n 7 --k 3", exportOnly: "--objective storage", field: "storage"},
		{command: "protect --n 6 --k 2 --size 1GiB", exportOnly: "--objective storage", field: "storage"},
		{command: "protect --n 65 --k 20", exportOnly: "--objective storage", field: "storage", large: true},
		{command: "protect --n 70 --k 2 --size 1TiB", exportOnly: "--objective storage", field: "storage", large: true},
		{command: "protect --n 8 --k 3 --method full --size 1e-3", exportOnly: "--objective storage", field: "storage"},
		{command: "protect --n 8 --k 3 --size 1GiB --max-stage-traffic 1.2GiB", field: "bandwidth"},
		{command: "solve regenerating n=10 k=5 d=7", field: "objective"},
		{command: "solve regenerating n=10 k=5 d=7 --require storage<=1/4", exportOnly: "--cuts all", value: "7/24"},
		{command: "solve regenerating n=4 k=2 beta=1/10"},
		{command: "solve cooperative n=6 k=4 d=4 t=2 --minimize storage,bandwidth", exportOnly: "--objective 2", value: "5/8"},
		{command: "solve broadcast n=6 k=3 t=2", field: "objective"},
		{command: "solve racks r=4 m=2 k=5", exportOnly: "--objective storage", value: "1/3"},
		{command: "solve clusters r=3 m=2 k=4", field: "objective"},
		{command: "solve unequal large=2 small=3 k=3", exportOnly: "--cuts all", field: "objective"},
		{command: "solve no-newcomers n=6 k=3", exportOnly: "--objective storage", value: "14/3"},
		{command: "solve lead-node n=6 k=3", exportOnly: "--objective storage", value: "5"},
		{command: "protect --n 6 --k 3 --size 100 --weights 1,1/7,1/11 --max-stage-traffic 110", field: "objective"},
		{command: "protect --n 6 --k 3 --packets 12 --size 1", field: "bandwidth"},
		{command: "protect --n 6 --k 3 --packets 12", exportOnly: "--objective storage", field: "storage"},
		{command: "protect --n 6 --k 3 --max-storage 3"},
		{command: "regen --k 5 --d 9", value: "9/35"},
		{command: "regen --k 5 --d 9 --max-alpha 1/5", value: "9/25"},
		{command: "regen --k 3 --d 4 --objective storage", value: "1/3"},
		{command: "schedule - --k 2 --cost 2/3", field: "files"},
		{command: "schedule - --k 2 --cost 2/3 --battery 1", field: "files"},
		{command: "schedule - --k 2 --code msr --size 1/2", field: "files"},
		{command: "schedule - --k 2 --cost 1,0.7,1 --files 3", field: "time"},
		{command: "schedule - --k 2 --cost 1 --files 3 --objective delay", field: "delay"},
		{command: "schedule - --k 2 --cost 1 --files 2 --deadline 5", value: "0"},
		{command: "schedule - --k 2 --cost 1 --files 4 --deadline 5"},
		{command: "twolayer --n 9 --k 5", field: "overhead"},
		{command: "twolayer --n 12 --k 8 --repair hybrid", field: "overhead"},
		{command: "twolayer --n 11 --k 9"},
	} {
		t.Run(c.command+" "+c.exportOnly, func(t *testing.T) {
			if c.field != "" {
				var fields map[string]json.RawMessage
				if err := json.Unmarshal(runWith(t, strings.Fields(c.command+" --format json")...), &fields); err != nil || fields[c.field] == nil {
					t.Fatal("no field", c.field, err)
				}
				c.value = strings.Trim(string(fields[c.field]), `"`)
			}
			optimum, err := rat.Parse(c.value)
			want := outside.Answer{Feasible: err == nil, Objective: optimum.Float64()}
			check := func(solve func(testing.TB, string) outside.Answer, name string, flags ...string) {
				path := filepath.Join(t.TempDir(), name)
				runWith(t, append(append(strings.Fields("export "+strings.TrimPrefix(c.command, "solve ")+" "+c.exportOnly), flags...), "-o", path)...)
				if got := solve(t, path); got.Feasible != want.Feasible || math.Abs(got.Objective-want.Objective) > 1e-6*max(1, math.Abs(want.Objective)) {
					t.Errorf("%s: got %+v, want %+v", name, got, want)
				}
			}
			check(solveAgain, "again.lp")
			check(solveAgain, "again.mps")
			check(outside.HiGHS, "highs.lp")
			check(outside.HiGHS, "highs.mps")
			check(outside.GLPK, "glpk.lp")
			check(outside.CBC, "cbc.lp")
			if c.field == "files" {
				want.Objective = -want.Objective
			}
			check(outside.GLPK, "glpk.mps", "--minimize")
			check(outside.CBC, "cbc.mps", "--minimize")
			if c.large {
				return
			}
			for _, rewrite := range outside.Rewriters {
				check(func(t testing.TB, path string) outside.Answer { return solveAgain(t, rewrite(t, path)) }, "rewritten.lp", "--minimize")
			}
		})
	}
}

// solveAgain has the workbench solve an LP or MPS file.
func solveAgain(t testing.TB, path string) outside.Answer {
	t.Helper()
	var stdout bytes.Buffer
	var answer struct {
		Objective *rat.Rat
		Certified bool
	}
	err := run(t.Context(), strings.NewReader(""), &stdout, io.Discard, []string{"solve", path, "--format", "json"})
	if err := errors.Join(err, json.Unmarshal(stdout.Bytes(), &answer)); err != nil || !answer.Certified {
		t.Fatalf("%s: %v\n%.500s", path, err, &stdout)
	}
	if answer.Objective == nil {
		return outside.Answer{}
	}
	return outside.Answer{Feasible: true, Objective: answer.Objective.Float64()}
}
