package protect

import "github.com/dss-workbench/workbench/rat"

// The settings of the paper's evaluation, Section IV.
const (
	EvaluationNodes = 10
	// Figure3K is the k of Fig. 3a and 3b, and Figure3cK that of Fig. 3c.
	Figure3K  = 5
	Figure3cK = 1
)

// The system of Section III-A.
const (
	ExampleNodes = 6
	ExampleK     = 4
)

// Figure2bNodes returns the n of each curve in Fig. 2b.
func Figure2bNodes() []int { return []int{6, 8, 10, 12} }

var (
	examplePair = pair{N: ExampleNodes, K: ExampleK}
	figure3Pair = pair{N: EvaluationNodes, K: Figure3K}
	// paperBlend is the objective of program (6).
	paperBlend = blend{epsilon: rat.New(1, 1_000_000)}

	bandwidthQuotes = []quote{
		{printed: "10.3", firstK: 1, lastK: 9, quantity: savedBandwidth, relative: true},
		{printed: "17", firstK: 3, lastK: 8, quantity: savedBandwidth},
		{printed: "12", firstK: 3, lastK: 8, quantity: savedBandwidth, mean: true, lowerBound: true},
	}
	storageQuotes = []quote{
		{printed: "44", firstK: 1, lastK: 9, quantity: savedStorage, relative: true},
		{printed: "16.6", firstK: 2, lastK: 9, quantity: savedStorage},
	}
)

func meanStorageQuote(printed string, firstK int) quote {
	return quote{printed: printed, firstK: firstK, lastK: 9, quantity: savedStorage, mean: true}
}

// evaluationPairs returns the systems of Fig. 2a.
func evaluationPairs() []pair {
	var pairs []pair
	for k := 1; k < EvaluationNodes; k++ {
		pairs = append(pairs, pair{N: EvaluationNodes, K: k})
	}
	return pairs
}
