package task

import (
	"context"
	"errors"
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
