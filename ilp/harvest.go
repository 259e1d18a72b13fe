package ilp

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/harvest"
)

// maxHarvestCells bounds nodes × slots, the number of transmission variables.
const maxHarvestCells = 500_000

// Goal is what a schedule optimises. The deadline is always the system's last slot.
type Goal string

// The goals. O1, O2 and F1 are the names in "Towards Green Distributed Storage Systems".
const (
	// MostFiles is O1: retrieve as many files as possible.
	MostFiles Goal = "files"
	// LeastTime is O2: retrieve the given files and finish as early as possible.
	LeastTime Goal = "time"
	// AnySchedule is F1: retrieve the given files.
	AnySchedule Goal = "feasible"
	// LeastDelay retrieves the given files with the least sum of slots.
	LeastDelay Goal = "delay"
)

// Harvest is a scheduling problem as a 0–1 program.
type Harvest struct {
	Program *model.Program

	system *harvest.System
	goal   Goal
	files  int
	// send[i-1][l-1] is the paper's Δ_i(l), and file[l-1] says whether slot l carries a file.
	send [][]model.Var
	file []model.Var
	// totals has each node's running totals, and open the slots that count towards the time, where there are any.
	totals [][]model.Var
	open   []model.Var
}

// NewHarvest builds the program for a goal. MostFiles ignores files. Past 500,000 nodes × slots
// the error wraps model.ErrTooLarge.
func NewHarvest(ctx context.Context, system *harvest.System, goal Goal, files int) (*Harvest, error) {
	name, known := map[Goal]string{MostFiles: "O1", LeastTime: "O2", AnySchedule: "F1", LeastDelay: "least_delay"}[goal]
	switch {
	case !known:
		return nil, fmt.Errorf("unknown goal %q; use files, time, feasible or delay", goal)
	case files < 0:
		return nil, errors.New("the number of files cannot be negative")
	case system.N()*system.Slots() > maxHarvestCells:
		return nil, fmt.Errorf("%w: a 0–1 program for %d nodes × %d slots is past the limit of %d variables; use fewer or longer slots",
			model.ErrTooLarge, system.N(), system.Slots(), maxHarvestCells)
	}
	h := &Harvest{Program: model.New("harvest_" + name), system: system, goal: goal, files: files}
	h.addSenders()
	for node := 1; node <= system.N(); node++ {
		if err := h.addEnergy(ctx, node); err != nil {
			return nil, err
		}
	}
	if goal != MostFiles {
		h.Program.Family("files", "all the files are retrieved").Require(model.EQ(model.Sum(h.file...), whole(files)))
	}
	switch goal {
	case MostFiles:
		h.Program.SetObjective(model.Maximize, model.Sum(h.file...))
	case LeastTime:
		h.minimizeTime()
	case LeastDelay:
		var delay model.Expr
		for l, file := range h.file {
			delay = append(delay, file.Times(rat.Int(l+1)))
		}
		h.Program.SetObjective(model.Minimize, delay)
	}
	return h, nil
}

// addSenders adds the variables of (6c) and the rows of (6d).
func (h *Harvest) addSenders() {
	p, slots := h.Program, h.system.Slots()
	h.file = h.perSlot("file_", p.Binary)
	for node := 1; node <= h.system.N(); node++ {
		h.send = append(h.send, h.perSlot("send_"+strconv.Itoa(node)+"_", p.Binary))
	}
	senders := p.Family("senders", "in each slot, k nodes transmit or none does")
	k := rat.Int(h.system.K())
	for l := range slots {
		senders.Require(model.EQ(h.sentIn(l), h.file[l].Times(k)), l+1)
	}
	// These rows exclude no 0–1 point. They keep the relaxation from building a file out of
	// fewer than k nodes, without which exact branch and bound could prove very little.
	once := p.Family("once", "a node sends one piece of a file at most")
	for i, send := range h.send {
		for l := range slots {
			once.Require(model.LE(send[l], h.file[l]), i+1, l+1)
		}
	}
}

// sentIn returns the number of nodes that transmit in slot l+1.
func (h *Harvest) sentIn(l int) model.Expr {
	sum := make(model.Expr, len(h.send))
	for i, send := range h.send {
		sum[i] = send[l].Times(rat.Int(1))
	}
	return sum
}

func whole(n int) model.Side { return model.Constant(rat.Int(n)) }

func (h *Harvest) perSlot(prefix string, add func(name string) model.Var) []model.Var {
	vars := make([]model.Var, h.system.Slots())
	for l := range vars {
		vars[l] = add(prefix + strconv.Itoa(l+1))
	}
	return vars
}

// minimizeTime counts the slots up to the last file.
func (h *Harvest) minimizeTime() {
	p := h.Program
	open := h.perSlot("open_", p.Binary)
	h.open = open
	inTime := p.Family("in_time", "a slot that carries a file counts towards the time")
	earlier := p.Family("earlier", "so does every slot before one that counts")
	for l := range open {
		inTime.Require(model.LE(h.file[l], open[l]), l+1)
		if l > 0 {
			earlier.Require(model.LE(open[l], open[l-1]), l+1)
		}
	}
	p.SetObjective(model.Minimize, model.Sum(open...))
}

// Solve returns the solver's answer and, if that is an optimum, its schedule.
func (h *Harvest) Solve(ctx context.Context, solver model.Solver) (harvest.Schedule, *model.Solution, error) {
	solution, err := solver.Solve(ctx, h.Program)
	if err != nil || solution.Status != model.Optimal {
		return nil, solution, err
	}
	schedule := harvest.Schedule{}
	for l := range h.file {
		var nodes []int
		for i, send := range h.send {
			if !solution.Values[send[l]].IsZero() {
				nodes = append(nodes, i+1)
			}
		}
		if nodes != nil {
			schedule = append(schedule, harvest.Transmission{Slot: l + 1, Nodes: nodes})
		}
	}
	return schedule, solution, nil
}
