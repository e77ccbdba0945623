package numfield_test

import (
	"testing"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/testkit/fields"
)

func TestPlaceBelowTakesTheNextPrimeThatHasOne(t *testing.T) {
	ctx := t.Context()
	for _, kind := range fields.Kinds[:5] {
		k := fields.Named(kind)
		want, _ := k.FirstPlace(ctx, 1)
		if got := k.PlaceBelow(ctx, modular.Prime(0).P); got.P != want.P || got.T != want.T {
			t.Errorf("%s: the prime is %d; want %d", kind, got.P, want.P)
		}
	}
}
