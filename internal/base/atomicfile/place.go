package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"syscall"
)

// maxLinks is the longest chain of symbolic links that Linux follows.
const maxLinks = 40

// Place is where a path leads, whether or not a file is there yet.
type Place struct {
	// path has no symbolic link in it, unless it names an open descriptor.
	path string
	// file is nil if there is none yet, and then folder tells places apart.
	file, folder fs.FileInfo
	// open says that the file is reached through a descriptor, which others may be writing to.
	open bool
	// descriptor is its number if this process holds it, and otherwise -1.
	descriptor int
}

// descriptorFolder matches the folders that list a process's descriptors, and captures the process.
var descriptorFolder = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?:/dev|/proc/(\d+)(?:/task/\d+)?)/fd$`)
})

// Locate follows path through its symbolic links, dangling ones included.
func Locate(path string) (Place, error) {
	for range maxLinks {
		// Split, unlike Dir, leaves "link/.." for the file system to resolve.
		folder, name := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(folder + ".")
		if err != nil {
			return Place{}, err
		}
		place := Place{path: filepath.Join(folder, name), descriptor: -1}
		place.noteDescriptor(folder, name)
		target, err := os.Readlink(place.path)
		if place.open || err != nil {
			return place, place.stat(folder)
		}
		path = target
		if !filepath.IsAbs(target) {
			path = folder + string(filepath.Separator) + target
		}
	}
	return Place{}, syscall.ELOOP
}

func (p *Place) noteDescriptor(folder, name string) {
	number, err := strconv.Atoi(name)
	if err != nil {
		return
	}
	absolute, _ := filepath.Abs(folder)
	absolute, _ = filepath.EvalSymlinks(absolute)
	match := descriptorFolder().FindStringSubmatch(absolute)
	if match == nil {
		return
	}
	p.open = true
	self, _ := os.Readlink("/proc/self")
	if match[1] == self {
		p.descriptor = number
	}
}

func (p *Place) stat(folder string) (err error) {
	p.file, err = os.Stat(p.path)
	switch {
	case !errors.Is(err, fs.ErrNotExist):
		return err
	case p.open:
		return errNotOpen
	}
	p.folder, err = os.Stat(folder)
	return err
}

// PlaceOf returns the place of a stream, such as standard output, if it is a file.
func PlaceOf(stream any) (Place, bool) {
	file, ok := stream.(*os.File)
	if !ok {
		return Place{}, false
	}
	info, err := file.Stat()
	return Place{file: info, open: true, descriptor: -1}, err == nil
}

// Path returns the place's path, free of symbolic links. A stream has none.
func (p Place) Path() string { return p.path }

// Exists reports whether a file or folder is there.
func (p Place) Exists() bool { return p.file != nil }

// IsFolder reports whether a folder is there.
func (p Place) IsFolder() bool { return p.Exists() && p.file.IsDir() }

// IsOpen reports whether the place is reached through a descriptor, so that writing adds to it.
func (p Place) IsOpen() bool { return p.open }

// Shares reports whether writing to one place changes what is stored at the other.
// Terminals, pipes and the null device store nothing.
func (p Place) Shares(other Place) bool {
	if p.Exists() || other.Exists() {
		return os.SameFile(p.file, other.file) && !passesOn(p.file)
	}
	name, otherName := filepath.Base(p.path), filepath.Base(other.path)
	foldsCase := runtime.GOOS == "darwin" || runtime.GOOS == "windows"
	return os.SameFile(p.folder, other.folder) && (name == otherName || foldsCase && strings.EqualFold(name, otherName))
}

func passesOn(file fs.FileInfo) bool {
	return file.Mode()&(fs.ModeCharDevice|fs.ModeNamedPipe|fs.ModeSocket) != 0
}
