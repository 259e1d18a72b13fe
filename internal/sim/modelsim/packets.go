package modelsim

import (
	"math/big"

	"github.com/dss-workbench/workbench/internal/sim/netcode"
	"github.com/dss-workbench/workbench/rat"
)

// Rounding says how amounts became whole packets.
type Rounding string

// Amounts that carry the file are rounded up, and those that do not are rounded down.
// So rounding neither causes a loss nor hides one.
const (
	Exact Rounding = "none"
	Up    Rounding = "up"
	Down  Rounding = "down"
)

// roundedPackets is the most packets that are tried when the exact number is past the limit.
const roundedPackets = 2048

// whole returns the packets that a share of the file comes to.
func (r Rounding) whole(share rat.Rat, packets int) rat.Rat {
	exact := share.Mul(rat.Int(packets))
	if r == Up {
		return exact.Ceil()
	}
	return exact.Floor()
}

// change returns the largest part of itself by which an amount is rounded.
func (r Rounding) change(amounts []Amount, packets int) (largest rat.Rat) {
	for _, amount := range amounts {
		if exact := amount.useful().Mul(rat.Int(packets)); !exact.IsInt() {
			largest = rat.Max(largest, r.whole(amount.useful(), packets).Sub(exact).Abs().Quo(exact))
		}
	}
	return largest
}

// packets returns the least number that makes all amounts whole or, past the limit, the one that changes them least.
func (r Rounding) packets(amounts []Amount) int {
	exact := big.NewInt(1)
	for i := 0; i < len(amounts) && exact.IsInt64(); i++ {
		exact.Mul(exact, amounts[i].useful().Mul(rat.FromBigInt(exact)).Big().Denom())
	}
	if exact.Cmp(big.NewInt(netcode.MaxPackets)) <= 0 {
		return int(exact.Int64())
	}
	best, least := roundedPackets, r.change(amounts, roundedPackets)
	for packets := roundedPackets - 1; packets > 0; packets-- {
		if change := r.change(amounts, packets); change.Cmp(least) <= 0 {
			best, least = packets, change
		}
	}
	return best
}
