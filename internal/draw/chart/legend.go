package chart

import (
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// entry is an item of the legend. Its sample is drawn across a box.
type entry struct {
	name   Label
	sample func(c canvas, box vg.Rectangle)
	// narrow is true for a sample with no line.
	narrow bool
}

const (
	rowHeight   = vg.Length(12)
	entryGap    = vg.Length(11)
	sampleGap   = vg.Length(4)
	sampleWidth = vg.Length(24)
	narrowWidth = vg.Length(10)
)

func (e entry) indent() vg.Length {
	switch {
	case e.sample == nil:
		return 0
	case e.narrow:
		return narrowWidth + sampleGap
	}
	return sampleWidth + sampleGap
}

// heading is the title, the note and the legend, in centred rows.
type heading struct {
	rows   []headingRow
	height vg.Length
}

type headingRow struct {
	entries     []entry
	size, width vg.Length
}

func arrange(setter typesetter, title, note Label, entries []entry, width vg.Length) heading {
	var h heading
	for _, part := range []struct {
		label Label
		size  vg.Length
	}{{title, labelSize + 1}, {note, smallSize}} {
		for _, line := range setter.wrap(part.label, part.size, width) {
			h.rows = append(h.rows, headingRow{[]entry{{name: line}}, part.size, setter.width(line, part.size)})
		}
	}
	// The narrowest rows that are no more in number than the widest come out even.
	rows := fillRows(setter, entries, width)
	for narrower := width - entryGap; narrower > 0 && len(rows) > 1; narrower -= entryGap {
		even := fillRows(setter, entries, narrower)
		if len(even) > len(rows) {
			break
		}
		rows = even
	}
	h.rows = append(h.rows, rows...)
	h.height = vg.Length(len(h.rows))*rowHeight + margin
	return h
}

func fillRows(setter typesetter, entries []entry, width vg.Length) (rows []headingRow) {
	for _, e := range entries {
		own := e.indent() + setter.width(e.name, smallSize)
		if last := len(rows) - 1; last >= 0 && rows[last].width+entryGap+own <= width {
			rows[last].entries = append(rows[last].entries, e)
			rows[last].width += entryGap + own
		} else {
			rows = append(rows, headingRow{[]entry{e}, smallSize, own})
		}
	}
	return rows
}

func (h heading) fits(width vg.Length) bool {
	for _, row := range h.rows {
		if row.width > width {
			return false
		}
	}
	return true
}

func (h heading) draw(c canvas) {
	const halfSample = 3.5
	for i, row := range h.rows {
		x, y := c.Center().X-row.width/2, c.Max.Y-(vg.Length(i)+0.5)*rowHeight
		for _, e := range row.entries {
			if e.sample != nil {
				e.sample(c, vg.Rectangle{Min: vg.Point{X: x, Y: y - halfSample}, Max: vg.Point{X: x + e.indent() - sampleGap, Y: y + halfSample}})
			}
			c.write(e.name, row.size, vg.Point{X: x + e.indent(), Y: y}, text.XLeft, text.YCenter)
			x += e.indent() + c.setter.width(e.name, row.size) + entryGap
		}
	}
}

func centre(box vg.Rectangle) vg.Point { return box.Min.Add(box.Size().Scale(0.5)) }
