package scheduling

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/harvest"
)

const (
	mostNodesExplained = 12
	longestExactAmount = 12
)

// Explain puts a shortage into sentences that can be followed with a pencil. Label names a node.
func Explain(system *harvest.System, proof *harvest.Shortage, label func(node int) string) []string {
	if proof.Slot == 0 {
		return []string{fmt.Sprintf("A slot carries one file at most, so %s cannot hold %d.", Count(proof.Deadline, "slot"), proof.Files)}
	}
	slots := "slot 1"
	if proof.Slot > 1 {
		slots = fmt.Sprintf("slots 1..%d", proof.Slot)
	}
	lines := []string{fmt.Sprintf("Sending %s in %s takes %s, and the nodes can make only %d.",
		Count(proof.Due, "file"), slots, Count(proof.Need, "transmission"), proof.Supply)}
	if proof.Due < proof.Files {
		lines[0] = fmt.Sprintf("Of %d files by slot %d, at most %d can go after slot %d. ", proof.Files, proof.Deadline, proof.Files-proof.Due, proof.Slot) + lines[0]
	}
	for at, short := range proof.Short {
		if at == mostNodesExplained {
			lines = append(lines, fmt.Sprintf("Also short: %s, which --format json lists.", Count(len(proof.Short)-at, "more node")))
			break
		}
		lines = append(lines, fmt.Sprintf("Node %s can make %d: %s.", label(short.Node), short.Can, whyShort(system, short, proof.Slot)))
	}
	switch others := system.N() - len(proof.Short); {
	case others == 1:
		lines = append(lines, fmt.Sprintf("The other node can make %d, one for each file.", proof.Due))
	case others > 1:
		lines = append(lines, fmt.Sprintf("The other %d nodes can make %d each, one for each file.", others, proof.Due))
	}
	return lines
}

func whyShort(system *harvest.System, short harvest.ShortNode, slot int) string {
	cost := Amount(system.Cost(short.Node))
	if capacity, finite := system.Battery(short.Node); finite {
		return fmt.Sprintf("that is all that its battery of %s pays for at a cost of %s, even if it never waits", Amount(capacity), cost)
	}
	if short.Until == 0 {
		return "one in each slot"
	}
	why := fmt.Sprintf("by slot %d it has harvested %s, at a cost of %s each", short.Until, Amount(short.Harvested), cost)
	if short.Until < slot {
		why += fmt.Sprintf(", and then has only %s left", Count(slot-short.Until, "slot"))
	}
	return why
}

// Count returns a number with its noun: "1 file", "2 files".
func Count(n int, noun string) string {
	return strconv.Itoa(n) + " " + english.PluralWord(n, noun, "")
}

// Amount writes energy exactly if that is short, as a decimal where it is one, and otherwise rounded.
func Amount(x rat.Rat) string {
	decimal := strings.TrimSuffix(strings.TrimRight(x.Decimal(longestExactAmount), "0"), ".")
	terminates := x.Mul(rat.Int(int64(math.Pow10(longestExactAmount)))).IsInt()
	if terminates && len(decimal) <= longestExactAmount {
		return decimal
	}
	if len(x.String()) <= longestExactAmount/2 {
		return x.String()
	}
	return "about " + new(big.Float).SetPrec(64).SetRat(x.Big()).Text('g', 6)
}
