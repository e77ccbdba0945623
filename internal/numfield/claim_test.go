package numfield

import (
	"errors"
	"math/big"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

func claimOf(lo, hi int64, coefficients ...int64) Claim {
	return Claim{Minpoly: zpoly.Ints(coefficients...), Lo: big.NewRat(lo, 1), Hi: big.NewRat(hi, 1)}
}

func formula(den int64, coefficients ...int64) Formula {
	return Formula{zpoly.Ints(coefficients...), big.NewInt(den)}
}

// squareRoots returns the tower of the square roots of some integers, and those roots.
func squareRoots(t *testing.T, radicands ...int64) (k *Field, roots []Element) {
	for _, n := range radicands {
		extension, value, err := k.Sqrt(t.Context(), Int(n), 64)
		if err != nil {
			t.Fatal(err)
		}
		k, roots = extension, append(roots, value)
	}
	return k, roots
}

func TestAClaimNeedsOneRootOfAnIrreduciblePolynomial(t *testing.T) {
	for name, c := range map[string]struct {
		claim Claim
		want  error
	}{
		"√2":                        {claimOf(1, 2, -2, 0, 1), nil},
		"complex roots are near":    {claimOf(-9, 9, -2, 0, 0, 1), nil},
		"both roots":                {claimOf(-2, 2, -2, 0, 1), errNotIsolated},
		"no root":                   {claimOf(2, 3, -2, 0, 1), errNotIsolated},
		"no real root":              {claimOf(-9, 9, 2, 0, 1), errNotIsolated},
		"the ends in another order": {claimOf(2, 1, -2, 0, 1), errNotIsolated},
		"a product":                 {claimOf(1, 2, -10, 0, -3, 0, 1), errReducible},
		"a square":                  {claimOf(1, 2, 4, 0, -4, 0, 1), errReducible},
	} {
		if _, err := c.claim.Check(t.Context()); !errors.Is(err, c.want) {
			t.Errorf("%s: the error is %v; want %v", name, err, c.want)
		}
	}
}

func TestEveryClaimedConstantIsChecked(t *testing.T) {
	base, roots := squareRoots(t, 2, 3)
	// With t = √2 + √3, √2 is (t³ - 9t)/2 and √3 is (11t - t³)/2.
	root2, root3 := ClaimedConstant{roots[0], formula(2, 0, -9, 0, 1)}, ClaimedConstant{roots[1], formula(2, 0, 11, 0, -1)}
	for name, c := range map[string]struct {
		constants []ClaimedConstant
		want      error
	}{
		"true":                 {[]ClaimedConstant{{Int(5), formula(1, 5)}, root2, root3}, nil},
		"a multiple":           {[]ClaimedConstant{{roots[0].Mul(Int(2)), formula(1, 0, -9, 0, 1)}, root3}, nil},
		"the first is missing": {[]ClaimedConstant{root3}, errMissingConstant},
		"the last is missing":  {[]ClaimedConstant{root2}, errMissingConstant},
		"a conjugate":          {[]ClaimedConstant{root2, {roots[1], formula(2, 0, -11, 0, 1)}}, errNotEmbedded},
		"the last is zero":     {[]ClaimedConstant{root2, {Value: roots[1]}}, errNotEmbedded},
		"errors that cancel":   {[]ClaimedConstant{{roots[0], root3.InT}, {roots[1], root2.InT}}, errNotEmbedded},
		"a false second value": {[]ClaimedConstant{root2, root3, {Value: roots[0]}}, errNotEmbedded},
		"a false rational":     {[]ClaimedConstant{root2, root3, {Int(5), formula(1, 6)}}, errNotEmbedded},
	} {
		claim := claimOf(3, 4, 1, 0, -10, 0, 1)
		claim.Base, claim.Constants = base, c.constants
		k, err := claim.Check(t.Context())
		if !errors.Is(err, c.want) {
			t.Errorf("%s: the error is %v; want %v", name, err, c.want)
		}
		if err == nil && !roots[0].Add(roots[1]).Equal(k.Generator()) {
			t.Errorf("%s: √2 + √3 is not t", name)
		}
	}
}

func TestEveryLevelOfATowerIsChecked(t *testing.T) {
	for wrong := range 3 {
		k, _ := squareRoots(t, 2, 3, 5)
		// A conjugate keeps sums and products, and is still another number.
		level := []*Field{nil, k, k.base}[wrong]
		if level != nil {
			level.image = level.image.Neg()
			level.lifts.value.Store(nil)
		}
		if err := k.Check(t.Context()); (err == nil) != (level == nil) {
			t.Errorf("with level %d wrong, the error is %v", wrong, err)
		}
	}
	declared := Of(t.Context(), root.Irreducible(zpoly.Ints(-4, 0, 1)).Between(big.NewRat(1, 1), big.NewRat(3, 1)))
	for range 2 { // a failure is not remembered as a pass
		if err := declared.Check(t.Context()); err != errReducible {
			t.Errorf("t² - 4 gives the error %v", err)
		}
	}
}

// t^100 is plainly reducible, so a limit shows that it was not looked at.
func TestALongIntervalIsRefusedBeforeFactoring(t *testing.T) {
	claim := claimOf(1, 2, append(make([]int64, 100), 1)...)
	claim.Hi.SetInt(new(big.Int).Lsh(big.NewInt(1), 1<<22))
	ctx := limit.ForCheck(t.Context(), limit.Default())
	if _, err := task.Get(ctx, func() (*Field, error) { return claim.Check(ctx) }); !errors.Is(err, limit.Err) {
		t.Errorf("the error is %v", err)
	}
}
