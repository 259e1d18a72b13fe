package programfile

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/dss-workbench/workbench/internal/base/mistake"
	"github.com/dss-workbench/workbench/model"
)

// parseMPS tries free MPS first. That reads a fixed file too, unless its names have spaces or are left out.
func parseMPS(ctx context.Context, name, text string) (*File, error) {
	free := newMPSReader(name, text, false)
	file, err := free.read(ctx)
	if _, mistaken := errors.AsType[*mistake.Error](err); !mistaken || errors.Is(err, model.ErrTooLarge) || free.ended {
		return file, err
	}
	fixed := newMPSReader(name, text, true)
	file, fixedErr := fixed.read(ctx)
	if fixedErr != nil && ctx.Err() == nil && fixed.reached <= free.reached {
		return nil, err
	}
	return file, fixedErr
}

type mpsReader struct {
	*builder
	fixed   bool
	section string
	// reached is the last line that was read, and ended says that ENDATA was among them.
	reached int
	ended   bool
	sense   model.Sense
	// senseLine is that of OBJSENSE, which wins over PuLP's comment.
	senseLine int
	// byGLPK says that the file has glpsol's heading.
	byGLPK bool
	// wanted is the row that OBJNAME names.
	wanted word

	declared []mpsRow
	rowAt    map[string]int32
	entries  []mpsEntry
	column   word
	// integer says that the columns are between markers.
	integer bool
	// sets has the name of the first set of each section that has such names.
	sets map[string]string
	// lowered has the variables that were given a lower bound.
	lowered map[model.Var]bool
}

func newMPSReader(name, text string, fixed bool) *mpsReader {
	return &mpsReader{builder: newBuilder(name, text), fixed: fixed, rowAt: map[string]int32{}, sets: map[string]string{}, lowered: map[model.Var]bool{}}
}

var (
	mpsSections = []string{"NAME", "OBJSENSE", "OBJSENS", "OBJNAME", "ROWS", "LAZYCONS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA"}
	// refusedSections may stand in a file if they are empty.
	refusedSections = map[string]string{
		"QUADOBJ": "quadratic terms", "QMATRIX": "quadratic terms", "QSECTION": "quadratic terms", "QCMATRIX": "quadratic constraints",
		"CSECTION": "conic constraints", "SOS": "SOS constraints", "SETS": "SOS constraints", "INDICATORS": "indicator constraints",
		"GENCONS": "general constraints", "PWLOBJ": "piecewise linear objectives", "USERCUTS": "user cuts",
	}
)

func (r *mpsReader) read(ctx context.Context) (*File, error) {
	var words []word
	line := word{}
	for text := range strings.Lines(r.text) {
		line = word{strings.TrimRight(text, " \t\n"), line.offset, line.line + 1}
		if line.line%pollEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		r.reached = line.line
		words = splitWords(words[:0], line)
		if err := r.readLine(line, words); err != nil {
			return nil, err
		}
		line.offset += len(text)
	}
	if !r.ended {
		return nil, r.errorf(r.lastWord(), "the file ends without ENDATA; check that it is complete, and in the MPS format")
	}
	return r.build(ctx)
}

// splitWords stops after more words than any line may have.
func splitWords(words []word, line word) []word {
	const most = 8
	for at := 0; at < len(line.text) && len(words) < most; at++ {
		start := at
		for at < len(line.text) && line.text[at] != ' ' && line.text[at] != '\t' {
			at++
		}
		if at > start {
			words = append(words, word{line.text[start:at], line.offset + start, line.line})
		}
	}
	return words
}

func (r *mpsReader) readLine(line word, words []word) error {
	switch {
	case len(words) == 0:
		return nil
	case line.text[0] == '*':
		r.readComment(line)
		return nil
	case r.isHeader(line, words):
		return r.readHeader(words)
	case refusedSections[r.section] != "":
		return r.refuse(words[0], refusedSections[r.section]+" ("+r.section+")")
	}
	switch r.section {
	case "", "NAME":
		return r.errorf(words[0], "a section such as ROWS should start here; check that the file is in the MPS format")
	case "ENDATA":
		return r.errorf(words[0], "there is more after ENDATA, which would be lost; remove it")
	case "OBJSENSE", "OBJSENS", "OBJNAME":
		return r.readSetting(words)
	}
	if r.fixed {
		var err error
		words, err = r.fixedFields(words[:0], line)
		if err != nil {
			return err
		}
	}
	return r.readData(r.withoutComment(words))
}

// readComment takes from a comment what PuLP and glpsol state nowhere else.
func (r *mpsReader) readComment(line word) {
	text := strings.ToUpper(strings.Join(strings.Fields(line.text[:min(len(line.text), maxWord)]), ""))
	switch {
	case r.section != "":
	case text == "*SENSE:MAXIMIZE":
		r.sense = model.Maximize
		r.notef(line.line, "the objective is maximised, as this comment by PuLP says, unless OBJSENSE differs.")
	case text == "*FORMAT:FIXEDMPS", text == "*FORMAT:FREEMPS":
		r.byGLPK = strings.HasPrefix(r.text, "* Problem:")
	}
}

// isHeader allows for free files whose data start in the first column, or whose headers do not.
func (r *mpsReader) isHeader(line word, words []word) bool {
	if len(words) > 1 && words[0].offset > line.offset && len(r.declared) > 0 && r.section != "ENDATA" {
		return false // most lines, which are spared the look-ups
	}
	first := strings.ToUpper(words[0].text)
	refused := refusedSections[first] != ""
	switch {
	case !refused && !slices.Contains(mpsSections, first):
		return false
	case len(words) == 1:
		return r.section != "OBJNAME" || r.wanted.text != ""
	case first == "NAME" || strings.HasPrefix(first, "OBJ"):
		return len(r.declared) == 0 || r.ended || len(words) == 2 && words[0].offset == line.offset
	}
	return refused && words[0].offset == line.offset
}

func (r *mpsReader) readHeader(words []word) error {
	section := strings.ToUpper(words[0].text)
	// CPLEX may put a quadratic part, under a NAME of its own, after the end.
	if r.ended && refusedSections[section] == "" && section != "NAME" && section != "ENDATA" {
		return r.errorf(words[0], "there is more after ENDATA, which would be lost; remove it")
	}
	r.section, r.ended = section, r.ended || section == "ENDATA"
	if strings.HasPrefix(section, "OBJ") && len(words) > 1 {
		return r.readSetting(words[1:])
	}
	return nil
}

func (r *mpsReader) readSetting(words []word) error {
	if len(words) > 1 {
		return r.errorf(words[1], "%s takes one word; remove the rest, or start the next section", r.section)
	}
	if r.section == "OBJNAME" {
		r.wanted = words[0]
		return nil
	}
	sense, known := senses[strings.ToLower(words[0].text)]
	if !known || r.senseLine > 0 {
		return r.errorf(words[0], "OBJSENSE takes MIN or MAX, once; write one of them")
	}
	r.sense, r.senseLine = sense, words[0].line
	return nil
}

var senses = map[string]model.Sense{
	"min": model.Minimize, "minimize": model.Minimize, "minimise": model.Minimize, "minimum": model.Minimize,
	"max": model.Maximize, "maximize": model.Maximize, "maximise": model.Maximize, "maximum": model.Maximize,
}

// fixedFields cuts a line at the columns of fixed MPS, and leaves out the empty fields. A missing name is the one before.
func (r *mpsReader) fixedFields(words []word, line word) ([]word, error) {
	const cardWidth = 72 // a card's number follows
	columns := [...]struct{ from, to int }{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}, {cardWidth, cardWidth}}
	// A column is a character, and offsets count bytes.
	var offsets []int
	for offset := range line.text {
		if len(offsets) <= cardWidth {
			offsets = append(offsets, offset)
		}
	}
	for len(offsets) <= cardWidth {
		offsets = append(offsets, len(line.text))
	}
	cut := func(from, to int) word {
		text := strings.TrimLeft(line.text[offsets[from]:offsets[to]], " ")
		return word{strings.TrimRight(text, " "), line.offset + offsets[to] - len(text), line.line}
	}
	end := 0
	for i, c := range columns {
		if gap := cut(end, c.from); gap.text != "" {
			return nil, r.errorf(gap, "this is outside the fields of fixed MPS, which start in columns 2, 5, 15, 25, 40 and 50; align it, or use names without spaces")
		}
		field := cut(c.from, c.to)
		if (i == 2 || i == 4) && strings.HasPrefix(field.text, "$") {
			break
		}
		if i == 1 && field.text == "" && r.section == "COLUMNS" {
			field.text = r.column.text
		}
		if field.text != "" {
			words = append(words, field)
		}
		end = c.to
	}
	if len(words) == 0 {
		return nil, r.errorf(line, "this line has no field of fixed MPS; remove it")
	}
	return words, nil
}

// withoutComment drops what follows a $, unless that starts a name.
func (r *mpsReader) withoutComment(words []word) []word {
	for i := 2; i < len(words); i++ {
		if !strings.HasPrefix(words[i].text, "$") {
			continue
		}
		_, isRow := r.rowAt[words[i].text]
		if _, isColumn := r.variables[words[i].text]; !isRow && !isColumn {
			return words[:i]
		}
	}
	return words
}
