package symmetric

import (
	"context"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/task"
)

// withoutRadial returns a form less the multiple of |x|ᵏ that gives it the mean zero
// on the sphere. That keeps the solutions, and float64 then sees what breaks the
// symmetry, however small it is beside the radial part.
func withoutRadial(ctx context.Context, s *dense.Space, f dense.Form) numfield.Matrix {
	if f.Degree%2 == 1 {
		return f.Coefs
	}
	// x^(2β) has the mean Π(2βᵢ-1)!!/(n(n+2)...(n+k-2)), and the coefficient (k/2)!/β! in |x|ᵏ.
	sphere := big.NewInt(1)
	for j := 0; j < f.Degree; j += 2 {
		sphere.Mul(sphere, big.NewInt(int64(s.N+j)))
	}
	moments, radial := zmat.New(1, f.Coefs.Cols()), zmat.New(1, f.Coefs.Cols())
	for i, multinomial := range s.Multinomials(f.Degree / 2) {
		task.Check(ctx)
		powers := s.Powers(nil, f.Degree/2, i) // β, and then 2β
		moment := big.NewInt(1)
		for j := range powers {
			powers[j].Exp *= 2
			for odd := 3; odd < powers[j].Exp; odd += 2 {
				moment.Mul(moment, big.NewInt(int64(odd)))
			}
		}
		at := s.Index(powers, f.Degree)
		moments.A[at].Set(moment)
		radial.A[at].Set(multinomial)
	}
	mean := f.Coefs.Dot(ctx, numfield.Integral(moments)).Quo(ctx, numfield.BigInt(sphere))
	return f.Coefs.Sub(numfield.Integral(radial).Scale(ctx, mean))
}
