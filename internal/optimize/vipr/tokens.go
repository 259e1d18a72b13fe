package vipr

import (
	"bytes"
	"fmt"
	"math/big"
	"strconv"
)

// The checker's limits.
const (
	// MaxBytes is the largest file.
	MaxBytes        = 1 << 30
	maxNumberLength = 200_000
	maxItems        = 20_000_000  // variables, or constraints with derivations
	maxTerms        = 100_000_000 // in all constraints
	maxAssumptions  = 100_000_000 // summed over all derivations
	maxSumBits      = 1 << 22     // in one sum
	maxStepBits     = 1 << 32     // in all sums of one derivation
)

// InvalidError says that a certificate was read, and does not prove its claim.
type InvalidError struct {
	Line   int
	Reason string
}

func (e *InvalidError) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Reason) }

// tokens reads words. After the first failure it returns zeros, so callers test err once per item.
type tokens struct {
	rest []byte
	line int
	err  error
	// Most numbers of a large program are the same few, so they share their memory.
	shared map[string]*big.Rat
}

func (t *tokens) unreadablef(format string, args ...any) {
	if t.err == nil {
		t.err = fmt.Errorf("line %d: %s", t.line, fmt.Sprintf(format, args...))
	}
}

func (t *tokens) invalidf(format string, args ...any) {
	if t.err == nil {
		t.err = &InvalidError{t.line, fmt.Sprintf(format, args...)}
	}
}

func (t *tokens) expected(what string, found []byte) {
	if len(found) == 0 {
		t.unreadablef("the file ends where %s is expected; it may have been cut short", what)
	}
	t.unreadablef("expected %s, but found %.40q; this is not the VIPR format, or a count above is wrong", what, found)
}

func (t *tokens) peek() []byte {
	ahead := *t
	return ahead.word()
}

func (t *tokens) word() []byte {
	if t.err != nil {
		return nil
	}
	start, lines := 0, 0
	for ; start < len(t.rest) && t.rest[start] <= ' '; start++ {
		if t.rest[start] == '\n' {
			lines++
		}
	}
	end := start
	for end < len(t.rest) && t.rest[end] > ' ' {
		end++
	}
	word := t.rest[start:end]
	t.rest = t.rest[end:]
	if len(word) > 0 {
		t.line += lines
	}
	return word
}

func (t *tokens) name(what string) []byte {
	word := t.word()
	if len(word) == 0 {
		t.expected(what, word)
	}
	return word
}

// accept reads the next word if it is the given one.
func (t *tokens) accept(keyword string) bool {
	ahead := *t
	if string(ahead.word()) != keyword {
		return false
	}
	t.rest, t.line = ahead.rest, ahead.line
	return true
}

func (t *tokens) keyword(keyword string) {
	if word := t.word(); string(word) != keyword {
		t.expected(strconv.Quote(keyword), word)
	}
}

func (t *tokens) skipLine() {
	line, _, _ := bytes.Cut(t.rest, []byte("\n"))
	t.rest = t.rest[len(line):]
}

func (t *tokens) skipComments() {
	for bytes.HasPrefix(t.peek(), []byte("%")) {
		t.word()
		t.skipLine()
	}
}

func (t *tokens) integer(what string) int {
	word := t.word()
	n, err := strconv.Atoi(string(word[:min(len(word), 32)]))
	if err != nil || len(word) > 32 {
		t.expected(what, word)
		return 0
	}
	return n
}

// count refuses a number of items that the rest of the file cannot hold, before room is made for them.
func (t *tokens) count(what string) int {
	switch n := t.integer("a count"); {
	case n < 0:
		t.unreadablef("the number of %s is negative", what)
	case n > len(t.rest)/2:
		t.unreadablef("the file is too short for %d %s; it may have been cut short", n, what)
	case n > maxItems:
		t.unreadablef("%d %s are past the limit of %d; use viprchk", n, what, maxItems)
	default:
		return n
	}
	return 0
}

var zero = new(big.Rat)

// value reads a decimal or a fraction. The caller must not modify the result.
func (t *tokens) value() *big.Rat {
	word := t.word()
	if known := t.shared[string(word)]; known != nil {
		return known
	}
	if len(word) > maxNumberLength {
		t.unreadablef("a number of %d characters is past the limit of %d; use viprchk", len(word), maxNumberLength)
		return zero
	}
	value := parseValue(word)
	if value == nil {
		t.expected("a number such as 2, 0.5 or -1/3", word)
		return zero
	}
	if len(word) < 64 && len(t.shared) < 1<<16 {
		t.shared[string(word)] = value
	}
	return value
}

// parseValue avoids big.Rat's SetString, which reads 010/3 as octal and takes any exponent.
func parseValue(word []byte) *big.Rat {
	above, below, isFraction := bytes.Cut(word, []byte("/"))
	denominator := big.NewInt(1)
	if isFraction {
		if _, ok := denominator.SetString(string(below), 10); !ok || below[0] < '0' || denominator.Sign() == 0 {
			return nil
		}
	} else if whole, decimals, found := bytes.Cut(word, []byte(".")); found {
		if len(decimals) > 0 && decimals[0] < '0' {
			return nil
		}
		above = bytes.Join([][]byte{whole, decimals}, nil)
		denominator.Exp(big.NewInt(10), big.NewInt(int64(len(decimals))), nil)
	}
	numerator, ok := new(big.Int).SetString(string(above), 10)
	if !ok {
		return nil
	}
	return new(big.Rat).SetFrac(numerator, denominator)
}
