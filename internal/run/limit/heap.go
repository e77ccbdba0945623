package limit

import (
	"context"
	"errors"
	"fmt"
	"runtime/metrics"
	"sync"
	"sync/atomic"
	"time"

	"github.com/orthocert/orthocert/internal/run/task"
)

// heapInterval is how often the heap is looked at. A core fills about 20 MB in that time.
const heapInterval = 10 * time.Millisecond

// watchedBytes is the growth that all the running checks allow together.
var watchedBytes atomic.Int64

// withinGrowth runs f as a task that ends once the heap has grown by more than some bytes.
//
// The heap is the whole program's, so this errs on the side of silence. It counts only what
// survived the last collection, lets the heap that it found double, and allows for the other checks.
func withinGrowth(ctx context.Context, s Set, bytes float64, f func(context.Context)) error {
	watchedBytes.Add(int64(bytes))
	defer watchedBytes.Add(-int64(bytes))
	found := sync.OnceValue(func() float64 { return heapBytes("/memory/classes/heap/objects:bytes") })
	return watchHeap(ctx, f, func(live float64) error {
		share := (live - 2*found()) / float64(watchedBytes.Load())
		return Check("terms", share*float64(s.Terms), s.Terms)
	})
}

// usableShare is how much of a process's memory its live heap may take. The collector needs the rest.
const usableShare = 0.6

// UnderCap runs f as a task that ends, with an error and not a crash, before the heap fills the
// given bytes. It is for a program whose memory is capped from outside, and that runs only this task.
func UnderCap(ctx context.Context, bytes float64, f func(context.Context)) error {
	return watchHeap(ctx, f, func(live float64) error {
		if live > usableShare*bytes {
			return fmt.Errorf("%w: this needs more memory than the %.0f MB that the process may use", Err, bytes/1e6)
		}
		return nil
	})
}

// watchHeap runs f as a task, and ends it at its next cancellation point if judge refuses the live heap.
func watchHeap(ctx context.Context, f func(context.Context), judge func(live float64) error) error {
	if ctx == nil {
		return task.Run(ctx, nil) // which names that mistake
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	watch := time.AfterFunc(heapInterval, func() { // most tasks end sooner
		for ctx.Err() == nil {
			if err := judge(heapBytes("/gc/heap/live:bytes")); err != nil {
				cancel(err)
			}
			select {
			case <-ctx.Done():
			case <-time.After(heapInterval):
			}
		}
	})
	defer watch.Stop()

	err := task.Run(ctx, func() { f(ctx) })
	if cause := context.Cause(ctx); err != nil && errors.Is(cause, Err) {
		return cause
	}
	return err
}

func heapBytes(metric string) float64 {
	sample := []metrics.Sample{{Name: metric}}
	metrics.Read(sample)
	return float64(sample[0].Value.Uint64())
}
