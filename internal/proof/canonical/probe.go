package canonical

import (
	"context"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// A Probe compares p(Vx) with a wanted part at one point, which takes no action on p. It refutes only
// a V for which [Agree] would fail too.
//
// The value at a point u > 0 is the sum of the coefficients with the weights u^α. If each coefficient is
// within its two tolerances of the wanted one, the values are within the same sum of those tolerances.
// The probe leaves out the last rounding of the image, which adds at most 1 to each.
type Probe struct {
	space        *dense.Space
	degree, prec int
	rounded      []big.Int // p, at the wanted part's scale
	point        []big.Int

	// These are in the units of the image before it is rounded.
	wanted, allowed *big.Int
}

// NewProbes returns probes of a form in at most three variables, against a part that [New] has made at the same
// precision. A form of high degree can be tiny all around an axis, so there is a point far from each coordinate axis.
func NewProbes(ctx context.Context, s *dense.Space, p dense.Form, wanted Part, prec int) []Probe {
	k := p.Degree
	rounded := p.Fixed(ctx, wanted.Scale)
	allowed := tolerance(ctx, s, rounded, k, prec)
	for i := range allowed {
		allowed[i].Add(&allowed[i], &wanted.Tolerance[i])
		allowed[i].Add(&allowed[i], integer.One)
	}
	coordinates := []int64{2, 5, 13} // on no axis or mirror of a usual frame
	probes := make([]Probe, s.N)
	for turn := range probes {
		probe := Probe{space: s, degree: k, prec: prec, rounded: rounded, point: make([]big.Int, s.N)}
		for i := range probe.point {
			probe.point[i].SetInt64(coordinates[(i+turn)%len(coordinates)])
		}
		probe.wanted = integer.Shift(new(big.Int), probe.valueAt(ctx, wanted.Coefs, probe.point), k*prec)
		probe.allowed = integer.Shift(new(big.Int), probe.valueAt(ctx, allowed, probe.point), k*prec)
		probes[turn] = probe
	}
	return probes
}

// Refutes reports whether the image under v, as [New] takes it, is too far from the wanted part.
func (p Probe) Refutes(ctx context.Context, v zmat.Matrix) bool {
	gap := p.valueAt(ctx, p.rounded, v.Apply(ctx, p.point))
	return gap.Sub(gap, p.wanted).CmpAbs(p.allowed) > 0
}

// valueAt returns that of a form of the probe's degree, exactly.
func (p Probe) valueAt(ctx context.Context, coefs, point []big.Int) *big.Int {
	const productsPerTerm, overhead = 3, 20
	size := p.degree * integer.MaxBits(point)
	count := float64(len(coefs))
	work := productsPerTerm * count * (overhead + integer.MulCost(size, size/2+p.prec))
	limit.Charge(ctx, work, count*integer.Words(size))

	coordinates := make([]*big.Int, len(point))
	for i := range point {
		coordinates[i] = &point[i]
	}
	times := func(a, b *big.Int) *big.Int { return integer.Mul(a, b) }
	sum := new(big.Int)
	for i, monomial := range dense.Monomials(p.space, p.degree, coordinates, integer.One, times) {
		sum.Add(sum, integer.Mul(&coefs[i], monomial))
	}
	return sum
}
