package proof

import (
	"encoding/json"
	"slices"

	"github.com/orthocert/orthocert/internal/mpoly/covariant"
)

// A certificate is written in the earliest format that can hold it, so that earlier releases read what they can.

// formatOneKinds are the kinds that the first format has.
var formatOneKinds = []string{"matrix", "polar", "degree", "invariant", "variances", "signflip"}

// Format returns the earliest format that has the record's kind and keys.
func (r Record) Format() int {
	if r.needsFormatThree() || slices.ContainsFunc(r.Cases, caseNeedsFormatThree) {
		return 3
	}
	recipe, _ := covariant.ParseRecipe(r.Recipe) // Decode reports a malformed one
	hasLaterKeys := r.Constants != nil || r.Member != "" || r.hasMotion()
	if slices.Contains(formatOneKinds, r.Kind) && !hasLaterKeys && !recipe.HasHessians() {
		return 1
	}
	return 2
}

// needsFormatThree reports whether the record itself, without its cases, has a kind or key that format 2 lacks.
func (r Record) needsFormatThree() bool {
	hasWeightedMirrors := r.Kind == "mirrors" && r.Weight != ""
	return hasWeightedMirrors || r.Operator != "" || r.Kind == "basis" || r.Kind == "products"
}

// caseNeedsFormatThree is that for a case of a reduced proof, which may have no cases of its own.
func caseNeedsFormatThree(data json.RawMessage) bool {
	var own Record
	_ = json.Unmarshal(data, &own) // Decode reports a malformed one
	return own.needsFormatThree()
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
