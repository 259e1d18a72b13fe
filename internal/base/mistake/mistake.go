// Package mistake points at a place in a user's file.
package mistake

import (
	"fmt"
	"strings"

	"github.com/dss-workbench/workbench/internal/base/escape"
)

// Place is a position in a file, counted from 1 in characters, with the text of its line.
// A Line of 0 means the file as a whole.
type Place struct {
	File         string
	Line, Column int
	Text         string
}

// String returns "file:line:column".
func (p Place) String() string {
	if p.Line == 0 {
		return escape.Terminal(p.File)
	}
	return fmt.Sprintf("%s:%d:%d", escape.Terminal(p.File), p.Line, p.Column)
}

// Errorf returns an error at p. The message should give the cause and the remedy.
func (p Place) Errorf(format string, args ...any) *Error {
	return &Error{p, fmt.Errorf(format, args...)}
}

// Error is a mistake at a place.
type Error struct {
	Place Place
	Err   error
}

func (e *Error) Unwrap() error { return e.Err }

// Error returns the place and the message, and below them the line with a caret.
func (e *Error) Error() string {
	const longest = 1000
	message := []rune(e.Err.Error())
	if len(message) > longest {
		message = append(message[:longest], '…')
	}
	return e.Place.String() + ": " + escape.Terminal(string(message)) + e.Place.excerpt()
}

// excerpt shows at most a window of a long line.
func (p Place) excerpt() string {
	const reach = 100
	if p.Line == 0 {
		return ""
	}
	line := []rune(p.Text)
	at := min(max(p.Column-1, 0), len(line))
	show := func(part []rune) string { return escape.Terminal(strings.ReplaceAll(string(part), "\t", "    ")) }
	before, after := show(line[max(0, at-reach):at]), show(line[at:min(len(line), at+reach)])
	margin := fmt.Sprintf("%5d | ", p.Line)
	return fmt.Sprintf("\n%s%s%s\n%*s%*s", margin, before, after, len(margin), "| ", len([]rune(before))+1, "^")
}
