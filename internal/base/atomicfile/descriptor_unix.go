//go:build unix

package atomicfile

import (
	"os"

	"golang.org/x/sys/unix"
)

// duplicate opens a descriptor that the process was started with. Unlike opening its path again,
// that shares the position in the file with whoever else writes there.
func duplicate(descriptor int) (*os.File, error) {
	// Every file that the program opens itself is closed on exec, and none that it inherits is.
	flags, err := unix.FcntlInt(uintptr(descriptor), unix.F_GETFD, 0)
	if err != nil || flags&unix.FD_CLOEXEC != 0 {
		return nil, errNotOpen
	}
	mode, err := unix.FcntlInt(uintptr(descriptor), unix.F_GETFL, 0)
	if err != nil || mode&unix.O_ACCMODE == unix.O_RDONLY {
		return nil, errNotOpen
	}
	twin, err := unix.FcntlInt(uintptr(descriptor), unix.F_DUPFD_CLOEXEC, 3)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(twin), ""), nil
}
