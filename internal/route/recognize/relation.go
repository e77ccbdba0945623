package recognize

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/lattice"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield"
)

// FromRelations guesses a matrix over a field of at most the given degree over Q,
// without its conjugates, by lattice reduction.
func (o Over) FromRelations(m zmat.Matrix, prec, degree int) (r numfield.Matrix, ok bool) {
	// A random combination of the entries generates their field.
	const reach = 7
	random, theta := rand.New(rand.NewPCG(3, 4)), new(big.Int)
	for i := range m.A {
		theta.Add(theta, integer.Mul(&m.A[i], big.NewInt(random.Int64N(2*reach+1)-reach)))
	}
	fine := trusted(theta, degree, prec)
	relation := zpoly.Trim(lattice.Relation(o.Ctx, powers(theta, degree+1, prec, fine), fine))
	if relation.Degree() < 2 {
		return r, false
	}
	lo, hi := around(theta, prec)
	factors := relation.SquareFree(o.Ctx).Factor(o.Ctx)
	at := slices.IndexFunc(factors, func(p zpoly.Poly) bool { return p.Sign(lo) != p.Sign(hi) })
	if at < 0 || factors[at].Degree() < 2 {
		return r, false
	}
	minpoly, scale := monic(factors[at])
	degree, theta = minpoly.Degree(), integer.Floor(integer.Mul(theta, scale.Num()), scale.Denom(), 0)
	t, ok := Over{o.Ctx, nil, o.MaxDegree}.adjoin(numfield.PolyOf(minpoly), theta, prec)
	if !ok {
		return r, false
	}

	// An entry times m'(t) has a small denominator in the powers of t.
	fine = trusted(theta, degree, prec) - degree - max(0, scale.Num().BitLen()-scale.Denom().BitLen())
	slope := minpoly.Derivative().Value(theta, integer.Pow2(prec))
	basis := powers(theta, degree, prec, fine)
	entries := make([]numfield.Element, len(m.A))
	for i := range entries {
		x := integer.Round(new(big.Int), integer.Mul(&m.A[i], slope), fine-degree*prec)
		c := lattice.Relation(o.Ctx, append(slices.Clone(basis), *x), fine)
		if c == nil || c[degree].Sign() == 0 {
			return r, false
		}
		entries[i] = t.Eval(o.Ctx, zpoly.Trim(c[:degree])).Quo(o.Ctx, numfield.BigInt(&c[degree]).Neg())
	}
	r = numfield.NewMatrix(m.Rows, m.Cols, entries).Scale(o.Ctx, t.Eval(o.Ctx, minpoly.Derivative()).Inv(o.Ctx))
	return o.Rebased(r)
}

// Rebased returns a matrix over any field as one over an extension of o's field.
func (o Over) Rebased(r numfield.Matrix) (numfield.Matrix, bool) {
	_, into, err := o.Field.Merge(o.Ctx, r.Field, o.MaxDegree)
	if err != nil || o.Field == nil {
		return r, err == nil
	}
	return r.MapEntries(into), true
}

// trusted returns the bits after the point that are right in theta^degree.
func trusted(theta *big.Int, degree, prec int) int {
	return prec - Noise - 16 - degree*max(1, theta.BitLen()-prec)
}

// powers returns the first count powers of theta, to fine bits.
func powers(theta *big.Int, count, prec, fine int) []big.Int {
	out := make([]big.Int, count)
	for j, x := 0, integer.Pow2(prec); j < count; j, x = j+1, times(x, theta, prec) {
		integer.Round(&out[j], x, fine-prec)
	}
	return out
}
