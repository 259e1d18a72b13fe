// Package escape keeps users' text as text in the formats that the workbench writes.
package escape

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// Terminal spells out control characters, so that text cannot move the cursor or start a line.
func Terminal(text string) string {
	var out strings.Builder
	for _, r := range text {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			out.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

// CSV puts an apostrophe before text that a spreadsheet would run as a formula.
func CSV(text string) string {
	if trimmed := strings.TrimLeft(text, " \t\r\n"); len(trimmed) > 1 && strings.ContainsAny(trimmed[:1], "=+-@") {
		return "'" + text
	}
	return text
}

var markdownSpecial = regexp.MustCompile("[\\\\`*_\\[\\]<>|&~$]")

// Markdown escapes text for a table cell or a paragraph.
func Markdown(text string) string {
	return markdownSpecial.ReplaceAllString(Terminal(text), `\$0`)
}

var shellSafe = regexp.MustCompile(`^[\w@%+:,./-][\w@%+=:,./-]*$`)

// Shell joins arguments into a POSIX command line in which each stays one literal word.
func Shell(arguments ...string) string {
	words := make([]string, len(arguments))
	for i, argument := range arguments {
		words[i] = argument
		if !shellSafe.MatchString(argument) {
			words[i] = "'" + strings.ReplaceAll(argument, "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}

var latexText = map[rune]string{
	'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `\$`, '&': `\&`, '#': `\#`, '%': `\%`, '_': `\_`,
	'^': `\textasciicircum{}`, '~': `\textasciitilde{}`, '<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`,
	'"': `\texttt{"}`, '`': `\textasciigrave{}`,
	// At the start of a row, [ and * would be read as part of the \\ before it.
	'[': `{[}`, ']': `{]}`, '*': `{*}`,
	'–': `--`, '—': `---`, '‘': "`", '’': `'`, '“': "``", '”': `''`, '…': `\dots{}`, '§': `\S{}`,
}

var latexMath = map[rune]string{
	'α': `\alpha`, 'β': `\beta`, 'γ': `\gamma`, 'δ': `\delta`, 'ε': `\varepsilon`, 'σ': `\sigma`, 'λ': `\lambda`,
	'θ': `\theta`, 'µ': `\mu`, 'μ': `\mu`, 'π': `\pi`, 'Δ': `\Delta`, 'Σ': `\Sigma`,
	'≤': `\le`, '≥': `\ge`, '≠': `\ne`, '≈': `\approx`, '−': `-`, '×': `\times`, '·': `\cdot`, '±': `\pm`,
	'√': `\surd`, '⌈': `\lceil`, '⌉': `\rceil`, '⌊': `\lfloor`, '⌋': `\rfloor`, '→': `\to`, '∞': `\infty`,
	'∈': `\in`, '²': `^2`, '³': `^3`, '°': `^\circ`,
}

// LaTeX escapes text for pdflatex with no font package. A character that
// those fonts lack is written as its code point, so the file still compiles.
func LaTeX(text string) string {
	var out strings.Builder
	for _, r := range Terminal(text) {
		switch {
		case latexText[r] != "":
			out.WriteString(latexText[r])
		case latexMath[r] != "":
			out.WriteString(`\ensuremath{` + latexMath[r] + `}`)
		case r < unicode.MaxASCII, 'À' <= r && r <= 'ÿ' && !strings.ContainsRune("ÐðÞþ", r):
			out.WriteRune(r)
		default:
			fmt.Fprintf(&out, "{[}%U{]}", r)
		}
	}
	return out.String()
}
