package highswheel

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// pipCommands are the ways to reach the user's own pip, with their index and proxy settings.
var pipCommands = [][]string{{"python3", "-m", "pip"}, {"pip3"}, {"pip"}, {"python", "-m", "pip"}}

func download(ctx context.Context, w wheel, folder string) (string, error) {
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return "", err
	}
	// python -m imports from the working directory, so pip runs in the empty folder.
	pip := func(command []string, args ...string) ([]byte, error) {
		cmd := exec.CommandContext(ctx, command[0], slices.Concat(command[1:], args)...)
		cmd.Dir = folder
		return cmd.CombinedOutput()
	}
	found := slices.IndexFunc(pipCommands, func(command []string) bool {
		_, err := pip(command, "--version")
		return err == nil
	})
	if found < 0 {
		return "", errors.New("pip is needed to fetch HiGHS and was not found; install Python 3 with pip")
	}
	// Naming the platform and Python version selects the pinned file whatever Python the user has.
	output, err := pip(pipCommands[found], "download", "--quiet", "--no-input", "--disable-pip-version-check",
		"--no-deps", "--only-binary=:all:", "--retries=1", "--timeout=20",
		"--platform="+w.platform, "--python-version=3.11", "--implementation=cp",
		"--dest=.", w.project+"=="+Version)
	if err != nil {
		lines := strings.Split(strings.TrimSpace(string(output)), "\n")
		return "", fmt.Errorf("pip could not download %s %s (%s); check the network and pip's settings", w.project, Version, lines[len(lines)-1])
	}
	entries, err := os.ReadDir(folder)
	if err != nil || len(entries) != 1 {
		return "", fmt.Errorf("pip did not leave one wheel of %s; check pip's settings", w.project)
	}
	return filepath.Join(folder, entries[0].Name()), nil
}
