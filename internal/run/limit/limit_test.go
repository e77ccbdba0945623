package limit

import (
	"context"
	"errors"
	"math"
	"math/big"
	"runtime"
	"sync/atomic"
	"testing"

	"github.com/orthocert/orthocert/internal/run/task"
)

func limitPassed(err error) string {
	if e := new(Error); errors.As(err, &e) {
		return e.Limit
	}
	return ""
}

func TestAnAccountAddsUpItsSteps(t *testing.T) {
	s := Set{Work: 4, Terms: 16}
	steps := func(ctx context.Context, count int, operations, words float64) string {
		return limitPassed(task.Try(func() {
			for range count {
				Charge(ctx, operations, words)
			}
		}))
	}
	ctx := t.Context()
	for i, c := range []struct{ got, want string }{
		{steps(ctx, 1, math.Inf(1), math.Inf(1)), ""},
		{steps(ForSearch(ctx, s), 99, 1000, 1600), ""},
		{steps(ForSearch(ctx, s), 1, 1001, 0), "work"},
		{steps(ForSearch(ctx, s), 1, math.NaN(), 0), "work"},
		{steps(ForSearch(ctx, s), 1, 0, 1601), "terms"},
		{steps(ForCheck(ctx, s), 4, 1000, 0), ""},
		{steps(ForCheck(ctx, s), 5, 1000, 0), "work"},
	} {
		if c.got != c.want {
			t.Errorf("case %d passes the limit %q; want %q", i, c.got, c.want)
		}
	}
}

func TestMemoryBoundsTheCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(16))
	ctx := PerCore(ForCheck(t.Context(), Set{Work: 1, Terms: 10}), 400)
	var running atomic.Int32
	task.Each(ctx, 2000, 1e9, func(int) {
		if running.Add(1) > 2 {
			t.Error("three calls hold 1200 words of 1000")
		}
		runtime.Gosched()
		running.Add(-1)
	})
}

func TestBinomial(t *testing.T) {
	for n := range 40 {
		for k := range n + 2 {
			if want := new(big.Int).Binomial(int64(n), int64(k)); math.Round(Binomial(n, k)) != float64(want.Int64()) {
				t.Errorf("Binomial(%d, %d) = %v", n, k, Binomial(n, k))
			}
		}
	}
	if limitPassed(Default().Dense(1000, 1000)) != "terms" {
		t.Error("a count that overflows a float passes the limit")
	}
}
