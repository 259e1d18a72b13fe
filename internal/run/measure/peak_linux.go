package measure

import (
	"fmt"
	"os"
	"strings"
)

// peakBytes returns the most memory that this process has held, or 0 if that is unknown.
// getrusage will not do on Linux, where a child starts with its parent's peak.
func peakBytes() int64 {
	status, _ := os.ReadFile("/proc/self/status")
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	var kibibytes int64
	_, _ = fmt.Sscan(rest, &kibibytes)
	return kibibytes << 10
}
