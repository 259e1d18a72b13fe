//go:build !linux && !darwin && !windows

package measure

// peakBytes returns 0, which means unknown.
func peakBytes() int64 { return 0 }
