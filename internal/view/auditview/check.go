package auditview

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/claims"
	"github.com/dss-workbench/workbench/internal/survey"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/internal/view/solveview"
	"github.com/dss-workbench/workbench/reports"
)

type checkJSON struct {
	view.Envelope
	Engine string `json:"engine"`
	*audit.Answer
	// Counterexample stands for the answer's.
	Counterexample *counterexampleJSON `json:"counterexample"`
}

type counterexampleJSON struct {
	*audit.Counterexample
	solveview.WitnessJSON
}

// Check lays out the answer to a user's own claim. The witness may be nil.
func Check(format view.Format, engine string, answer *audit.Answer, witness *survey.Witness) view.Result {
	e := explanation{format: format}
	e.begin("")
	e.fact("Claim", reports.Text(answer.Claim))
	if answer.Where != "" {
		e.fact("Where", reports.Text(answer.Where))
	}
	e.prose("Verdict", string(answer.Verdict))
	e.prose("Reason", answer.Reason)
	e.prose("Scope", answer.System+", "+answer.Scope)
	e.prose("Checked", fmt.Sprint(answer.Checked))
	if answer.Where != "" {
		e.prose("Excluded", fmt.Sprint(answer.Excluded))
	}
	if answer.Infeasible > 0 {
		e.prose("Infeasible", fmt.Sprint(answer.Infeasible))
	}
	e.fact("Engine", reports.Text(engine))

	result := checkJSON{Engine: engine, Answer: answer}
	example := answer.Counterexample
	if example == nil {
		return e.view(result)
	}
	histories, told := solveview.Witness(witness, format)
	result.Counterexample = &counterexampleJSON{example, told}
	if format == reports.CSV { // it holds only the first part
		e.prose("Counterexample", example.Summary)
		e.endWithCommand("Replay", example.Replay)
	} else {
		e.begin("")
		e.prose(headingOf(example), example.Summary)
		e.current().Tables = histories
		e.workings(example)
	}
	return e.view(result)
}

// headingOf calls a counterexample the smallest only if all instances before it were tried.
func headingOf(example *audit.Counterexample) string {
	if example.Random {
		return "Random counterexample"
	}
	return "Smallest counterexample"
}

// Quantities lists, for the help, the names that each system offers to a claim.
func Quantities() string {
	var help strings.Builder
	for _, system := range claims.Systems {
		fmt.Fprintf(&help, "\nQuantities of --system %s:\n", system.Name)
		if system.Model != "" {
			fmt.Fprintf(&help, "  (--system %s is the same system as a model, with a range for every parameter)\n", system.Model)
		}
		columns := tabwriter.NewWriter(&help, 0, 0, 2, ' ', 0)
		for _, q := range system.Subject.Quantities() {
			fmt.Fprintf(columns, "  %s\t%s\n", q.Usage, q.Meaning)
		}
		_ = columns.Flush() // a Builder takes everything
	}
	return strings.TrimSuffix(help.String(), "\n")
}
