package energyfile

import (
	"encoding/csv"
	"fmt"
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/dss-workbench/workbench/internal/base/escape"
	"github.com/dss-workbench/workbench/internal/input/delimited"
	"github.com/dss-workbench/workbench/rat"
)

// NamesFor names a node after each file, in such a way that the reader takes the names for nodes, and each for another.
func NamesFor(paths []string) []string {
	stem := func(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }
	uses := map[string]int{}
	for _, path := range paths {
		uses[stem(path)]++
	}
	names := make([]string, len(paths))
	taken := map[string]bool{}
	for i, path := range paths {
		name := stem(path)
		if folder := filepath.Base(filepath.Dir(path)); uses[name] > 1 && folder != "." {
			name = folder + "/" + name
		}
		name = strings.TrimFunc(escape.Terminal(strings.ToValidUTF8(name, "?")), delimited.IsPadding)
		if path == "-" || name == "" {
			name = "stdin"
		}
		if titleOf([]byte(name)) != "" || isSummary([]byte(name)) || isRemarkTitle([]byte(name)) {
			name = "node " + name + " " + strconv.Itoa(i+1)
		}
		names[i] = escape.CSV(name)
		for copies := 2; taken[names[i]]; copies++ {
			names[i] = fmt.Sprintf("%s (%d)", escape.CSV(name), copies)
		}
		taken[names[i]] = true
	}
	return names
}

// Write writes CSV with a header, a column of slots, and a column for each node's energy.
func Write(w io.Writer, names []string, energy [][]rat.Rat, spell func(rat.Rat) string) error {
	out := csv.NewWriter(w)
	record := append([]string{"slot"}, names...)
	for slot := 0; out.Write(record) == nil && slot < len(energy[0]); slot++ {
		record[0] = strconv.Itoa(slot + 1)
		for node := range energy {
			record[node+1] = spell(energy[node][slot])
		}
	}
	out.Flush()
	return out.Error()
}

// Spell writes a value exactly: as a decimal if it has one, and otherwise as a fraction.
func Spell(value rat.Rat) string {
	if !value.IsInt() {
		if places, exact := value.Big().FloatPrec(); exact {
			return value.Decimal(places)
		}
	}
	return value.String()
}
