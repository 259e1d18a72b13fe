package expr

import (
	"slices"
	"strings"
	"unicode"
)

type tokenKind int8

const (
	endToken tokenKind = iota
	numberToken
	nameToken
	symbolToken // an operator, a bracket or a keyword
)

// token is source[from:to]. Its text is the one spelling that the parser knows.
type token struct {
	kind     tokenKind
	text     string
	from, to int
}

var keywords = []string{"and", "or", "not", "implies", "if", "then", "else", "in"}

var symbols = []string{"==", "!=", "<=", ">=", "..", "<", ">", "=", "+", "-", "*", "/", "%", "^", "(", ")", ",", "?", ":"}

// spellings holds the other ways to write a symbol, as in code or as pasted from a paper.
var spellings = map[string]string{
	"&&": "and", "||": "or", "!": "not", "=>": "implies", "**": "^",
	"≤": "<=", "≥": ">=", "≠": "!=", "−": "-", "×": "*", "·": "*",
}

func scan(source []rune) []token {
	var tokens []token
	for at := 0; at < len(source); {
		if unicode.IsSpace(source[at]) {
			at++
			continue
		}
		next := scanToken(source, at)
		tokens, at = append(tokens, next), next.to
	}
	return append(tokens, token{endToken, "", len(source), len(source)})
}

func scanToken(source []rune, from int) token {
	if to := numberEnd(source, from); to > from {
		return token{numberToken, string(source[from:to]), from, to}
	}
	if unicode.IsLetter(source[from]) || source[from] == '_' {
		to := skip(source, from, func(r rune) bool { return unicode.IsLetter(r) || isDigit(r) || r == '_' })
		word := string(source[from:to])
		if slices.Contains(keywords, word) {
			return token{symbolToken, word, from, to}
		}
		return token{nameToken, word, from, to}
	}
	for to := min(from+2, len(source)); to > from; to-- {
		text := string(source[from:to])
		if usual, ok := spellings[text]; ok {
			return token{symbolToken, usual, from, to}
		}
		if slices.Contains(symbols, text) {
			return token{symbolToken, text, from, to}
		}
	}
	remedy := "use numbers, names, + - * / ^, comparisons, and, or, not"
	if strings.ContainsRune("[]{}", source[from]) {
		remedy = "use round brackets"
	}
	fail(from, "%q has no meaning here; %s", source[from], remedy)
	return token{}
}

// numberEnd returns where the number that starts at from ends, or from if there is none.
func numberEnd(source []rune, from int) int {
	digitAt := func(at int) bool { return at < len(source) && isDigit(source[at]) }
	to := skip(source, from, isDigit)
	if digitAt(to+1) && source[to] == '.' {
		to = skip(source, to+1, isDigit)
	}
	if to == from || to == len(source) || unicode.ToLower(source[to]) != 'e' {
		return to
	}
	exponent := to + 1
	if digitAt(exponent+1) && (source[exponent] == '-' || source[exponent] == '+') {
		exponent++
	}
	if digitAt(exponent) {
		return skip(source, exponent, isDigit)
	}
	return to
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func skip(source []rune, at int, match func(rune) bool) int {
	for at < len(source) && match(source[at]) {
		at++
	}
	return at
}
