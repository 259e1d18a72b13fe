// Package mathml finds the formulas in a sentence, such as "δ ≤ (n−1)/k", and sets them as MathML.
package mathml

import (
	"html"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	operators = "=<>≤≥≠≈+−·×/"
	// marks occur only in formulas.
	marks = operators + "^_√²³Σ⌊⌋⌈⌉"
	// longest keeps the work small for any text.
	longest = 2000
)

var (
	functions = []string{"min", "max", "log", "ln"}
	// shortWords could pass for products of variables.
	shortWords = strings.Fields("a A I am an An as As at At be by By do go if If in In is It it me my no No of Of on On or Or so So to To up Up us vs we We al et")
)

// HTML escapes a text, and sets each formula in it. The formula's own text stays as its alttext.
func HTML(text string) string {
	if len(text) > longest {
		return html.EscapeString(text)
	}
	var parts []string
	for words := strings.Split(text, " "); len(words) > 0; {
		length := formulaLength(words)
		part := strings.Join(words[:max(length, 1)], " ")
		words = words[max(length, 1):]
		if length == 0 {
			parts = append(parts, html.EscapeString(part))
			continue
		}
		formula := strings.TrimRight(part, ".,;:")
		if set, ok := set(formula); ok {
			parts = append(parts, `<math alttext="`+html.EscapeString(formula)+`">`+set+"</math>"+part[len(formula):])
		} else {
			parts = append(parts, html.EscapeString(part))
		}
	}
	return strings.Join(parts, " ")
}

// formulaLength counts the words of the formula that they start with, if any.
// Words belong together where an operator joins them, or a bracket is open.
func formulaLength(words []string) int {
	length, depth := 0, 0
	for i, word := range words {
		if !mayBeFormula(word) {
			break
		}
		for opening, closing := range closers {
			depth += strings.Count(word, string(opening)) - strings.Count(word, string(closing))
		}
		last, _ := utf8.DecodeLastRuneInString(word)
		isOpen := depth > 0 || strings.ContainsRune(operators, last) || strings.HasPrefix(word, "Σ")
		if !isOpen && depth == 0 {
			length = i + 1
		}
		endsClause := strings.ContainsRune(".,;:", last) && word != "..."
		if !isOpen && (endsClause || i+1 == len(words) || !startsWithOperator(words[i+1])) {
			break
		}
	}
	formula := strings.TrimRight(strings.Join(words[:length], " "), ".,;:")
	if length == 0 || startsWithOperator(formula) || !isFormula(formula) {
		return 0
	}
	return length
}

func startsWithOperator(word string) bool {
	first, _ := utf8.DecodeRuneInString(word)
	return strings.ContainsRune(operators, first)
}

func isLatin(r rune) bool { return r < utf8.RuneSelf && unicode.IsLetter(r) }

func mayBeFormula(word string) bool {
	foreign := func(r rune) bool {
		return !isLatin(r) && !unicode.Is(unicode.Greek, r) && !unicode.IsDigit(r) && !strings.ContainsRune(marks+"()[],.;:", r)
	}
	if word == "" || strings.ContainsFunc(strings.ReplaceAll(word, "^-", "^"), foreign) {
		return false
	}
	for _, letters := range strings.FieldsFunc(word, func(r rune) bool { return !isLatin(r) }) {
		if len(letters) > 2 && !slices.Contains(functions, letters) || len(letters) == 2 && slices.Contains(shortWords, letters) {
			return false
		}
	}
	return true
}

// isFormula tells "n − k", "C(x, z)" and "k" from "(3)", "O1" and "a".
func isFormula(text string) bool {
	runes := []rune(text)
	if len(runes) == 1 {
		return unicode.IsLetter(runes[0]) && !slices.Contains(shortWords, text)
	}
	isCall := len(runes) > 2 && unicode.IsLetter(runes[0]) && runes[1] == '('
	return isCall || strings.ContainsAny(text, marks) || strings.ContainsFunc(text, func(r rune) bool { return unicode.Is(unicode.Greek, r) })
}
