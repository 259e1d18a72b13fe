package sweep

import (
	"fmt"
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
	return ""
}

// Ending records that a shard's command ran to its end.
type Ending struct {
	// Presentation holds the flags that shape only the output, such as the format.
	Presentation []Flag `json:"presentation"`
	// Error is the message with which the command failed, if it did.
	Error string `json:"error,omitempty"`
}
