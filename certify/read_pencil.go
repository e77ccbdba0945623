package certify

import (
	"slices"

	"github.com/orthocert/orthocert/internal/proof"
)

// polarFormat returns the earliest format whose polar proofs include those among some records, which may be nil.
// A record cannot tell that by itself: before format 3, such a proof was only for a question with one member.
func (q question) polarFormat(records ...*proof.Record) int {
	isPolar := func(r *proof.Record) bool { return r != nil && r.Kind == "polar" }
	if slices.ContainsFunc(records, isPolar) && q.pair().Members() > 1 {
		return 3
	}
	return 1
}
