// Package effort counts the work of a search, so that where it ends depends on
// neither the clock nor the machine.
package effort

import (
	"context"

	"github.com/orthocert/orthocert/internal/run/limit"
)

// A Budget is an allowance of word operations, as predicted from sizes.
// It is not safe to share.
type Budget struct{ Total, Spent float64 }

// Spend counts work.
func (b *Budget) Spend(work float64) { b.Spent += work }

// Left returns the work that remains, which is negative once it is overdrawn.
func (b *Budget) Left() float64 { return b.Total - b.Spent }

// Afford spends work and reports true, unless that is more than remains.
func (b *Budget) Afford(work float64) bool {
	if work > b.Left() {
		return false
	}
	b.Spend(work)
	return true
}

// Try runs f on a share of what remains, from 0 to 1, and spends what f charges by [limit.Charge].
// It reports false if f was stopped for needing more.
func (b *Budget) Try(ctx context.Context, share float64, f func(context.Context)) bool {
	if b.Left() <= 0 {
		return false
	}
	spent, finished := limit.Optional(ctx, share*b.Left(), f)
	b.Spend(spent)
	return finished
}
