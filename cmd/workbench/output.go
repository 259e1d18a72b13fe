package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/dss-workbench/workbench/internal/base/atomicfile"
	"github.com/dss-workbench/workbench/reports"
)

const formatJSON reports.Format = "json"

// envelope is embedded first in every command's JSON object, and adds "schema": 1.
type envelope struct {
	Schema schemaVersion `json:"schema"`
}

type schemaVersion struct{}

func (schemaVersion) MarshalJSON() ([]byte, error) { return json.Marshal(1) }

// jsonResult is a struct that embeds envelope.
type jsonResult interface{ enveloped() }

func (envelope) enveloped() {}

// emit writes a command's result in the format and to the place that the shared flags name.
func (a *app) emit(document reports.Document, result jsonResult) error {
	a.writing.Lock()
	defer a.writing.Unlock()
	if a.style.Format == formatJSON {
		return a.write(func(w io.Writer) error { return encodeJSON(w, result) })
	}
	if a.style.Format == reports.CSV {
		// CSV has no place for these, and they must not be lost.
		rest := reports.Document{Notes: document.Notes}
		if len(document.Tables) > 0 {
			rest.Facts = document.Facts
		}
		if err := rest.Write(a.stderr, reports.Style{Rounded: a.style.Rounded, Digits: a.style.Digits}); err != nil {
			return err
		}
	}
	return a.write(func(w io.Writer) error { return document.Write(w, a.style) })
}

func encodeJSON(w io.Writer, result jsonResult) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(result)
}

// write sends what fill writes to standard output, or atomically to the file of -o.
func (a *app) write(fill func(io.Writer) error) error { return a.writeTo(a.output, fill) }

func (a *app) writeTo(path string, fill func(io.Writer) error) error {
	if path != "" && path != "-" {
		return atomicfile.Write(path, fill)
	}
	buffered := bufio.NewWriterSize(a.stdout, 1<<16)
	err := fill(buffered)
	if flushErr := buffered.Flush(); !errors.Is(err, flushErr) {
		return errors.Join(err, flushErr)
	}
	return err
}

// notef tells the user something beside the result.
func (a *app) notef(format string, args ...any) {
	_, _ = fmt.Fprintf(a.stderr, "note: "+format+"\n", args...)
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
