package main

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/dss-workbench/workbench/internal/input/planfile"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// The units of a fileSize.
const (
	noUnit     = ""
	byteUnit   = planfile.Bytes
	packetUnit = planfile.Packets
)

// fileSize is an amount of data: a plain number, or a number of bytes or packets.
type fileSize struct {
	amount rat.Rat
	unit   string
}

// bytePrefixes are the rising powers of 1000, or with an i of 1024.
const bytePrefixes = "KMGTPE"

// parseFileSize reads 60, 1/3, 64MiB or 1.5GB exactly.
func parseFileSize(text string) (fileSize, error) {
	text = strings.TrimSpace(text)
	number := strings.TrimRightFunc(text, unicode.IsLetter)
	suffix := text[len(number):]
	if number == "" {
		number = text
	}
	amount, err := rat.Parse(strings.TrimSpace(number))
	switch {
	case err != nil:
		return fileSize{}, err
	case amount.Sign() < 0:
		return fileSize{}, errors.New("an amount of data cannot be negative")
	case suffix == "":
		return fileSize{amount, noUnit}, nil
	case strings.HasSuffix(suffix, "b") && suffix != strings.ToLower(suffix):
		return fileSize{}, fmt.Errorf("%.20q would be bits; write bytes with a capital B, as in 64MiB", suffix)
	}
	unit := strings.ToUpper(suffix)
	if unit == "B" {
		return fileSize{amount, byteUnit}, nil
	}
	power, base := strings.IndexByte(bytePrefixes, unit[0])+1, 1000
	if unit[1:] == "IB" {
		base = 1024
	}
	if power == 0 || unit[1:] != "B" && unit[1:] != "IB" {
		return fileSize{}, fmt.Errorf("%.20q is not a unit; use B, or one from kB to EB, or from KiB to EiB", suffix)
	}
	for range power {
		amount = amount.Mul(rat.Int(base))
	}
	return fileSize{amount, byteUnit}, nil
}

// roundedBytes writes a number of bytes for people: "115.2 MiB".
func roundedBytes(bytes rat.Rat) string {
	unit := "B"
	for _, prefix := range bytePrefixes {
		if bytes.Abs().Cmp(rat.Int(1024)) < 0 {
			break
		}
		bytes, unit = bytes.Quo(rat.Int(1024)), string(prefix)+"iB"
	}
	return strings.TrimSuffix(strings.TrimRight(bytes.Decimal(2), "0"), ".") + " " + unit
}

// protectModelFlags are the flags that define a protection problem.
type protectModelFlags struct {
	cmd                       *cobra.Command
	n, k, packets             int
	weights                   []rat.Rat
	size, traffic, maxStorage fileSize
}

// bind adds the flags to cmd.
func (f *protectModelFlags) bind(cmd *cobra.Command) {
	f.bindDivisible(cmd)
	cmd.Flags().IntVar(&f.packets, "packets", 0, "split the file into this many packets, a multiple of n, and move only whole ones")
}

// bindDivisible adds all the flags but --packets.
func (f *protectModelFlags) bindDivisible(cmd *cobra.Command) {
	f.cmd = cmd
	flags := cmd.Flags()
	protectNodes.bind(flags, &f.n, &f.k)
	numbersVar(flags, &f.weights, "weights", "cost of each stage's traffic, from s = n down to k+1")
	sizeVar := func(target *fileSize, name, usage string) {
		flags.Var(&parsedValue[fileSize]{target, "AMOUNT", "", parseFileSize}, name, usage)
	}
	sizeVar(&f.size, "size", "size M of the file, such as 60 or 64MiB (default 1)")
	sizeVar(&f.traffic, "max-stage-traffic", "budget for one stage's traffic, in the unit of the file's size")
	sizeVar(&f.maxStorage, "max-storage", "budget for the storage of all stages, in the unit of the file's size")
}

// protectRequest is a problem, in fractions of the file, and the size that its results are shown in.
type protectRequest struct {
	problem lp.Protection
	size    fileSize
}

// scaled turns a fraction of the file into the request's unit.
func (r protectRequest) scaled(share rat.Rat) rat.Rat {
	if r.size.amount.Equal(rat.Int(1)) {
		return share // a product would cancel a long fraction all over again
	}
	return share.Mul(r.size.amount)
}

func (f *protectModelFlags) request() (protectRequest, error) {
	if !f.cmd.Flags().Changed("n") || !f.cmd.Flags().Changed("k") {
		return protectRequest{}, errors.New("give the nodes at the start and at the end, as in --n 10 --k 5")
	}
	system, err := protect.New(f.n, f.k)
	if err != nil {
		return protectRequest{}, err
	}
	size, err := f.fileSize()
	if err != nil {
		return protectRequest{}, err
	}
	return f.requestFor(system, size)
}

func (f *protectModelFlags) fileSize() (fileSize, error) {
	given := f.cmd.Flags().Changed
	switch {
	case given("packets") && f.packets < 1:
		return fileSize{}, fmt.Errorf("--packets is %d; give a positive multiple of n", f.packets)
	case given("size") && f.size.amount.IsZero():
		return fileSize{}, errors.New("--size is 0; give a positive size, such as 60 or 64MiB")
	case given("size"):
		return f.size, nil
	case given("packets"):
		return fileSize{rat.Int(f.packets), packetUnit}, nil
	}
	return fileSize{amount: rat.Int(1)}, nil
}

func (f *protectModelFlags) requestFor(system protect.System, size fileSize) (protectRequest, error) {
	budget := func(name string, given fileSize) (model.Bound, error) {
		switch {
		case !f.cmd.Flags().Changed(name):
			return model.Bound{}, nil
		case given.unit == byteUnit && size.unit != byteUnit:
			return model.Bound{}, fmt.Errorf("--%s is in bytes, but the file's size is not; add one such as --size 64MiB", name)
		case given.unit != byteUnit && size.unit == byteUnit:
			return model.Bound{}, fmt.Errorf("the file's size is in bytes, so --%s needs a unit too, as in 100MiB or 4096B", name)
		}
		return model.At(given.amount.Quo(size.amount)), nil
	}
	problem := lp.Protection{System: system, Weights: f.weights, Packets: f.packets}
	var err error
	if problem.MaxStageTraffic, err = budget("max-stage-traffic", f.traffic); err != nil {
		return protectRequest{}, err
	}
	problem.MaxStorage, err = budget("max-storage", f.maxStorage)
	return protectRequest{problem, size}, err
}
