package scheduling

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/internal/input/energyfile"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/harvest"
	"github.com/dss-workbench/workbench/systems/regen"
)

// Code is the point of a regenerating code that sets the cost of a transmission.
type Code string

// The codes. With NoCode the cost is given.
const (
	NoCode Code = "none"
	MSR    Code = "msr"
	MBR    Code = "mbr"
)

// Mode is what the nodes do in a slot.
type Mode string

// The modes.
const (
	Retrieval Mode = "retrieval"
	Repair    Mode = "repair"
)

// AutoGoal lets the files and the deadline choose the goal.
const AutoGoal ilp.Goal = "auto"

// Terms are what a user states beside the energy file.
type Terms struct {
	// K nodes retrieve a file, and D repair one. A D of 0 means all the others.
	K, D int
	Mode Mode
	// Failed is the lost node's name or number, "none" if the file leaves it out, or empty if none is lost.
	Failed string
	// Cost and Battery have one value, or one per node.
	Cost, Battery []rat.Rat
	Code          Code
	// Size is a file's, in Mbit.
	Size rat.Rat
	Goal ilp.Goal
	// Files is 0 for as many as fit, and Deadline nil for the last slot.
	Files    int
	Deadline *int
}

// Problem is a question with what it takes to speak of it in the file's terms.
type Problem struct {
	Question
	Mode Mode
	// Numbers[i-1] is the place in the file of the system's node i. They differ after a failed node.
	Numbers []int
	// Names has an entry for each node of the file, or none.
	Names []string
	// Bits is b, if the cost is 2^(2b) − 1.
	Bits *rat.Rat
}

// Label returns the name of one of the system's nodes, or else its number in the file.
func (p *Problem) Label(node int) string {
	number := p.Numbers[node-1]
	if p.Names != nil && p.Names[number-1] != "" {
		return p.Names[number-1]
	}
	return strconv.Itoa(number)
}

// Pose returns the problem that the terms pose for the nodes of a file, to be solved by Auto.
func (t Terms) Pose(nodes []energyfile.Node) (*Problem, error) {
	failed, err := t.failedNode(nodes)
	if err != nil {
		return nil, err
	}
	p := &Problem{Question: Question{Goal: t.goal(), Files: t.Files, Method: Auto}, Mode: t.Mode}
	var energy []harvest.Trace
	for i, node := range nodes {
		p.Names = append(p.Names, node.Name)
		if i != failed {
			p.Numbers = append(p.Numbers, i+1)
			energy = append(energy, traceOf(node))
		}
	}
	if slices.Max(p.Names) == "" {
		p.Names = nil
	}
	ofSurvivors := func(values []rat.Rat) []rat.Rat {
		if failed >= 0 && len(values) == len(nodes) {
			return slices.Delete(slices.Clone(values), failed, failed+1)
		}
		return values
	}
	t.Cost = ofSurvivors(t.Cost)
	t.Battery = ofSurvivors(t.Battery)
	t.D, err = t.helpers(len(energy))
	if err != nil {
		return nil, err
	}
	p.Bits, err = t.bits()
	if err != nil {
		return nil, err
	}
	p.System, err = t.system(energy, p.Bits)
	if err != nil {
		return nil, err
	}
	return p, nil
}

func traceOf(node energyfile.Node) harvest.Trace {
	if node.Exact != nil {
		return harvest.Arrivals(node.Exact...)
	}
	return harvest.Scaled(node.Units, node.Per)
}

func (t Terms) goal() ilp.Goal {
	switch {
	case t.Goal != AutoGoal:
		return t.Goal
	case t.Files == 0:
		return ilp.MostFiles
	case t.Deadline != nil:
		return ilp.AnySchedule
	}
	return ilp.LeastTime
}

// failedNode returns the index of the node that is lost, or −1.
func (t Terms) failedNode(nodes []energyfile.Node) (int, error) {
	if t.Failed == "" {
		return -1, nil
	}
	index := slices.IndexFunc(nodes, func(node energyfile.Node) bool { return node.Name == t.Failed })
	number, err := strconv.Atoi(t.Failed)
	if index < 0 && err == nil && number >= 1 && number <= len(nodes) {
		index = number - 1
	}
	switch {
	case index < 0 && t.Failed != "none":
		return 0, fmt.Errorf("--failed %.40q is no node of the file; give its name, a number from 1 to %d, or none", t.Failed, len(nodes))
	case index >= 0 && len(nodes) == 1:
		return 0, errors.New("the file's only node is the failed one; add the surviving nodes")
	}
	return index, nil
}

// helpers returns how many of the survivors would help in a repair.
func (t Terms) helpers(survivors int) (int, error) {
	d := t.D
	switch {
	case d == 0 && t.Failed != "":
		d = survivors
	case d == 0:
		d = max(survivors-1, t.K)
	}
	switch {
	case t.K > survivors:
		return 0, fmt.Errorf("--k is %d, but only %s can transmit; lower it, or check --layout", t.K, Count(survivors, "node"))
	case t.Mode == Repair && d > survivors:
		return 0, fmt.Errorf("--d is %d, but only %s can help; lower it", d, Count(survivors, "node"))
	case d < t.K:
		return 0, fmt.Errorf("--d is %d, but a repair needs at least k = %d helpers; raise it", d, t.K)
	}
	return d, nil
}

// bits returns what a node sends in a slot under the code, if any: α to retrieve a file, or β to repair it.
func (t Terms) bits() (*rat.Rat, error) {
	if t.Code == NoCode {
		return nil, nil
	}
	code, err := regen.New(t.K, t.D)
	if err != nil {
		return nil, err
	}
	point := code.MSR()
	if t.Code == MBR {
		point = code.MBR()
	}
	if t.Mode == Repair {
		return new(point.Beta.Mul(t.Size)), nil
	}
	return new(point.Alpha.Mul(t.Size)), nil
}

func (t Terms) system(energy []harvest.Trace, bits *rat.Rat) (*harvest.System, error) {
	if bits != nil {
		cost, err := harvest.ChannelCost(*bits, energy, t.Battery...)
		if err != nil {
			return nil, err
		}
		t.Cost = []rat.Rat{cost}
	}
	senders := t.K
	if t.Mode == Repair {
		senders = t.D
	}
	system, err := harvest.New(senders, energy, t.Cost...)
	if err != nil {
		return nil, err
	}
	system, err = system.WithBattery(t.Battery...)
	if err != nil || t.Deadline == nil {
		return system, err
	}
	return system.Until(*t.Deadline)
}
