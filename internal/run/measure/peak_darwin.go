package measure

import "syscall"

// peakBytes returns the most memory that this process has held, or 0 if that is unknown.
func peakBytes() int64 {
	var usage syscall.Rusage
	if syscall.Getrusage(syscall.RUSAGE_SELF, &usage) != nil {
		return 0
	}
	return usage.Maxrss
}
