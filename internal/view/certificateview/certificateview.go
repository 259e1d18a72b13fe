// Package certificateview lays out the verdict on a VIPR certificate.
package certificateview

import (
	"math/big"

	"github.com/dss-workbench/workbench/internal/optimize/vipr"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
)

type object struct {
	view.Envelope
	Valid bool `json:"valid"`
	// Status is what a valid certificate proves: optimal, infeasible or range.
	Status    string   `json:"status,omitempty"`
	Sense     string   `json:"sense,omitempty"`
	Objective *rat.Rat `json:"objective,omitempty"`
	Lower     *rat.Rat `json:"lower,omitempty"`
	Upper     *rat.Rat `json:"upper,omitempty"`
	*size
	Line      int    `json:"line,omitempty"`
	Reason    string `json:"reason,omitempty"`
	Engine    string `json:"engine"`
	Certified bool   `json:"certified"`
}

type size struct {
	Variables   int `json:"variables"`
	Integers    int `json:"integers"`
	Constraints int `json:"constraints"`
	Derivations int `json:"derivations"`
}

// Invalid lays out where a proof goes wrong.
func Invalid(fault *vipr.InvalidError) view.Result {
	result := view.Result{JSON: object{Line: fault.Line, Reason: fault.Reason, Engine: "none"}}
	result.Factf("certificate", "invalid")
	result.Fact("line", reports.Int(fault.Line))
	result.Fact("reason", reports.Text(fault.Reason))
	return result
}

// Valid lays out what a certificate has proved.
func Valid(claim vipr.Claim) view.Result {
	o := &object{
		Valid: true, Engine: "none", Status: "infeasible", Certified: true,
		size: &size{claim.Variables, claim.Integers, claim.Constraints, claim.Derivations},
	}
	result := view.Result{JSON: o}
	result.Factf("certificate", "valid")
	if claim.Infeasible {
		result.Factf("proves", "infeasible")
	} else {
		addBounds(&result, o, claim)
	}
	result.Fact("variables", reports.Int(claim.Variables))
	result.Fact("constraints", reports.Int(claim.Constraints))
	result.Fact("derivations", reports.Int(claim.Derivations))
	result.Notef("The proof is about the program that the file states; its names and comments prove nothing.")
	return result
}

func addBounds(result *view.Result, o *object, claim vipr.Claim) {
	extreme := "minimum"
	if claim.Maximize {
		extreme = "maximum"
	}
	o.Sense = extreme[:len("min")]
	o.Lower, o.Upper = finite(claim.Lower), finite(claim.Upper)
	if o.Lower != nil && o.Upper != nil && o.Lower.Equal(*o.Upper) {
		o.Status, o.Objective = "optimal", o.Lower
		result.Factf("proves", "optimal")
		result.Fact(extreme, reports.Number(*o.Objective))
		return
	}
	o.Status, o.Certified = "range", false
	result.Factf("proves", "a range, not an optimum")
	if o.Lower != nil {
		result.Fact(extreme+" at least", reports.Number(*o.Lower))
	}
	if o.Upper != nil {
		result.Fact(extreme+" at most", reports.Number(*o.Upper))
	}
}

func finite(end *big.Rat) *rat.Rat {
	if end == nil {
		return nil
	}
	return new(rat.FromBig(end))
}
