package covariant

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// Order returns a bound on the degree of r's value in the coefficients of its
// input, and false if r has a determinant in it.
func (r Recipe) Order() (float64, bool) {
	orders := make([]float64, len(r))
	for i, s := range r {
		for _, j := range s.Of {
			if s.Op == Contract {
				orders[i] += orders[j]
			} else {
				orders[i] = max(orders[i], orders[j])
			}
		}
		switch s.Op {
		case Part:
			orders[i] = 1
		case Det, Jacobian:
			return 0, false
		}
	}
	return orders[len(r)-1], true
}

// lengthBits returns e such that the absolute coefficients of r's value on rational
// forms sum to less than 2^e. Bit counts are whole numbers, exact in a float64 below any limit.
func (r Recipe) lengthBits(plan Plan, forms dense.List) float64 {
	sizes := make([]float64, len(r))
	log := func(k int) float64 { return float64(bits.Len(uint(k))) }
	for i, s := range r {
		switch s.Op {
		case Part:
			if at := s.formIn(forms); at >= 0 {
				// The denominator is at least 2^(BitLen-1).
				sizes[i] = float64(max(0, dense.LengthBits(forms[at].Numerators())-forms[at].Coefs.Den.BitLen()+1))
			}
		case Radius:
			sizes[i] = radiusBits
		case Laplacian:
			// The derivatives of a monomial by all the variables together multiply its
			// coefficient by at most its degree.
			sizes[i] = sizes[s.Of[0]] + 2*log(plan.Degrees[s.Of[0]])
		case Contract:
			for _, j := range s.Of {
				sizes[i] += sizes[j] + float64(s.With[0])*log(plan.Degrees[j])
			}
		case Sum:
			for k, j := range s.Of {
				sizes[i] = max(sizes[i], sizes[j]+log(s.With[k])+log(len(s.Of)))
			}
		}
	}
	return sizes[len(r)-1]
}

// radiusBits covers x·x: there are fewer than 2^16 variables.
const radiusBits = 16

// Matrix returns the exact Hessian of the value of r, a quadratic form with an [Recipe.Order].
func (r Recipe) Matrix(ctx context.Context, plan Plan, s *dense.Space, forms dense.List) numfield.Matrix {
	forms = r.partsIn(forms) // the others would only lengthen the common denominator
	k := forms.Field()
	order, _ := r.Order()
	task.Require(limit.Check("number", order, s.Limits.Number))
	forms = forms.In(k)
	return k.Interpolate(ctx, int(order)*(k.Degree()-1), func(t *big.Int) *zmat.Fraction {
		if k == nil {
			return r.rationalMatrix(ctx, plan, s, forms)
		}
		return r.rationalMatrix(ctx, plan, s, forms.Map(func(f dense.Form) numfield.Matrix {
			return numfield.Rational(f.Coefs.Specialised(t))
		}))
	})
}

// partsIn returns those forms of a list that r reads.
func (r Recipe) partsIn(forms dense.List) (parts dense.List) {
	for at, form := range forms {
		if slices.ContainsFunc(r, func(s Step) bool { return s.Op == Part && s.formIn(forms) == at }) {
			parts = append(parts, form)
		}
	}
	return parts
}

func (r Recipe) rationalMatrix(ctx context.Context, plan Plan, s *dense.Space, forms dense.List) *zmat.Fraction {
	// The value times den^order has integer coefficients, and a Hessian doubles some of them.
	den := big.NewInt(1)
	for _, f := range forms {
		integer.LCM(den, f.Coefs.Den)
	}
	order, _ := r.Order()
	size := r.lengthBits(plan, forms) + order*float64(den.BitLen()) + 1
	task.Require(limit.Check("number", size, s.Limits.Number))

	// Collect would charge this only after the denominator and a first image.
	ctx = limit.PerCore(ctx, plan.Words)
	primes := size/modular.Bits + 1
	task.Require(limit.Allows(ctx, primes*plan.Cost, 2*primes*float64(s.N)*float64(s.N)))

	s, den = plan.Space(s), integer.Pow(den, int(order))
	values := modular.Collect(ctx, int(size), plan.Cost+forms.ModCost()+integer.Words(size), func(f *modular.Field) []uint64 {
		input, ok := InputAt(forms, numfield.Place{Field: f})
		if !ok {
			return nil
		}
		c := NewCalculus(ctx, s, f)
		entries := slices.Concat(c.Hessian(c.Run(r, input)[len(r)-1])...)
		f.Scale(entries, f.Reducer().Int(den))
		return entries
	})
	limit.Charge(ctx, integer.GCDCost(size, float64(den.BitLen())), 0)
	return zmat.NewFraction(zmat.Of(s.N, s.N, values), den)
}
