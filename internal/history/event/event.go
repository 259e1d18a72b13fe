// Package event is what happens in a storage system: nodes join, send, keep and fail, and
// collectors read. It is all that the search over cuts and the explicit flow graphs share.
package event

import (
	"cmp"
	"context"
	"slices"

	"github.com/dss-workbench/workbench/internal/linear"
)

// System is a storage system. It is safe for concurrent use.
type System interface {
	// Run makes one call among the given nodes. The chooser settles whatever the system leaves open.
	Run(ctx context.Context, call Call, before Population, chooser Chooser) (Run, error)
}

// Call is one of a system's three functions.
type Call string

// A history is Start, any number of Steps, and Read.
const (
	Start Call = "start"
	Step  Call = "step"
	Read  Call = "read"
)

// Run is what happened in one call.
type Run struct {
	Events  []Event
	Choices []Choice
	After   Population
	// Effort counts the interpreter's steps.
	Effort int
}

// Kind is a kind of event.
type Kind string

// The kinds are named as in a model file.
const (
	Join      Kind = "join"
	Send      Kind = "send"
	Broadcast Kind = "broadcast"
	Keep      Kind = "keep"
	Fail      Kind = "fail"
	Regroup   Kind = "regroup"
	Collect   Kind = "collect"
)

// Event is one operation.
type Event struct {
	Kind Kind
	// Nodes are those that join, receive, keep, fail or change their group.
	Nodes Nodes
	// Senders pass data to Nodes or, in Collect, to the collector. FromSource stands in for them.
	Senders    Nodes
	FromSource bool
	// Open, unless nil, is a choice that nothing else depends on, of which of Senders take part.
	Open *Selection
	// Amount is what is sent or kept, or the size of the file that is collected.
	Amount Amount
	// Group is where Nodes go in Join and Regroup.
	Group Group
	Place Place
}

// Amount is an amount of data.
type Amount struct {
	Form      linear.Form
	Unlimited bool
}

// Place is a position in a model file, counted from 1.
type Place struct{ Line, Column int }

// Group is a group's name as a model file writes it. The default group is empty.
type Group string

// Compare orders groups so that 2 comes before 10.
func (g Group) Compare(h Group) int { return cmp.Or(len(g)-len(h), cmp.Compare(g, h)) }

// Members are the live nodes of one group.
type Members struct {
	Group Group
	Nodes Nodes
}

// Population is the live nodes. No method changes it.
type Population struct {
	// Groups has those with a member, in order.
	Groups []Members
	// Joined counts all nodes so far, and so is the next one's number.
	Joined int
}

// All returns the nodes of every group.
func (p Population) All() Nodes {
	var all Nodes
	for _, members := range p.Groups {
		all = all.Union(members.Nodes)
	}
	return all
}

// In returns the nodes of one group.
func (p Population) In(group Group) Nodes {
	if i, found := p.find(group); found {
		return p.Groups[i].Nodes
	}
	return Nodes{}
}

func (p Population) find(group Group) (int, bool) {
	return slices.BinarySearchFunc(p.Groups, group, func(m Members, group Group) int { return m.Group.Compare(group) })
}

func (p Population) without(nodes Nodes) Population {
	groups := make([]Members, 0, len(p.Groups)+1)
	for _, members := range p.Groups {
		if left := members.Nodes.Minus(nodes); !left.IsEmpty() {
			groups = append(groups, Members{members.Group, left})
		}
	}
	p.Groups = groups
	return p
}

func (p Population) with(nodes Nodes, group Group) Population {
	p = p.without(nodes)
	if i, found := p.find(group); found {
		p.Groups[i].Nodes = p.Groups[i].Nodes.Union(nodes)
	} else {
		p.Groups = slices.Insert(p.Groups, i, Members{group, nodes})
	}
	return p
}
