package sweep

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/dss-workbench/workbench/internal/base/escape"
)

// Search is everything that decides a command's results. All shards of a folder have the same.
type Search struct {
	// Command is the path of the subcommand, such as ["verify"].
	Command   []string `json:"command"`
	Flags     []Flag   `json:"flags"`
	Arguments []string `json:"arguments"`
	Seed      uint64   `json:"seed,string"`
	Engine    string   `json:"engine"`
	Build     string   `json:"build"`
	// Inputs lists the files that the command reads.
	Inputs []Input `json:"inputs,omitempty"`
}

// Input is a file, by the path that was typed and the checksum of what it held.
type Input struct {
	Path   string `json:"path"`
	SHA256 string `json:"sha256"`
}

// ReadInput takes the checksum of a regular file.
func ReadInput(ctx context.Context, path string) (Input, error) {
	info, err := os.Stat(path)
	if err != nil {
		return Input{}, err
	}
	if !info.Mode().IsRegular() {
		return Input{}, fmt.Errorf("shards and their merge cannot share %s, which can be read only once; save it to a file", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return Input{}, err
	}
	defer func() { _ = file.Close() }()
	const block = 1 << 20
	sum := sha256.New()
	for err == nil {
		_, err = io.CopyN(sum, file, block)
		err = cmp.Or(ctx.Err(), err)
	}
	if !errors.Is(err, io.EOF) {
		return Input{}, err
	}
	return Input{path, hex.EncodeToString(sum.Sum(nil))}, nil
}

// CheckInputs returns an error unless each file is as the shards found it.
func (s Search) CheckInputs(ctx context.Context) error {
	for _, input := range s.Inputs {
		now, err := ReadInput(ctx, input.Path)
		if err != nil {
			return fmt.Errorf("the shards read %q, and so must the merge: %w; merge where they ran", input.Path, err)
		}
		if now != input {
			return fmt.Errorf("%q has changed since the shards read it; put it back as it was, or run them again in a new folder", input.Path)
		}
	}
	return nil
}

// Flag is one use of a command-line flag.
type Flag struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// Words spells out a command line on which no value can be taken for a flag.
func (s Search) Words(more ...Flag) []string {
	words := slices.Clone(s.Command)
	for _, flag := range slices.Concat(s.Flags, more) {
		words = append(words, "--"+flag.Name+"="+flag.Value)
	}
	if len(s.Arguments) > 0 {
		words = append(append(words, "--"), s.Arguments...)
	}
	return words
}

// header opens a shard's file.
type header struct {
	Shard  Shard  `json:"shard"`
	Search Search `json:"search"`
}

// difference says how h departs from the search and shard count of want, or is empty.
func (h header) difference(want header) string {
	got, wanted := h.Search, want.Search
	for _, part := range []struct{ name, got, want string }{
		{"command", escape.Shell(got.Words()...), escape.Shell(wanted.Words()...)},
		{"seed", fmt.Sprint(got.Seed), fmt.Sprint(wanted.Seed)},
		{"engine", got.Engine, wanted.Engine},
		{"build", got.Build, wanted.Build},
		{"number of shards", fmt.Sprint(h.Shard.Count), fmt.Sprint(want.Shard.Count)},
	} {
		if part.got != part.want {
			return escape.Terminal(fmt.Sprintf("its %s is `%s`, not `%s`", part.name, part.got, part.want))
		}
	}
	for _, input := range wanted.Inputs {
		if !slices.Contains(got.Inputs, input) {
			return fmt.Sprintf("it read another version of %q", input.Path)
		}
	}
	return ""
}

// Ending records that a shard's command ran to its end.
type Ending struct {
	// Presentation holds the flags that shape only the output, such as the format.
	Presentation []Flag `json:"presentation"`
	// Error is the message with which the command failed, if it did.
	Error string `json:"error,omitempty"`
}
