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
	theta := randomCombination(m)
	p, ok := o.minimalPolynomial(theta, prec, degree)
	if !ok {
		return r, false
	}
	// A multiple t of theta is an algebraic integer, and generates the same field.
	minpoly, scale := monic(p)
	degree = minpoly.Degree()
	theta = timesRat(theta, scale)
	rationals := Over{Ctx: o.Ctx, MaxDegree: o.MaxDegree}
	t, ok := rationals.adjoin(numfield.PolyOf(minpoly), theta, prec)
	if !ok {
		return r, false
	}

	// The field is known. An entry times minpoly'(t) has a small denominator in the powers of t.
	scaleBits := max(0, scale.Num().BitLen()-scale.Denom().BitLen()) // by which the error of theta grew
	fine := trusted(theta, degree, prec) - degree - scaleBits
	slope := minpoly.Derivative().Value(theta, integer.Pow2(prec)) // times 2^((degree-1)·prec)
	basis := powers(theta, degree, prec, fine)
	entries := make([]numfield.Element, len(m.A))
	for i := range entries {
		x := integer.Round(new(big.Int), integer.Mul(&m.A[i], slope), fine-degree*prec)
		entries[i], ok = o.inPowers(t, basis, x, fine)
		if !ok {
			return r, false
		}
	}
	exactSlope := t.Eval(o.Ctx, minpoly.Derivative())
	r = numfield.NewMatrix(m.Rows, m.Cols, entries).Scale(o.Ctx, exactSlope.Inv(o.Ctx))
	return o.Rebased(r)
}

// randomCombination returns a sum of the entries with small weights. As a rule it generates their field.
func randomCombination(m zmat.Matrix) *big.Int {
	const reach = 7 // larger weights would lengthen its polynomial
	random := rand.New(rand.NewPCG(3, 4))
	theta := new(big.Int)
	for i := range m.A {
		weight := big.NewInt(upTo(random, reach))
		theta.Add(theta, integer.Mul(&m.A[i], weight))
	}
	return theta
}

// minimalPolynomial guesses that of an irrational theta of at most the given degree.
func (o Over) minimalPolynomial(theta *big.Int, prec, degree int) (zpoly.Poly, bool) {
	fine := trusted(theta, degree, prec)
	relation := zpoly.Trim(lattice.Relation(o.Ctx, powers(theta, degree+1, prec, fine), fine))
	if relation.Degree() < 2 {
		return nil, false
	}
	// The relation may be a multiple of it, so take the factor that changes sign at theta.
	lo, hi := around(theta, prec)
	for _, factor := range relation.SquareFree(o.Ctx).Factor(o.Ctx) {
		if factor.Sign(lo) != factor.Sign(hi) {
			return factor, factor.Degree() >= 2
		}
	}
	return nil, false
}

// inPowers guesses x as a rational combination of the powers of t. Those are the basis, and
// both they and x have fine bits.
func (o Over) inPowers(t numfield.Element, basis []big.Int, x *big.Int, fine int) (numfield.Element, bool) {
	// The relation is c₀ + c₁t + ... + c_degree·x = 0.
	degree := len(basis)
	c := lattice.Relation(o.Ctx, append(slices.Clone(basis), *x), fine)
	if c == nil || c[degree].Sign() == 0 {
		return numfield.Element{}, false
	}
	return t.Eval(o.Ctx, zpoly.Trim(c[:degree])).Quo(o.Ctx, numfield.BigInt(&c[degree]).Neg()), true
}

// Rebased returns a matrix over any field as one over an extension of o's field.
func (o Over) Rebased(r numfield.Matrix) (numfield.Matrix, bool) {
	_, into, err := o.Field.Merge(o.Ctx, r.Field, o.MaxDegree)
	if err != nil {
		return r, false
	}
	if o.Field == nil {
		return r, true
	}
	return r.MapEntries(into), true
}

// trusted returns the bits after the point that are right in theta^degree.
func trusted(theta *big.Int, degree, prec int) int {
	return prec - Noise - spareBits - degree*max(1, wholeBits(theta, prec))
}

// powers returns the first count powers of theta, to fine bits.
func powers(theta *big.Int, count, prec, fine int) []big.Int {
	out := make([]big.Int, count)
	power := integer.Pow2(prec)
	for j := range out {
		integer.Round(&out[j], power, fine-prec)
		power = times(power, theta, prec)
	}
	return out
}
