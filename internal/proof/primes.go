package proof

import (
	"context"
	"math"
	"sync/atomic"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// An outcome is what a test modulo one prime found.
type outcome int

const (
	holds outcome = iota
	fails
	declined // the prime is of no use, as when it divides a denominator
)

func outcomeOf(held bool) outcome {
	if held {
		return holds
	}
	return fails
}

// holdsModulo reports whether test holds modulo enough primes for their product to
// exceed 2^size. An integer below 2^size that they all divide is zero. test must
// not decline all the primes from some point on. cost is that of one call.
func holdsModulo(ctx context.Context, size, cost float64, limits limit.Set, test func(*modular.Field) outcome) bool {
	primes := size/modular.Bits + 1
	limit.Charge(ctx, (cost+modular.PrimeCost)*primes, 0)
	task.Require(checkIntermediate(size, limits))

	var failed atomic.Bool
	next := 0                                      // the index of the first prime that has not been tried
	missing := modular.Count(int(math.Ceil(size))) // how many more primes the test must hold for
	for missing > 0 && !failed.Load() {
		var declines atomic.Int64
		task.Each(ctx, missing, cost*float64(missing), func(i int) {
			if failed.Load() {
				return
			}
			switch test(modular.Prime(next + i)) {
			case fails:
				failed.Store(true)
			case declined:
				declines.Add(1)
			}
		})
		// Each prime that was declined is replaced by a new one.
		next += missing
		missing = int(declines.Load())
		limit.Charge(ctx, modular.PrimeCost*float64(missing), 0)
	}
	return !failed.Load()
}

// checkIntermediate returns the error of the limit that a number of so many bits passes, if a check
// makes it on the way. It may be longer than any in the question, since it is a product of those.
func checkIntermediate(bits float64, limits limit.Set) error {
	const timesTheLimit = 64
	return limit.Check("number", bits/timesTheLimit, limits.Number)
}
