package proof

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// Matrices returns symmetric matrices C_f and C_g with RᵀC_f·R = C_g for every R
// that takes f to g: the Hessians of a recipe's quadratic forms or, with no recipe,
// the sums of the members' matrices of PW-PCA.
func Matrices(ctx context.Context, p *Pair, recipe covariant.Recipe) (m [2]numfield.Matrix, err error) {
	if p.N() == 0 {
		return m, errors.New("f and g have no variables")
	}
	if recipe == nil {
		return principalMatrices(ctx, p), nil
	}
	s, sides := p.Dense(ctx)
	plan, err := recipe.Plan(s.N)
	if err != nil {
		return m, err
	}
	endsInQuadratic := plan.Degrees[len(recipe)-1] == 2
	_, hasOrder := recipe.Order()
	if !endsInQuadratic || !hasOrder {
		return m, errors.New("the recipe does not end in a quadratic form, or uses det or jacobian")
	}
	for i, side := range sides {
		m[i] = recipe.Matrix(ctx, plan, s, side).In(p.Field)
	}
	return m, nil
}

// principalMatrices homogenises each member by its own degree. Members that R matches have one degree.
func principalMatrices(ctx context.Context, p *Pair) (m [2]numfield.Matrix) {
	const costPerTerm = 500
	sides := p.Sparse(ctx)
	task.Each(ctx, 2, costPerTerm*float64(p.Len()), func(i int) {
		m[i] = covariant.Principal(ctx, sides[i][0], p.Limits)
		for _, member := range sides[i][1:] {
			m[i] = m[i].Add(covariant.Principal(ctx, member, p.Limits))
		}
		m[i] = m[i].In(p.Field)
	})
	return m
}

// PlainlyDiffer reports whether the characteristic polynomials of matrices of one
// field differ at a place. If they differ at all, they nearly always do.
func PlainlyDiffer(ctx context.Context, m [2]numfield.Matrix) bool {
	place, _ := numfield.Join(m[0].Field, m[1].Field).FirstPlace(ctx, 0)
	n := m[0].Rows()
	cost := 2 * math.Pow(float64(n), 3) // of one characteristic polynomial
	limit.Charge(ctx, 2*cost+m[0].ModCost()+m[1].ModCost(), 0)
	var polynomials [2][]uint64
	task.Each(ctx, 2, cost, func(i int) {
		// Both are scaled by both denominators, so no prime has to be refused.
		entries := m[i].NumeratorsMod(place)
		other := m[1-i]
		place.Scale(entries, place.Reducer().Int(other.Den))
		polynomials[i] = place.CharPoly(ctx, modular.Shape(entries, n, n))
	})
	return !slices.Equal(polynomials[0], polynomials[1])
}

// Cospectral reports whether matrices of one field have one characteristic polynomial.
func Cospectral(ctx context.Context, m [2]numfield.Matrix) bool {
	if PlainlyDiffer(ctx, m) {
		return false
	}
	task.Require(Affordable(ctx, m[0], m[1]))
	return slices.EqualFunc(m[0].CharPoly(ctx), m[1].CharPoly(ctx), numfield.Element.Equal)
}

// Affordable returns the error of the limit that the matrices' spectra would pass,
// so that a hopeless computation is not begun. Isolating and factoring hold about
// n² numbers as long as the coefficients of the shortest one's characteristic polynomial.
func Affordable(ctx context.Context, matrices ...numfield.Matrix) error {
	work := 0.0
	words := math.Inf(1)
	for _, m := range matrices {
		n := float64(m.Rows())
		// Over a field, the coefficients are polynomials in t of n times the degree of the entries.
		points := n*float64(len(m.Powers)-1) + 1
		work += m.Powers[0].CharPolyCost() * points
		// A coefficient is about n times as long as an entry. The estimate allows twice the 64-bit words of that.
		const spareBits, bitsPerWord = 8, 32
		entryBits := float64(m.Height() + m.Den.BitLen() + spareBits)
		words = min(words, n*n*n*entryBits/bitsPerWord)
	}
	return limit.Allows(ctx, work, words)
}

// Variances proves inequivalence by the eigenvalues of [Matrices].
type Variances struct{ Recipe covariant.Recipe }

// Kind is "variances".
func (Variances) Kind() string { return "variances" }

func (v Variances) check(ctx context.Context, p *Pair) error {
	m, err := Matrices(ctx, p, v.Recipe)
	if err != nil {
		return err
	}
	if Cospectral(ctx, m) {
		return errors.New("f and g have the same principal variances")
	}
	return nil
}

// Reason says what differs.
func (v Variances) Reason(*Pair) string {
	if v.Recipe != nil {
		return "A symmetric matrix built alike from f and from g, whose eigenvalues every orthogonal map keeps, " +
			"has different characteristic polynomials."
	}
	return "f and g have different principal variances: the characteristic polynomials of their covariances differ."
}
