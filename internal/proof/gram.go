package proof

import (
	"context"
	"errors"
	"math"
	"strconv"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Gram proves inequivalence by an invariant that is summed term by term, with no dense form.
//
// For a form p, the matrix of the products ⟨∂ᵢp, ∂ⱼp⟩ is covariant, and so is the Hessian of a
// quadratic form. Let M be a weighted sum of these over the parts of f and some of their
// Laplacians, plus a weighted sum of the constants among those times the identity. Then
// det M is an invariant, and a polynomial in the coefficients. Its values differ at a place.
type Gram struct {
	Prime      uint64
	Laplacians int // how many are taken of each part
}

// Kind is "gram".
func (Gram) Kind() string { return "gram" }

// Reason says what differs.
func (Gram) Reason(*Pair) string {
	return "A symmetric matrix built alike from the gradients of f and of g, whose eigenvalues every orthogonal map keeps, " +
		"has different determinants (shown modulo a prime)."
}

func (g Gram) encode(*writer) Record {
	return Record{Kind: g.Kind(), Prime: strconv.FormatUint(g.Prime, 10), Laplacians: strconv.Itoa(g.Laplacians)}
}

func (g Gram) check(ctx context.Context, p *Pair) error {
	field := modular.FieldOf(g.Prime)
	if field == nil {
		return errors.New("the modulus is not a prime between 2^60 - 2^54 and 2^60")
	}
	sides := p.Sparse(ctx)
	for _, place := range p.Field.Places(ctx, field) {
		var values [2]uint64
		var defined [2]bool
		cost := math.Pow(float64(p.N()), 3) / 3
		limit.Charge(ctx, 2*cost, 2*float64(p.N())*float64(p.N()))
		task.Each(ctx, 2, cost, func(i int) { values[i], defined[i] = g.value(ctx, sides[i], p.Field, place) })
		if defined[0] && defined[1] && values[0] != values[1] {
			return nil
		}
	}
	return errors.New("the invariant has the same value on f and g, or none at that prime")
}

// residues is a polynomial at a place.
type residues map[sparse.Monomial]uint64

// value returns det M at a place of k, and false if a denominator is zero there.
func (g Gram) value(ctx context.Context, members []*sparse.Poly, k *numfield.Field, place numfield.Place) (uint64, bool) {
	n := len(members[0].Names())
	m, diagonal := modular.NewMatrix(n, n), place.One
	for member, f := range members {
		var values []numfield.Element
		for _, t := range f.Terms() {
			values = append(values, t.Value())
		}
		image := numfield.Gather(ctx, 1, len(values), values).In(k).Mod(place)
		if image == nil {
			return 0, false
		}
		p := residues{}
		for i, t := range f.Terms() {
			p[t.Monomial] = image[0][i]
		}
		for j := 0; j <= g.Laplacians && len(p) > 0; j++ {
			// Any weights would do that depend only on the member, the count of Laplacians and the degree.
			weight := func(degree int) uint64 {
				const base, spread = 1_000_003, 1 << 17
				return place.Pow(place.Uint(base), uint64((member*spread+j)*spread+degree+2))
			}
			diagonal = place.Add(diagonal, place.Mul(weight(0), p[""]))
			addGram(ctx, place.Field, m, p, weight)
			if j < g.Laplacians {
				p = laplacian(ctx, place.Field, p)
			}
		}
	}
	for i := range m {
		m[i][i] = place.Add(m[i][i], diagonal)
	}
	return place.Det(ctx, m), true
}

// lowered returns a monomial with the exponent of its i-th power reduced.
func lowered(m sparse.Monomial, i, by int) sparse.Monomial {
	powers := m.Powers(nil)
	powers[i].Exp -= by
	return sparse.NewMonomial(powers)
}

// chargeTerms counts a pass that makes one monomial for each variable of each term.
func chargeTerms(ctx context.Context, p residues) {
	words := 0.0
	for m := range p {
		words += float64(m.Len() * (16 + m.Len()))
	}
	const workPerWord = 120 // mostly that of the maps
	limit.Charge(ctx, workPerWord*words, words)
}

func laplacian(ctx context.Context, f *modular.Field, p residues) residues {
	chargeTerms(ctx, p)
	out := residues{}
	for m, c := range p {
		task.Check(ctx)
		for i := range m.Len() {
			if e := uint64(m.At(i).Exp); e >= 2 {
				rest := lowered(m, i, 2)
				out[rest] = f.Add(out[rest], f.Mul(c, f.Uint(e*(e-1))))
			}
		}
	}
	return out
}

// addGram adds the matrices of each part of p, with a weight for each degree and one for -1, that of the Hessian.
func addGram(ctx context.Context, f *modular.Field, sum modular.Matrix, p residues, weight func(degree int) uint64) {
	chargeTerms(ctx, p)
	type slope struct {
		variable int
		value    uint64
	}
	gradients := map[sparse.Monomial][]slope{} // the coefficient of a monomial in each derivative
	for m, c := range p {
		task.Check(ctx)
		for i := range m.Len() {
			rest := lowered(m, i, 1)
			gradients[rest] = append(gradients[rest], slope{m.At(i).Var, f.Mul(c, f.Uint(uint64(m.At(i).Exp)))})
		}
	}
	for m, slopes := range gradients {
		limit.Charge(ctx, 4*float64(len(slopes)*len(slopes)+m.Degree()+100), 0)
		task.Check(ctx)
		// Bombieri's product weighs x^α by α!, up to a factor for each degree.
		w := weight(m.Degree() + 1)
		for i := range m.Len() {
			for e := 2; e <= m.At(i).Exp; e++ {
				w = f.Mul(w, f.Uint(uint64(e)))
			}
		}
		for _, a := range slopes {
			row, scaled := sum[a.variable], f.Mul(w, a.value)
			for _, b := range slopes {
				row[b.variable] = f.Add(row[b.variable], f.Mul(scaled, b.value))
			}
			if m.Degree() == 1 {
				row[m.At(0).Var] = f.Add(row[m.At(0).Var], f.Mul(weight(-1), a.value))
			}
		}
	}
}
