package isometry

import (
	"math/big"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/testkit/sample"
)

func TestRepresent(t *testing.T) {
	s := sample.New(1)
	for range 200 {
		a, b := big.NewInt(1+s.Int64N(1000)), big.NewInt(1+s.Int64N(1000))
		form := func(x, y *big.Int) *big.Int { return new(big.Int).Add(integer.Mul(a, x, x), integer.Mul(b, y, y)) }
		c := form(big.NewInt(1+s.Int64N(3000)), big.NewInt(s.Int64N(3000)))
		x, y, ok := represent(t.Context(), a, b, c)
		if !ok {
			t.Fatalf("no point on %v·x² + %v·y² = %v·z²", a, b, c)
		}
		if _, square := integer.Root(integer.Mul(form(x, y), c), 2); !square {
			t.Fatalf("(%v, %v) is not on %v·x² + %v·y² = %v·z²", x, y, a, b, c)
		}
	}
	if _, _, ok := represent(t.Context(), integer.One, integer.One, big.NewInt(21)); ok {
		t.Error("21 is found to be a sum of two squares")
	}
}
