//go:build unix

package main

import (
	"bufio"
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// longPlan prints far more than a pipe holds.
const longPlan = "protect --n 3000 --k 1500 --format json"

// stoppable returns a command that is killed if it hangs.
func stoppable(t *testing.T, line string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	t.Cleanup(cancel)
	return exec.CommandContext(ctx, "workbench", strings.Fields(line)...)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantUndecided(t *testing.T, cmd *exec.Cmd) {
	t.Helper()
	err := cmd.Wait()
	if cmd.ProcessState.ExitCode() != exitUndecided {
		t.Errorf("%v: got %v, want exit code %d", cmd.Args, err, exitUndecided)
	}
}

func newFIFO(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "pipe")
	must(t, syscall.Mkfifo(path, 0o600))
	return path
}

func newPipe(t *testing.T) (reader, writer *os.File) {
	reader, writer, err := os.Pipe()
	must(t, err)
	t.Cleanup(func() { _, _ = reader.Close(), writer.Close() })
	return reader, writer
}

func TestTimeoutEndsTheWaitForAReader(t *testing.T) {
	t.Parallel()
	cmd := stoppable(t, "cuts --n 4 --k 2 --timeout 200ms -o "+newFIFO(t))
	must(t, cmd.Start())
	wantUndecided(t, cmd)
}

func TestSignalEndsTheWaitForAReader(t *testing.T) {
	t.Parallel()
	cmd := stoppable(t, "protect --n 4 --k 2 --method formula --engine exact -o "+newFIFO(t))
	notes, err := cmd.StderrPipe()
	must(t, err)
	must(t, cmd.Start())
	// The note about the engine comes just before the result.
	_, err = bufio.NewReader(notes).ReadString('\n')
	must(t, err)
	must(t, cmd.Process.Signal(syscall.SIGTERM))
	wantUndecided(t, cmd)
}

func TestAStopEndsAStalledWrite(t *testing.T) {
	for _, output := range []string{"-", "/dev/fd/1"} {
		t.Run("timeout "+output, func(t *testing.T) {
			t.Parallel()
			_, writer := newPipe(t)
			cmd := stoppable(t, longPlan+" --timeout 1s -o "+output)
			cmd.Stdout, cmd.Stderr = writer, writer
			must(t, cmd.Start())
			wantUndecided(t, cmd)
		})
		t.Run("signal "+output, func(t *testing.T) {
			t.Parallel()
			reader, writer := newPipe(t)
			cmd := stoppable(t, longPlan+" -o "+output)
			cmd.Stdout = writer
			must(t, cmd.Start())
			must(t, writer.Close())
			_, err := io.ReadFull(reader, make([]byte, 1))
			must(t, err)
			must(t, cmd.Process.Signal(syscall.SIGTERM))
			wantUndecided(t, cmd)
		})
	}
}

func TestACertificateOutlivesTheReader(t *testing.T) {
	t.Parallel()
	proof := filepath.Join(t.TempDir(), "proof.vipr")
	cmd := stoppable(t, "solve regenerating n=4 k=3 --certificate "+proof)
	reader, writer := newPipe(t)
	must(t, reader.Close())
	cmd.Stdout, cmd.Stderr = writer, writer
	must(t, cmd.Run())
	must(t, stoppable(t, "certificate "+proof).Run())
}
