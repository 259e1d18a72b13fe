package history

import "github.com/dss-workbench/workbench/internal/history/script"

// sides holds, for each slot of a script, how many of its nodes are on the source's side of the cut.
// Only a node's latest vertex matters to the future, so that is all that a cut must remember.
type sides []uint16

// outcomes returns the range of what a cut may do at an op. If it is empty, the cut cannot go on.
//
//	Split     how many of the nodes that move are on the source's side
//	Transmit  1 if the cut pays for the broadcast
//	Receive   how many receivers go over to the source's side
//	Keep      how many nodes come over to the collector's side
func (s sides) outcomes(op *script.Op) (first, last int) {
	here := int(s[op.Slot])
	switch op.Kind {
	case script.Split:
		return max(0, op.Moved-(op.Size-here)), min(op.Moved, here)
	case script.Transmit:
		return 0, min(1, here)
	case script.Receive:
		switch {
		case s[op.Other] == 0: // staying is free, and never worse
			return 0, 0
		case op.Amount == script.Unlimited:
			return op.Size - here, op.Size - here
		}
		return 0, op.Size - here
	case script.Keep:
		return 0, here
	case script.Collect:
		return 0, -min(1, here)
	}
	return 0, 0
}

// apply changes s by one outcome of an op, and returns how often the op's amount crosses the cut.
func (s sides) apply(op *script.Op, outcome int) (crossings int64) {
	here := int(s[op.Slot])
	switch op.Kind {
	case script.Split:
		s[op.Slot], s[op.Other] = uint16(here-outcome), uint16(outcome)
	case script.Merge:
		s[op.Other] += s[op.Slot]
		s[op.Slot] = 0
	case script.Drop:
		s[op.Slot] = 0
	case script.Tally:
		s[op.Slot] = s.tally(op)
	case script.Transmit:
		s[op.Slot] = uint16(here * (1 - outcome))
		return int64(here * outcome)
	case script.Receive:
		crossings = int64(op.Size-here-outcome) * int64(s[op.Other])
		s[op.Slot] = uint16(here + outcome)
		if op.Last {
			s[op.Other] = 0
		}
	case script.Keep:
		s[op.Slot] = uint16(here - outcome)
		return int64(outcome)
	case script.Sort:
		s.sort(op.Slots)
	}
	return crossings
}

// tally leaves out senders on the source's side as far as it may.
func (s sides) tally(op *script.Op) uint16 {
	if op.FromSource {
		return 1
	}
	count := 0
	for _, slot := range op.Slots {
		count += int(s[slot])
	}
	return uint16(max(0, count-op.Spare))
}

// after returns the sides by group once a script has ended.
func (s sides) after(ended *script.Script, buffer sides) sides {
	buffer = buffer[:0]
	for _, slot := range ended.Ends {
		buffer = append(buffer, s[slot])
	}
	return buffer
}

// standard returns the sides, by group, that stand for s in the standard population.
func (s sides) standard(set *script.Set, population *script.Population, buffer sides) sides {
	buffer = append(buffer[:0], s...)
	for group, place := range population.Places {
		buffer[place] = s[group]
	}
	for _, tie := range set.Populations[population.Standard].Ties {
		buffer.sort(tie)
	}
	return buffer
}

// sort makes the counts at some places rise. Most are in order already.
func (s sides) sort(places []int) {
	for i := 1; i < len(places); i++ {
		for j := i; j > 0 && s[places[j-1]] > s[places[j]]; j-- {
			s[places[j-1]], s[places[j]] = s[places[j]], s[places[j-1]]
		}
	}
}

// cost lists what crosses a cut, by rising amount.
type cost []crossing

type crossing struct {
	amount int
	count  int64
}

// appendPlus appends c, with count more of an amount, to buffer.
func (c cost) appendPlus(buffer cost, amount int, count int64) cost {
	i := 0
	for i < len(c) && c[i].amount < amount {
		i++
	}
	buffer = append(buffer, c[:i]...)
	if i < len(c) && c[i].amount == amount {
		count += c[i].count
		i++
	}
	if count != 0 {
		buffer = append(buffer, crossing{amount, count})
	}
	return append(buffer, c[i:]...)
}

// within reports whether c has no more of any amount than d, and so never costs more.
func (c cost) within(d cost) bool {
	for _, part := range c {
		for len(d) > 0 && d[0].amount < part.amount {
			d = d[1:]
		}
		if len(d) == 0 || d[0].amount != part.amount || d[0].count < part.count {
			return false
		}
	}
	return true
}
