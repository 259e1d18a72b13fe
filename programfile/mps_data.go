package programfile

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

type mpsRow struct {
	name     word
	relation model.Relation
	// free marks the type N.
	free bool
	// rhs and width, from RANGES, are nil until they are given.
	rhs, width *limit
}

type mpsEntry struct {
	model.Term
	row, offset, line int32
}

func (r *mpsReader) readData(words []word) error {
	switch r.section {
	case "ROWS", "LAZYCONS":
		return r.readRow(words)
	case "COLUMNS":
		return r.readColumn(words)
	case "BOUNDS":
		return r.readBound(words)
	}
	return r.readLimits(words)
}

var rowTypes = map[string]model.Relation{"N": model.Equal, "E": model.Equal, "L": model.AtMost, "G": model.AtLeast}

func (r *mpsReader) readRow(words []word) error {
	kind := strings.ToUpper(words[0].text)
	relation, known := rowTypes[kind]
	if !known || len(words) != 2 {
		return r.errorf(words[0], "a row is its type, which is N, L, G or E, and its name; write those two words")
	}
	if earlier, taken := r.rowAt[words[1].text]; taken {
		return r.errorf(words[1], "line %d has a row of this name already; rename one", r.declared[earlier].name.line)
	}
	if len(r.declared) == maxRows {
		return r.tooMany(words[1], maxRows, "rows")
	}
	r.rowAt[words[1].text] = int32(len(r.declared))
	r.declared = append(doubled(r.declared), mpsRow{name: words[1], relation: relation, free: kind == "N"})
	return nil
}

func (r *mpsReader) row(name word) (int32, error) {
	row, found := r.rowAt[name.text]
	if !found {
		return 0, r.errorf(name, "ROWS has no row %.40q; declare it there, or mend the name", name.text)
	}
	return row, nil
}

func (r *mpsReader) readColumn(words []word) error {
	if at := slices.IndexFunc(words, func(w word) bool { return w.text == "'MARKER'" || w.text == `"MARKER"` }); at >= 0 {
		return r.readMarker(words[len(words)-1])
	}
	if len(words) != 3 && len(words) != 5 {
		return r.errorf(words[0], "a line of COLUMNS is a column's name, and then a row and a number once or twice; this has %d words", len(words))
	}
	r.column = words[0]
	_, known := r.variables[r.column.text]
	v, err := r.variable(r.column)
	if err != nil {
		return err
	}
	if known && r.at(v).Integer != r.integer {
		return r.errorf(r.column, "this column is both inside and outside the integer markers; put its lines together")
	}
	r.at(v).Integer = r.integer
	for pair := range slices.Chunk(words[1:], 2) {
		row, rowErr := r.row(pair[0])
		value, valueErr := r.number(pair[1])
		if err := cmp.Or(rowErr, valueErr, r.countTerm(pair[1])); err != nil {
			return err
		}
		r.entries = append(doubled(r.entries), mpsEntry{v.Times(value), row, int32(pair[0].offset), int32(pair[0].line)})
	}
	return nil
}

func (r *mpsReader) readMarker(kind word) error {
	switch strings.ToUpper(strings.Trim(kind.text, `'"`)) {
	case "INTORG":
		r.integer = true
	case "INTEND":
		r.integer = false
	case "SOSORG", "SOSEND":
		return r.refuse(kind, "SOS constraints")
	default:
		return r.errorf(kind, "a marker ends in 'INTORG' or 'INTEND'; write one of them")
	}
	return nil
}

// inFirstSet reports whether a line belongs to the first of its section's named sets, which is the one that counts.
func (r *mpsReader) inFirstSet(set word) bool {
	first, started := r.sets[r.section]
	if !started {
		r.sets[r.section] = set.text
		return true
	}
	if set.text != first {
		r.notef(set.line, "only the first set of "+r.section+", %.40q, is read; %.40q and any others are left out.", first, set.text)
	}
	return set.text == first
}

func (r *mpsReader) limit(w word) (limit, error) {
	text, negative := strings.CutPrefix(w.text, "-")
	switch {
	case isInfinity(strings.TrimPrefix(text, "+")) && negative:
		return limit{word: w, infinite: -1}, nil
	case isInfinity(strings.TrimPrefix(text, "+")):
		return limit{word: w, infinite: 1}, nil
	}
	value, err := r.number(w)
	return limit{word: w, value: value}, err
}

// readLimits reads a line of RHS or RANGES, whose set may have no name.
func (r *mpsReader) readLimits(words []word) error {
	if len(words) < 2 || len(words) > 5 {
		return r.errorf(words[0], "a line of %s is a set's name, and then a row and a number once or twice; check it, and the spelling of any section that should start here", r.section)
	}
	if len(words)%2 == 1 && !r.inFirstSet(words[0]) {
		return nil
	}
	for pair := range slices.Chunk(words[len(words)%2:], 2) {
		row, rowErr := r.row(pair[0])
		value, valueErr := r.limit(pair[1])
		if err := cmp.Or(rowErr, valueErr); err != nil {
			return err
		}
		target := &r.declared[row].rhs
		if r.section == "RANGES" {
			target = &r.declared[row].width
		}
		if *target != nil {
			return r.errorf(pair[0], "line %d gives this row its %s already; remove one", (*target).line, r.section)
		}
		*target = &value
	}
	return nil
}

// boundTypes gives the side that each type with a number sets.
var boundTypes = map[string]model.Relation{"LO": model.AtLeast, "LI": model.AtLeast, "UP": model.AtMost, "UI": model.AtMost, "FX": model.Equal}

func (r *mpsReader) readBound(words []word) error {
	kind := strings.ToUpper(words[0].text)
	relation, hasNumber := boundTypes[kind]
	switch {
	case kind == "SC" || kind == "SI":
		return r.refuse(words[0], "semi-continuous variables")
	case !hasNumber && !slices.Contains([]string{"FR", "MI", "PL", "BV"}, kind):
		return r.errorf(words[0], "%.40q is no type of bound; write LO, UP, FX, FR, MI, PL, BV, LI or UI", words[0].text)
	case len(words) < 2 || len(words) > 4 || hasNumber && len(words) == 2:
		return r.errorf(words[0], "a bound is its type, a set's name, a column and, for LO, UP, FX, LI and UI, a number; this has %d words", len(words))
	}
	// The set may have no name, and a type that needs no number may have one.
	_, thirdIsColumn := r.variables[words[min(2, len(words)-1)].text]
	_, secondIsColumn := r.variables[words[1].text]
	fields := words[1:]
	if len(words) == 4 || len(words) == 3 && !secondIsColumn || len(words) == 3 && !hasNumber && thirdIsColumn {
		if hasNumber && len(words) == 3 {
			return r.errorf(words[1], "this bound lacks its number, or names no column of COLUMNS; mend it")
		}
		if !r.inFirstSet(words[1]) {
			return nil
		}
		fields = words[2:]
	}
	v, found := r.variables[fields[0].text]
	if !found {
		return r.errorf(fields[0], "COLUMNS has no column %.40q; list it there, or mend the name", fields[0].text)
	}
	if !hasNumber {
		r.setPlainBound(v, kind, words[0].line)
		return nil
	}
	value, err := r.limit(fields[1])
	if err != nil {
		return err
	}
	r.at(v).Integer = r.at(v).Integer || kind == "LI" || kind == "UI"
	r.lowered[v] = r.lowered[v] || relation != model.AtMost
	return r.setBound(v, relation, value)
}

func (r *mpsReader) setPlainBound(v model.Var, kind string, line int) {
	variable := r.at(v)
	switch kind {
	case "FR":
		variable.Lower, variable.Upper = model.Bound{}, model.Bound{}
	case "MI":
		variable.Lower = model.Bound{}
	case "PL":
		variable.Upper = model.Bound{}
	case "BV":
		variable.Lower, variable.Upper, variable.Integer = model.At(rat.Rat{}), model.At(rat.Int(1)), true
	}
	r.lowered[v] = r.lowered[v] || kind != "PL"
	r.boundLines[v] = line
}

// applyDefaults settles the two bounds on which readers differ, as CPLEX documents them.
func (r *mpsReader) applyDefaults() {
	for _, entry := range r.entries {
		v := entry.Var
		switch variable := r.at(v); {
		case variable.Integer && r.boundLines[v] == 0 && !variable.Upper.Finite:
			variable.Upper = model.At(rat.Int(1))
			r.notef(int(entry.line), "an integer column without any bound, such as %.40s, is binary; give it the bound PL for any whole number.", variable.Name)
		case variable.Lower.Finite && variable.Upper.Finite && variable.Upper.Value.Sign() < 0 && !r.lowered[v]:
			variable.Lower = model.Bound{}
			r.notef(r.boundLines[v], "a column with a negative upper bound and no lower one, such as %.40s, has no lower limit.", variable.Name)
		}
	}
}

func (r *mpsReader) build(ctx context.Context) (*File, error) {
	objective := slices.IndexFunc(r.declared, func(row mpsRow) bool { return row.free && (r.wanted.text == "" || row.name.text == r.wanted.text) })
	if objective < 0 && r.wanted.text != "" {
		return nil, r.errorf(r.wanted, "ROWS has no row of type N with this name; mend it")
	}
	r.applyDefaults()
	r.file.Program.Reserve(len(r.declared), len(r.entries))
	r.file.Program.SetObjective(r.sense, nil)
	var terms model.Expr
	for i, positions := range r.entriesByRow() {
		if i%pollEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		terms = terms[:0]
		for _, at := range positions {
			entry := &r.entries[at]
			if len(terms) > 0 && terms[len(terms)-1].Var == entry.Var {
				return nil, r.errorf(word{offset: int(entry.offset), line: int(entry.line)}, "this column has a number for this row already; remove one, or add them up")
			}
			terms = append(terms, entry.Term)
		}
		if err := r.buildRow(r.declared[i], terms, i == objective); err != nil {
			return nil, err
		}
	}
	return r.finish()
}

// entriesByRow returns the positions of each row's entries, by column and then as the file has them.
func (r *mpsReader) entriesByRow() [][]int32 {
	counts := make([]int32, len(r.declared))
	for at := range r.entries {
		counts[r.entries[at].row]++
	}
	byRow, room := make([][]int32, len(counts)), make([]int32, len(r.entries))
	for i, count := range counts {
		byRow[i], room = room[:0:count], room[count:]
	}
	for at := range r.entries {
		i := r.entries[at].row
		byRow[i] = append(byRow[i], int32(at))
	}
	for _, positions := range byRow {
		slices.SortFunc(positions, func(a, b int32) int { return cmp.Or(int(r.entries[a].Var-r.entries[b].Var), int(a-b)) })
	}
	return byRow
}

// doubled makes room for one more element. Append's own steps would copy a long list five times over.
func doubled[T any](list []T) []T {
	if len(list) < cap(list) {
		return list
	}
	return slices.Grow(list, len(list)+1)
}

func (r *mpsReader) buildRow(row mpsRow, terms model.Expr, isObjective bool) error {
	rhs := *cmp.Or(row.rhs, &limit{word: row.name})
	switch {
	case isObjective:
		return r.setObjective(row.name, terms, rhs)
	case row.free:
		r.notef(row.name.line, "a further row of type N, such as %.40s, limits nothing and is left out.", row.name.text)
		return nil
	case row.width == nil || row.relation == model.Equal && row.width.infinite == 0 && row.width.value.IsZero():
		return r.addRow(row.name, terms, row.relation, rhs)
	}
	// The right-hand side is one end of the range. The type says which, or for an equation the range's sign.
	relation := cmp.Or(row.relation, model.Relation(row.width.infinite), model.Relation(row.width.value.Sign()))
	other := limit{word: row.width.word, value: rhs.value.Add(row.width.value.Abs().Mul(rat.Int(int(relation))))}
	if row.width.infinite != 0 {
		other.infinite = int(relation)
	}
	if width := row.width.value.Abs(); width.Cmp(hugeLimit) >= 0 { // it stands for infinity, whatever it is added to
		other.value = width.Mul(rat.Int(int(relation)))
	}
	if rhs.infinite != 0 {
		return r.errorf(rhs.word, "a row with a range needs a finite right-hand side; give one")
	}
	if err := r.addRow(row.name, terms, relation, rhs); err != nil {
		return err
	}
	return r.addRow(row.name, terms, -relation, other)
}

func (r *mpsReader) setObjective(name word, terms model.Expr, rhs limit) error {
	if rhs.infinite != 0 {
		return r.errorf(rhs.word, "the objective's constant must be finite; give a number")
	}
	r.file.Program.SetObjective(r.sense, slices.Clone(terms))
	r.file.Objective, r.file.Constant = name.text, rhs.value.Neg()
	if r.byGLPK && r.senseLine == 0 && len(terms) > 0 {
		r.notef(name.line, "%.40s is read as minimised, but glpsol leaves the sense out of an MPS file. If it is to be maximised, add the line OBJSENSE MAX before ROWS.", name.text)
	}
	if r.byGLPK && !rhs.value.IsZero() {
		r.file.Constant = rhs.value
		r.notef(rhs.line, "the objective's constant is %v, as glpsol wrote this file. Other solvers take the opposite sign.", rhs.value)
	}
	return r.checkLength(name)
}
