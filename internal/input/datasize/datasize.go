// Package datasize reads and writes amounts of data, such as 60 or 64MiB.
package datasize

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/dss-workbench/workbench/rat"
)

// Unit is what a Size counts.
type Unit string

// The units.
const (
	Plain   Unit = ""
	Bytes   Unit = "bytes"
	Packets Unit = "packets"
)

// Size is an amount of data.
type Size struct {
	Amount rat.Rat
	Unit   Unit
}

// prefixes are the rising powers of 1000, or with an i of 1024.
const prefixes = "KMGTPE"

// Parse reads 60, 1/3, 64MiB or 1.5GB exactly.
func Parse(text string) (Size, error) {
	text = strings.TrimSpace(text)
	number := strings.TrimRightFunc(text, unicode.IsLetter)
	suffix := text[len(number):]
	if number == "" {
		number = text
	}
	amount, err := rat.Parse(strings.TrimSpace(number))
	switch {
	case err != nil:
		return Size{}, err
	case amount.Sign() < 0:
		return Size{}, errors.New("an amount of data cannot be negative")
	case suffix == "":
		return Size{amount, Plain}, nil
	}
	bytes, err := bytesIn(suffix)
	if err != nil {
		return Size{}, err
	}
	return Size{amount.Mul(rat.Int(bytes)), Bytes}, nil
}

func bytesIn(unit string) (int64, error) {
	if strings.HasSuffix(unit, "b") && unit != strings.ToLower(unit) {
		return 0, fmt.Errorf("%.20q would be bits; write bytes with a capital B, as in 64MiB", unit)
	}
	if strings.EqualFold(unit, "B") {
		return 1, nil
	}
	decimal, binary := int64(1), int64(1)
	for _, prefix := range prefixes {
		decimal *= 1000
		binary *= 1024
		switch strings.ToUpper(unit) {
		case string(prefix) + "B":
			return decimal, nil
		case string(prefix) + "IB":
			return binary, nil
		}
	}
	return 0, fmt.Errorf("%.20q is not a unit; use B, or one from kB to EB, or from KiB to EiB", unit)
}

// BinaryUnit returns the largest of B, KiB, MiB, ... that a number of bytes fills, and the bytes in it.
func BinaryUnit(bytes rat.Rat) (name string, per rat.Rat) {
	name, per = "B", rat.Int(1)
	for _, prefix := range prefixes {
		next := per.Mul(rat.Int(1024))
		if bytes.Abs().Cmp(next) < 0 {
			break
		}
		name, per = string(prefix)+"iB", next
	}
	return name, per
}

// RoundedBytes writes a number of bytes for people: "115.2 MiB".
func RoundedBytes(bytes rat.Rat) string {
	unit, per := BinaryUnit(bytes)
	return strings.TrimSuffix(strings.TrimRight(bytes.Quo(per).Decimal(2), "0"), ".") + " " + unit
}
