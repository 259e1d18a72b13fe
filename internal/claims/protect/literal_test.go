package protect

import (
	"errors"
	"slices"
	"testing"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/solver/exact"
)

func closedForms() optima { return optima{audit.New(audit.Options{Solver: exact.New()}), lp.Formula} }

func TestStrategiesAgreeWithTheirTranscriptions(t *testing.T) {
	best := closedForms()
	for n := 2; n <= 20; n++ {
		for k := 1; k < n; k++ {
			s, err := best.at(t.Context(), pair{N: n, K: k})
			if err != nil {
				t.Fatal(err)
			}
			sentences := []printedSentence{printedMRBOptimal, printedOutperforms}
			if n == EvaluationNodes {
				sentences = append(sentences, printedFigure2a)
			}
			if s.pair == figure3Pair {
				sentences = append(sentences, printedFigure3ab)
			}
			for _, sentence := range sentences {
				if both := s.transcribed(true, sentence); both[0].Value != both[1].Value {
					t.Errorf("%v: %v", s.pair, both)
				}
			}
		}
	}
}

func TestTranscribedSentencesRejectAWrongOptimum(t *testing.T) {
	for i, c := range []struct {
		sentence printedSentence
		k        int64
	}{{printedFigure2a, 5}, {printedMRBOptimal, 2}, {printedFigure3ab, 5}, {printedOutperforms, 5}, {printedOneFailure, 8}} {
		if ms := printedMS(10, c.k); c.sentence(ms, ms, printedMRB(10, c.k)) {
			t.Errorf("sentence %d holds with MS in the place of OP", i)
		}
	}
}

func TestQuotesAgreeWithTheirTranscriptions(t *testing.T) {
	for _, q := range slices.Concat(bandwidthQuotes, storageQuotes, []quote{meanStorageQuote("11.4", 2)}) {
		found, err := quoteIsRight(t.Context(), closedForms(), q)
		if err != nil {
			t.Fatal(err)
		}
		if both := found.example.Transcriptions; both[0].Value != both[1].Value {
			t.Errorf("%v: %v", q, both)
		}
	}
}

func TestAMisquoteEndsInADisagreement(t *testing.T) {
	for _, q := range []quote{meanStorageQuote("11.5", 2), meanStorageQuote("11.4", 3)} {
		results, err := closedForms().auditor.Run(t.Context(), audit.Define(audit.Claim{Place: "Section IV"}, quotedFigures(q)))
		if !errors.Is(err, model.ErrDisagreement) || results[0].Verdict != audit.Undecided {
			t.Errorf("%v: got %s, %v", q, results[0].Verdict, err)
		}
	}
}
