package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// A release is an archive in testdata/release. Its comment lists every command and flag. Each of
// its files is named by a command line, and holds the JSON that the release printed for it.
var record = flag.String("record", "", "fill in this archive of testdata/release from the present code")

// corrected names the fields whose released value was at fault. They must still be there.
var corrected = map[string][]string{
	// Other solvers found the row that pinned the bandwidth infeasible. The optimal face replaces it.
	"workbench export protect --n 4 --k 2 --objective storage": {"rows", "variables"},
	// Theorem 1 was blamed where no design exists. That is now the claim twolayer.exact-exists.
	"workbench verify protect.example regen.msr-mbr twolayer.theorem1": {"claims"},
}

// withCorrections gives the released object the present values of those fields.
func withCorrections(t *testing.T, released, present []byte, fields []string) []byte {
	t.Helper()
	if fields == nil {
		return released
	}
	var was, is map[string]json.RawMessage
	if err := errors.Join(json.Unmarshal(released, &was), json.Unmarshal(present, &is)); err != nil {
		t.Fatal(err)
	}
	for _, field := range fields {
		if is[field] != nil {
			was[field] = is[field]
		}
	}
	var merged bytes.Buffer
	encoder := json.NewEncoder(&merged)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(was); err != nil {
		t.Fatal(err)
	}
	return merged.Bytes()
}

func TestReleasesKeepWorking(t *testing.T) {
	paths, err := filepath.Glob("testdata/release/*.txtar")
	if err != nil || len(paths) == 0 {
		t.Fatal("no releases found: ", err)
	}
	for _, path := range paths {
		release, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		if filepath.Base(path) == *record {
			recordRelease(t, path, release)
		}
		offered := commandsAndFlags((&app{}).rootCommand())
		for line := range strings.Lines(string(release.Comment)) {
			if !slices.Contains(offered, line) {
				t.Errorf("%s: no longer offered: %s", path, line)
			}
		}
		for _, file := range release.Files {
			t.Run(file.Name, func(t *testing.T) {
				t.Parallel()
				present := printedJSON(t, file.Name)
				if lost := lostFrom(withCorrections(t, file.Data, present, corrected[file.Name]), present); lost != nil {
					t.Errorf("%s: %v", path, lost)
				}
			})
		}
	}
}

func recordRelease(t *testing.T, path string, release *txtar.Archive) {
	release.Comment = []byte(strings.Join(commandsAndFlags((&app{}).rootCommand()), ""))
	for i, file := range release.Files {
		var compact bytes.Buffer
		if err := json.Compact(&compact, printedJSON(t, file.Name)); err != nil {
			t.Fatalf("%s: %v", file.Name, err)
		}
		release.Files[i].Data = compact.Bytes()
	}
	if err := os.WriteFile(path, txtar.Format(release), 0o666); err != nil {
		t.Fatal(err)
	}
}

// commandsAndFlags returns a line for each name of each command, and for each flag that it adds.
func commandsAndFlags(cmd *cobra.Command) []string {
	var lines []string
	for _, alias := range cmd.Aliases {
		lines = append(lines, cmd.CommandPath()+" alias "+alias+"\n")
	}
	lines = append(lines, cmd.CommandPath()+"\n")
	cmd.LocalFlags().VisitAll(func(f *pflag.Flag) {
		lines = append(lines, cmd.CommandPath()+" --"+f.Name+"\n")
		if f.Shorthand != "" {
			lines = append(lines, cmd.CommandPath()+" -"+f.Shorthand+"\n")
		}
	})
	for _, child := range cmd.Commands() {
		lines = append(lines, commandsAndFlags(child)...)
	}
	return lines
}

// printedJSON uses the exact engine, whose answers are the same on every machine.
func printedJSON(t *testing.T, line string) []byte {
	t.Helper()
	cmd := exec.Command("sh", "-c", line+" --engine exact --format json")
	cmd.Dir, cmd.Env = t.TempDir(), append(os.Environ(), "WORKBENCH_HIGHS=none")
	if err := os.CopyFS(cmd.Dir, os.DirFS(repoRoot+"/examples")); err != nil {
		t.Fatal(err)
	}
	var stderr strings.Builder
	cmd.Stderr = &stderr
	printed, err := cmd.Output()
	if err != nil && cmd.ProcessState.ExitCode() != exitNegative {
		t.Fatalf("%s: %v\n%s", line, err, &stderr)
	}
	return printed
}

// lostFrom names the first value of released that present lacks or has changed.
func lostFrom(released, present json.RawMessage) error {
	var wasObject, isObject map[string]json.RawMessage
	var wasList, isList []json.RawMessage
	switch {
	case present == nil:
		return fmt.Errorf("missing, but was %.80s", released)
	case released[0] == '{' && json.Unmarshal(released, &wasObject) == nil && json.Unmarshal(present, &isObject) == nil:
		for _, key := range slices.Sorted(maps.Keys(wasObject)) {
			if err := lostFrom(wasObject[key], isObject[key]); err != nil {
				return fmt.Errorf("%s: %w", key, err)
			}
		}
	case released[0] == '[' && present[0] == '[' && json.Unmarshal(released, &wasList) == nil && json.Unmarshal(present, &isList) == nil:
		if len(isList) != len(wasList) {
			return fmt.Errorf("%d items, but were %d", len(isList), len(wasList))
		}
		for i := range wasList {
			if err := lostFrom(wasList[i], isList[i]); err != nil {
				return fmt.Errorf("item %d: %w", i+1, err)
			}
		}
	case !bytes.Equal(released, present):
		return fmt.Errorf("%.200s, but was %.200s", present, released)
	}
	return nil
}

func TestOnlyAddedFieldsAreCompatible(t *testing.T) {
	const released = `{"a":"1/2","b":[{"c":1}],"d":[]}`
	for present, compatible := range map[string]bool{
		`{"a":"1/2","b":[{"c":1,"new":2}],"d":[],"new":3}`: true,
		`{"b":[{"c":1}],"d":[]}`:                           false,
		`{"a":0.5,"b":[{"c":1}],"d":[]}`:                   false,
		`{"a":"1/2","b":[{"c":2}],"d":[]}`:                 false,
		`{"a":"1/2","b":[],"d":[]}`:                        false,
		`{"a":"1/2","b":[{"c":1}],"d":null}`:               false,
	} {
		if lost := lostFrom([]byte(released), []byte(present)); (lost == nil) != compatible {
			t.Errorf("%s: got %v", present, lost)
		}
	}
}
