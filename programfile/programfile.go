// Package programfile reads linear and integer programs from LP and MPS files, with every decimal exact.
//
// A file may be gzipped, and in UTF-8, UTF-16 or Windows-1252 with any line ends. An error names its line.
// One past a size limit wraps model.ErrTooLarge.
package programfile

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/dss-workbench/workbench/internal/base/lazy"
	"github.com/dss-workbench/workbench/internal/input/textfile"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

const maxBytes = 512 << 20

// File is a program as it was read.
type File struct {
	// Program has the file's names. A row with a range is two rows of one name.
	Program *model.Program
	// Objective is the objective's name, and Constant what it adds to the Program's.
	Objective string
	Constant  rat.Rat
	// Lines has the line of each row, from 1.
	Lines []int
	// Notes say how something was read that solvers read in different ways.
	Notes []string
}

type parser func(ctx context.Context, name, text string) (*File, error)

// ReadLP reads the CPLEX LP format. Errors call the input by that name.
func ReadLP(ctx context.Context, name string, r io.Reader) (*File, error) {
	return read(ctx, name, r, parseLP)
}

// ReadMPS reads free or fixed MPS. Errors call the input by that name.
func ReadMPS(ctx context.Context, name string, r io.Reader) (*File, error) {
	return read(ctx, name, r, parseMPS)
}

// Read reads the file at a path that ends in .lp or .mps, or in one of those and .gz.
func Read(ctx context.Context, path string) (*File, error) {
	parse := parserOf(path)
	if parse == nil {
		return nil, fmt.Errorf("the name %s tells no format; end it in .lp or .mps, with .gz after that if it is gzipped", path)
	}
	raw, err := textfile.Load(ctx, path, nil, maxBytes)
	if err != nil {
		return nil, err
	}
	return decode(ctx, path, raw, parse)
}

// ReadEither reads whichever format the text starts as. Otherwise its error is ErrOtherFormat.
func ReadEither(ctx context.Context, name string, r io.Reader) (*File, error) {
	return read(ctx, name, r, func(ctx context.Context, name, text string) (*File, error) {
		switch {
		case startOfLP().MatchString(text):
			return parseLP(ctx, name, text)
		case startOfMPS().MatchString(text):
			return parseMPS(ctx, name, text)
		}
		return nil, fmt.Errorf("%s is %w", name, ErrOtherFormat)
	})
}

// ErrOtherFormat says that a text starts as neither format does.
var ErrOtherFormat = errors.New("neither an LP nor an MPS file")

var (
	startOfLP  = lazy.Regexp(`^\s*(\\|(?i:(min|max)(imi[sz]e|imum)?)\s+[^\s(=])`)
	startOfMPS = lazy.Regexp(`^\s*(\*|(NAME|ROWS|OBJSENSE)\s+[^\s(=])`)
)

// HasExtension reports whether Read takes a path.
func HasExtension(path string) bool { return parserOf(path) != nil }

func parserOf(path string) parser {
	switch filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz")) {
	case ".lp":
		return parseLP
	case ".mps":
		return parseMPS
	}
	return nil
}

func read(ctx context.Context, name string, r io.Reader, parse parser) (*File, error) {
	raw, err := textfile.Read(ctx, name, r, maxBytes)
	if err != nil {
		return nil, err
	}
	return decode(ctx, name, raw, parse)
}

func decode(ctx context.Context, name string, raw []byte, parse parser) (*File, error) {
	raw, err := unzipped(ctx, name, raw)
	if err != nil {
		return nil, err
	}
	text, err := textfile.Decode(name, raw, "")
	if err != nil {
		return nil, err
	}
	const endOfDOSFile = "\x1a"
	content := strings.ReplaceAll(strings.TrimSuffix(string(text.Bytes), endOfDOSFile), "\u00a0", " ")
	if strings.TrimSpace(content) == "" {
		return nil, fmt.Errorf("%s is empty, and so %w; check how it was written", name, ErrOtherFormat)
	}
	file, err := parse(ctx, name, content)
	if err == nil && text.Guessed {
		file.Notes = append(file.Notes, "The file is not UTF-8, so its names were read as Windows-1252.")
	}
	return file, err
}

// unzipped measures before it allocates, as a small file can unpack to any size.
func unzipped(ctx context.Context, name string, raw []byte) ([]byte, error) {
	if !bytes.HasPrefix(raw, []byte{0x1f, 0x8b}) {
		return raw, nil
	}
	const block = 1 << 22
	var size int64
	r, err := gzip.NewReader(bytes.NewReader(raw))
	for err == nil && size <= maxBytes && ctx.Err() == nil {
		var n int64
		n, err = io.CopyN(io.Discard, r, block)
		size += n
	}
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case size > maxBytes:
		return nil, fmt.Errorf("%s is %w: it unpacks to more than the limit of %d MiB; use a smaller program", name, model.ErrTooLarge, maxBytes>>20)
	case err != io.EOF: //nolint:errorlint // only a bare EOF is the stream's proper end
		return nil, fmt.Errorf("%s is a damaged or incomplete gzip file (%w); compress or fetch it again", name, err)
	}
	text := make([]byte, size)
	if err := r.Reset(bytes.NewReader(raw)); err != nil {
		return nil, err
	}
	_, err = io.ReadFull(r, text)
	return text, err
}
