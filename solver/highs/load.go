package highs

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"sync"

	"github.com/dss-workbench/workbench/internal/engine/highswheel"
	"github.com/dss-workbench/workbench/internal/engine/libfile"
)

const choiceVariable = "WORKBENCH_HIGHS"

var (
	loadedMutex sync.Mutex
	loaded      = map[string]*Library{}
)

// Load returns HiGHS from the first of these places: the file that the environment variable
// WORKBENCH_HIGHS names ("none" means that there is no HiGHS), the cache that "workbench setup"
// fills, and the system's library folders. It never searches the working directory.
// A damaged file in the cache or the system's folders is passed over, and Warning says so.
func Load() (*Library, error) {
	if errNoBinding != nil {
		return nil, errNoBinding
	}
	switch choice := os.Getenv(choiceVariable); choice {
	case "":
	case "none":
		return nil, fmt.Errorf("%s=none turns HiGHS off; to use it, unset that and run 'workbench setup'", choiceVariable)
	default:
		library, err := Open(choice)
		if err != nil {
			return nil, fmt.Errorf("HiGHS from %s does not load (%w); correct that variable, or unset it and run 'workbench setup'", choiceVariable, err)
		}
		return library, nil
	}
	return search()
}

func search() (*Library, error) {
	var firstErr, damage error
	for _, path := range candidates() {
		if _, err := os.Stat(path); err != nil {
			continue
		}
		library, err := Open(path)
		if err == nil {
			library.passedOver.Store(&damage)
			return library, nil
		}
		firstErr = cmp.Or(firstErr, err)
		if errors.Is(err, libfile.ErrDamaged) {
			damage = cmp.Or(damage, err)
		}
	}
	if firstErr != nil {
		return nil, fmt.Errorf("HiGHS does not load (%w); run 'workbench setup' for a working copy", firstErr)
	}
	return nil, errors.New("HiGHS is not installed; run 'workbench setup' to get it")
}

// Open loads the shared library at path, once however often it is asked for.
func Open(path string) (*Library, error) {
	if errNoBinding != nil {
		return nil, errNoBinding
	}
	// Given a bare name, dlopen would search places of its own.
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	loadedMutex.Lock()
	defer loadedMutex.Unlock()
	if loaded[path] != nil {
		return loaded[path], nil
	}
	if err := libfile.Check(path); err != nil {
		return nil, err
	}
	functions, version, err := openAPI(path)
	if err != nil {
		return nil, err
	}
	loaded[path] = &Library{api: functions, path: path, version: version}
	return loaded[path], nil
}

// Loadable returns why this build cannot load any HiGHS, or nil if it can.
func Loadable() error { return errNoBinding }

func candidates() []string {
	var paths []string
	if cached, err := highswheel.LibraryPath(); err == nil {
		paths = append(paths, cached)
	}
	folders := filepath.SplitList(os.Getenv("LD_LIBRARY_PATH"))
	for _, prefix := range []string{os.Getenv("CONDA_PREFIX"), os.Getenv("HOMEBREW_PREFIX"), "/opt/homebrew", "/usr/local", "/usr"} {
		folders = append(folders, filepath.Join(prefix, "lib"), filepath.Join(prefix, "lib64"))
	}
	multiarch, _ := filepath.Glob("/usr/lib/*-linux-*")
	names := []string{"libhighs.so", "libhighs.so.1"}
	if runtime.GOOS == "darwin" {
		names = []string{"libhighs.dylib"}
	}
	for _, folder := range append(folders, multiarch...) {
		for _, name := range names {
			if filepath.IsAbs(folder) {
				paths = append(paths, filepath.Join(folder, name))
			}
		}
	}
	return paths
}
