package task

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// parallelCost is the work, in word operations, below which waking another
// core takes longer than it saves.
const parallelCost = 100_000

// Each calls f(0), ..., f(n-1), on several cores if their total cost in word
// operations repays it. The calls must be independent.
func Each(ctx context.Context, n int, cost float64, f func(i int)) {
	workers := 1
	if cost >= parallelCost {
		workers = min(n, maxWorkers(ctx))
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
		runtime.Gosched()
		if spins == maxSpins {
			working.Lock()
			break
		}
	}
	defer working.Unlock()
	if err := failure.Load(); err != nil {
		Stop(*err)
	}
}

// maxSpins is how often the caller yields before it sleeps: about as long as
// waking it again would take.
const maxSpins = 2000

type workersKey struct{}

// WithWorkers returns a context under which [Each] uses at most count cores, and at least one.
func WithWorkers(ctx context.Context, count int) context.Context {
	return context.WithValue(ctx, workersKey{}, max(1, min(count, maxWorkers(ctx))))
}

func maxWorkers(ctx context.Context) int {
	if count, ok := ctx.Value(workersKey{}).(int); ok {
		return count
	}
	return runtime.GOMAXPROCS(0)
}
