package twolayer

import (
	"fmt"
	"math"
	"math/big"
)

// This file transcribes the paper a second time, word for word, to confirm its side of each
// counterexample. It uses nothing but the standard library.

// printed is what the paper says of the least overhead at one n and k.
type printed struct {
	covered  bool
	relation string
	value    *big.Rat
}

// printedClaim takes the y and z of each optimal design too, for the claims about one of the three cases.
type printedClaim func(n, k int64, optimal [][2]int64) printed

func (p printed) holdsFor(e *big.Rat) bool {
	switch p.relation {
	case "<":
		return e.Cmp(p.value) < 0
	case "≤":
		return e.Cmp(p.value) <= 0
	}
	return e.Cmp(p.value) == 0
}

func ceilingOfRoot(k int64) int64 {
	root := int64(0)
	for root*root < k {
		root++
	}
	return root
}

func ceilingOf(a, b int64) int64 { return int64(math.Ceil(float64(a) / float64(b))) }

// printedE is (3) and (12).
func printedE(n, x, y, z int64) *big.Rat {
	return new(big.Rat).Add(big.NewRat((x+x*y)*y, n+x), big.NewRat((n-x*y)*z, n+x))
}

// printedShape is (4)–(6), and (13), (16) and (17).
func printedShape(k, y, z int64) bool {
	return k <= y*z && y*z <= ceilingOfRoot(k)*ceilingOfRoot(k) &&
		2 <= y && y <= ceilingOf(k, 2) &&
		2 <= z && z <= ceilingOf(k, 2)
}

// printedHybrid is (13)–(18).
func printedHybrid(n, k, x, y, z int64) bool {
	return printedShape(k, y, z) && x*y < n && z < x && new(big.Int).Binomial(x, z).Cmp(big.NewInt(n-x*y)) >= 0
}

// printedCase3 is the E of the case y > z in Section 4.1.1.
func printedCase3(k int64) *big.Rat { return big.NewRat((1+k)*(1+k), 6+2*k) }

// printedThirdCase returns the x, y and z of that case, and whether they are whole and a design.
func printedThirdCase(n, k int64) (x, y, z int64, whole bool) {
	x, y, z = 2*n/(1+k), ceilingOf(k, 2), 2
	return x, y, z, x*(1+k) == 2*n && printedShape(k, y, z) && x >= z*(n-x*y) && n-x*y >= 0 && y*z == k
}

func printedClosedForm(_, k int64, _ [][2]int64) printed {
	if k == 3 || k == 4 {
		return printed{true, "=", printedCase3(k)}
	}
	return printed{k >= 5, "=", big.NewRat(2, 1)}
}

// printedMSR is f(d)_min in the proofs of Theorems 1 and 5.
func printedMSR(n, k int64) *big.Rat { return new(big.Rat).Add(big.NewRat(1, 1), big.NewRat(k-1, n-k)) }

func printedAbstract(n, k int64, _ [][2]int64) printed { return printed{true, "<", printedMSR(n, k)} }

func printedTheorem1(n, k int64, _ [][2]int64) printed {
	return printed{k >= 3 && k+1 <= n && n <= 2*k-1, "<", printedMSR(n, k)}
}

// printedAlignment is the (qk − q + 1)/q of Theorem 2's proof.
func printedAlignment(k, q int64) *big.Rat { return big.NewRat(q*k-q+1, q) }

// printedGroupAlignment is its p + (k − p)/q.
func printedGroupAlignment(k, p, q int64) *big.Rat {
	return new(big.Rat).Add(big.NewRat(p, 1), big.NewRat(k-p, q))
}

func printedTheorem2(p, q int64) printedClaim {
	return func(_, k int64, _ [][2]int64) printed {
		return printed{k >= 3 && 2 <= p && p < k, "<", printedGroupAlignment(k, p, q)}
	}
}

// printedEquation26 is what (26) puts in the place of C(x, z).
func printedEquation26(n, x, z float64) float64 {
	logarithm := (x+0.5)*math.Log(x) - (z+0.5)*math.Log(z) - (x-z+0.5)*math.Log(x-z)
	return math.Exp(logarithm) * (1 + 1/(12*n)) / math.Sqrt(2*math.Pi)
}

// printedEquation27 is what (27) puts there. The paper prints 1 for both constants of (28).
func printedEquation27(n, x, z, constantOfA, constantOfB float64) float64 {
	a := constantOfA + 105.9*(x-3) + 126.5*(x-3)*(x-3)
	b := (constantOfB + 11*(z-2) + 11.7*(z-2)*(z-2)) * (1 + 1.5*(x-z-1) + 1.375*(x-z-1)*(x-z-1))
	return a * (1 + 1/(12*n)) / (b * math.Sqrt(2*math.Pi))
}

// printedTaylor says what (27) makes of a design. The mended constants are the values of x^(x+1/2)
// at 3 and at 2, to the one decimal that the paper gives.
func printedTaylor(n, x, y, z int64, mended bool) (estimate float64, admits bool) {
	constant := func(at float64) float64 {
		if mended {
			return math.Round(10*math.Pow(at, at+0.5)) / 10
		}
		return 1
	}
	estimate = printedEquation27(float64(n), float64(x), float64(z), constant(3), constant(2))
	return estimate, estimate-float64(n-x*y) >= 0
}

// printedEquation32 reads ⌈n/a⌉ as ⌊n/a⌋, like the claim.
func printedEquation32(n, k int64, optimal [][2]int64) printed {
	claim := printed{relation: "="}
	for _, yz := range optimal {
		claim.covered = claim.covered || yz[0] < yz[1]
	}
	for a := int64(2); a <= ceilingOfRoot(k); a++ {
		x, z := n/a, ceilingOf(k, a)
		e := big.NewRat(x*a*a+x*a+n*z-x*z*a, n+x)
		if printedShape(k, a, z) && (claim.value == nil || e.Cmp(claim.value) < 0) {
			claim.value = e
		}
	}
	return claim
}

func printedTheorem4(_, k int64, _ [][2]int64) printed {
	return printed{true, "≤", big.NewRat(ceilingOfRoot(k), 1)}
}

// printedLittleO is the least that E/k = o(1/√k) asks, at a square k.
func printedLittleO(_, k int64, _ [][2]int64) printed {
	root := ceilingOfRoot(k)
	return printed{root*root == k, "<", big.NewRat(root, 1)}
}

func printedTheorem5(n, k int64, _ [][2]int64) printed {
	return printed{k+1 <= n && float64(n) <= float64(k)+math.Sqrt(float64(k)), "<", printedMSR(n, k)}
}

// printedTheorem6 gives the least values that the proof, and the remark after it, allow the alignments.
func printedTheorem6(_, k int64, _ [][2]int64) printed {
	return printed{true, "≤", big.NewRat(min(ceilingOfRoot(k), k-1), 1)}
}

// printedPromise is what Section 3.2.2 says of a design that (13)–(18) admit.
func printedPromise(n, k, x, y, z int64) string {
	if !printedHybrid(n, k, x, y, z) {
		return "nothing"
	}
	return fmt.Sprintf("any %d lower blocks have rank %d", k, k)
}
