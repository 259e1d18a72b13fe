package programfile

import (
	"strings"

	"github.com/dss-workbench/workbench/model"
)

type tokenKind int8

const (
	endToken tokenKind = iota
	nameToken
	numberToken
	signToken
	comparisonToken
	colonToken
	// otherToken is a mark that no linear program has.
	otherToken
)

type token struct {
	word
	kind tokenKind
	// first says that nothing stands before it on its line.
	first bool
}

var comparisons = map[string]model.Relation{
	"<": model.AtMost, "<=": model.AtMost, "=<": model.AtMost, "≤": model.AtMost,
	">": model.AtLeast, ">=": model.AtLeast, "=>": model.AtLeast, "≥": model.AtLeast,
	"=": model.Equal, "==": model.Equal,
}

// scanner cuts an LP file into tokens, and sees a few ahead.
type scanner struct {
	source       string
	offset, line int
	ahead        [3]token
	// constant is glpsol's comment with the objective's constant, which the format as it writes it cannot state.
	constant word
}

func newScanner(text string) *scanner {
	s := &scanner{source: text, line: 1}
	for range s.ahead {
		s.take()
	}
	s.ahead[0].first = true
	return s
}

func (s *scanner) peek() token { return s.ahead[0] }

func (s *scanner) take() token {
	taken := s.ahead[0]
	copy(s.ahead[:], s.ahead[1:])
	s.ahead[len(s.ahead)-1] = s.scan()
	return taken
}

func (s *scanner) scan() token {
	lineBefore := s.line
	s.skipSpace()
	kind, length := measure(s.source[s.offset:])
	t := token{word{s.source[s.offset : s.offset+length], s.offset, s.line}, kind, s.line > lineBefore || kind == endToken}
	s.offset += length
	return t
}

func (s *scanner) skipSpace() {
	for s.offset < len(s.source) {
		switch rest := s.source[s.offset:]; rest[0] {
		case '\n':
			s.line++
			s.offset++
		case ' ', '\t', '\f':
			s.offset++
		case '\\':
			comment, _, _ := strings.Cut(rest, "\n")
			if value, found := strings.CutPrefix(comment, `\* constant term = `); found {
				s.constant = word{strings.TrimSuffix(strings.TrimSpace(value), ` *\`), s.offset, s.line}
			}
			s.offset += len(comment)
		default:
			return
		}
	}
}

// measure returns the kind and the length of the token that a text starts with.
func measure(text string) (tokenKind, int) {
	if text == "" {
		return endToken, 0
	}
	if strings.HasPrefix(text, "->") || strings.HasPrefix(text, "<->") {
		return otherToken, strings.IndexByte(text, '>') + 1
	}
	switch c := text[0]; {
	case c == '+' || c == '-':
		return signToken, 1
	case c == ':':
		return colonToken, 1
	case c == '<' || c == '>' || c == '=' || c >= utf8Start:
		for length := min(len("≤"), len(text)); length > 0; length-- {
			if _, found := comparisons[text[:length]]; found {
				return comparisonToken, length
			}
		}
	}
	name := nameLength(text)
	isLabel := strings.HasPrefix(text[name:], ":")
	if number := numberLength(text); number > 0 && !isLabel {
		return numberToken, number
	}
	if name == 0 || text[0] == '[' || text[0] == ']' {
		return otherToken, max(1, foreignLength(text))
	}
	return nameToken, name
}

const utf8Start = 0x80

// foreignLength is that of a mark from a word processor at the start of a text, or 0. Those must not pass for part of a name.
func foreignLength(text string) int {
	for _, mark := range [...]string{"≤", "≥", "−", "–", "—", "×", "·", "²"} {
		if strings.HasPrefix(text, mark) {
			return len(mark)
		}
	}
	return 0
}

// nameLength allows square brackets inside a name, as Gurobi writes them.
func nameLength(text string) int {
	for i := range len(text) {
		c := text[i]
		if c <= ' ' || c == 0x7f || strings.IndexByte(`+-*^<>=:\`, c) >= 0 || c >= utf8Start && foreignLength(text[i:]) > 0 {
			return i
		}
	}
	return len(text)
}

// numberLength takes in a fraction or a decimal comma too, so that neither can pass for the start of a name.
func numberLength(text string) int {
	digits := func(from int) int { return len(text) - len(strings.TrimLeft(text[from:], "0123456789.")) }
	at := digits(0)
	if !strings.ContainsAny(text[:at], "0123456789") {
		return 0
	}
	for _, joint := range [...]string{"e+", "e-", "E+", "E-", "e", "E", "/", ","} {
		if from := at + len(joint); strings.HasPrefix(text[at:], joint) && digits(from) > from {
			return digits(from)
		}
	}
	return at
}
