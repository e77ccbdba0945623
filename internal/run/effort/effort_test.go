package effort

import (
	"context"
	"testing"

	"github.com/orthocert/orthocert/internal/run/limit"
)

func TestAffordSpendsOnlyWhatIsLeft(t *testing.T) {
	b := Budget{Total: 10}
	if !b.Afford(6) || b.Afford(5) || b.Left() != 4 {
		t.Errorf("the budget is %+v", b)
	}
}

func TestTrySpendsWhatWasCharged(t *testing.T) {
	b := Budget{Total: 1000}
	charging := func(work float64) func(context.Context) {
		return func(ctx context.Context) { limit.Charge(ctx, work, 0) }
	}
	if !b.Try(t.Context(), 0.5, charging(400)) || b.Left() != 600 {
		t.Errorf("work within the share leaves %+v", b)
	}
	if b.Try(t.Context(), 0.5, charging(400)) || b.Left() != 600 {
		t.Errorf("work that is refused before it starts leaves %+v", b)
	}
	if b.Spend(700); b.Try(t.Context(), 1, charging(0)) {
		t.Error("an overdrawn budget allows work")
	}
}
