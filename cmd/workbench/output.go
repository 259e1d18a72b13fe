package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strconv"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/dss-workbench/workbench/internal/base/atomicfile"
	"github.com/dss-workbench/workbench/internal/branch"
	"github.com/dss-workbench/workbench/internal/view"
)

// show writes a command's result in the format and to the place that the shared flags name.
func (a *app) show(result view.Result) error {
	a.writing.Lock()
	defer a.writing.Unlock()
	style := view.Style{Style: a.style, Layout: a.layout}
	style.Width = a.terminalWidth()
	aside := atomicfile.Impatient(a.running, a.stderr)
	return a.writeTo(a.output, func(w io.Writer) error { return result.Write(w, aside, style) })
}

// terminalWidth is COLUMNS, or else the width of the terminal that gets the result, or else 0.
func (a *app) terminalWidth() int {
	const narrowest = 20
	if a.output != "" && a.output != "-" {
		return 0
	}
	width, err := strconv.Atoi(os.Getenv("COLUMNS"))
	if screen, isFile := a.stdout.(*os.File); err != nil && isFile {
		width, _, err = term.GetSize(int(screen.Fd()))
	}
	if err != nil || width < narrowest {
		return 0
	}
	return width
}

// showVerdict is show for a result that ends the command with exit code 1 unless it holds.
func (a *app) showVerdict(result view.Result, holds bool) error {
	err := a.show(result)
	if err == nil && !holds {
		return errNegative
	}
	return err
}

// writeTo is the one way to write a file, or standard output for "" and "-".
// It guards a path that no flag has declared, late as that is.
func (a *app) writeTo(path string, fill func(io.Writer) error) error {
	if path == "" || path == "-" {
		return a.writeStdout(fill)
	}
	if err := a.guardOutput("writing", path); err != nil {
		return err
	}
	return atomicfile.WriteContext(a.running, path, fill)
}

func (a *app) writeStdout(fill func(io.Writer) error) error {
	buffered := bufio.NewWriterSize(atomicfile.Impatient(a.running, a.stdout), 1<<16)
	err := fill(buffered)
	if flushErr := buffered.Flush(); !errors.Is(err, flushErr) {
		err = errors.Join(err, flushErr)
	}
	if a.outlivesReader && errors.Is(err, syscall.EPIPE) {
		return nil
	}
	return err
}

// outliveReader keeps a reader that has seen enough, as head does, from ending the command before its files are written.
func (a *app) outliveReader() {
	a.outlivesReader = true
	signal.Ignore(syscall.SIGPIPE)
}

// notef tells the user something beside the result.
func (a *app) notef(format string, args ...any) {
	_, _ = fmt.Fprintf(a.stderr, "note: "+format+"\n", args...)
}

// watchingSearch runs work with a spinner, which shows only once branch and bound has something to report.
func watchingSearch[T any](ctx context.Context, a *app, work func(context.Context) (T, error)) (T, error) {
	var started atomic.Bool
	spinner := sync.OnceValue(func() *progressbar.ProgressBar {
		started.Store(true)
		return a.progress("", -1)
	})
	defer func() {
		if started.Load() {
			_ = spinner().Finish()
		}
	}()
	return work(branch.WithProgress(ctx, func(activity string) { spinner().Describe(activity) }))
}

// progress draws a bar on standard error if that is a terminal. A total of -1 draws a spinner.
// Advance it with Add64 and clear it with Finish.
func (a *app) progress(label string, total int64) *progressbar.ProgressBar {
	file, isFile := a.stderr.(*os.File)
	if !isFile || !term.IsTerminal(int(file.Fd())) {
		return progressbar.DefaultSilent(total)
	}
	return progressbar.NewOptions64(total,
		progressbar.OptionSetWriter(file),
		progressbar.OptionSetDescription(label),
		progressbar.OptionThrottle(100*time.Millisecond),
		progressbar.OptionSetPredictTime(false),
		progressbar.OptionClearOnFinish(),
	)
}
