package twolayer

import (
	"fmt"

	"github.com/dss-workbench/workbench/rat"
)

// Claimed returns what the paper says of the least overhead. For exact repair that is its value:
// (1+k)²/(6+2k) at k = 3 and 4, and 2 from k = 5 on (Section 4.1.1). For hybrid repair it is the
// upper bound ⌈√k⌉ (Section 4.2.1). The paper gives no value for exact repair below k = 3.
func (s System) Claimed(repair Repair) (overhead rat.Rat, stated bool) {
	switch {
	case repair == Hybrid:
		return rat.Int(ceilSqrt(s.k)), true
	case s.k < 3:
		return rat.Rat{}, false
	case s.k < 5:
		return rat.New((1+s.k)*(1+s.k), 6+2*s.k), true
	}
	return rat.Int(2), true
}

// Parameters configure the baselines. A zero field stands for its default.
type Parameters struct {
	// D is the number of helpers of MSR and MBR repair, from k to n−1. The default is n−1.
	D int `json:"d"`
	// P is the size of a group in group alignment, from 2 to k−1. The default is 2.
	// It stays 0 when k < 3 leaves no size to choose.
	P int `json:"p,omitempty"`
	// Q is the number of pieces on a node in both kinds of alignment. The default is n−k,
	// as in an MSR code with n−1 helpers.
	Q int `json:"q"`
}

// Baselines are the blocks read in one repair by the schemes that the paper compares itself with.
type Baselines struct {
	// Parameters has the defaults filled in.
	Parameters
	// Traditional is k: decode, then encode again.
	Traditional rat.Rat `json:"traditional"`
	// MSR is d/(d−k+1).
	MSR rat.Rat `json:"msr"`
	// MBR is 2d/(2d−k+1).
	MBR rat.Rat `json:"mbr"`
	// Alignment is k − 1 + 1/q, for basic interference alignment.
	Alignment rat.Rat `json:"alignment"`
	// GroupAlignment is p + (k−p)/q, or nil when k < 3.
	GroupAlignment *rat.Rat `json:"group_alignment"`
}

// Baselines evaluates the paper's formulas for the other schemes.
func (s System) Baselines(given Parameters) (Baselines, error) {
	p, err := s.complete(given)
	if err != nil {
		return Baselines{}, err
	}
	b := Baselines{
		Parameters:  p,
		Traditional: rat.Int(s.k),
		MSR:         rat.New(p.D, p.D-s.k+1),
		MBR:         rat.New(2*p.D, 2*p.D-s.k+1),
		Alignment:   rat.Int(s.k - 1).Add(rat.New(1, p.Q)),
	}
	if p.P != 0 {
		b.GroupAlignment = new(rat.Int(p.P).Add(rat.New(s.k-p.P, p.Q)))
	}
	return b, nil
}

func (s System) complete(p Parameters) (Parameters, error) {
	if p.D == 0 {
		p.D = s.n - 1
	}
	if p.Q == 0 {
		p.Q = s.n - s.k
	}
	if p.P == 0 && s.k >= 3 {
		p.P = 2
	}
	switch {
	case p.D < s.k || p.D >= s.n:
		return p, fmt.Errorf("d = %d: a repair has at least k and at most n-1 helpers; choose d from %d to %d", p.D, s.k, s.n-1)
	case p.Q < 1:
		return p, fmt.Errorf("q = %d: a node stores at least one piece; choose q of 1 or more", p.Q)
	case p.P != 0 && s.k < 3:
		return p, fmt.Errorf("p = %d: group alignment needs 2 <= p < k, which k = %d does not allow; leave p out", p.P, s.k)
	case p.P != 0 && (p.P < 2 || p.P >= s.k):
		return p, fmt.Errorf("p = %d: group alignment needs 2 <= p < k; choose p from 2 to %d", p.P, s.k-1)
	}
	return p, nil
}
