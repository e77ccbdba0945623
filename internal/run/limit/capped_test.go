package limit

import (
	"context"
	"errors"
	"testing"

	"github.com/orthocert/orthocert/internal/run/task"
)

func TestCappedAddsATotalToTheLimitsOfAStep(t *testing.T) {
	twice := func(operations, words float64) func(context.Context) {
		return func(ctx context.Context) {
			Charge(ctx, operations, words)
			Charge(ctx, operations, words)
		}
	}
	small := Default()
	small.Terms = 10
	within := ForSearch(t.Context(), small)
	for name, c := range map[string]struct {
		ctx  context.Context
		f    func(context.Context)
		want bool
	}{
		"enough":          {within, twice(40, 10*wordsPerTerm), true},
		"too much work":   {within, twice(60, 0), false},
		"too much memory": {within, twice(0, 11*wordsPerTerm), false},
		"no account":      {t.Context(), twice(60, 0), false},
	} {
		if got := Capped(c.ctx, 100, c.f); got != c.want {
			t.Errorf("%s: finished is %v", name, got)
		}
	}
	stop := func(context.Context) { task.Stop(context.Canceled) }
	if err := task.Try(func() { Capped(within, 100, stop) }); !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v; want the one that is no limit", err)
	}
}
