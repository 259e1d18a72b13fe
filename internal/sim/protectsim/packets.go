package protectsim

import (
	"fmt"
	"math/big"

	"github.com/dss-workbench/workbench/internal/base/combin"
	"github.com/dss-workbench/workbench/internal/sim/netcode"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// The limits of a simulation.
const (
	// MaxNodes is the largest n.
	MaxNodes = 100
	// MaxFileCopies is the most that one stage may store, or send, in multiples of the file.
	MaxFileCopies = 8
)

// roundedPackets is about how many packets Scale uses when the exact number is past the limit.
const roundedPackets = 2048

// CheckSystem refuses a system that is too large to simulate, before any plan is made for it.
func CheckSystem(system protect.System) error {
	if system.N() > MaxNodes {
		return fmt.Errorf("n = %d is %w to simulate; choose n up to %d", system.N(), model.ErrTooLarge, MaxNodes)
	}
	return nil
}

// Packets returns the least number of packets in a file that makes all the plan's amounts whole.
// It refuses a plan that is past the limits, or that breaks protect.Plan.CheckAmounts.
func Packets(plan protect.Plan) (int, error) {
	system := plan.System()
	if err := CheckSystem(system); err != nil {
		return 0, err
	}
	if err := plan.CheckAmounts(); err != nil {
		return 0, err
	}
	packets := big.NewInt(1)
	for s := system.N(); s >= system.K(); s-- {
		amounts := []rat.Rat{plan.Alpha(s)}
		copies := plan.Alpha(s).Mul(rat.Int(s))
		if s > system.K() {
			amounts = append(amounts, plan.Beta(s))
			copies = rat.Max(copies, plan.Traffic(s))
		}
		if copies.Cmp(rat.Int(MaxFileCopies)) > 0 {
			return 0, fmt.Errorf("the plan is %w to simulate: its stage with %d nodes stores or sends %s times the file, and the limit is %d; use a leaner plan",
				model.ErrTooLarge, s, copies.Decimal(1), MaxFileCopies)
		}
		for _, amount := range amounts {
			packets.Mul(packets, amount.Mul(rat.FromBigInt(packets)).Big().Denom())
		}
	}
	if packets.Cmp(big.NewInt(netcode.MaxPackets)) > 0 {
		return 0, fmt.Errorf("the plan is %w to simulate: its amounts are whole only if the file has %s packets, and the limit is %d; "+
			"use --packets for the best plan in fewer, a multiple of n = %d", model.ErrTooLarge, combin.Abridge(packets), netcode.MaxPackets, system.N())
	}
	return int(packets.Int64()), nil
}

// Scale multiplies every β by a factor from 0 to 1, and lowers each α to what its node then holds.
// If that takes more than netcode.MaxPackets, each β is rounded down to whole packets, and rounded is true.
func Scale(plan protect.Plan, factor rat.Rat) (scaled protect.Plan, rounded bool, err error) {
	if factor.Sign() < 0 || factor.Cmp(rat.Int(1)) > 0 {
		return protect.Plan{}, false, fmt.Errorf("the scale %s is not from 0 to 1; try 0.99", factor)
	}
	base, err := Packets(plan)
	if err != nil {
		return protect.Plan{}, false, err
	}
	scaled, err = withTraffic(plan, factor.Mul)
	if err != nil {
		return protect.Plan{}, false, err
	}
	if _, err := Packets(scaled); err == nil {
		return scaled, false, nil
	}
	packets := rat.Int(base * max(1, roundedPackets/base))
	scaled, err = withTraffic(plan, func(beta rat.Rat) rat.Rat { return beta.Mul(factor).Mul(packets).Floor().Quo(packets) })
	return scaled, true, err
}

func withTraffic(plan protect.Plan, change func(beta rat.Rat) rat.Rat) (protect.Plan, error) {
	system := plan.System()
	alpha := []rat.Rat{plan.Alpha(system.N())}
	var beta []rat.Rat
	for s := system.N(); s > system.K(); s-- {
		held := alpha[len(alpha)-1]
		sent := rat.Min(change(plan.Beta(s)), held)
		beta = append(beta, sent)
		alpha = append(alpha, rat.Min(plan.Alpha(s-1), held.Add(sent.Mul(rat.Int(s-1)))))
	}
	return protect.NewPlan(system, alpha, beta)
}
