package dense

import (
	"context"

	"github.com/orthocert/orthocert/internal/run/limit"
)

// A Builder gathers forms, and keeps a running total of their memory. A list that can be far larger than
// what it is made from comes from one: each form may be within the limits while their number is not.
type Builder struct {
	List  List
	words float64
}

const (
	// headerWords is the size of a big.Int that is zero.
	headerWords = 4
	// callWork is the work of an operation on a big.Int, besides that on its words.
	callWork = 20
	// copies is how many lists of one size a check holds at once: f and g, before and after a change.
	copies = 4
)

// Add appends forms, or stops the task if the list has grown too large.
func (b *Builder) Add(ctx context.Context, forms ...Form) {
	added := 0
	for _, f := range forms {
		for _, power := range f.Coefs.Powers {
			for i := range power.A {
				added += headerWords + len(power.A[i].Bits())
			}
		}
	}
	b.List = append(b.List, forms...)
	b.words += float64(added)
	const workPerWord = 4 // of allocating, clearing and collecting it
	limit.Charge(ctx, workPerWord*float64(added), copies*b.words)
}

// roomFor returns the error of the limit that a list of so many coefficients must pass, if any.
// It spares filling a builder only to refuse it.
func roomFor(ctx context.Context, coefficients float64) error {
	return limit.Allows(ctx, 0, copies*headerWords*coefficients)
}
