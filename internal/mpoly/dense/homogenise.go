package dense

import (
	"context"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// Homogenised returns the rational parts of each member as a form of degree d with a new first
// variable. The monomials of such a form are those of each degree from 0 to d, end to end.
func (s *Space) Homogenised(ctx context.Context, members []List, d int) List {
	task.Require(roomFor(ctx, float64(len(members))*limit.Binomial(s.N+d, d)))
	var out Builder
	for _, parts := range members {
		out.Add(ctx, s.homogenised(ctx, parts, d))
	}
	return out.List
}

func (s *Space) homogenised(ctx context.Context, parts List, d int) Form {
	den := big.NewInt(1)
	for _, f := range parts {
		limit.Charge(ctx, integer.GCDCost(den.BitLen(), f.Coefs.Den.BitLen()), 0)
		integer.LCM(den, f.Coefs.Den)
	}
	starts := make([]int, d+2) // where the part of each degree starts, and last where they all end
	for k := range d + 1 {
		starts[k+1] = starts[k] + s.Size(k)
	}
	row := zmat.New(1, starts[d+1])
	for _, f := range parts {
		coefs := f.Coefs.Powers[0]
		factor := new(big.Int).Quo(den, f.Coefs.Den)
		if factor.Cmp(integer.One) != 0 {
			count := float64(len(coefs.A))
			height, factorBits := f.Coefs.RoughHeight(), factor.BitLen()
			limit.Charge(ctx, count*integer.MulCost(height, factorBits), count*integer.Words(height+factorBits))
			coefs = coefs.Scale(factor)
		}
		copy(row.A[starts[f.Degree]:], coefs.A)
	}
	return Form{parts[0].Member, d, numfield.Matrix{Powers: []zmat.Matrix{row}, Den: den}}
}
