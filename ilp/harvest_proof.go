package ilp

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/harvest"
)

// maxHallWeights bounds the multipliers of a proof by Hall's condition. For the least delay they
// can number files × nodes × slots.
const maxHallWeights = 10_000_000

// Prove states a schedule as a solution of the Program, with what Hall's condition proves of it and
// no search. If that falls short of an optimum, the status is model.Feasible, with a Bound.
// For a nil schedule the status is model.Infeasible, or else model.Unknown.
func (h *Harvest) Prove(ctx context.Context, schedule harvest.Schedule) (*model.Solution, error) {
	proof := newHallProof(h)
	solution := &model.Solution{Status: model.Unknown, Engine: "none"}
	sense, objective := h.Program.Objective()
	if schedule != nil {
		if schedule.Time() > len(h.file) {
			return nil, fmt.Errorf("the schedule ends in slot %d, and the program has %d", schedule.Time(), len(h.file))
		}
		solution.Status, solution.Values = model.Feasible, h.values(schedule)
		solution.Objective = objective.At(solution.Values)
		if err := model.CheckPoint(h.Program, solution.Values); err != nil {
			return nil, fmt.Errorf("%w: the schedule is no point of %s: %w", model.ErrDisagreement, h.Program.Name, err)
		}
	}
	last := model.Lemma{Terms: objective, Proof: &model.Case{}}
	switch slots := len(h.file); {
	case h.goal == MostFiles:
		last.Terms, last.Least = objective.Times(rat.Int(-1)), rat.Int(-proof.most[slots])
		last.Proof.Duals = proof.by(slots).list()
	case proof.most[slots] < h.files:
		solution.Status = model.Infeasible
		last = model.Lemma{Least: rat.Int(1), Proof: proof.tooFewBy(slots)}
	case h.goal == LeastTime && h.files > 0:
		last.Least, last.Proof = proof.leastTime()
	case h.goal == LeastDelay:
		last.Least, last.Proof = proof.leastDelay()
	}
	if proof.weights > maxHallWeights {
		return nil, fmt.Errorf("%w: the proof for %s is past the limit of %d multipliers; use fewer files or slots",
			model.ErrTooLarge, h.Program.Name, maxHallWeights)
	}
	solution.Lemmas = append(slices.Clip(proof.lemmas), last)
	if solution.Status != model.Infeasible {
		solution.Bound = model.At(last.Least)
		if sense == model.Maximize {
			solution.Bound.Value = last.Least.Neg()
		}
	}
	if err := model.CheckLemmas(ctx, h.Program, solution); ctx.Err() != nil {
		return nil, ctx.Err()
	} else if err != nil {
		return nil, fmt.Errorf("%w: Hall's condition fails its check on %s: %w", model.ErrDisagreement, h.Program.Name, err)
	}
	if solution.Status == model.Feasible && solution.Bound.Value.Equal(solution.Objective) {
		solution.Status = model.Optimal
	}
	solution.Certified = solution.Status == model.Optimal || solution.Status == model.Infeasible
	return solution, nil
}

func (h *Harvest) values(schedule harvest.Schedule) []rat.Rat {
	values := make([]rat.Rat, len(h.Program.Variables()))
	for _, sent := range schedule {
		values[h.file[sent.Slot-1]] = rat.Int(1)
		for _, node := range sent.Nodes {
			values[h.send[node-1][sent.Slot-1]] = rat.Int(1)
		}
	}
	for i, totals := range h.totals {
		var sum rat.Rat
		for l, total := range totals {
			sum = sum.Add(values[h.send[i][l]])
			values[total] = sum
		}
	}
	for _, open := range h.open[:min(schedule.Time(), len(h.open))] {
		values[open] = rat.Int(1)
	}
	return values
}

// rowWeights is a sum of rows.
type rowWeights map[model.Row]rat.Rat

func (w rowWeights) add(row model.Row, weight rat.Rat) { w[row] = w[row].Add(weight) }

func (w rowWeights) list() (duals []model.Multiplier) {
	for _, row := range slices.Sorted(maps.Keys(w)) {
		if !w[row].IsZero() {
			duals = append(duals, model.Multiplier{Row: row, Value: w[row]})
		}
	}
	return duals
}

// window is a row that limits a node's transmissions from slot first to slot last.
type window struct {
	row                model.Row
	first, last, limit int
}

// cover limits a node's transmissions up to some slot: by the cover up to slot before, and from there
// on by a window, or else by one for each slot.
type cover struct {
	most, before int
	window       *window
}

// hallProof derives limits on the files in the first slots. Slices are indexed by slot, from 0.
type hallProof struct {
	*Harvest
	// first has the first row of each family. Those used here then follow by node, and by slot.
	first        map[string]model.Row
	firstRunning []model.Row
	covers       [][]cover
	// most is the limit on the files up to each slot. It follows from the lemma about the slot anchor.
	most, anchor []int
	lemmaOf      map[int]model.Row
	lemmas       []model.Lemma
	weights      int
}

func newHallProof(h *Harvest) *hallProof {
	slots := len(h.file)
	proof := &hallProof{
		Harvest: h, first: map[string]model.Row{}, firstRunning: make([]model.Row, len(h.send)),
		most: make([]int, slots+1), anchor: make([]int, slots+1), lemmaOf: map[int]model.Row{},
	}
	windows := make([][]window, len(h.send))
	for row := model.Row(h.Program.NumRows()) - 1; row >= 0; row-- {
		family, at := h.Program.Origin(row)
		_, rhs := h.Program.RHS(row)
		limit, _ := rhs.Int64()
		proof.first[family.Name] = row
		switch family.Name {
		case "energy":
			windows[at[0]-1] = append(windows[at[0]-1], window{row, 1, at[1], int(limit)})
		case "battery":
			windows[at[0]-1] = append(windows[at[0]-1], window{row, at[1], at[2], int(limit)})
		case "running":
			proof.firstRunning[at[0]-1] = row
		}
	}
	for _, ofNode := range windows {
		proof.covers = append(proof.covers, leastCovers(ofNode, slots))
	}
	for slot := 1; slot <= slots; slot++ {
		proof.most[slot], proof.anchor[slot] = proof.most[slot-1]+1, proof.anchor[slot-1]
		if most, _ := proof.hallSet(slot); most < proof.most[slot] {
			proof.most[slot], proof.anchor[slot] = most, slot
		}
	}
	// One lemma serves all the earlier slots with the same limit.
	for slot := slots - 1; slot >= 0; slot-- {
		if proof.most[slot] == proof.most[slot+1] {
			proof.anchor[slot] = proof.anchor[slot+1]
		}
	}
	return proof
}

// leastCovers returns the best cover up to each slot. It is a shortest path, on which a step back is free.
func leastCovers(windows []window, slots int) []cover {
	slices.SortStableFunc(windows, func(a, b window) int { return a.last - b.last })
	covers := make([]cover, slots+1)
	for slot := 1; slot <= slots; slot++ {
		best := cover{most: covers[slot-1].most + 1, before: slot - 1}
		for ; len(windows) > 0 && windows[0].last == slot; windows = windows[1:] {
			if w := &windows[0]; covers[w.first-1].most+w.limit < best.most {
				best = cover{covers[w.first-1].most + w.limit, w.first - 1, w}
			}
		}
		covers[slot] = best
		for earlier := slot - 1; covers[earlier].most > best.most; earlier-- {
			covers[earlier] = best
		}
	}
	return covers
}

// hallSet returns the least limit on the files up to a slot, and the short nodes that give it.
// If j of them must serve every file, the files are at most their transmissions divided by j.
func (p *hallProof) hallSet(slot int) (most int, short []int) {
	nodes := make([]int, len(p.send))
	for i := range nodes {
		nodes[i] = i
	}
	slices.SortStableFunc(nodes, func(a, b int) int { return p.covers[a][slot].most - p.covers[b][slot].most })
	most, supply := slot+1, 0
	for count, node := range nodes {
		supply += p.covers[node][slot].most
		if serving := p.system.K() - (len(nodes) - count - 1); serving > 0 && supply/serving < most {
			most, short = supply/serving, nodes[:count+1]
		}
	}
	return most, short
}

// by returns the lemma, with the weight 1, that limits the files up to a slot. The first slots need none.
func (p *hallProof) by(slot int) rowWeights {
	anchor := p.anchor[slot]
	if anchor == 0 || p.weights > maxHallWeights {
		return rowWeights{}
	}
	if _, known := p.lemmaOf[anchor]; !known {
		p.lemmaOf[anchor] = p.nextRow()
		p.lemmas = append(p.lemmas, p.hallLemma(anchor))
	}
	return rowWeights{p.lemmaOf[anchor]: rat.Int(1)}
}

func (p *hallProof) nextRow() model.Row { return model.Row(p.Program.NumRows() + len(p.lemmas)) }

// hallLemma counts k transmissions for each file up to a slot: a short node's by its windows,
// and another's as one for each file. Rounding down gives the limit.
func (p *hallProof) hallLemma(slot int) model.Lemma {
	most, short := p.hallSet(slot)
	share := rat.New(1, p.system.K()-len(p.send)+len(short))
	weights := rowWeights{}
	for l := range slot {
		weights.add(p.first["senders"]+model.Row(l), share)
	}
	for node := range p.send {
		if slices.Contains(short, node) {
			p.addCover(weights, node, slot, share)
			continue
		}
		for l := range slot {
			weights.add(p.first["once"]+model.Row(node*len(p.file)+l), share.Neg())
		}
	}
	p.weights += len(weights)
	return model.Lemma{
		Terms: model.Sum(p.file[:slot]...).Times(rat.Int(-1)), Least: rat.Int(-most), Step: rat.Int(1),
		Proof: &model.Case{Duals: weights.list()},
	}
}

func (p *hallProof) addCover(weights rowWeights, node, slot int, share rat.Rat) {
	for ; slot > 0; slot = p.covers[node][slot].before {
		w := p.covers[node][slot].window
		if w == nil {
			continue
		}
		weights.add(w.row, share.Neg())
		for l := w.first; p.totals != nil && l <= w.last; l++ {
			weights.add(p.firstRunning[node]+model.Row(l-1), share)
		}
	}
}

// tooFewBy contradicts the row of the files, where no slot after this one carries any.
func (p *hallProof) tooFewBy(slot int) *model.Case {
	weights := p.by(slot)
	weights.add(p.first["files"], rat.Int(1))
	// Each later slot is closed, as the one after this is.
	for l := slot; l < len(p.open); l++ {
		weights.add(p.first["in_time"]+model.Row(max(2*l-1, 0)), rat.Int(-1))
		if l > slot {
			weights.add(p.earlierRow(l), rat.Int(l-len(p.open)))
		}
	}
	return &model.Case{Duals: weights.list(), Empty: true}
}

// earlierRow is open[l] ≤ open[l−1]. These rows alternate with those of in_time.
func (p *hallProof) earlierRow(l int) model.Row { return p.first["in_time"] + model.Row(2*l) }

// leastTime splits on the first slot by which the files can fit: if it is open, so are all before it.
func (p *hallProof) leastTime() (rat.Rat, *model.Case) {
	time := slices.Index(p.most, p.files)
	open := rowWeights{}
	for l := 1; l < time; l++ {
		open.add(p.earlierRow(l), rat.Int(-l))
	}
	return rat.Int(time), &model.Case{Split: model.Sum(p.open[time-1]), Below: p.tooFewBy(time - 1), Above: &model.Case{Duals: open.list()}}
}

// leastDelay adds up, over the slots, the files that must still be waiting.
func (p *hallProof) leastDelay() (rat.Rat, *model.Case) {
	weights, delay := rowWeights{}, 0
	for slot := 0; slot < len(p.file) && p.most[slot] < p.files; slot++ {
		delay += p.files - p.most[slot]
		weights.add(p.first["files"], rat.Int(1))
		for row, weight := range p.by(slot) {
			weights.add(row, weight)
		}
	}
	return rat.Int(delay), &model.Case{Duals: weights.list()}
}
