package protect

import "github.com/dss-workbench/workbench/rat"

// evaluationNodes is the n of the paper's evaluation, Section IV.
const evaluationNodes = 10

var (
	// examplePair is the system of Section III-A.
	examplePair = pair{N: 6, K: 4}
	// figure3Pair is the system of Fig. 3a and 3b.
	figure3Pair = pair{N: evaluationNodes, K: 5}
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
	for k := 1; k < evaluationNodes; k++ {
		pairs = append(pairs, pair{N: evaluationNodes, K: k})
	}
	return pairs
}
