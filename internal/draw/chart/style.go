package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Style is one of MaxStyles looks that stay apart without colour.
type Style int

// MaxStyles is the number of styles, and so of series in a chart.
const MaxStyles = 8

type look struct {
	colour color.RGBA
	dashes []vg.Length
	marker marker
	// hatches are the slopes of the lines across a bar: 0, 1 or −1. Without any, the bar is plain.
	hatches []vg.Length
	// paleness is the share of white in a bar's colour.
	paleness float64
}

// marker is a regular polygon with one corner at an angle, or a circle if it has no corners.
type marker struct {
	corners int
	angle   float64
	radius  vg.Length
	filled  bool
}

func rgb(hex uint32) color.RGBA {
	return color.RGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 0xff}
}

// looks has Okabe and Ito's colours for colour-blind readers, with grey in place of their yellow.
// Open markers are wider than filled ones, so that series that coincide both show.
var looks = [MaxStyles]look{
	{rgb(0x0072b2), nil, marker{0, 0, 1.9, true}, nil, 0},
	{rgb(0xd55e00), []vg.Length{5, 2.5}, marker{4, math.Pi / 4, 4, false}, []vg.Length{1}, 0.6},
	{rgb(0x009e73), []vg.Length{1.2, 1.8}, marker{3, math.Pi / 2, 4.2, false}, nil, 0.35},
	{rgb(0x000000), []vg.Length{6, 2, 1.2, 2}, marker{4, 0, 3.6, false}, nil, 0.9},
	{rgb(0xcc79a7), []vg.Length{9, 2.5}, marker{3, -math.Pi / 2, 3, true}, []vg.Length{1, -1}, 0.7},
	{rgb(0xe69f00), []vg.Length{2.5, 2.5}, marker{4, math.Pi / 4, 2.6, true}, []vg.Length{0}, 0.6},
	{rgb(0x56b4e9), []vg.Length{6, 2, 1.2, 2, 1.2, 2}, marker{0, 0, 3.2, false}, []vg.Length{-1}, 0.75},
	{rgb(0x777777), []vg.Length{1.2, 4}, marker{4, 0, 2.8, true}, nil, 0},
}

func (s Style) look() look { return looks[s%MaxStyles] }

func (l look) line() draw.LineStyle {
	return draw.LineStyle{Color: l.colour, Width: 1.1, Dashes: l.dashes}
}

func (l look) tint(paleness float64) color.RGBA {
	mix := func(channel uint8) uint8 { return channel + uint8(paleness*float64(0xff-channel)) }
	return color.RGBA{R: mix(l.colour.R), G: mix(l.colour.G), B: mix(l.colour.B), A: 0xff}
}

func solid(colour color.Color, width vg.Length) draw.LineStyle {
	return draw.LineStyle{Color: colour, Width: width}
}

// canvas is an area to draw in.
type canvas struct {
	draw.Canvas
	setter typesetter
}

func (c canvas) write(label Label, size vg.Length, at vg.Point, x text.XAlignment, y text.YAlignment) {
	c.FillText(c.setter.style(size, x, y), at, string(label))
}

// writeUp is write, turned to read upwards.
func (c canvas) writeUp(label Label, size vg.Length, at vg.Point, x text.XAlignment, y text.YAlignment) {
	style := c.setter.style(size, x, y)
	style.Rotation = math.Pi / 2
	c.FillText(style, at, string(label))
}

func (m marker) outline(at vg.Point) (path vg.Path) {
	corner := func(i int) vg.Point {
		sin, cos := math.Sincos(m.angle + 2*math.Pi*float64(i)/float64(max(m.corners, 1)))
		return at.Add(vg.Point{X: m.radius * vg.Length(cos), Y: m.radius * vg.Length(sin)})
	}
	path.Move(corner(0))
	if m.corners == 0 {
		path.Arc(at, m.radius, 0, 2*math.Pi)
	}
	for i := 1; i < m.corners; i++ {
		path.Line(corner(i))
	}
	path.Close()
	return path
}

func (c canvas) mark(l look, at vg.Point) {
	c.SetLineStyle(solid(l.colour, 0.9))
	if l.marker.filled {
		c.Fill(l.marker.outline(at))
	} else {
		c.Stroke(l.marker.outline(at))
	}
}

func (c canvas) cross(at vg.Point) {
	const arm = 2.2
	c.StrokeLine2(solid(color.Black, 1.1), at.X-arm, at.Y-arm, at.X+arm, at.Y+arm)
	c.StrokeLine2(solid(color.Black, 1.1), at.X-arm, at.Y+arm, at.X+arm, at.Y-arm)
}

const hatchPitch = 3.2

func (c canvas) bar(l look, box vg.Rectangle) {
	c.SetColor(l.tint(l.paleness))
	c.Fill(box.Path())
	area, width := draw.Canvas{Canvas: c.Canvas, Rectangle: box}, box.Size().X
	var hatching vg.Path
	for _, slope := range l.hatches {
		for y := box.Min.Y - width; y < box.Max.Y+width; y += hatchPitch {
			for _, line := range area.ClipLinesY([]vg.Point{{X: box.Min.X, Y: y}, {X: box.Max.X, Y: y + slope*width}}) {
				hatching.Move(line[0])
				hatching.Line(line[len(line)-1])
			}
		}
	}
	c.SetLineStyle(solid(color.Black, 0.4))
	c.Stroke(append(hatching, box.Path()...))
}
