// Package verify tests claims about storage systems against their exact models.
//
// Claims lists the audited statements of three papers, and Audit searches them for
// counterexamples: first every small instance, smallest first, then seeded random larger
// ones, which it shrinks. Check does the same for a claim written as an expression.
// A claim that holds has survived the scope searched; that is evidence, not proof.
package verify

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dss-workbench/workbench/internal/base/suggest"
)

// Claim is one checkable statement.
type Claim struct {
	// ID is the system and a name, such as "protect.epsilon".
	ID string `json:"id"`
	// Paper names the paper that the claim is from or about.
	Paper string `json:"paper"`
	// Place is where the paper states the claim. It is empty if the claim is the workbench's own.
	Place string `json:"place"`
	// Statement is the claim in our words, and Hypotheses says which instances it covers.
	Statement  string `json:"statement"`
	Hypotheses string `json:"hypotheses"`
	// Reading says how a misprint or a loose phrase was understood.
	Reading string `json:"reading,omitempty"`
	// Choice names what the paper leaves open, such as a tie-break. Every option is tried.
	Choice string `json:"choice,omitempty"`
	// Correction is the ID of the claim that mends this one where it fails.
	Correction string `json:"correction,omitempty"`

	search searcher
}

// System returns the part of the ID before the dot.
func (c Claim) System() string {
	system, _, _ := strings.Cut(c.ID, ".")
	return system
}

// papers gives the order of the catalogue.
var papers = []struct{ system, citation string }{
	{"protect", "Zhao, Lucani, Shen and Wang, “Reliable IoT Storage: Minimizing Bandwidth Use in Storage Without Newcomer Nodes”"},
	{"harvest", "Ibrahim, Zewail and Yener, “Towards Green Distributed Storage Systems” (the conference version)"},
	{"twolayer", "Shen, Dang, Shu, Xi and Ma, “Two-Layer Storage Scheme and Repair Method of Failure Data in Wireless Sensor Networks”"},
	{"regen", "Dimakis, Godfrey, Wu, Wainwright and Ramchandran, “Network Coding for Distributed Storage Systems”"},
}

var registered []Claim

// register adds claims to the catalogue. Call it from init. Paper follows from the ID.
func register(claims ...Claim) { registered = append(registered, claims...) }

// Claims returns the catalogue, paper by paper.
func Claims() []Claim {
	var claims []Claim
	for _, paper := range papers {
		for _, claim := range registered {
			if claim.System() == paper.system {
				claim.Paper = paper.citation
				claims = append(claims, claim)
			}
		}
	}
	return claims
}

// Select returns the claims that the names stand for, in the catalogue's order. A name is
// an ID, or else the start of several, such as "harvest". No names select every claim.
func Select(names ...string) ([]Claim, error) {
	claims := Claims()
	if len(names) == 0 {
		return claims, nil
	}
	chosen := map[string]bool{}
	for _, name := range names {
		ids := matchingIDs(claims, name)
		if len(ids) == 0 {
			return nil, unknownClaim(claims, name)
		}
		for _, id := range ids {
			chosen[id] = true
		}
	}
	return slices.DeleteFunc(claims, func(c Claim) bool { return !chosen[c.ID] }), nil
}

func matchingIDs(claims []Claim, name string) []string {
	var ids []string
	for _, claim := range claims {
		if claim.ID == name {
			return []string{name}
		}
		if name != "" && strings.HasPrefix(claim.ID, name) {
			ids = append(ids, claim.ID)
		}
	}
	return ids
}

func unknownClaim(claims []Claim, name string) error {
	var known []string
	nearest := ""
	for _, claim := range claims {
		known = append(known, claim.ID, claim.System())
		if nearest == "" && len(name) > 2 && strings.Contains(claim.ID, strings.ToLower(name)) {
			nearest = claim.ID
		}
	}
	if nearest == "" {
		nearest = suggest.Nearest(name, known)
	}
	if nearest == "" {
		return fmt.Errorf("there is no claim %.60q; workbench verify --list shows them all", name)
	}
	return fmt.Errorf("there is no claim %.60q; did you mean %s? workbench verify --list shows them all", name, nearest)
}
