package event

// Choice is one thing that a call left open, and how it was settled.
type Choice struct {
	Kind  ChoiceKind
	Place Place
	// Pool is the nodes to choose from or to put in order. Count is how many nodes or items to choose.
	Pool  Nodes
	Count int
	// Settled is false for a subset that was left open. Subset or Sequence holds the answer.
	Settled  bool
	Subset   Nodes
	Sequence []int
}

// ChoiceKind is a kind of choice.
type ChoiceKind int8

// The kinds of choice.
const (
	// SubsetChoice is of Count nodes from Pool.
	SubsetChoice ChoiceKind = iota
	// OrderChoice is of the Sequence in which a loop meets Pool.
	OrderChoice
	// ItemsChoice is of a rising Sequence of Count positions in a list.
	ItemsChoice
)

// Chooser settles choices. Each is told its index in Run.Choices. Nodes come in classes,
// within which nothing in the call has told them apart.
type Chooser interface {
	Subset(index int, classes []Nodes, count int) Nodes
	Order(index int, classes []Nodes) []int
	Items(index, length, count int) []int
	// Defers reports whether a subset may stay open if it only serves one event as its senders.
	Defers() bool
}

// Decisions walks a tree of decisions depth first, by running from its root once for each leaf.
type Decisions struct {
	path []decision
	used int
}

type decision struct{ taken, options int }

// Pick returns which of the options, counted from 0, the present run takes.
func (d *Decisions) Pick(options int) int {
	if options == 1 {
		return 0
	}
	if d.used == len(d.path) {
		d.path = append(d.path, decision{0, options})
	}
	d.used++
	return d.path[d.used-1].taken
}

// Next prepares the next run, and reports whether there is one.
func (d *Decisions) Next() bool {
	d.used = 0
	for ; len(d.path) > 0; d.path = d.path[:len(d.path)-1] {
		last := &d.path[len(d.path)-1]
		last.taken++
		if last.taken < last.options {
			return true
		}
	}
	return false
}
