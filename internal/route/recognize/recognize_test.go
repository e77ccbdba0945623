package recognize_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/route/recognize"
	"github.com/orthocert/orthocert/internal/testkit/fields"
)

func TestMatricesAreRecognisedOverEachField(t *testing.T) {
	ctx := t.Context()
	random := rand.New(rand.NewPCG(1, 1))
	const prec = 3000
	for _, kind := range fields.Kinds[:5] {
		k := fields.Named(kind)
		over := recognize.Over{Ctx: ctx, Field: k, MaxDegree: 64}
		same := func(how string, got numfield.Matrix, ok bool, want zmat.Matrix) {
			if !ok || integer.MaxBits(got.Fixed(ctx, prec).Sub(want).A) > 2 {
				t.Errorf("%s, %s: the matrix is not recognised", kind, how)
			}
		}
		a, b := fields.Matrix(random, k, 2, 2), fields.Matrix(random, k, 2, 2)
		got, ok := over.Matrix(a.Fixed(ctx, prec), prec)
		same("in the field", got, ok, a.Fixed(ctx, prec))

		// a + θ·b, for the three real roots θ of t³ - 4t + 1, and a itself.
		members := []zmat.Matrix{}
		for _, theta := range root.Roots(ctx, zpoly.Ints(1, -4, 0, 1), nil) {
			_, value := fields.Must(k.AdjoinNumber(ctx, theta.Value, 64))
			members = append(members, a.Add(b.Scale(ctx, value)).Fixed(ctx, prec))
		}
		orbits, ok := over.Orbits(append(members, a.Fixed(ctx, prec)), prec)
		if !ok || fmt.Sprint(orbits) != "[[3] [0 1 2]]" {
			t.Errorf("%s: the orbits are %v", kind, orbits)
		}
		got, err := over.FromConjugates(members, prec)
		same("from conjugates", got, err == nil, members[0])
		if k.Degree() <= 2 {
			got, ok = over.FromRelations(members[1], prec, 3*k.Degree())
			same("from relations", got, ok, members[1])
		}
	}
}
