package modelfile

import (
	"fmt"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/dss-workbench/workbench/internal/history/event"
)

// nodes is a set of nodes. It shows nothing that could tell two nodes of one group apart.
type nodes struct {
	immutable
	in  *evaluation
	set event.Nodes
	// selection, unless nil, stands in for set. It is settled only when its members matter.
	selection *event.Selection
}

func (e *evaluation) nodes(set event.Nodes) *nodes { return &nodes{in: e, set: set} }

// nodeCount is what a set of nodes costs. It must not depend on how long the history is.
func (e *evaluation) nodeCount() int {
	return e.aliveBefore + e.world.Population().Joined - e.joinedBefore
}

func (n *nodes) settled() event.Nodes {
	// An overdraft stops the interpreter at its next step.
	_ = n.in.charge(n.in.nodeCount()/64+1, 1)
	if n.selection == nil {
		return n.set
	}
	_ = n.in.charge(n.in.world.Classes(), 1)
	return n.in.world.Settle(n.selection)
}

func (*nodes) Type() string            { return "nodes" }
func (n *nodes) String() string        { return fmt.Sprintf("<%d nodes>", n.Len()) }
func (n *nodes) Truth() starlark.Bool  { return n.Len() > 0 }
func (n *nodes) Hash() (uint32, error) { return n.settled().Hash(), nil }

func (n *nodes) Len() int {
	if n.selection != nil {
		return n.selection.Count
	}
	return n.set.Len()
}

func (n *nodes) CompareSameType(op syntax.Token, other starlark.Value, _ int) (bool, error) {
	if op != syntax.EQL && op != syntax.NEQ {
		return false, misusef("sets of nodes have no order; compare their len")
	}
	return n.settled().Equal(other.(*nodes).settled()) == (op == syntax.EQL), nil
}

// Iterate gives sets of one.
func (n *nodes) Iterate() starlark.Iterator {
	set := n.settled()
	_ = n.in.charge(set.Len()*(2+n.in.nodeCount()/256)+n.in.world.Classes(), itemSteps)
	var singles starlark.Tuple
	for _, node := range n.in.world.Loop(set, n.in.here()) {
		singles = append(singles, n.in.nodes(event.NodesOf(node)))
	}
	return singles.Iterate()
}

func (n *nodes) combine(op syntax.Token, other *nodes) (starlark.Value, error) {
	switch op {
	case syntax.MINUS:
		return n.in.nodes(n.settled().Minus(other.settled())), nil
	case syntax.PIPE:
		return n.in.nodes(n.settled().Union(other.settled())), nil
	case syntax.AMP:
		return n.in.nodes(n.settled().Intersect(other.settled())), nil
	}
	return nil, misusef("there is no %s between sets of nodes; write | for both together, & for those in both, and - for the rest", op)
}
