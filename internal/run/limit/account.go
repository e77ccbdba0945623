package limit

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"sync"

	"github.com/orthocert/orthocert/internal/run/task"
)

// The work and memory of a computation are charged where they are spent, to an
// account that the context carries. Without an account nothing is limited.

const (
	// stepFactor is how many times the work limit one step of a proof may take.
	stepFactor = 250
	// stepsPerCheck is how many such steps the whole check of a proof may take.
	stepsPerCheck = 4
	// wordsPerTerm is how many words a step may hold for each term that the limit allows.
	wordsPerTerm = 100
)

// An account is safe to share between goroutines.
type account struct {
	limits Set
	// Each allowance is a multiple of its limit, so that an error can say what limit would do.
	perStep, inTotal, memory float64
	// ofText is the part of a certificate's budget that its length has earned, or nil for another account.
	ofText *Budget

	mu    sync.Mutex
	spent float64
}

type accountKey struct{}

// ForSearch returns a context in which each step is limited, and their number is not.
func ForSearch(ctx context.Context, s Set) context.Context {
	return open(ctx, &account{limits: s, perStep: stepFactor, inTotal: math.Inf(1), memory: wordsPerTerm})
}

// ForCheck returns a context with a running account for checking one proof that was made here.
// One that was read has a [Budget].
func ForCheck(ctx context.Context, s Set) context.Context {
	return open(ctx, &account{limits: s, perStep: stepFactor, inTotal: stepsPerCheck * stepFactor, memory: wordsPerTerm})
}

func open(ctx context.Context, a *account) context.Context {
	if ctx == nil {
		return nil // task.Run names that mistake
	}
	return context.WithValue(ctx, accountKey{}, a)
}

// Charge counts a step that is about to take the given word operations and to
// hold the given words at once. It stops the task if that passes a limit.
func Charge(ctx context.Context, operations, words float64) {
	a, ok := ctx.Value(accountKey{}).(*account)
	if !ok {
		return
	}
	task.Require(a.allows(operations, words))
	a.mu.Lock()
	a.spent += operations
	spent := a.spent
	a.mu.Unlock()
	task.Require(Check("work", spent/a.inTotal, a.limits.Work))
}

// Allows returns the error that one such step would stop with, and counts nothing.
func Allows(ctx context.Context, operations, words float64) error {
	if a, ok := ctx.Value(accountKey{}).(*account); ok {
		return a.allows(operations, words)
	}
	return nil
}

func (a *account) allows(operations, words float64) error {
	return cmp.Or(Check("work", operations/a.perStep, a.limits.Work), Check("terms", words/a.memory, a.limits.Terms))
}

// PerCore returns a context for parallel calls that each hold the given words. It
// uses only as many cores as the memory allows, and stops the task if one is too many.
func PerCore(ctx context.Context, words float64) context.Context {
	a, ok := ctx.Value(accountKey{}).(*account)
	if !ok {
		return ctx
	}
	task.Require(a.allows(0, words))
	cores := a.memory * float64(a.limits.Terms) / max(words, 1)
	if cores >= float64(runtime.GOMAXPROCS(0)) {
		return ctx
	}
	return task.WithWorkers(ctx, int(cores))
}
