package protectview

import (
	"fmt"

	"github.com/dss-workbench/workbench/internal/input/datasize"
	"github.com/dss-workbench/workbench/internal/protection"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
)

// Page builds a result about amounts in a request's unit.
type Page struct {
	view.Result
	protection.Request
}

// FileFact states the file's size, unless that is the plain 1.
func (p *Page) FileFact() {
	switch {
	case p.Size.Unit != datasize.Plain:
		p.amount("file size in "+string(p.Size.Unit), &p.Size.Amount)
	case !p.Size.Amount.Equal(rat.Int(1)):
		p.amount("file size", &p.Size.Amount)
	}
}

// number adds a fact, unless there is no value.
func (p *Page) number(label string, value *rat.Rat) {
	if value != nil {
		p.Fact(label, reports.Number(*value))
	}
}

// amount is number for an amount of data.
func (p *Page) amount(label string, value *rat.Rat) {
	if value != nil && p.Size.Unit == datasize.Bytes {
		label += fmt.Sprintf(" (%s)", datasize.RoundedBytes(*value))
	}
	p.number(label, value)
}

// excess adds how far an amount lies above a base, also as a share of that base.
func (p *Page) excess(label string, excess, base rat.Rat) {
	p.amount(label, &excess)
	if !base.IsZero() && !excess.IsZero() {
		p.Fact(label+", relative", reports.Percent(excess.Quo(base)))
	}
}

// ObjectiveName says what is minimised first.
func ObjectiveName(r protection.Request) string {
	if r.Problem.Weights != nil {
		return "weighted bandwidth"
	}
	return "bandwidth"
}

// Brief writes a number for a sentence: exactly, unless that is very long.
func Brief(x rat.Rat) string {
	const longest, places = 60, 10
	if text := x.String(); len(text) <= longest {
		return text
	}
	return "about " + x.Decimal(places)
}
