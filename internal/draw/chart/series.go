package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Shape is how a series is drawn.
type Shape int

// The shapes.
const (
	// Joined is a line with markers, which thin out where points crowd.
	Joined Shape = iota
	// Corners is a line with a marker at every point.
	Corners
	// Line has no markers.
	Line
	// Markers has no line.
	Markers
	// Bars stand side by side with those of the other series, at whole values of x.
	Bars
)

// Series is a named run of points, in order of x.
type Series struct {
	// Name is for the legend. A series without one is left out of it.
	Name   Label
	Style  Style
	Shape  Shape
	Points []Point
	// Banded draws an interval from each point's Low to its High.
	Banded bool
	// Absent, if set, names the cross that is drawn on the x axis for each point without a value.
	Absent Label
}

// Point is a value at X. Where there is none, Y is NaN, and lines break.
type Point struct {
	X, Y, Low, High float64
	// Text is written above a bar.
	Text Label
}

// Add appends a point.
func (s *Series) Add(x, y float64) { s.Points = append(s.Points, Point{X: x, Y: y}) }

const (
	bandPaleness = 0.8
	// groupWidth is the share of a unit of x that its bars fill.
	groupWidth   = 0.84
	textHeadroom = 1.2
	// More than a few markers, closer than crowded on average, are thinned to one in every sparse.
	few     = 16
	crowded = vg.Length(11)
	sparse  = vg.Length(28)
	// finest is the detail that a printer can show.
	finest = vg.Length(0.15)
)

func (s Series) legend() []entry {
	l := s.Style.look()
	entries := []entry{{s.Name, func(c canvas, box vg.Rectangle) {
		middle := centre(box)
		switch s.Shape {
		case Bars:
			c.bar(l, box)
		case Markers:
			c.mark(l, middle)
		case Joined, Corners:
			c.mark(l, middle)
			fallthrough
		case Line:
			c.StrokeLine2(l.line(), box.Min.X, middle.Y, box.Max.X, middle.Y)
		}
	}, s.Shape == Bars || s.Shape == Markers}}
	if slices.ContainsFunc(s.Points, func(p Point) bool { return !finite(p.Y) }) {
		entries = append(entries, entry{s.Absent, func(c canvas, box vg.Rectangle) { c.cross(centre(box)) }, true})
	}
	return entries
}

// panelPlotter draws a panel's series.
type panelPlotter struct {
	Panel
	setter typesetter
}

// field is a panel's data area.
type field struct {
	canvas
	x, y func(float64) vg.Length
}

func (f field) at(x, y float64) vg.Point { return vg.Point{X: f.x(x), Y: f.y(y)} }

func (p panelPlotter) Plot(area draw.Canvas, axes *plot.Plot) {
	f := field{canvas: canvas{area, p.setter}}
	f.x, f.y = axes.Transforms(&area)
	f.frame(axes.Y)
	var bars, lines []Series
	for _, series := range p.Series {
		if series.Shape == Bars {
			bars = append(bars, series)
		} else {
			lines = append(lines, series)
		}
		if series.Banded {
			f.band(series)
		}
	}
	for i, series := range bars {
		width := groupWidth / float64(len(bars))
		f.bars(series, float64(i)*width-groupWidth/2, width)
	}
	// The first series matters most, so it goes on top.
	for _, series := range slices.Backward(lines) {
		if series.Shape != Markers {
			f.line(series)
		}
	}
	for i, series := range slices.Backward(lines) {
		f.markers(series, (float64(i)+0.5)/float64(len(lines)))
	}
}

func (f field) frame(y plot.Axis) {
	for _, tick := range y.Tick.Marker.Ticks(y.Min, y.Max) {
		if !tick.IsMinor() {
			f.StrokeLine2(solid(color.Gray{Y: 0xe0}, 0.4), f.Min.X, f.y(tick.Value), f.Max.X, f.y(tick.Value))
		}
	}
	f.SetLineStyle(solid(color.Black, 0.5))
	f.Stroke(f.Path())
}

func (f field) absent(series Series, x float64) {
	if series.Absent != "" {
		f.cross(vg.Point{X: f.x(x), Y: f.Min.Y + 5})
	}
}

func (f field) bars(series Series, offset, width float64) {
	for _, point := range series.Points {
		left := point.X + offset
		if !finite(point.Y) {
			f.absent(series, left+width/2)
			continue
		}
		box := vg.Rectangle{Min: f.at(left, 0), Max: f.at(left+width, point.Y)}
		box.Min.X, box.Max.X = min(box.Min.X, box.Max.X), max(box.Min.X, box.Max.X)
		f.bar(series.Style.look(), box)
		const leastSize, roomy = 5, 3 * smallSize
		above := vg.Point{X: centre(box).X, Y: box.Max.Y + 2}
		if size := min(smallSize-1, 0.9*box.Size().X); box.Size().X >= roomy {
			f.write(point.Text, size, above, text.XCenter, text.YBottom)
		} else if point.Text != "" && size >= leastSize {
			f.writeUp(point.Text, size, above, text.XLeft, text.YCenter)
		}
	}
}

func (f field) line(series Series) {
	var stretch []vg.Point
	for i, point := range series.Points {
		if finite(point.Y) {
			stretch = append(stretch, f.at(point.X, point.Y))
		}
		if !finite(point.Y) || i == len(series.Points)-1 {
			if len(stretch) > 1 {
				f.StrokeLines(series.Style.look().line(), simplify(stretch))
			}
			stretch = nil
		}
	}
}

// simplify keeps the ends and the extremes of each run of points that print as one column.
func simplify(points []vg.Point) (kept []vg.Point) {
	for start, end := 0, 0; start < len(points); start = end {
		lowest, highest := start, start
		for end = start; end < len(points) && distance(points[end].X, points[start].X) < finest; end++ {
			if points[end].Y < points[lowest].Y {
				lowest = end
			}
			if points[end].Y > points[highest].Y {
				highest = end
			}
		}
		for _, i := range slices.Compact([]int{start, min(lowest, highest), max(lowest, highest), end - 1}) {
			kept = append(kept, points[i])
		}
	}
	return kept
}

func distance(a, b vg.Length) vg.Length { return max(a-b, b-a) }

func (f field) band(series Series) {
	var lower, upper []vg.Point
	for _, point := range series.Points {
		lower = append(lower, vg.Point{X: f.x(point.X), Y: max(f.y(point.Low), f.Min.Y)})
		upper = append(upper, f.at(point.X, point.High))
	}
	slices.Reverse(upper)
	f.FillPolygon(series.Style.look().tint(bandPaleness), append(simplify(lower), simplify(upper)...))
}

// markers draws a series's markers. Where they are thinned, phase keeps different series' apart.
func (f field) markers(series Series, phase float64) {
	count := len(series.Points)
	if count == 0 || series.Shape == Line {
		return
	}
	stride := 1
	span := distance(f.x(series.Points[0].X), f.x(series.Points[count-1].X))
	if series.Shape == Joined && count > few && span < crowded*vg.Length(count-1) {
		stride = min(count, int(math.Ceil(float64(sparse*vg.Length(count)/max(span, 1)))))
	}
	has := func(i int) bool { return i >= 0 && i < count && finite(series.Points[i].Y) }
	last := vg.Point{X: -sparse}
	for i, point := range series.Points {
		at := f.at(point.X, point.Y)
		isolated := !has(i-1) && !has(i+1)
		switch {
		case !has(i):
			f.absent(series, point.X)
		case i%stride != int(phase*float64(stride)) && !isolated:
		case distance(at.X, last.X)+distance(at.Y, last.Y) < 1 && i < count-1:
		default:
			last = at
			f.mark(series.Style.look(), at)
			if series.Banded {
				f.whisker(series.Style.look().colour, at.X, max(f.y(point.Low), f.Min.Y), f.y(point.High))
			}
		}
	}
}

func (f field) whisker(colour color.Color, x, low, high vg.Length) {
	const arm = 1.5
	f.StrokeLines(solid(colour, 0.5),
		[]vg.Point{{X: x, Y: low}, {X: x, Y: high}},
		[]vg.Point{{X: x - arm, Y: low}, {X: x + arm, Y: low}},
		[]vg.Point{{X: x - arm, Y: high}, {X: x + arm, Y: high}})
}
