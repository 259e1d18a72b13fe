package event

// History is one concrete course of events, from start to a collector, with a cut through it.
type History []Turn

// Turn is one call of a history.
type Turn struct {
	Call Call
	// Choices are all settled, in terms of the history's own nodes.
	Choices []Choice
	// Switched has, for each event up to the collector, the nodes that change sides there. New nodes are on
	// the collector's side. They switch to the source's by receiving, and back by keeping.
	Switched []Nodes
}
