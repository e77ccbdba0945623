package proof

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/fields"
)

// An error e of length 1 in f becomes e(s·y + b), and one in g is multiplied by c.
func TestAMotionWidensTheBlur(t *testing.T) {
	one := sparse.Blur{Radius: big.NewFloat(1), Degree: 3}
	m := Still(1)
	m.Scale, m.Factor, m.Translation = numfield.Int(2), numfield.Int(-7), numfield.NewMatrix(1, 1, []numfield.Element{numfield.Int(-3)})
	if blur := m.blur([2]sparse.Blur{one, one}); blur[0].Radius.Cmp(big.NewFloat(125)) < 0 || blur[1].Radius.Cmp(big.NewFloat(7)) < 0 {
		t.Errorf("the radii are %v and %v", blur[0].Radius, blur[1].Radius)
	}
	m.Scale, m.Translation = numfield.Rat(big.NewRat(1, 2)), numfield.Zero(1, 1)
	if blur := m.blur([2]sparse.Blur{one, {}}); blur[0].Radius.Cmp(big.NewFloat(1)) < 0 {
		t.Errorf("an error in the constant term has shrunk to %v", blur[0].Radius)
	}
}

func TestFixedTranslationWithAFarOrigin(t *testing.T) {
	ctx := t.Context()
	r := fields.Rotation(rand.New(rand.NewPCG(1, 1)), nil, 3)
	m := Still(3)
	m.Origin = r.Row(0).Scale(ctx, numfield.BigInt(integer.Pow10(30))) // R takes it to 10^30·e₁
	want := zmat.New(1, 3)
	want.A[0].Neg(integer.Pow10(30))
	if got := FixedTranslation(ctx, Moved{Witness: Matrix{r}, Motion: m}, 3, 0); integer.MaxBits(got.Sub(want).A) > 1 {
		t.Errorf("b is %v", got.A)
	}
}

func TestAMotionNeedsARealField(t *testing.T) {
	field := numfield.Claim(zpoly.Ints(-2, 0, 1), big.NewRat(2, 1), big.NewRat(3, 1)) // no root lies there
	x := sparse.New([]string{"x"}, []sparse.Term{sparse.NewTerm(numfield.Int(1), sparse.NewMonomial([]sparse.Power{{Exp: 2}}))}, sparse.Blur{})
	m := Still(1)
	m.Scale, m.Factor = field.Generator(), numfield.Int(2)
	p := NewPair(x, x, 0, Group{UpTo: AllFreedoms}, limit.Default())
	cases.Refused(t, Verify(t.Context(), Moved{Matrix{numfield.Identity(1)}, m, field}, p), "interval")
}
