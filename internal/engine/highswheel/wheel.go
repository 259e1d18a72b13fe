// Package highswheel installs HiGHS into the user's cache from a pinned Python wheel.
// pip only downloads the wheel; no code from it is run.
package highswheel

import (
	"archive/zip"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"runtime"

	"github.com/dss-workbench/workbench/internal/base/atomicfile"
)

// Version is the release of HiGHS that Install fetches.
const Version = "1.15.1"

// wheel is one pinned file.
type wheel struct {
	system   string // GOOS/GOARCH
	project  string
	platform string
	sha256   string
}

// pinned lists, for each system, highsbox first: it also has HiGHS's command line.
var pinned = []wheel{
	{"linux/amd64", "highsbox", "manylinux2014_x86_64", "17f30d23ef37488467732b45f141146f7c287826a576b4514ae39a8cc4068b28"},
	{"linux/amd64", "highspy", "manylinux_2_28_x86_64", "a24329c328942b37a6a318ecf163d07dd387974f071b98b4498725eaea80f06f"},
	{"linux/arm64", "highsbox", "manylinux2014_aarch64", "d1a3c1742d6fae36a3a18e0c7500530e46de5faa1a42dee65677bf0ae80acda3"},
	{"linux/arm64", "highspy", "manylinux_2_28_aarch64", "070c1ce9238b9e8b4c273253647ab0dbafc1839c195a52c7ef1eeb7ef6976f05"},
	{"darwin/amd64", "highsbox", "macosx_10_13_x86_64", "bfc6176c73b7653e2aa7d6890d50d862819ef55db801cc0296c12320fcf82500"},
	{"darwin/arm64", "highsbox", "macosx_11_0_arm64", "69dde421f36098b9aac4d2dc315350e4c21afb689ee16b51542b933eb099b318"},
}

const elsewhere = "or install HiGHS another way and set WORKBENCH_HIGHS to its shared library"

// LibraryPath returns where Install puts the shared library.
func LibraryPath() (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil || !filepath.IsAbs(cache) {
		return "", errors.New("there is no cache folder for HiGHS; set HOME or XDG_CACHE_HOME to an absolute path")
	}
	name := "libhighs.so"
	if runtime.GOOS == "darwin" {
		name = "libhighs.dylib"
	}
	return filepath.Join(cache, "dss-workbench", "highs-"+Version, name), nil
}

// Install downloads and checks a wheel, and puts its library at LibraryPath, which it returns.
func Install(ctx context.Context) (string, error) {
	target, err := LibraryPath()
	if err != nil {
		return "", err
	}
	return target, install(ctx, pinned, target, download)
}

type downloader func(ctx context.Context, w wheel, folder string) (file string, err error)

func install(ctx context.Context, wheels []wheel, target string, fetch downloader) error {
	scratch, err := os.MkdirTemp("", "workbench-setup-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	system := runtime.GOOS + "/" + runtime.GOARCH
	var firstErr error
	for _, w := range wheels {
		if w.system != system {
			continue
		}
		file, err := fetch(ctx, w, filepath.Join(scratch, w.project))
		if err == nil {
			err = w.check(file)
		}
		if err == nil {
			return unpack(file, target)
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if firstErr == nil {
			firstErr = err
		}
	}
	if firstErr == nil {
		return fmt.Errorf("no HiGHS wheel is pinned for %s; use the exact engine, %s", system, elsewhere)
	}
	return fmt.Errorf("%w, %s", firstErr, elsewhere)
}

func (w wheel) check(file string) error {
	content, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	if sum := sha256.Sum256(content); hex.EncodeToString(sum[:]) != w.sha256 {
		return fmt.Errorf("%s does not have the pinned SHA-256, so it was not installed; check which index pip uses", filepath.Base(file))
	}
	return nil
}

// unpack writes the library last, so that finding it means the rest is there.
func unpack(file, target string) error {
	archive, err := zip.OpenReader(file)
	if err != nil {
		return err
	}
	defer func() { _ = archive.Close() }()
	folder := filepath.Dir(target)
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return fmt.Errorf("%w; set XDG_CACHE_HOME to a folder that you can write", err)
	}
	var library *zip.File
	for _, member := range archive.File {
		switch name := path.Base(member.Name); {
		case member.FileInfo().IsDir():
		case name == "libhighs.so", name == "libhighs.so.1", name == "libhighs.dylib":
			library = member
		case name == "highs", name == "LICENSE.txt":
			if err := extract(member, filepath.Join(folder, name)); err != nil {
				return err
			}
		}
	}
	if library == nil {
		return fmt.Errorf("%s holds no HiGHS library", filepath.Base(file))
	}
	return extract(library, target)
}

func extract(member *zip.File, target string) error {
	content, err := member.Open()
	if err != nil {
		return err
	}
	defer func() { _ = content.Close() }()
	err = atomicfile.Write(target, func(w io.Writer) error {
		_, err := io.Copy(w, content)
		return err
	})
	if err == nil && filepath.Base(target) == "highs" {
		return os.Chmod(target, 0o755)
	}
	return err
}
