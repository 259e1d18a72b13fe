package figures

import (
	"math"

	"github.com/dss-workbench/workbench/internal/draw/chart"
	"github.com/dss-workbench/workbench/internal/input/datasize"
	"github.com/dss-workbench/workbench/rat"
)

// unit is what an axis counts data in.
type unit struct {
	name chart.Label
	// per is its size in the unit of the results.
	per rat.Rat
	// note names the file's size, unless that is the unit.
	note chart.Label
}

var fileSizes = unit{name: "× file size", per: rat.Int(1)}

// unitFor suits the file's size: a binary multiple of a byte, packets, or the number's own unit.
func unitFor(size datasize.Size) unit {
	if size.Unit == datasize.Plain && size.Amount.Equal(rat.Int(1)) {
		return fileSizes
	}
	if size.Unit == datasize.Plain {
		return unit{"units of data", rat.Int(1), chart.Labelf("file size %.6g", size.Amount.Float64())}
	}
	u := unit{name: chart.Literal(string(size.Unit)), per: rat.Int(1)}
	multiple, per := datasize.BinaryUnit(size.Amount)
	if size.Unit == datasize.Bytes && !per.Equal(rat.Int(1)) {
		u = unit{name: chart.Literal(multiple), per: per}
	}
	u.note = chart.Labelf("file size %.6g %s", size.Amount.Quo(u.per).Float64(), u.name)
	return u
}

func (u unit) of(amount rat.Rat) float64 { return coordinate(amount.Quo(u.per)) }

func (u unit) axis(quantity chart.Label) chart.Axis {
	axis := u.freeAxis(quantity)
	axis.FromZero = true
	return axis
}

// freeAxis need not start at 0.
func (u unit) freeAxis(quantity chart.Label) chart.Axis {
	return chart.Axis{Label: quantity + " (" + u.name + ")"}
}

// coordinate keeps a positive amount from underflowing to 0, so that the chart refuses it and does not misdraw it.
func coordinate(amount rat.Rat) float64 {
	if amount.Sign() > 0 {
		return max(amount.Float64(), math.SmallestNonzeroFloat64)
	}
	return amount.Float64()
}
