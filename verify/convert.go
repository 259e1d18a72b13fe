package verify

import "github.com/dss-workbench/workbench/internal/audit"

// convert keeps a nil list apart from an empty one, as JSON does.
func convert[From, To any](list []From, each func(From) To) []To {
	if list == nil {
		return nil
	}
	converted := make([]To, len(list))
	for i, item := range list {
		converted[i] = each(item)
	}
	return converted
}

func publicClaim(c audit.Claim) Claim                      { return Claim(c) }
func publicConfirmation(c audit.Confirmation) Confirmation { return Confirmation(c) }
func publicTable(t audit.Table) Table                      { return Table(t) }

func publicResult(r audit.Result) Result {
	result := Result{
		Claim:    Claim(r.Claim),
		Verdict:  Verdict(r.Verdict),
		Reason:   r.Reason,
		Scope:    r.Scope,
		Checked:  r.Checked,
		Searches: convert(r.Searches, func(s audit.Search) Search { return Search(s) }),
		Failures: convert(r.Failures, publicFailure),
		Regions:  convert(r.Regions, func(r audit.Region) Region { return Region(r) }),
		Evidence: convert(r.Evidence, publicTable),
	}
	result.Counterexample = publicCounterexample(r.Counterexample)
	if len(r.Failures) > 0 && r.Counterexample == r.Failures[0].Smallest {
		result.Counterexample = result.Failures[0].Smallest
	}
	return result
}

func publicFailure(f audit.Failure) Failure {
	return Failure{Kind: Kind(f.Kind), Count: f.Count, Smallest: publicCounterexample(f.Smallest)}
}

func publicCounterexample(c *audit.Counterexample) *Counterexample {
	if c == nil {
		return nil
	}
	return &Counterexample{
		Kind:           Kind(c.Kind),
		Instance:       Instance(c.Instance),
		Claimed:        c.Claimed,
		Actual:         c.Actual,
		Summary:        c.Summary,
		Steps:          c.Steps,
		Tables:         convert(c.Tables, publicTable),
		Confirmations:  convert(c.Confirmations, publicConfirmation),
		Transcriptions: convert(c.Transcriptions, publicConfirmation),
		Reading:        c.Reading,
		Replay:         c.Replay,
		Random:         c.Random,
	}
}

func publicAnswer(a *audit.Answer) *Answer {
	if a == nil {
		return nil
	}
	return &Answer{
		Question:       Question(a.Question),
		Verdict:        Verdict(a.Verdict),
		Reason:         a.Reason,
		Scope:          a.Scope,
		Checked:        a.Checked,
		Excluded:       a.Excluded,
		Infeasible:     a.Infeasible,
		Counterexample: publicCounterexample(a.Counterexample),
	}
}
