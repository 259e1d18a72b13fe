package rat

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

const (
	maxTextLength = 200_000
	maxExponent   = 1000
	wordDigits    = 18 // every number of this many digits fits an int64
)

// Parse reads an integer, a decimal or a fraction exactly: 2, 0.1, 1e-3, -1/3.
// It refuses text over 200,000 characters and exponents beyond ±1000.
func Parse(text string) (Rat, error) {
	if len(text) > maxTextLength {
		return Rat{}, fmt.Errorf("a number of %d characters is past the limit of %d", len(text), maxTextLength)
	}
	body, negative := cutSign(text)
	value, problem := parseUnsigned(body)
	if problem != "" {
		return Rat{}, fmt.Errorf("%.40q %s", text, problem)
	}
	if negative {
		return value.Neg(), nil
	}
	return value, nil
}

const notANumber = "is not a number; write it like 2, 0.1, 1e-3 or 1/3"

func parseUnsigned(text string) (value Rat, problem string) {
	if num, den, isFraction := strings.Cut(text, "/"); isFraction {
		if !isDigits(num) || !isDigits(den) {
			return Rat{}, notANumber
		}
		divisor := fromDigits(den)
		if divisor.IsZero() {
			return Rat{}, "divides by zero"
		}
		return fromDigits(num).Quo(divisor), ""
	}
	exponent := 0
	if at := strings.IndexAny(text, "eE"); at >= 0 {
		if digits, _ := cutSign(text[at+1:]); !isDigits(digits) {
			return Rat{}, notANumber
		}
		var err error
		exponent, err = strconv.Atoi(text[at+1:])
		if err != nil || exponent > maxExponent || exponent < -maxExponent {
			return Rat{}, fmt.Sprintf("has an exponent past the limit of ±%d", maxExponent)
		}
		text = text[:at]
	}
	whole, decimals, _ := strings.Cut(text, ".")
	digits := whole + decimals
	if !isDigits(digits) {
		return Rat{}, notANumber
	}
	if exponent -= len(decimals); exponent < 0 {
		return fromDigits(digits).Quo(powerOfTen(-exponent)), ""
	}
	return fromDigits(digits).Mul(powerOfTen(exponent)), ""
}

func cutSign(text string) (rest string, negative bool) {
	if rest, negative = strings.CutPrefix(text, "-"); negative {
		return rest, true
	}
	return strings.TrimPrefix(text, "+"), false
}

func isDigits(text string) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return text != ""
}

func fromDigits(digits string) Rat {
	if len(digits) > wordDigits {
		n, _ := new(big.Int).SetString(digits, 10)
		return FromBigInt(n)
	}
	var n int64
	for i := range len(digits) {
		n = n*10 + int64(digits[i]-'0')
	}
	return Rat{num: n}
}

func powerOfTen(exponent int) Rat {
	if exponent > wordDigits {
		return FromBigInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(exponent)), nil))
	}
	power := int64(1)
	for range exponent {
		power *= 10
	}
	return Rat{num: power}
}

// String returns x in lowest terms, as "3" or "-9/5".
func (x Rat) String() string {
	switch {
	case x.large != nil:
		return x.large.RatString()
	case x.denLess1 == 0:
		return strconv.FormatInt(x.num, 10)
	}
	return strconv.FormatInt(x.num, 10) + "/" + strconv.FormatInt(x.denLess1+1, 10)
}

// Decimal returns x rounded to the given number of decimal places, halves away from zero.
func (x Rat) Decimal(places int) string { return x.view().FloatString(places) }

// MarshalText writes x as String does, so a Rat is a string in JSON.
func (x Rat) MarshalText() ([]byte, error) { return []byte(x.String()), nil }

// UnmarshalText reads x as Parse does.
func (x *Rat) UnmarshalText(text []byte) (err error) {
	*x, err = Parse(string(text))
	return err
}
