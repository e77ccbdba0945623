// Package task runs long computations that a context can end.
//
// The kernels of this module have no failure of their own, so they return no
// errors. They call [Check] in their loops, which unwinds the stack to the
// nearest [Run] or [Try]. Every exported function that reaches a kernel goes
// through one of those two, so the unwinding never leaves the module.
package task

import (
	"context"
	"errors"
	"runtime"
	"sync"
	"sync/atomic"
)

type stopped struct{ err error }

// Stop ends the enclosing Run or Try with err.
func Stop(err error) { panic(stopped{err}) }

// Check ends the enclosing Run or Try if ctx is done.
func Check(ctx context.Context) { Require(ctx.Err()) }

// Require ends the enclosing Run or Try with err, unless it is nil.
func Require(err error) {
	if err != nil {
		Stop(err)
	}
}

// Try calls f and returns the error that it stopped with, if any.
func Try(f func()) (err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case stopped:
			err = r.err
		default:
			panic(r)
		}
	}()
	f()
	return nil
}

// Run is Try, but returns as soon as ctx is done, even if f is inside one
// long operation of math/big. f then winds down in the background, so after
// an error the caller must not read what f writes.
func Run(ctx context.Context, f func()) error {
	if ctx == nil {
		return errors.New("the context is nil")
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if ctx.Done() == nil {
		return Try(f)
	}
	result := make(chan error, 1)
	go func() { result <- Try(f) }()
	select {
	case err := <-result:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}

// parallelCost is the work, in word operations, below which waking another
// core takes longer than it saves.
const parallelCost = 100_000

// Each calls f(0), ..., f(n-1), on several cores if their total cost in word
// operations repays it. The calls must be independent.
func Each(ctx context.Context, n int, cost float64, f func(i int)) {
	workers := 1
	if cost >= parallelCost {
		workers = min(n, runtime.GOMAXPROCS(0))
	}
	if workers <= 1 {
		for i := range n {
			Check(ctx)
			f(i)
		}
		return
	}
	// A helper holds working while it takes calls. Waking a core can take longer
	// than all the calls, so the caller does not wait for one that has not started.
	var next atomic.Int64
	var working sync.RWMutex
	var failure atomic.Pointer[error]
	work := func() {
		if err := Try(func() {
			for i := next.Add(1) - 1; i < int64(n); i = next.Add(1) - 1 {
				Check(ctx)
				f(int(i))
			}
		}); err != nil {
			next.Store(int64(n))
			failure.CompareAndSwap(nil, &err)
		}
	}
	for range workers - 1 {
		go func() {
			working.RLock()
			defer working.RUnlock()
			work()
		}()
	}
	work()
	for spins := 0; !working.TryLock(); spins++ {
		if runtime.Gosched(); spins == mostSpins {
			working.Lock()
			break
		}
	}
	defer working.Unlock()
	if err := failure.Load(); err != nil {
		Stop(*err)
	}
}

// mostSpins is how often the caller yields before it sleeps: about as long as
// waking it again would take.
const mostSpins = 2000
