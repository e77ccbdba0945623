package symmetric

import (
	"context"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/run/task"
)

// withoutRadial returns p less the multiples of |x|ᵏ that give each part the mean
// zero on the sphere. That keeps the solutions, and float64 then sees what breaks
// the symmetry, however small it is beside the radial part.
func withoutRadial(ctx context.Context, s *dense.Space, p dense.Poly) dense.Poly {
	// x^(2β) has the mean Π(2βᵢ-1)!!/(n(n+2)...(n+k-2)), and the coefficient (k/2)!/β! in |x|ᵏ.
	sphere := func(k int) *big.Int {
		product := big.NewInt(1)
		for j := 0; j < k; j += 2 {
			product.Mul(product, big.NewInt(int64(s.N+j)))
		}
		return product
	}
	scale := sphere(s.D)
	out := dense.Poly{Parts: make(dense.Parts, len(p.Parts)), Den: integer.Mul(p.Den, scale)}
	for k, part := range p.Parts {
		if part == nil {
			continue
		}
		scaled := zmat.Column(part).Scale(scale)
		if k%2 == 0 {
			mean, multinomials := new(big.Int), s.Multinomials(k/2)
			at := make([]int, len(multinomials))
			for i := range at {
				task.Check(ctx)
				powers, moment := s.Powers(nil, k/2, i), big.NewInt(1)
				for j := range powers {
					powers[j].Exp *= 2
					for odd := 3; odd < powers[j].Exp; odd += 2 {
						moment.Mul(moment, big.NewInt(int64(odd)))
					}
				}
				at[i] = s.Index(powers, k)
				mean.Add(mean, moment.Mul(moment, &scaled.A[at[i]]))
			}
			mean.Quo(mean, sphere(k))
			for i, multinomial := range multinomials {
				scaled.A[at[i]].Sub(&scaled.A[at[i]], integer.Mul(mean, multinomial))
			}
		}
		if !scaled.IsZero() {
			out.Parts[k] = scaled.A
		}
	}
	return out
}
