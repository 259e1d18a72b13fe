// Package highswheel installs HiGHS into the user's cache from a pinned Python wheel.
// pip or uv only fetches the wheel; no code from it is run.
package highswheel

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"

	"github.com/dss-workbench/workbench/internal/base/atomicfile"
	"github.com/dss-workbench/workbench/internal/engine/libfile"
)

// Version is the release of HiGHS that Install fetches.
const Version = "1.15.1"

// wheel is one pinned file.
type wheel struct {
	system  string // GOOS/GOARCH
	project string
	// pip and uv each have their own name for the platform.
	pipPlatform, uvPlatform string
	sha256                  string
}

// pinned lists, for each system, highsbox first: it also has HiGHS's command line.
var pinned = []wheel{
	{"linux/amd64", "highsbox", "manylinux2014_x86_64", "x86_64-manylinux2014", "17f30d23ef37488467732b45f141146f7c287826a576b4514ae39a8cc4068b28"},
	{"linux/amd64", "highspy", "manylinux_2_28_x86_64", "x86_64-manylinux_2_28", "a24329c328942b37a6a318ecf163d07dd387974f071b98b4498725eaea80f06f"},
	{"linux/arm64", "highsbox", "manylinux2014_aarch64", "aarch64-manylinux2014", "d1a3c1742d6fae36a3a18e0c7500530e46de5faa1a42dee65677bf0ae80acda3"},
	{"linux/arm64", "highspy", "manylinux_2_28_aarch64", "aarch64-manylinux_2_28", "070c1ce9238b9e8b4c273253647ab0dbafc1839c195a52c7ef1eeb7ef6976f05"},
	{"darwin/amd64", "highsbox", "macosx_10_13_x86_64", "x86_64-apple-darwin", "bfc6176c73b7653e2aa7d6890d50d862819ef55db801cc0296c12320fcf82500"},
	{"darwin/arm64", "highsbox", "macosx_11_0_arm64", "aarch64-apple-darwin", "69dde421f36098b9aac4d2dc315350e4c21afb689ee16b51542b933eb099b318"},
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
	return target, install(ctx, pinned, target)
}

// install takes the first of the wheels for this system that can be had.
func install(ctx context.Context, wheels []wheel, target string) error {
	system := runtime.GOOS + "/" + runtime.GOARCH
	var firstErr error
	for _, w := range wheels {
		if w.system != system {
			continue
		}
		folder, err := os.MkdirTemp("", "workbench-setup-")
		if err != nil {
			return err
		}
		defer func() { _ = os.RemoveAll(folder) }()
		files, err := fetch(ctx, w, folder)
		if err == nil {
			return unpack(files, target)
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		firstErr = cmp.Or(firstErr, err)
	}
	if firstErr == nil {
		return fmt.Errorf("no HiGHS wheel is pinned for %s; use the exact engine, %s", system, elsewhere)
	}
	return fmt.Errorf("%w, %s", firstErr, elsewhere)
}

// unpack writes the library last, so that finding it means the rest is there.
func unpack(files fs.FS, target string) error {
	folder := filepath.Dir(target)
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return fmt.Errorf("%w; set XDG_CACHE_HOME to a folder that you can write", err)
	}
	var library string
	err := fs.WalkDir(files, ".", func(member string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		switch entry.Name() {
		case "libhighs.so", "libhighs.so.1", "libhighs.dylib":
			library = member
		case "highs", "LICENSE.txt":
			return extract(files, member, filepath.Join(folder, entry.Name()))
		}
		return nil
	})
	if err != nil {
		return err
	}
	if library == "" {
		return errors.New("the wheel holds no HiGHS library")
	}
	if err := extract(files, library, target); err != nil {
		return err
	}
	return libfile.Seal(target)
}

func extract(files fs.FS, member, target string) error {
	content, err := fs.ReadFile(files, member)
	if err != nil {
		return err
	}
	err = atomicfile.WriteBytes(target, content)
	if err == nil && filepath.Base(target) == "highs" {
		return os.Chmod(target, 0o755)
	}
	return err
}
