package claims

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/base/suggest"
)

// Select returns the claims that the names stand for, in the catalogue's order. A name is
// the ID of a claim or of a finding, or else the start of several, such as "harvest". No names select every claim.
func Select(names ...string) ([]audit.Claim, error) {
	claims := All()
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
	return slices.DeleteFunc(claims, func(c audit.Claim) bool { return !chosen[c.ID] }), nil
}

func matchingIDs(claims []audit.Claim, name string) []string {
	for _, finding := range Findings() {
		if finding.ID == name {
			return finding.Claims
		}
	}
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

func unknownClaim(claims []audit.Claim, name string) error {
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
