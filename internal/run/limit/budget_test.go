package limit

import (
	"context"
	"errors"
	"runtime"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/internal/run/task"
)

func TestABudgetBoundsTheSumOfTheSteps(t *testing.T) {
	text, question := Budget{Work: 1e6, Words: 1e4, Heap: 1e9}, Budget{Work: 9e6, Words: 9e4}
	raised, lowered := Default(), Default()
	raised.Work, raised.Terms = 3*raised.Work, 3*raised.Terms
	lowered.Work, lowered.Terms = 1e5, 1e3
	tiny := Set{Work: 1e3, Terms: 10}
	for name, c := range map[string]struct {
		limits      Set
		onTextAlone bool
		work, words float64 // of each of ten steps
		want        string
	}{
		"all of it":                  {Default(), false, 0.99e6, 0.99e5, ""},
		"more work":                  {Default(), false, 1.01e6, 0, "work"},
		"more memory":                {Default(), false, 0, 1.01e5, "terms"},
		"all of the text's":          {Default(), true, 0.99e5, 0.99e4, ""},
		"more work than the text's":  {Default(), true, 1.01e5, 0, "work"},
		"more words than the text's": {Default(), true, 0, 1.01e4, "terms"},
		"raised limits raise it":     {raised, false, 2.99e6, 2.99e5, ""},
		"but only in proportion":     {raised, false, 3.01e6, 0, "work"},
		"lower limits leave it":      {lowered, false, 0.99e6, 0.99e5, ""},
		"until a check has less":     {tiny, false, 1.01e5, 0, "work"},
		"or less memory":             {tiny, false, 0, 1.01e3, "terms"},
	} {
		err := Within(t.Context(), c.limits, text, question, func(ctx context.Context) {
			if c.onTextAlone {
				ctx = OnTextAlone(ctx)
			}
			for range 10 {
				Charge(ctx, c.work, c.words)
			}
		})
		if got := limitPassed(err); got != c.want {
			t.Errorf("%s: the error is %v; want the limit %q", name, err, c.want)
		}
	}
	if ctx := ForCheck(t.Context(), Default()); OnTextAlone(ctx) != ctx {
		t.Error("a proof that was made here has no text, and must keep its account")
	}
}

func TestBudgetsGrowWithTheSize(t *testing.T) {
	if short, long := OfText(700), OfText(700_000); short.Work > 2*freeWork || long.Work < 1e14 || long.Heap < 2e9 {
		t.Errorf("700 bytes earn %v, and 700,000 earn %v", short, long)
	}
	if small, large := OfQuestion(1, 20, 3, 3, 1), OfQuestion(1, 39711, 3, 60, 1); small.Work > freeWork/100 || large.Work < 100*freeWork {
		t.Errorf("a ternary cubic earns %v, and degree 60 earns %v", small, large)
	}
	one, some, many := OfQuestion(1, 1e4, 3, 3, 1), OfQuestion(10, 1e4, 3, 3, 1), OfQuestion(1e4, 1e4, 3, 3, 1)
	if some.Words != 10*one.Words || some.Heap != 10*one.Heap || many.Heap > 1e9 {
		t.Errorf("one member earns %v, ten earn %v, and 10,000 earn %v", one, some, many)
	}
}

// hoard holds memory that it never charges, until its task is ended. The watch looks by the clock, so this waits for it.
func hoard(ctx context.Context) {
	const piece, most = 1 << 20, 400
	var held [][]byte
	for len(held) < most {
		held = append(held, make([]byte, piece))
		runtime.GC()
		task.Check(ctx)
	}
	<-ctx.Done()
	runtime.KeepAlive(held)
}

func TestTheHeapIsWatchedBehindTheCharges(t *testing.T) {
	if err := Within(t.Context(), Default(), Budget{Work: 1, Words: 1, Heap: 1e7}, Budget{}, hoard); limitPassed(err) != "terms" {
		t.Errorf("the error is %v", err)
	}
	if err := UnderCap(t.Context(), 5e7, hoard); !errors.Is(err, Err) || !strings.Contains(err.Error(), "50 MB") {
		t.Errorf("the error is %v", err)
	}
}

func TestAWatchLeavesOtherEndsAlone(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	if err := UnderCap(ctx, 1e12, func(ctx context.Context) {
		cancel(errors.New("the caller's own cause"))
		task.Check(ctx)
	}); err != context.Canceled {
		t.Errorf("the error is %v", err)
	}
	if UnderCap(nilContext, 1e12, func(context.Context) {}) == nil {
		t.Error("a nil context is taken")
	}
}

var nilContext context.Context

func TestOptionalWorkEndsQuietlyAndCostsTheTaskNothing(t *testing.T) {
	steps, other := 0, errors.New("no limit")
	err := Within(t.Context(), Default(), Budget{Work: 10, Words: 1, Heap: 1e9}, Budget{}, func(ctx context.Context) {
		Optional(ctx, 1050, func(ctx context.Context) {
			for range 20 {
				Charge(ctx, 100, 100)
				steps++
			}
		})
		Charge(ctx, 9, 0)
		Optional(ctx, 1, func(context.Context) { task.Require(other) })
	})
	if steps != 10 || err != other {
		t.Errorf("%d steps were taken, and the error is %v", steps, err)
	}
}

func TestLargeFieldsShareOneBoundedAccount(t *testing.T) {
	steps := 0
	err := Reading(t.Context(), Default(), 0, func(ctx context.Context) {
		for range 10 {
			Charge(ForLargeField(ctx), largeFieldWork/4, 0)
			Charge(ctx, freeWork/10, 0)
			steps++
		}
	})
	if steps != 4 || limitPassed(err) != "work" {
		t.Errorf("%d steps were taken, and the error is %v", steps, err)
	}
	if ctx := ForCheck(t.Context(), Default()); ForLargeField(ctx) != ctx {
		t.Error("only reading has the second account")
	}
}

func TestANeedIsRoundedUp(t *testing.T) {
	if err := Check("terms", 10.2, 10); !strings.Contains(err.Error(), "needs 11 terms") {
		t.Error(err)
	}
}
