package mathml

import (
	"html"
	"slices"
	"strings"
	"unicode"
)

// piece is a part of a formula, as one MathML element.
type piece struct {
	element string
	// bare is the element without its round brackets, for above or below a bar.
	bare string
	// joint marks an operator or a comma, which ends a product.
	joint bool
}

func plain(element string) piece { return piece{element: element, bare: element} }

func tag(name, text string) string {
	return "<" + name + ">" + html.EscapeString(text) + "</" + name + ">"
}

func row(pieces []piece) piece {
	if len(pieces) == 1 {
		return pieces[0]
	}
	var text strings.Builder
	for _, p := range pieces {
		text.WriteString(p.element)
	}
	return plain("<mrow>" + text.String() + "</mrow>")
}

type setter struct {
	rest []rune
	bad  bool
}

// set returns false if the text is not a formula after all.
func set(formula string) (string, bool) {
	s := &setter{rest: []rune(formula)}
	pieces := s.until(0)
	var text strings.Builder
	for _, p := range pieces {
		text.WriteString(p.element)
	}
	return text.String(), !s.bad
}

func (s *setter) accept(text string) bool {
	found := strings.HasPrefix(string(s.rest[:min(len(s.rest), len(text))]), text)
	if found {
		s.rest = s.rest[len([]rune(text)):]
	}
	return found
}

// until reads up to and past a closing bracket, or to the end for 0.
func (s *setter) until(closing rune) []piece {
	var pieces []piece
	for !s.bad && (closing == 0 || !s.accept(string(closing))) {
		switch {
		case len(s.rest) == 0:
			s.bad = closing != 0
			return pieces
		case s.accept(" "):
		case s.accept("/"):
			// A bar takes in the whole product on each side, as in A(l)/v and 1/2k.
			start := len(pieces)
			for start > 0 && !pieces[start-1].joint {
				start--
			}
			below := s.product()
			s.bad = s.bad || start == len(pieces) || len(below) == 0
			pieces = append(pieces[:start:start], plain("<mfrac>"+row(pieces[start:]).bare+row(below).bare+"</mfrac>"))
		default:
			pieces = append(pieces, s.scripted())
		}
	}
	return pieces
}

func (s *setter) product() []piece {
	var factors []piece
	for s.accept(" "); len(s.rest) > 0 && !s.bad && !strings.ContainsRune(operators+" ,.;:)]⌋⌉", s.rest[0]); {
		factors = append(factors, s.scripted())
	}
	return factors
}

func (s *setter) scripted() piece {
	p := s.atom()
	for !s.bad {
		switch {
		case s.accept("_"):
			p = piece{element: "<msub>" + p.element + s.script() + "</msub>", joint: p.joint}
		case s.accept("^"):
			p = piece{element: "<msup>" + p.element + s.script() + "</msup>"}
		case s.accept("²"):
			p = piece{element: "<msup>" + p.element + "<mn>2</mn></msup>"}
		case s.accept("³"):
			p = piece{element: "<msup>" + p.element + "<mn>3</mn></msup>"}
		default:
			return p
		}
		p.bare = p.element
	}
	return p
}

// script reads an index or an exponent, such as n, 2k, -6 or (m+1).
func (s *setter) script() string {
	var pieces []piece
	if s.accept("-") || s.accept("−") {
		pieces = append(pieces, plain("<mo>−</mo>"))
	}
	isNumber := len(s.rest) > 0 && unicode.IsDigit(s.rest[0])
	pieces = append(pieces, s.atom())
	if isNumber && len(s.rest) > 0 && isLatin(s.rest[0]) {
		pieces = append(pieces, s.atom())
	}
	return row(pieces).bare
}

var closers = map[rune]rune{'(': ')', '[': ']', '⌊': '⌋', '⌈': '⌉'}

func (s *setter) atom() piece {
	if len(s.rest) == 0 {
		s.bad = true
		return piece{}
	}
	if i := slices.IndexFunc(functions, s.accept); i >= 0 {
		return plain(tag("mi", functions[i]))
	}
	switch first := s.rest[0]; {
	case s.accept("..."):
		return plain("<mi>⋯</mi>")
	case s.accept(".."):
		return piece{element: `<mo lspace="0" rspace="0">..</mo>`, joint: true}
	case unicode.IsDigit(first):
		return s.number()
	case s.accept("√"):
		return plain("<msqrt>" + s.atom().bare + "</msqrt>")
	case s.accept("Σ"):
		return piece{element: "<mo>∑</mo>", joint: true}
	case closers[first] != 0:
		s.rest = s.rest[1:]
		return bracketed(first, row(s.until(closers[first])))
	case unicode.IsLetter(first):
		s.rest = s.rest[1:]
		return plain(tag("mi", string(first)))
	default:
		s.rest = s.rest[1:]
		s.bad = s.bad || !strings.ContainsRune(operators+",;", first)
		return piece{element: tag("mo", string(first)), joint: true}
	}
}

func bracketed(opening rune, inside piece) piece {
	fence := func(r rune) string { return `<mo stretchy="false">` + string(r) + "</mo>" }
	p := plain("<mrow>" + fence(opening) + inside.element + fence(closers[opening]) + "</mrow>")
	if opening == '(' {
		p.bare = inside.element
	}
	return p
}

func (s *setter) number() piece {
	length := 0
	for length < len(s.rest) && (unicode.IsDigit(s.rest[length]) || s.rest[length] == '.' && length+1 < len(s.rest) && unicode.IsDigit(s.rest[length+1])) {
		length++
	}
	digits := string(s.rest[:length])
	s.rest = s.rest[length:]
	return plain(tag("mn", digits))
}
