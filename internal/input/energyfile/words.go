package energyfile

import (
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"github.com/dss-workbench/workbench/internal/base/lazy"
	"github.com/dss-workbench/workbench/internal/input/delimited"
	"github.com/dss-workbench/workbench/internal/input/timestamp"
)

// kind is what a cell looks like.
type kind int8

const (
	blank kind = iota
	numeric
	damaged // a missing-value marker, or something else that starts like a number
	moment
	word
)

var (
	numberStart = lazy.Regexp(`^(?:[-+−(<>~]?\.?\d|[-+]?(?i:inf|infinity)$)`)
	slotRange   = lazy.Regexp(`^\d\d?:\d\d ?[-–]|^\d{4}-(\d\d|[QW]\d\d?)$|^\d+:\d\d(:\d\d)?$|^\d+ days? `)
)

func kindOf(cell []byte) kind {
	switch {
	case len(cell) == 0:
		return blank
	case delimited.IsNumber(cell):
		return numeric
	}
	if _, ok := timestamp.Parse(string(cell)); ok || slotRange().Match(cell) {
		return moment
	}
	if delimited.IsMissing(cell) || numberStart().Match(cell) {
		return damaged
	}
	return word
}

const (
	calendarWords = `(time ?)?slots?|time( ?(stamp|step))?s?|date( ?time)?|hours?|minutes?|seconds?|days?|weeks?|months?|years?`
	slotWords     = calendarWords + `|t|l|steps?|periods?|epochs?|ticks?|rounds?|intervals?|samples?|utc|` +
		`zeit|datum|uhrzeit|temps|heure|tiempo|fecha|hora|tempo|tijd|время|时间|时隙|時間`
	nodeWords = `nodes?|n|i|sensors?|stations?|sites?|devices?|servers?|motes?|hosts?|knoten|nodo|nœud|узел|节点`
	qualifier = `( ?(id|no|nr|number|index|name|#|utc|s|h|min|start|end|of day))?( ?[(\[].*)?$`
)

var (
	calendarTitle = lazy.Regexp(`^(` + calendarWords + `)` + qualifier)
	slotTitle     = lazy.Regexp(`^((local|utc|unix|start|end) )?(` + slotWords + `)` + qualifier)
	nodeTitle     = lazy.Regexp(`^((` + nodeWords + `)` + qualifier + `|(name|label)s?$|nodes? ?[/\\] ?(` + slotWords + `)$)`)
	indexTitle    = lazy.Regexp(`^(|#|id|no|nr|index|idx|row|unnamed: 0)$`)
	oneSlot       = lazy.Regexp(`^(` + slotWords + `)[ =#(]*\d+\)?( ?[(\[].*)?$`)
	oneNode       = lazy.Regexp(`^(` + nodeWords + `)([ =#(]*\d+\)?| [a-z])( ?[(\[].*)?$|^node ?[a-z]$`)
	summaryTitle  = lazy.Regexp(`^((grand|row|column) )?(totals?|sum|summe|gesamt|mean|average|avg):?( ?[(\[].*)?$`)
	labelTitle    = lazy.Regexp(`^((time ?)?slot|time( ?stamp)?|date( ?time)?|node)` + qualifier)
	remarkTitle   = lazy.Regexp(`^(remark|note|comment)s?$`)
	spacing       = strings.NewReplacer("_", " ", "-", " ", ".", "", "\n", " ")
)

// folded is the form in which titles are compared.
func folded(cell []byte) string {
	if len(cell) > maxNameLength {
		cell = cell[:maxNameLength]
	}
	return strings.TrimSpace(spacing.Replace(strings.ToLower(width.Fold.String(string(cell)))))
}

// titleOf returns the layout that a first column with this title implies, if any.
func titleOf(cell []byte) Layout {
	switch title := folded(cell); {
	case slotTitle().MatchString(title):
		return SlotRows
	case nodeTitle().MatchString(title):
		return NodeRows
	}
	return ""
}

func isLabelTitle(cell []byte) bool {
	return labelTitle().MatchString(folded(cell)) && !oneNode().MatchString(folded(cell)) && !oneSlot().MatchString(folded(cell))
}

func isRemarkTitle(cell []byte) bool { return remarkTitle().MatchString(folded(cell)) }

func isSummary(cell []byte) bool {
	return len(cell) > 2 && cell[0] > '9' && summaryTitle().MatchString(folded(cell))
}

// listed returns what a list of labels such as "t1, t2" or "node A, node B" enumerates, if that shows.
func listed(labels [][]byte) Layout {
	var slots, nodes, all int
	for _, label := range labels[:min(len(labels), sampledCells)] {
		if isSummary(label) {
			continue
		}
		all++
		if name := folded(label); kindOf(label) == moment || oneSlot().MatchString(name) {
			slots++
		} else if oneNode().MatchString(name) {
			nodes++
		}
	}
	switch {
	case 2*slots > all:
		return SlotRows
	case 2*nodes > all:
		return NodeRows
	}
	return ""
}

// approximate reads a label. Labels only place the values, so they need not be exact.
func approximate(cell []byte) (float64, bool) {
	if len(cell) == 0 || len(cell) > delimited.MaxNumberLength || cell[0] > '9' {
		return 0, false
	}
	value, err := strconv.ParseFloat(strings.Replace(string(cell), ",", ".", 1), 64)
	return value, err == nil
}

// evenStep returns the constant amount by which two or more cells rise, or 0.
func evenStep(cells [][]byte) float64 {
	var step, last float64
	for i, cell := range cells {
		value, ok := approximate(cell)
		if i == 1 {
			step = value - last
		}
		if !ok || i > 0 && !isNear(value-last, step) {
			return 0
		}
		last = value
	}
	return step
}

// isNear allows for rounded labels, and for months of unequal length.
func isNear(step, usual float64) bool { return step > 0.85*usual && step < 1.15*usual }

// counts reports whether the cells are 0, 1, 2... or 1, 2, 3...
func counts(cells [][]byte) bool {
	if len(cells) == 0 {
		return false
	}
	first, _ := approximate(cells[0])
	for i, cell := range cells {
		if value, ok := approximate(cell); !ok || value != first+float64(i) {
			return false
		}
	}
	return first == 0 || first == 1
}
