// Package guessview lays out a guessed formula.
package guessview

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/base/escape"
	"github.com/dss-workbench/workbench/internal/guess"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/reports"
)

// Guess is a question, its samples and what was found in them.
type Guess struct {
	Question audit.Question
	Samples  *audit.Samples
	Result   *guess.Result
	Engine   string
	// Scope holds the words of the command line that choose the instances, but for --where.
	Scope []string
}

type guessJSON struct {
	view.Envelope
	Engine   string `json:"engine"`
	System   string `json:"system"`
	Quantity string `json:"quantity"`
	Where    string `json:"where,omitempty"`
	Scope    string `json:"scope"`

	Status  string        `json:"status"`
	Formula *string       `json:"formula"`
	LaTeX   *string       `json:"latex"`
	Pieces  []guess.Piece `json:"pieces"`
	Command string        `json:"command,omitempty"`
	Reason  string        `json:"reason,omitempty"`
	Remedy  string        `json:"remedy,omitempty"`
	Partial *partialJSON  `json:"partial,omitempty"`

	Checked    int   `json:"checked,string"`
	Fitted     int   `json:"fitted,string"`
	Tested     int   `json:"tested,string"`
	Instances  int   `json:"instances,string"`
	Excluded   int64 `json:"excluded,string"`
	Infeasible int64 `json:"infeasible,string"`

	Omitted    []guess.Omission `json:"omitted"`
	Unextended []string         `json:"unextended,omitempty"`
}

type partialJSON struct {
	*guess.Conjecture
	Command string `json:"command"`
}

// View lays out the guess.
func (g Guess) View() view.Result {
	r := view.Result{JSON: g.json()}
	found := g.Result.Conjecture
	if found != nil {
		g.conjecture(&r, "Conjecture", found)
	} else {
		r.Factf("Formula", "none found for %s", g.Question.Claim)
		r.Factf("Reason", "%s", g.Result.Reason)
		if g.Result.Searched {
			r.Factf("Tried", "rational functions up to degree %d, as far as the instances allow, with up to %d harmonic", guess.MaxDegree, guess.MaxHarmonics)
			r.Factf("", "numbers or one floor or ceil, in one piece or in two split by a linear condition")
		}
		r.Factf("Next", "%s", g.Result.Remedy)
		found = g.Result.Partial
		if found != nil {
			g.conjecture(&r, "Partial conjecture", found)
		}
	}
	g.scope(&r)
	if found == nil {
		return r
	}
	r.Factf("Check", "%s", g.command(found))
	if len(g.Result.Unextended) > 0 {
		r.Notef("No test has a new value of %s; a range of five or more values gives some.", strings.Join(g.Result.Unextended, " or "))
	}
	r.Notef("This is not a proof. Run the check on wider ranges to test it further.")
	r.Own = map[view.Format]func(io.Writer) error{reports.LaTeX: func(w io.Writer) error { return g.writeLaTeX(w, found) }}
	return r
}

func (g Guess) conjecture(r *view.Result, label string, c *guess.Conjecture) {
	r.Factf(label, "%s", g.claim(c))
	if c.Where != "" {
		r.Factf("", "where %s", c.Where)
	}
	r.Factf("LaTeX", "%s", c.LaTeX)
	r.Factf("Evidence", "exact on %d instances: fitted on %d, then tested on %d larger ones", c.Fitted+c.Tested, c.Fitted, c.Tested)
	if len(c.Pieces) > 1 {
		for _, p := range c.Pieces {
			r.Factf("", "where %s: fitted on %d, tested on %d", p.Where, p.Fitted, p.Tested)
		}
	}
}

var causes = map[guess.Cause]string{
	guess.Constant:   "has one value here",
	guess.Tied:       "follows from the other parameters here",
	guess.Irrelevant: "makes no difference here",
}

func (g Guess) scope(r *view.Result) {
	r.Factf("Scope", "%s, %s", g.Question.System, g.Samples.Scope)
	if g.Question.Where != "" {
		r.Factf("Where", "%s", g.Question.Where)
		r.Fact("Excluded", reports.Int(g.Samples.Excluded))
	}
	if g.Samples.Infeasible > 0 {
		r.Fact("Infeasible", reports.Int(g.Samples.Infeasible))
	}
	var omitted []string
	for _, o := range g.Result.Omitted {
		omitted = append(omitted, o.Name+" "+causes[o.Cause])
	}
	if len(omitted) > 0 {
		r.Factf("Left out", "%s", strings.Join(omitted, "; "))
	}
	r.Factf("Engine", "%s", g.Engine)
}

func (g Guess) claim(c *guess.Conjecture) string {
	if len(c.Pieces) > 1 {
		return g.Samples.Operand + " == (" + c.Formula + ")"
	}
	return g.Samples.Operand + " == " + c.Formula
}

// command is the check of a conjecture on the same instances.
func (g Guess) command(c *guess.Conjecture) string {
	claim := g.claim(c)
	if strings.HasPrefix(claim, "-") { // it would be read as a flag
		claim = "(" + claim + ")"
	}
	words := slices.Concat([]string{"workbench", "check", claim}, g.Scope)
	switch {
	case g.Question.Where != "" && c.Where != "":
		words = append(words, "--where", "("+g.Question.Where+") and "+c.Where)
	case g.Question.Where != "" || c.Where != "":
		words = append(words, "--where", g.Question.Where+c.Where)
	}
	return escape.Shell(words...)
}

// writeLaTeX sets the formula as mathematics, under comments that say how far it was tested.
func (g Guess) writeLaTeX(w io.Writer, c *guess.Conjecture) error {
	var text strings.Builder
	fmt.Fprintf(&text, "%% A conjecture, fitted on %d instances and tested on %d larger ones. It needs amsmath.\n", c.Fitted, c.Tested)
	fmt.Fprintf(&text, "%% %s\n", escape.Terminal(g.command(c)))
	fmt.Fprintf(&text, "\\[ \\textit{%s} = %s", escape.LaTeX(g.Question.Claim), c.LaTeX)
	if c.Where != "" {
		fmt.Fprintf(&text, ` \qquad \text{if } %s`, c.WhereLaTeX)
	}
	_, err := io.WriteString(w, text.String()+" \\]\n")
	return err
}

func (g Guess) json() guessJSON {
	object := guessJSON{
		Engine: g.Engine, System: g.Question.System, Quantity: g.Question.Claim, Where: g.Question.Where, Scope: g.Samples.Scope,
		Status: "none found", Pieces: []guess.Piece{}, Reason: g.Result.Reason, Remedy: g.Result.Remedy,
		Instances: len(g.Samples.Rows), Excluded: g.Samples.Excluded, Infeasible: g.Samples.Infeasible,
		Omitted: g.Result.Omitted, Unextended: g.Result.Unextended,
	}
	if c := g.Result.Conjecture; c != nil {
		object.Status = "conjecture"
		object.Formula = &c.Formula
		object.LaTeX = &c.LaTeX
		object.Pieces = c.Pieces
		object.Command = g.command(c)
		object.Checked = c.Fitted + c.Tested
		object.Fitted = c.Fitted
		object.Tested = c.Tested
	}
	if c := g.Result.Partial; c != nil {
		object.Partial = &partialJSON{c, g.command(c)}
	}
	return object
}
