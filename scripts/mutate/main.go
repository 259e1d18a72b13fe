// Command mutate makes small wrong edits, one at a time, and fails unless the tests or the audit catch each.
// The edits are listed in the .txt files beside it. They go through an overlay, so no source file changes.
//
// Usage, from the project's root: go run ./scripts/mutate [PATTERN]
package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"strings"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, strings.Join(os.Args[1:], " "))
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "mutate:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, pattern string) error {
	wanted, err := regexp.Compile(pattern)
	if err != nil {
		return err
	}
	mutants, err := readMutants(".")
	if err != nil {
		return err
	}
	folder, err := os.MkdirTemp("", "mutate")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	j := &judge{overlay: filepath.Join(folder, "overlay.json"), source: filepath.Join(folder, "mutant.go"), passing: map[string]bool{}}
	tried, survivors := 0, 0
	for _, m := range mutants {
		if !wanted.MatchString(m.name()) {
			continue
		}
		catcher, err := j.catcher(ctx, m)
		if err != nil {
			return fmt.Errorf("%s: %w", m.name(), err)
		}
		tried++
		if catcher == "" {
			survivors++
			fmt.Printf("SURVIVED  %s\n", m.name())
		} else {
			fmt.Printf("caught    %s, by %s\n", m.name(), catcher)
		}
	}
	if tried == 0 || survivors > 0 {
		return fmt.Errorf("%d edits tried, and %d survived", tried, survivors)
	}
	fmt.Printf("All %d edits were caught.\n", tried)
	return nil
}

type judge struct {
	overlay, source string
	// passing has the suites that are known to pass without any edit. One that fails anyway would catch everything.
	passing map[string]bool
}

// catcher returns the first suite that fails with the edit, or "".
func (j *judge) catcher(ctx context.Context, m mutant) (string, error) {
	edited, err := m.apply(".")
	if err != nil {
		return "", err
	}
	overlay, err := json.Marshal(map[string]map[string]string{"Replace": {m.path: j.source}})
	if err := errors.Join(err, os.WriteFile(j.source, []byte(edited), 0o600), os.WriteFile(j.overlay, overlay, 0o600)); err != nil {
		return "", err
	}
	own := "./" + filepath.ToSlash(filepath.Dir(m.path))
	if log, err := goTool(ctx, "build", "-overlay", j.overlay, own); err != nil {
		return "", fmt.Errorf("the edit does not compile: %w\n%s", err, log)
	}
	for _, suite := range []string{own, "./internal/claims/...", "./verify"} {
		if !j.passing[suite] {
			if log, err := goTool(ctx, "test", "-vet=off", suite); err != nil {
				return "", fmt.Errorf("%s fails without any edit: %w\n%s", suite, err, log)
			}
			j.passing[suite] = true
		}
		if _, err := goTool(ctx, "test", "-vet=off", "-failfast", "-timeout", "5m", "-overlay", j.overlay, suite); err != nil {
			return suite, ctx.Err()
		}
	}
	return "", nil
}

func goTool(ctx context.Context, args ...string) ([]byte, error) {
	return exec.CommandContext(ctx, "go", args...).CombinedOutput()
}
