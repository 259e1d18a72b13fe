package measure

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"time"
)

// InChild runs this program again, so that a run's peak memory is its own, and decodes the JSON
// that it prints. If the child fails, the error wraps an *exec.ExitError and quotes the child.
func InChild[Report any](ctx context.Context, args ...string) (Report, error) {
	var report Report
	self, err := os.Executable()
	if err != nil {
		return report, fmt.Errorf("cannot find this program to measure it: %w", err)
	}
	var complaints bytes.Buffer
	child := exec.CommandContext(ctx, self, args...)
	child.Stderr = &complaints
	output, err := child.Output()
	if err == nil {
		err = json.Unmarshal(output, &report)
		return report, err
	}
	// Ctrl-C reaches the child too, and may end it before this process has noticed.
	select {
	case <-ctx.Done():
		return report, ctx.Err()
	case <-time.After(100 * time.Millisecond):
		return report, fmt.Errorf("%w\n%s", err, bytes.TrimSpace(complaints.Bytes()))
	}
}
