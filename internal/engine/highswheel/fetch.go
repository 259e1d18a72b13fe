package highswheel

import (
	"archive/zip"
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// client is the user's own package client, which knows their index and proxy settings.
type client struct {
	command []string
	// fetch returns the files of a wheel whose SHA-256 has been checked.
	fetch func(c client, ctx context.Context, w wheel, folder string) (fs.FS, error)
}

var clients = []client{
	{[]string{"python3", "-m", "pip"}, client.pipDownload},
	{[]string{"pip3"}, client.pipDownload},
	{[]string{"pip"}, client.pipDownload},
	{[]string{"python", "-m", "pip"}, client.pipDownload},
	{[]string{"uv"}, client.uvUnpack},
}

// pythonVersion and a wheel's platform select the pinned file, whatever Python the user has.
const pythonVersion = "3.11"

// settings switch off, for one call, what would refuse a download for no gain.
// Nothing is installed, so no virtual environment is needed, and the hash is checked here.
var settings = []string{"PIP_REQUIRE_VIRTUALENV=false", "PIP_REQUIRE_VENV=false", "PIP_REQUIRE_HASHES=false"}

// fetch gets a wheel with the first client that works. The folder is empty.
func fetch(ctx context.Context, w wheel, folder string) (fs.FS, error) {
	for _, c := range clients {
		if c.run(ctx, folder, "--version") == nil {
			return c.fetch(c, ctx, w, folder)
		}
	}
	return nil, errors.New("uv or pip is needed to fetch HiGHS, and neither was found; install one")
}

// run returns the client's complaint as its error.
func (c client) run(ctx context.Context, folder string, args ...string) error {
	cmd := exec.CommandContext(ctx, c.command[0], slices.Concat(c.command[1:], args)...)
	cmd.Dir = folder // python -m imports from the working directory
	cmd.Env = append(cmd.Environ(), settings...)
	output, err := cmd.CombinedOutput()
	if err == nil || len(output) == 0 {
		return err
	}
	const longest = 400
	complaint := []rune(strings.Join(strings.Fields(string(output)), " "))
	if len(complaint) > longest {
		return errors.New("…" + string(complaint[len(complaint)-longest:]))
	}
	return errors.New(string(complaint))
}

func (c client) pipDownload(ctx context.Context, w wheel, folder string) (fs.FS, error) {
	err := c.run(ctx, folder, "download", "--quiet", "--no-input", "--disable-pip-version-check",
		"--no-deps", "--only-binary=:all:", "--retries=1", "--timeout=20",
		"--platform="+w.pipPlatform, "--python-version="+pythonVersion, "--implementation=cp",
		"--dest=.", w.project+"=="+Version)
	if err != nil {
		return nil, fmt.Errorf("pip could not download %s %s (%w); check the network and pip's settings", w.project, Version, err)
	}
	entries, err := os.ReadDir(folder)
	if err != nil || len(entries) != 1 {
		return nil, fmt.Errorf("pip did not leave one wheel of %s; check pip's settings", w.project)
	}
	return w.open(filepath.Join(folder, entries[0].Name()))
}

func (w wheel) open(file string) (fs.FS, error) {
	content, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	sum := sha256.Sum256(content)
	if hex.EncodeToString(sum[:]) != w.sha256 {
		return nil, fmt.Errorf("%s does not have the pinned SHA-256, so it was not installed; check which index pip uses", filepath.Base(file))
	}
	return zip.NewReader(bytes.NewReader(content), int64(len(content)))
}

// uvUnpack leaves the hash to uv, which can only unpack a wheel and not keep it.
// Its cache holds unpacked files that no hash covers, and so is not used.
func (c client) uvUnpack(ctx context.Context, w wheel, folder string) (fs.FS, error) {
	requirement := fmt.Sprintf("%s==%s --hash=sha256:%s\n", w.project, Version, w.sha256)
	if err := os.WriteFile(filepath.Join(folder, "pinned.txt"), []byte(requirement), 0o600); err != nil {
		return nil, err
	}
	err := c.run(ctx, folder, "pip", "install", "--quiet", "--no-cache", "--require-hashes",
		"--no-deps", "--only-binary=:all:",
		"--python-platform="+w.uvPlatform, "--python-version="+pythonVersion,
		"--target=unpacked", "-r", "pinned.txt")
	if err != nil {
		return nil, fmt.Errorf("uv could not download %s %s (%w); check the network and uv's settings", w.project, Version, err)
	}
	return os.DirFS(filepath.Join(folder, "unpacked")), nil
}
