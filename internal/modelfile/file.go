// Package modelfile runs model files: a user's own system, written in Starlark with exact numbers.
// A file reaches nothing but itself and its parameters.
package modelfile

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/dss-workbench/workbench/internal/base/mistake"
	"github.com/dss-workbench/workbench/internal/base/suggest"
	"github.com/dss-workbench/workbench/internal/input/textfile"
)

const (
	// Extension ends the name of a model file.
	Extension = ".star"
	maxBytes  = 1 << 20
)

// File is a compiled model file. It is safe for concurrent use.
type File struct {
	// Name is a path, or the name of a shipped model.
	Name string
	// Summary is the first line of the text that the file starts with, if any.
	Summary string
	// Parameters lists those whose names are written out.
	Parameters []Declaration

	source
	outline outline
	program *starlark.Program
}

// Declaration is a parameter as its file declares it.
type Declaration struct {
	Name string
	// Default is the expression for its default, if it has one.
	Default string
	place   mistake.Place
}

// source is the text of a file, or of an expression from the command line.
type source struct {
	name  string
	lines []string
}

func newSource(name, text string) source { return source{name, strings.Split(text, "\n")} }

// Text returns the source.
func (s source) Text() string { return strings.Join(s.lines, "\n") }

func (s source) at(line, column int) mistake.Place {
	if line < 1 {
		return mistake.Place{File: s.name}
	}
	line = min(line, len(s.lines))
	return mistake.Place{File: s.name, Line: line, Column: max(column, 1), Text: s.lines[line-1]}
}

func (s source) place(position syntax.Position) mistake.Place {
	return s.at(int(position.Line), int(position.Col))
}

// dialect allows everything but recursion.
var dialect = &syntax.FileOptions{Set: true, While: true, TopLevelControl: true, GlobalReassign: true}

// Parse compiles a model from UTF-8 text.
func Parse(name, text string) (*File, error) {
	f := &File{Name: name, source: newSource(name, text)}
	if len(text) > maxBytes {
		return nil, f.at(0, 0).Errorf("the file has more than the limit of %d bytes; pass data as a parameter, such as energy=@FILE", maxBytes)
	}
	tree, err := f.parse()
	if err != nil {
		return nil, err
	}
	f.survey(tree)
	rewriter := &rewriter{source: f.source}
	tree.Stmts = rewriter.statements(tree.Stmts)
	if rewriter.err != nil {
		return nil, rewriter.err
	}
	f.program, err = starlark.FileProgram(tree, predeclared().Has)
	if err != nil {
		return nil, f.explainNames(err, f.outline.bound, slices.Collect(maps.Keys(f.outline.quantities)))
	}
	return f, nil
}

// Read compiles the file at a path, or standard input for "-".
func Read(ctx context.Context, path string, stdin io.Reader) (*File, error) {
	text, err := textfile.ReadFile(ctx, path, stdin, textfile.Options{Limit: 4 * maxBytes}) // UTF-32 is four times as long
	if err != nil {
		return nil, err
	}
	return Parse(textfile.Name(path), string(text.Bytes))
}

// Shelf is a folder of models that go by their names.
type Shelf struct{ Files fs.FS }

// Names lists the models.
func (s Shelf) Names() []string {
	names, _ := fs.Glob(s.Files, "*"+Extension) // the pattern is valid
	for i := range names {
		names[i] = strings.TrimSuffix(names[i], Extension)
	}
	slices.Sort(names)
	return names
}

// Shipped compiles a model on the shelf.
func (s Shelf) Shipped(name string) (*File, error) {
	if !slices.Contains(s.Names(), name) {
		return nil, s.unknown(name)
	}
	text, err := fs.ReadFile(s.Files, name+Extension)
	if err != nil {
		return nil, err
	}
	return Parse(name, string(text))
}

// IsPath reports whether a name stands for a file. A model on the shelf wins over a file without an extension.
func (s Shelf) IsPath(name string) bool {
	if slices.Contains(s.Names(), name) {
		return false
	}
	_, err := os.Lstat(name)
	return name == "-" || strings.ContainsAny(name, "./"+string(os.PathSeparator)) || !errors.Is(err, fs.ErrNotExist)
}

// Load compiles the model with that name, or the file at that path.
func (s Shelf) Load(ctx context.Context, name string, stdin io.Reader) (*File, error) {
	if s.IsPath(name) {
		f, err := Read(ctx, name, stdin)
		if shipped := strings.TrimSuffix(name, Extension); errors.Is(err, fs.ErrNotExist) && slices.Contains(s.Names(), shipped) {
			return nil, fmt.Errorf("%w; for the shipped model, write just %s", err, shipped)
		}
		return f, err
	}
	return s.Shipped(name)
}

func (s Shelf) unknown(name string) error {
	nearest := suggest.Nearest(name, s.Names())
	if _, err := os.Stat(name + Extension); err == nil {
		nearest = name + Extension
	}
	if nearest != "" {
		return fmt.Errorf("there is no model %.60q; did you mean %s? 'workbench models' lists the shipped ones", name, nearest)
	}
	return fmt.Errorf("there is no model %.60q; give a %s file, or one of %s", name, Extension, strings.Join(s.Names(), ", "))
}
