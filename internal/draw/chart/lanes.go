package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Lanes is a graph in which time runs to the right, and each row is a lane. Columns count from 0.
type Lanes struct {
	Key
	// Names has each lane's, from the top.
	Names   []Label
	Columns float64
	Periods []Period
	// Bands tint the stretches of a lane that follow a filled vertex.
	Bands, Links []Link
	// Vertices are too small for their names.
	Vertices []Vertex
	Taps     []Tap
	Crosses  []Place
	Legs     []Leg
	// TapName and CrossName are for the legend, unless they are empty.
	TapName, CrossName Label
}

// Period is a stretch of columns, named above the lanes. Brief is for one too narrow for its Name.
type Period struct {
	From, To    float64
	Name, Brief Label
}

// Link is straight. With a head it is an arrow to a vertex.
type Link struct {
	From, To Place
	Stroke   Stroke
	Head     bool
}

// Tap is a dot where a line draws on a lane.
type Tap struct {
	Place
	Stroke Stroke
}

// Leg is text that stands below the lanes and reads upwards. A Bold one has a dotted line to its place.
type Leg struct {
	Place
	Text Label
	Bold bool
}

const (
	laneColumn = vg.Length(11)
	lanePitch  = vg.Length(11)
	laneRadius = vg.Length(2.7)
	tapRadius  = vg.Length(1.9)
	laneGap    = vg.Length(4)
)

// frame returns the room that the names and the legs take.
func (l Lanes) frame(setter typesetter) (left, bottom vg.Length) {
	for _, name := range l.Names {
		left = max(left, setter.width(name, smallSize))
	}
	for _, leg := range l.Legs {
		bottom = max(bottom, setter.width(leg.Text, smallSize))
	}
	return left + laneGap, bottom + laneGap
}

func (l Lanes) size(setter typesetter) vg.Point {
	left, bottom := l.frame(setter)
	return vg.Point{X: left + vg.Length(l.Columns)*laneColumn, Y: rowHeight + vg.Length(len(l.Names))*lanePitch + bottom}
}

func (l Lanes) width() vg.Length { return l.size(typesetter{}).X + 2*margin }

func (l Lanes) height(width vg.Length) vg.Length {
	size := l.size(typesetter{})
	return size.Y * min(1, (width-2*margin)/size.X)
}

func (l Lanes) legend() []entry {
	entries := l.Key.legend()
	if l.TapName != "" {
		entries = append(entries, entry{l.TapName, func(c canvas, box vg.Rectangle) { c.tap(centre(box), tapRadius, Plain) }, true})
	}
	if l.CrossName != "" {
		entries = append(entries, entry{l.CrossName, func(c canvas, box vg.Rectangle) { c.cross(centre(box)) }, true})
	}
	return entries
}

func (l Lanes) draw(c canvas) error {
	natural := l.size(c.setter)
	scale := min(1, c.Size().X/natural.X, c.Size().Y/natural.Y)
	if scale < leastScale {
		return errCramped
	}
	// All is drawn at its natural size, on a page that is as much larger.
	c.Push()
	defer c.Pop()
	c.Translate(c.Min)
	c.Scale(float64(scale), float64(scale))
	c.Rectangle = vg.Rectangle{Max: c.Size().Scale(1 / scale)}
	left, bottom := l.frame(c.setter)
	top := c.Max.Y - rowHeight
	cell := vg.Point{X: (c.Max.X - left) / vg.Length(l.Columns), Y: (top - bottom) / vg.Length(len(l.Names))}
	at := func(p Place) vg.Point {
		return vg.Point{X: left + vg.Length(p.Column)*cell.X, Y: top - vg.Length(p.Row+0.5)*cell.Y}
	}
	l.drawFrame(c, at, bottom)
	l.drawGraph(c, at)
	return nil
}

func (l Lanes) drawFrame(c canvas, at func(Place) vg.Point, bottom vg.Length) {
	for i, period := range l.Periods {
		box := vg.Rectangle{Min: vg.Point{X: at(Place{Column: period.From}).X}, Max: vg.Point{X: at(Place{Column: period.To}).X, Y: c.Max.Y}}
		if i%2 == 1 {
			c.SetColor(color.Gray{Y: 0xf3})
			c.Fill(box.Path())
		}
		name := period.Name
		if c.setter.width(name, smallSize) > box.Size().X {
			name = period.Brief
		}
		c.write(name, smallSize, vg.Point{X: centre(box).X, Y: c.Max.Y - rowHeight/2}, text.XCenter, text.YCenter)
	}
	for row, name := range l.Names {
		c.write(name, smallSize, at(Place{Row: float64(row)}).Sub(vg.Point{X: laneGap}), text.XRight, text.YCenter)
	}
	for _, leg := range l.Legs {
		foot := vg.Point{X: at(leg.Place).X, Y: bottom - laneGap/2}
		style := c.setter.style(smallSize, text.XRight, text.YCenter)
		style.Rotation = math.Pi / 2
		if leg.Bold {
			style.Color = strokes[Bold].Color
			c.StrokeLines(draw.LineStyle{Color: style.Color, Width: 0.4, Dashes: []vg.Length{0.6, 1.6}}, []vg.Point{at(leg.Place), foot.Add(vg.Point{Y: 1})})
		}
		c.FillText(style, foot, string(leg.Text))
	}
}

func (l Lanes) drawGraph(c canvas, at func(Place) vg.Point) {
	for _, band := range l.Bands {
		c.StrokeLines(solid(looks[0].tint(0.75), 3.4), []vg.Point{at(band.From), at(band.To)})
	}
	for stroke := range strokeCount {
		for _, line := range l.Links {
			switch {
			case line.Stroke != stroke:
			case line.Head:
				c.arrow(stroke, at(line.From), at(line.To), laneRadius)
			default:
				c.StrokeLines(strokes[stroke], []vg.Point{at(line.From), at(line.To)})
			}
		}
	}
	for _, tap := range l.Taps {
		c.tap(at(tap.Place), tapRadius, tap.Stroke)
	}
	for _, vertex := range l.Vertices {
		c.vertex(at(vertex.Place), laneRadius, vertex.Filled)
	}
	for _, place := range l.Crosses {
		c.cross(at(place))
	}
}

func (c canvas) tap(at vg.Point, radius vg.Length, stroke Stroke) {
	if stroke == Bold {
		radius *= 1.3
	}
	c.SetColor(strokes[stroke].Color)
	c.Fill(marker{radius: radius}.outline(at))
}
