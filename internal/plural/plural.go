// Package plural writes a count with its noun, for messages.
package plural

import (
	"strconv"
	"strings"
)

// Count returns "1 class" or "3 classes", for a noun whose plural is regular.
func Count(n int, noun string) string {
	switch {
	case n == 1:
	case strings.HasSuffix(noun, "s"):
		noun += "es"
	default:
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// Choose returns the first wording for a count of 1, and else the second, as in "is" and "are".
func Choose(n int, one, many string) string {
	if n == 1 {
		return one
	}
	return many
}
