package task

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"testing"
)

func TestRunDoesNotWaitForWorkThatIgnoresTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	release := make(chan struct{})
	defer close(release)
	if err := Run(ctx, func() { cancel(); <-release }); !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v", err)
	}
}

func TestEachPassesOnAStop(t *testing.T) {
	want := errors.New("stop")
	for _, cost := range []float64{0, 1e9} {
		if err := Try(func() {
			Each(t.Context(), 100, cost, func(i int) {
				if i == 41 {
					Stop(want)
				}
			})
		}); err != want {
			t.Errorf("the error is %v", err)
		}
	}
}

func TestAPanicOnAnyGoroutineIsAnError(t *testing.T) {
	err := Run(t.Context(), func() { Each(t.Context(), 1000, 1e9, func(int) { panic("broken") }) })
	if fault := new(Fault); !errors.As(err, &fault) || fault.Cause != "broken" {
		t.Errorf("the error is %v", err)
	}
}

func TestAFailedGuessIsLostButAStopIsNot(t *testing.T) {
	if Guess(func() { panic("broken") }) || !Guess(func() {}) {
		t.Error("Guess misreports how its function ended")
	}
	if err := Try(func() { Guess(func() { Stop(context.Canceled) }) }); err != context.Canceled {
		t.Errorf("the error is %v", err)
	}
}

func TestWithWorkersKeepsEachToOneCore(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(8))
	var order []int
	Each(WithWorkers(t.Context(), 0), 500, 1e9, func(i int) {
		runtime.Gosched()
		order = append(order, i)
	})
	if len(order) != 500 || !slices.IsSorted(order) {
		t.Error("the calls overlapped")
	}
}
