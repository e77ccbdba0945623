package numfield

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/fpoly"
	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A norm is the integer polynomial whose roots are γ = baseWeight·θ + atomWeight·α, over all
// conjugates θ of a field's generator and all roots α of the conjugates of a polynomial.
type norm struct {
	poly                   zpoly.Poly
	baseWeight, atomWeight *big.Int
	// numerator is Σ θ·poly/(x - γ) over those roots. At a simple root γ, all its terms but one
	// vanish, and that is θ·poly'(γ).
	numerator zpoly.Poly
}

// squareFreeNorm returns a norm of a monic square-free polynomial over k whose roots are distinct.
//
// It tries γ = α first, which as a rule gives the shortest numbers. It scales nothing to an algebraic
// integer: that would lengthen the coefficients by their denominator once for each degree.
func (k *Field) squareFreeNorm(ctx context.Context, p Poly) norm {
	isSquareFree := func(n norm) bool { return zpoly.GCD(ctx, n.poly, n.poly.Derivative()).Degree() == 0 }
	hasNoEqualConjugates := k == nil || p.Field() != nil // of a rational p there are several, all alike
	if hasNoEqualConjugates {
		if n := k.norm(ctx, p, 0, 1); isSquareFree(n) {
			return n
		}
	}
	// All but finitely many weights keep the roots apart.
	for atomWeight := int64(1); ; atomWeight++ {
		if n := k.norm(ctx, p, 1, atomWeight); isSquareFree(n) {
			return n
		}
	}
}

// norm returns that of a polynomial over k, for an atomWeight other than 0.
func (k *Field) norm(ctx context.Context, p Poly, baseWeight, atomWeight int64) norm {
	n := norm{baseWeight: big.NewInt(baseWeight), atomWeight: big.NewInt(atomWeight)}
	// q has the roots γ for which θ is the generator itself.
	q := p.withRootsMoved(ctx, Int(atomWeight), k.Generator().Mul(Int(baseWeight)))
	both := slices.Concat(q, q.Derivative(), Poly{{}})
	for i := len(q); i < len(both); i++ {
		both[i] = both[i].Mul(k.Generator())
	}
	rows := Gather(ctx, 2, len(q), both).In(k)
	if k == nil {
		n.poly = zpoly.Poly(rows.Powers[0].Row(0))
		return n
	}
	n.poly, n.numerator = resultants(ctx, k.minpoly, rows)
	return n
}

// withRootsMoved returns a polynomial with the root scale·α + shift for each root α of p.
func (p Poly) withRootsMoved(ctx context.Context, scale, shift Element) Poly {
	q := slices.Clone(p)
	power := Int(1)
	for i := range slices.Backward(q) {
		q[i] = q[i].Mul(power)
		power = power.Mul(scale)
	}
	if shift.IsZero() {
		return q
	}
	// A Taylor shift, as repeated synthetic division.
	for low := range q {
		task.Check(ctx)
		limit.Charge(ctx, float64(len(q))*shift.field.MulCost(q[low].Height())/float64(shift.field.Degree()), 0)
		for i := len(q) - 2; i >= low; i-- {
			q[i] = q[i].Sub(shift.Mul(q[i+1]))
		}
	}
	return q
}

// resultants returns N = c·Π P(x, θ) and M = N·Σ Q(x, θ)/P(x, θ), over the D roots θ of m, for one
// rational c ≠ 0. The numerators of the two rows are the coefficients in x of P and of Q.
//
// As polynomials in t, P and Q have degree at most E. Sylvester's matrix of m and P + εQ has E rows
// of m's coefficients and D rows of the other's. Its determinant is lead(m)^E·Π (P + εQ), so that is
// N + εM + ..., and both are integer polynomials.
func resultants(ctx context.Context, m zpoly.Poly, rows Matrix) (n, numerator zpoly.Poly) {
	degree, length := m.Degree(), rows.Cols()
	points := degree*(length-1) + 1
	const workPerStep = 200 // of Euclid's algorithm, which inverts a residue
	cost := rows.ModCost() + float64(points)*float64(degree*(6*degree+2*length+workPerStep)+4*points)
	values := modular.Collect(ctx, resultantBits(m, rows), cost, func(f *modular.Field) []uint64 {
		return resultantsMod(ctx, fpoly.Ring{F: f}, m, rows, points)
	})
	common := integer.Content(new(big.Int), values)
	return zpoly.Trim(values[:points]).Quo(common), zpoly.Trim(values[points:]).Quo(common)
}

// resultantBits returns e such that the coefficients of N and M are below 2^e.
//
// A coefficient is at most the largest value for |x| = 1. There a row of P or of Q is no longer than the
// sum of its absolute coefficients, and Hadamard's inequality bounds N by the product of the rows'
// lengths. M is a sum of D such determinants, each with one row of Q.
func resultantBits(m zpoly.Poly, rows Matrix) int {
	rowBits := rows.Height() + bits.Len(uint(rows.Cols()*len(rows.Powers)))
	rowsOfM := len(rows.Powers) - 1
	return rowsOfM*m.LengthBits() + m.Degree()*rowBits + bits.Len(uint(m.Degree()))
}

// resultantsMod returns the coefficients of N and then those of M, from their values at so many
// points. It returns nil if the prime divides lead(m), or N at one of the points.
func resultantsMod(ctx context.Context, ring fpoly.Ring, m zpoly.Poly, rows Matrix, points int) []uint64 {
	f, degree := ring.F, m.Degree()
	image := m.Mod(f)
	if len(image) < len(m) {
		return nil
	}
	monic := ring.Monic(image)
	slope := ring.Derivative(monic)
	scale := f.Pow(image[degree], uint64(len(rows.Powers)-1)) // lead(m)^E
	coefs := make([]modular.Matrix, len(rows.Powers))
	for j, power := range rows.Powers {
		coefs[j] = power.Mod(f)
	}
	at := func(row int, x uint64) fpoly.Poly {
		inT := make(fpoly.Poly, len(coefs))
		for j, power := range coefs {
			inT[j] = ring.At(power[row], x)
		}
		return fpoly.Trim(inT)
	}

	// The points are start, start + 1, ..., which are residues of fixed integers. Those lie beyond the
	// roots of N, so only finitely many primes refuse them.
	start := f.Pow(f.Uint(2), uint64(rootBits(m, rows)))
	ofN, ofM := make([]uint64, points), make([]uint64, points)
	for i := range points {
		task.Check(ctx)
		x := f.Add(start, f.Uint(uint64(i)))
		inverse, product := ring.Inverse(at(0, x), monic)
		if inverse == nil {
			return nil
		}
		// By Lagrange's formula, the sum of u over the roots is the coefficient of t^(D-1) in u·m' modulo m.
		quotient := ring.Mod(ring.Mul(at(1, x), inverse), monic)
		ofN[i] = f.Mul(scale, product)
		if sum := ring.Mod(ring.Mul(quotient, slope), monic); len(sum) == degree {
			ofM[i] = f.Mul(ofN[i], sum[degree-1])
		}
	}
	return slices.Concat(ring.Interpolate(start, ofN), ring.Interpolate(start, ofM))
}

// rootBits returns e such that every root of N is below 2^e. The leading coefficient of P is a
// rational integer, so by Cauchy's bound a root is below 1 plus the largest coefficient at a root of m.
func rootBits(m zpoly.Poly, rows Matrix) int {
	powers := len(rows.Powers)
	return rows.Height() + powers*max(0, m.RootBits()) + bits.Len(uint(powers)) + 1
}

// Norm returns a square-free integer polynomial that has the roots of the monic p, among others.
func (p Poly) Norm(ctx context.Context) zpoly.Poly {
	return p.Field().norm(ctx, p, 0, 1).poly.Primitive().SquareFree(ctx)
}
