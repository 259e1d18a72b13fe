//go:build !linux && !darwin && !windows

package limits

// peakBytes returns 0, which means unknown.
func peakBytes() int64 { return 0 }
