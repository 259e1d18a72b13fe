package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Diagram is a directed graph on a grid, whose rows count down from the top.
type Diagram struct {
	Vertices []Vertex
	Arrows   []Arrow
	Captions []Caption
	Key
}

// Key is the legend of a graph. It names each Stroke that is used, and the two kinds of vertex.
type Key struct {
	Strokes      [strokeCount]Label
	Filled, Open Label
}

// Place is a position on the grid.
type Place struct{ Column, Row float64 }

// Vertex is a circle, with a short name inside.
type Vertex struct {
	Place
	Name   Label
	Filled bool
}

// Arrow joins two of the Vertices.
type Arrow struct {
	From, To int
	Stroke   Stroke
}

// Caption is text centred on a place.
type Caption struct {
	Place
	Text Label
}

// Stroke is the weight of an arrow. Heavier ones are drawn on top.
type Stroke int

// The strokes.
const (
	Faint Stroke = iota
	Dashed
	Plain
	Bold
	strokeCount
)

var strokes = [strokeCount]draw.LineStyle{
	Faint:  solid(color.Gray{Y: 0xa8}, 0.4),
	Dashed: {Color: color.Gray{Y: 0x40}, Width: 0.6, Dashes: []vg.Length{2.5, 1.8}},
	Plain:  solid(color.Black, 0.8),
	Bold:   solid(looks[1].colour, 2),
}

const (
	columnWidth  = vg.Length(38)
	rowPitch     = vg.Length(24)
	vertexRadius = vg.Length(6.5)
	// leastScale is how far a diagram may shrink before its text is too small to read.
	leastScale = 0.6
)

// grid returns the top left and the size of the grid, with half a cell around it.
func (d Diagram) grid() (origin Place, columns, rows float64) {
	across, down := emptyInterval(), emptyInterval()
	for _, vertex := range d.Vertices {
		across.include(vertex.Column)
		down.include(vertex.Row)
	}
	for _, caption := range d.Captions {
		down.include(caption.Row)
	}
	return Place{across.low - 0.5, down.low - 0.5}, across.high - across.low + 1, down.high - down.low + 1
}

func (d Diagram) width() vg.Length {
	_, columns, _ := d.grid()
	return vg.Length(columns)*columnWidth + 2*margin
}

func (d Diagram) height(width vg.Length) vg.Length {
	_, _, rows := d.grid()
	return vg.Length(rows) * rowPitch * min(1, width/d.width())
}

func (k Key) legend() (entries []entry) {
	for stroke := Bold; stroke >= Faint; stroke-- {
		if k.Strokes[stroke] == "" {
			continue
		}
		entries = append(entries, entry{name: k.Strokes[stroke], sample: func(c canvas, box vg.Rectangle) {
			y := centre(box).Y
			c.arrow(stroke, vg.Point{X: box.Min.X, Y: y}, vg.Point{X: box.Max.X, Y: y}, 0)
		}})
	}
	sample := func(filled bool) func(canvas, vg.Rectangle) {
		return func(c canvas, box vg.Rectangle) { c.vertex(centre(box), 4, filled) }
	}
	return append(entries, entry{k.Filled, sample(true), true}, entry{k.Open, sample(false), true})
}

func (d Diagram) draw(c canvas) error {
	origin, columns, rows := d.grid()
	cell := vg.Point{X: c.Size().X / vg.Length(columns), Y: c.Size().Y / vg.Length(rows)}
	scale := min(1, cell.X/columnWidth, cell.Y/rowPitch)
	if scale < leastScale {
		return errCramped
	}
	at := func(p Place) vg.Point {
		return vg.Point{X: c.Min.X + vg.Length(p.Column-origin.Column)*cell.X, Y: c.Max.Y - vg.Length(p.Row-origin.Row)*cell.Y}
	}
	for stroke := range strokeCount {
		for _, arrow := range d.Arrows {
			if arrow.Stroke == stroke {
				c.arrow(stroke, at(d.Vertices[arrow.From].Place), at(d.Vertices[arrow.To].Place), scale*vertexRadius)
			}
		}
	}
	for _, vertex := range d.Vertices {
		c.vertex(at(vertex.Place), scale*vertexRadius, vertex.Filled)
		c.write(vertex.Name, scale*(smallSize-1), at(vertex.Place), text.XCenter, text.YCenter)
	}
	for _, caption := range d.Captions {
		c.write(caption.Text, scale*smallSize, at(caption.Place), text.XCenter, text.YCenter)
	}
	return nil
}

func (c canvas) vertex(at vg.Point, radius vg.Length, filled bool) {
	outline := marker{radius: radius}.outline(at)
	c.SetColor(color.White)
	if filled {
		c.SetColor(looks[0].tint(0.6))
	}
	c.Fill(outline)
	c.SetLineStyle(solid(color.Black, 0.6))
	c.Stroke(outline)
}

// arrow stops short of its end by clearance.
func (c canvas) arrow(stroke Stroke, from, to vg.Point, clearance vg.Length) {
	style, along := strokes[stroke], to.Sub(from)
	along = along.Scale(1 / vg.Length(math.Hypot(float64(along.X), float64(along.Y))))
	head := 3 + 1.2*style.Width
	tip := to.Sub(along.Scale(clearance))
	base, side := tip.Sub(along.Scale(head)), vg.Point{X: -along.Y, Y: along.X}.Scale(0.42*head)
	c.StrokeLines(style, []vg.Point{from, base})
	c.FillPolygon(style.Color, []vg.Point{tip, base.Add(side), base.Sub(side)})
}
