package labels

import (
	"cmp"
	"math"
	"slices"

	"github.com/dss-workbench/workbench/systems/harvest"
)

// fileWorth is the score of one file.
const fileWorth = 1 << 20

// sentFile is a link in a list of files, latest first.
type sentFile struct {
	file   harvest.Transmission
	before *sentFile
}

func (s *sentFile) schedule() harvest.Schedule {
	schedule := harvest.Schedule{}
	for ; s != nil; s = s.before {
		schedule = append(schedule, s.file)
	}
	slices.Reverse(schedule)
	return schedule
}

// label is a schedule up to some slot. Its charges are kept beside it.
type label struct {
	files int
	// waited adds up, over the slots so far, the files that were still wanted. It stays 0 unless delay counts.
	waited int
	last   *sentFile
}

// level is a charge that a node has under some label, with the slot's arrival in it.
type level struct {
	charge int64
	// next is the level in the next slot, if the node waits and if it sends. Where it cannot send, the two are equal.
	next [2]int32
	// worth is the score of those.
	worth [2]int64
}

// move extends a label by a slot.
type move struct {
	score  int64
	parent int32
	// senders is where they start in pass.senders, or −1 if no file goes.
	senders int32
}

// pass carries labels through the slots.
type pass struct {
	*grid
	outlook
	// width is the most labels kept, and choice the most senders in which a move departs from the best-scored ones.
	width, choice int
	// mostSenders bounds the senders of all the moves of a slot, and so the memory.
	mostSenders int
	effort      *effort

	// With remaining, a bound on the files after each slot, labels that cannot reach the needed files are dropped.
	needed    int
	remaining []int
	// With waits, a bound on the delay after each slot, delay counts. Labels that cannot beat delayToBeat
	// are then dropped, and so are those with all the files, of which quickest is the best.
	waits       []int
	delayToBeat int
	quickest    *sentFile

	slot   int
	labels []label
	// points has the level of each node, label by label.
	points []int32
	levels [][]level
	// complete says that no undominated label has been dropped.
	complete bool

	moves       []move
	senders     []int32
	able        []int32
	front       front
	nextCharges [][]int64
	spareLabels []label
	sparePoints []int32
}

// start returns a pass that is about to play the slot after the given one.
func (g *grid) start(after, width, choice int, effort *effort) *pass {
	p := &pass{
		grid: g, width: width, choice: choice, slot: after + 1, complete: true,
		mostSenders: 1 << 22, effort: effort, delayToBeat: math.MaxInt,
		labels: []label{{}}, points: make([]int32, len(g.nodes)), nextCharges: make([][]int64, len(g.nodes)),
	}
	for i, charge := range g.charges(after) {
		p.levels = append(p.levels, []level{{charge: g.nodes[i].collect(charge, p.slot)}})
	}
	return p
}

// advance plays one slot.
func (p *pass) advance() {
	for i := range p.nodes {
		p.link(i)
	}
	p.moves, p.senders = p.moves[:0], p.senders[:0]
	for at := range p.labels {
		p.branch(at)
	}
	slices.SortFunc(p.moves, func(a, b move) int {
		if a.score != b.score {
			return cmp.Compare(b.score, a.score)
		}
		return int(cmp.Or(a.parent-b.parent, a.senders-b.senders))
	})
	p.effort.left -= len(p.moves) * (len(p.nodes) + sortSteps)
	p.keepUndominated()
	p.dropUnusedLevels()
	p.slot++
}

// pollEvery spaces out the checks for a stop among the moves of a slot.
const pollEvery = 256

// sortSteps is about what it costs to sort one move.
const sortSteps = 32

// link finds where each level of a node leads.
func (p *pass) link(i int) {
	n := &p.nodes[i]
	useful := n.capacity
	if left := int64(p.slots - p.slot); left <= n.capacity/n.cost {
		useful = left * n.cost
	}
	after := func(charge int64, sends int) int64 {
		if sends == 1 && charge >= n.cost {
			charge -= n.cost
		}
		return min(n.collect(charge, p.slot+1), useful)
	}
	charges := p.nextCharges[i][:0]
	for _, l := range p.levels[i] {
		charges = append(charges, after(l.charge, 0), after(l.charge, 1))
	}
	slices.Sort(charges)
	charges = slices.Compact(charges)
	worth := p.worth(n)
	for at := range p.levels[i] {
		l := &p.levels[i][at]
		for sends := range l.next {
			next, _ := slices.BinarySearch(charges, after(l.charge, sends))
			l.next[sends] = int32(next)
			l.worth[sends] = worth(charges[next])
		}
	}
	p.nextCharges[i] = charges
	p.effort.left -= len(charges) * sortSteps
}

// outlook is a way to value charges. It only ranks labels, and none is best on all arrivals.
type outlook struct {
	// ahead is the number of slots whose arrivals count as if they were in hand.
	ahead int
	// wary makes the value of more charge fall off sooner.
	wary bool
}

// worth returns the score of a node's charges. It is concave, as a fuller battery is likelier to overflow.
func (p *pass) worth(n *node) func(charge int64) int64 {
	knee := 2 * float64(min(n.capacity/n.cost+1, 32))
	if p.wary {
		knee /= 4
	}
	var coming float64
	for slot := p.slot + 2; slot <= min(p.slot+1+p.ahead, p.slots); slot++ {
		coming += float64(min(n.arrivals[slot], n.capacity))
	}
	return func(charge int64) int64 {
		sends := (float64(charge) + coming) / float64(n.cost)
		return int64(fileWorth * sends * knee / (sends + knee) / float64(p.k))
	}
}

// branch lists the moves of a label.
func (p *pass) branch(at int) {
	point := p.points[at*len(p.nodes):][:len(p.nodes)]
	worth := int64(p.labels[at].files) * fileWorth
	p.able = p.able[:0]
	free := 0
	for i, value := range point {
		l := &p.levels[i][value]
		worth += l.worth[0]
		if l.charge < p.nodes[i].cost {
			continue
		}
		p.able = append(p.able, int32(i))
		// A node that ends up with the same charge either way may as well send.
		if l.next[0] == l.next[1] {
			last := len(p.able) - 1
			p.able[free], p.able[last] = p.able[last], p.able[free]
			free++
		}
	}
	if free < p.k && p.promising(at, 0) {
		p.offer(at, worth, nil)
	}
	if len(p.able) < p.k || !p.promising(at, 1) {
		return
	}
	loss := func(i int32) int64 {
		l := &p.levels[i][point[i]]
		return l.worth[0] - l.worth[1]
	}
	slices.SortFunc(p.able[free:], func(a, b int32) int { return cmp.Or(cmp.Compare(loss(a), loss(b)), int(a-b)) })
	fixed, end := min(free, p.k), len(p.able)
	if open, spare := p.k-fixed, end-p.k; open > 0 && spare > 0 && max(open, spare) > p.choice {
		fixed, end = max(fixed, p.k-p.choice), min(end, p.k+p.choice)
		p.complete = false
	}
	worth += fileWorth
	for _, i := range p.able[:fixed] {
		worth -= loss(i)
	}
	// The senders gather at the start of able.
	var choose func(chosen, from int, worth int64)
	choose = func(chosen, from int, worth int64) {
		if chosen == p.k {
			p.offer(at, worth, p.able[:p.k])
			return
		}
		for next := from; next <= end-(p.k-chosen) && len(p.senders) <= p.mostSenders; next++ {
			p.able[chosen], p.able[next] = p.able[next], p.able[chosen]
			choose(chosen+1, next+1, worth-loss(p.able[chosen]))
			p.able[chosen], p.able[next] = p.able[next], p.able[chosen]
		}
	}
	choose(fixed, fixed, worth)
	if len(p.senders) > p.mostSenders {
		p.complete = false
	}
}

// promising reports whether a label that sends that many files in this slot may still beat the best schedule.
func (p *pass) promising(at, sent int) bool {
	if p.remaining != nil && p.labels[at].files+sent+p.remaining[p.slot] < p.needed {
		return false
	}
	return p.waits == nil || p.waitedAfter(at)+p.waits[p.slot] < p.delayToBeat
}

func (p *pass) offer(parent int, worth int64, senders []int32) {
	m := move{score: worth, parent: int32(parent), senders: -1}
	if senders != nil {
		m.senders = int32(len(p.senders))
		p.senders = append(p.senders, senders...)
	}
	if p.waits != nil {
		// A file in hand is one that does not wait in the slots to come.
		m.score = worth*int64(min(p.slots-p.slot+1, foresight)) - int64(p.waitedAfter(parent))*fileWorth
	}
	p.moves = append(p.moves, m)
}

// foresight is the most slots of delay that a file in hand is taken to save.
const foresight = 256

func (p *pass) waitedAfter(parent int) int {
	if p.waits == nil {
		return 0
	}
	return p.labels[parent].waited + p.needed - p.labels[parent].files
}

// keepUndominated makes labels of the best moves. One label dominates another if it has
// as many files, as much charge in every node, and no more delay.
func (p *pass) keepUndominated() {
	n := len(p.nodes)
	fewest, most := p.labels[0].files, 0
	waits := make([]int, 0, 1)
	for at, l := range p.labels {
		fewest, most = min(fewest, l.files), max(most, l.files)
		if at == 0 || p.waits != nil {
			waits = append(waits, -p.waitedAfter(at))
		}
	}
	slices.Sort(waits)
	waits = slices.Compact(waits)
	sizes := make([]int, 0, n+2)
	for _, charges := range p.nextCharges {
		sizes = append(sizes, len(charges))
	}
	p.front.reset(append(sizes, most-fewest+2, len(waits)))
	labels, points := p.spareLabels[:0], p.sparePoints[:0]
	point := make([]int32, n+2)
	for at, m := range p.moves {
		if at%pollEvery == pollEvery-1 && p.effort.spent() {
			p.complete = false
			break
		}
		child := p.labels[m.parent]
		child.waited = p.waitedAfter(int(m.parent))
		from := p.points[int(m.parent)*n:][:n]
		for i, value := range from {
			point[i] = p.levels[i][value].next[0]
		}
		var senders []int32
		if m.senders >= 0 {
			senders = p.senders[m.senders:][:p.k]
			child.files++
		}
		for _, i := range senders {
			point[i] = p.levels[i][from[i]].next[1]
		}
		promptness, _ := slices.BinarySearch(waits, -child.waited)
		point[n], point[n+1] = int32(child.files-fewest), int32(promptness)
		dominated, blocks := p.front.dominates(point)
		p.effort.left -= blocks * 4
		if dominated {
			continue
		}
		if len(labels) == p.width {
			p.complete = false
			break
		}
		if senders != nil {
			child.last = &sentFile{harvest.Transmission{Slot: p.slot, Nodes: numbered(senders)}, child.last}
		}
		if p.waits != nil && child.files == p.needed {
			if child.waited < p.delayToBeat {
				p.quickest, p.delayToBeat = child.last, child.waited
			}
			continue
		}
		p.front.add(point)
		p.effort.left -= p.front.row
		labels, points = append(labels, child), append(points, point[:n]...)
	}
	p.spareLabels, p.sparePoints = p.labels, p.points
	p.labels, p.points = labels, points
}

func numbered(indices []int32) []int {
	nodes := make([]int, len(indices))
	for at, i := range indices {
		nodes[at] = int(i) + 1
	}
	slices.Sort(nodes)
	return nodes
}

// dropUnusedLevels turns the next slot's charges into its levels.
func (p *pass) dropUnusedLevels() {
	n := len(p.nodes)
	var renumbered []int32
	for i, charges := range p.nextCharges {
		renumbered = append(renumbered[:0], make([]int32, len(charges))...)
		for at := i; at < len(p.points); at += n {
			renumbered[p.points[at]] = 1
		}
		p.levels[i] = p.levels[i][:0]
		for value, charge := range charges {
			if renumbered[value] == 1 {
				renumbered[value] = int32(len(p.levels[i]))
				p.levels[i] = append(p.levels[i], level{charge: charge})
			}
		}
		for at := i; at < len(p.points); at += n {
			p.points[at] = renumbered[p.points[at]]
		}
	}
}

// fullest returns the label with the most files.
func (p *pass) fullest() label {
	return slices.MaxFunc(p.labels, func(a, b label) int { return a.files - b.files })
}
