// Package suggest finds the name that a user probably meant.
package suggest

import (
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// longestName bounds the work of one comparison; nothing longer is a slip of the fingers.
const longestName = 100

// Nearest returns the first of the known names that is fewest edits from name, ignoring case,
// or "" if even that one has little in common with it.
func Nearest(name string, known []string) string {
	if len(name) > longestName {
		return ""
	}
	nearest, least := "", len(name)/2+1
	for _, candidate := range known {
		edits := levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(candidate))
		if edits == 2 && letters(name) == letters(candidate) { // a swap is one slip
			edits = 1
		}
		if edits < least {
			nearest, least = candidate, edits
		}
	}
	return nearest
}

func letters(name string) string {
	return string(slices.Sorted(slices.Values([]rune(strings.ToLower(name)))))
}
