package proof

import (
	"slices"

	"github.com/orthocert/orthocert/internal/mpoly/covariant"
)

// A certificate is written in the earliest format that can hold it, so that earlier releases read what they can.

// formatOneKinds are the kinds that the first format has.
var formatOneKinds = []string{"matrix", "polar", "degree", "invariant", "variances", "signflip"}

// Format returns the earliest format that has the record's kind and keys.
func (r Record) Format() int {
	hasWeightedMirrors := r.Kind == "mirrors" && r.Weight != ""
	if hasWeightedMirrors || r.Operator != "" || r.Kind == "basis" {
		return 3
	}
	recipe, _ := covariant.ParseRecipe(r.Recipe) // Decode reports a malformed one
	hasLaterKeys := r.Constants != nil || r.Member != "" || r.hasMotion()
	if slices.Contains(formatOneKinds, r.Kind) && !hasLaterKeys && !recipe.HasHessians() {
		return 1
	}
	return 2
}

// Format returns the earliest format that has groups, and the kinds and keys of all the records within r.
func (r GroupRecord) Format() int {
	format := 2
	for _, part := range append(r.Parts(), r.Bound) {
		if part != nil {
			format = max(format, part.Format())
		}
	}
	return format
}
