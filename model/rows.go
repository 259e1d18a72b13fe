package model

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/dss-workbench/workbench/rat"
)

// Row identifies a constraint. Rows count from 0 in the order they were added.
type Row int32

// Relation compares a row's terms with its right-hand side.
type Relation int8

// The relations. Their values are the sign of (terms − right-hand side) that a row allows.
const (
	AtMost  Relation = -1
	Equal   Relation = 0
	AtLeast Relation = 1
)

// String returns "<=", "=" or ">=".
func (r Relation) String() string { return [...]string{"<=", "=", ">="}[r+1] }

// Family is a named group of rows that one equation of a formulation generates.
type Family struct {
	// Name is one word, such as "cut". A row is named by it and its indices: "cut_4_6".
	Name string
	// Meaning says in plain words what the rows demand.
	Meaning string

	program *Program
	id      int32
}

// Family returns the family of that name, and adds it first if there is none.
func (p *Program) Family(name, meaning string) *Family {
	for _, family := range p.families {
		if family.Name == name {
			return family
		}
	}
	family := &Family{Name: name, Meaning: meaning, program: p, id: int32(len(p.families))}
	p.families = append(p.families, family)
	return family
}

// Families returns the families in the order they were added.
func (p *Program) Families() []*Family { return p.families }

// Add adds the row "terms relation rhs". The indices tell it from the family's other rows.
// It copies terms, so the caller may reuse them. A Var that the program lacks sets its Err.
func (f *Family) Add(terms Expr, relation Relation, rhs rat.Rat, indices ...int) Row {
	p := f.program
	store := &p.rows
	store.scratch = terms.appendCanonical(store.scratch[:0])
	for _, term := range store.scratch {
		if !p.has(term.Var) {
			p.err = cmp.Or(p.err, p.foreign(term.Var, "a row of family "+f.Name))
			continue
		}
		store.entries = append(store.entries, entry{term.Var, store.pack(term.Coef)})
	}
	for _, index := range indices {
		store.indices = append(store.indices, int32(index))
	}
	store.heads = append(store.heads, rowHead{
		entriesEnd: len(store.entries), indicesEnd: len(store.indices),
		rhs: store.pack(rhs), family: f.id, relation: relation,
	})
	return Row(len(store.heads) - 1)
}

// AddNamed is Add for a row that has a name of its own, and no indices.
func (f *Family) AddNamed(name string, terms Expr, relation Relation, rhs rat.Rat) Row {
	row := f.Add(terms, relation, rhs)
	store := &f.program.rows
	store.names = append(store.names, make([]string, int(row)-len(store.names))...)
	store.names = append(store.names, name)
	return row
}

// Reserve makes room for that many more rows and terms, which spares a large program its regrowth.
func (p *Program) Reserve(rows, terms int) {
	p.rows.heads = slices.Grow(p.rows.heads, rows)
	p.rows.entries = slices.Grow(p.rows.entries, terms)
}

// NumRows returns the number of rows.
func (p *Program) NumRows() int { return len(p.rows.heads) }

// NumTerms returns the number of non-zero coefficients in all rows.
func (p *Program) NumTerms() int { return len(p.rows.entries) }

// AppendTerms appends the non-zero terms of r to dst, sorted by variable.
func (p *Program) AppendTerms(dst Expr, r Row) Expr {
	store := &p.rows
	for _, e := range store.entries[store.before(r).entriesEnd:store.heads[r].entriesEnd] {
		dst = append(dst, Term{store.unpack(e.coef), e.variable})
	}
	return dst
}

// RHS returns the relation and the right-hand side of r.
func (p *Program) RHS(r Row) (Relation, rat.Rat) {
	head := p.rows.heads[r]
	return head.relation, p.rows.unpack(head.rhs)
}

// SetRHS replaces the relation and the right-hand side of r.
func (p *Program) SetRHS(r Row, relation Relation, rhs rat.Rat) {
	p.rows.heads[r].relation, p.rows.heads[r].rhs = relation, p.rows.pack(rhs)
}

// Origin returns the family of r and the indices it was added with.
func (p *Program) Origin(r Row) (*Family, []int) {
	head := p.rows.heads[r]
	var indices []int
	for _, index := range p.rows.indices[p.rows.before(r).indicesEnd:head.indicesEnd] {
		indices = append(indices, int(index))
	}
	return p.families[head.family], indices
}

// RowName returns the family's name and the row's indices, joined by underscores, unless it has a name of its own.
func (p *Program) RowName(r Row) string {
	if int(r) < len(p.rows.names) && p.rows.names[r] != "" {
		return p.rows.names[r]
	}
	family, indices := p.Origin(r)
	name := family.Name
	for _, index := range indices {
		name += "_" + strconv.Itoa(index)
	}
	return name
}

// rowStore keeps rows at 8 bytes a term and free of pointers, because a full cut
// enumeration has tens of millions of terms, nearly all of them small integers.
type rowStore struct {
	// names ends with the last row that has a name of its own.
	names   []string
	heads   []rowHead
	entries []entry
	indices []int32
	numbers []rat.Rat
	scratch Expr
	pending oneSided
}

type rowHead struct {
	entriesEnd, indicesEnd int
	rhs                    packed
	family                 int32
	relation               Relation
}

type entry struct {
	variable Var
	coef     packed
}

// packed is twice a small integer, or one more than twice a position in rowStore.numbers.
type packed int32

const maxPacked = 1<<30 - 1

func (s *rowStore) pack(x rat.Rat) packed {
	if n, ok := x.Int64(); ok && -maxPacked <= n && n <= maxPacked {
		return packed(n << 1)
	}
	s.numbers = append(s.numbers, x)
	return packed(len(s.numbers)-1)<<1 | 1
}

func (s *rowStore) unpack(x packed) rat.Rat {
	if x&1 == 0 {
		return rat.Int(int32(x >> 1))
	}
	return s.numbers[x>>1]
}

// before returns the head whose ends are where r starts.
func (s *rowStore) before(r Row) rowHead {
	if r == 0 {
		return rowHead{}
	}
	return s.heads[r-1]
}

// clone shares the append-only slices; clipping makes the copy's first append reallocate.
func (s *rowStore) clone() rowStore {
	return rowStore{
		heads:   slices.Clone(s.heads),
		names:   slices.Clip(s.names),
		entries: slices.Clip(s.entries),
		indices: slices.Clip(s.indices),
		numbers: slices.Clip(s.numbers),
	}
}
