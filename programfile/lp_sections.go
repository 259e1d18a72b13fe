package programfile

import "strings"

type lpSection int8

const (
	noSection lpSection = iota
	objectiveSection
	rowSection
	boundSection
	generalSection
	binarySection
	refusedSection
	endSection
)

// heading is a keyword that starts a section.
type heading struct {
	section lpSection
	// refused names what such a section holds. It may stand in a file if it is empty.
	refused string
}

var headings = map[string]heading{
	"subject to": {section: rowSection}, "such that": {section: rowSection}, "st": {section: rowSection}, "s.t.": {section: rowSection},
	"st.": {section: rowSection}, "s.t": {section: rowSection}, "lazy constraints": {section: rowSection},
	"bounds": {section: boundSection}, "bound": {section: boundSection},
	"general": {section: generalSection}, "generals": {section: generalSection}, "gen": {section: generalSection},
	"integer": {section: generalSection}, "integers": {section: generalSection}, "int": {section: generalSection},
	"binary": {section: binarySection}, "binaries": {section: binarySection}, "bin": {section: binarySection},
	"end": {section: endSection},

	"semi": {refusedSection, "semi-continuous variables"}, "semis": {refusedSection, "semi-continuous variables"},
	"semi - continuous": {refusedSection, "semi-continuous variables"},
	"sos":               {refusedSection, "SOS constraints"}, "sos1": {refusedSection, "SOS constraints"}, "sos2": {refusedSection, "SOS constraints"},
	"general constraints": {refusedSection, "general constraints"}, "user cuts": {refusedSection, "user cuts"},
	"pwl": {refusedSection, "piecewise linear parts"}, "pwlobj": {refusedSection, "piecewise linear objectives"},
}

// heading returns the keyword that comes next, and how many tokens it has, or 0 if there is none.
// A keyword starts its line. What follows may show that it is a name all the same.
func (r *lpReader) heading() (heading, int) {
	const longest = len("constraints")
	first := r.peek()
	if !first.first || first.kind != nameToken || len(first.text) > longest {
		return heading{}, 0
	}
	var found heading
	length, phrase := 0, ""
	for i, t := range r.ahead {
		if i > 0 && (t.first || len(t.text) > longest) {
			break
		}
		phrase = strings.TrimSpace(phrase + " " + strings.ToLower(t.text))
		if h, isKeyword := headings[phrase]; isKeyword {
			found, length = h, i+1
		}
	}
	if length == 1 && r.isName(found) {
		return heading{}, 0
	}
	return found, length
}

// isName reports whether the next word, which spells a keyword, is used as a name.
func (r *lpReader) isName(h heading) bool {
	first, next := r.ahead[0], r.ahead[1]
	if r.section == generalSection || r.section == binarySection {
		_, isVariable := r.variables[first.text]
		isIndented := first.offset > 0 && r.text[first.offset-1] != '\n'
		return isVariable && next.kind != endToken && (isIndented || h.section < generalSection || h.section == endSection)
	}
	if next.first {
		return false
	}
	switch next.kind {
	case comparisonToken:
		return true
	case colonToken:
		return h.section != rowSection || r.section != objectiveSection
	case signToken:
		return h.section != rowSection && h.section != boundSection || h.section == r.section || h.section == rowSection && r.section != objectiveSection
	}
	return strings.EqualFold(next.text, "free")
}

func (r *lpReader) atSectionEnd() bool {
	_, length := r.heading()
	return length > 0 || r.peek().kind == endToken
}
