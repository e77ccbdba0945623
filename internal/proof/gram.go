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
	return "A symmetric matrix built alike from the gradients of f and of g, " +
		"whose eigenvalues every orthogonal map keeps, has different determinants (shown modulo a prime)."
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
		cost := math.Pow(float64(p.N()), 3) / 3 // of one determinant
		limit.Charge(ctx, 2*cost, 2*float64(p.N())*float64(p.N()))
		task.Each(ctx, 2, cost, func(i int) { values[i], defined[i] = g.value(ctx, sides[i], p.Field, place) })
		bothAreDefined := defined[0] && defined[1]
		if bothAreDefined && values[0] != values[1] {
			return nil
		}
	}
	return errors.New("the invariant has the same value on f and g, or none at that prime")
}

// residues is a polynomial at a place.
type residues map[sparse.Monomial]uint64

// value returns det M at a place of k, and false if a denominator is zero there.
func (g Gram) value(
	ctx context.Context, members []*sparse.Poly, k *numfield.Field, place numfield.Place,
) (uint64, bool) {
	n := len(members[0].Names())
	m := modular.NewMatrix(n, n)
	diagonal := place.One // the multiple of the identity
	for member, f := range members {
		p, isDefined := residuesAt(ctx, f, k, place)
		if !isDefined {
			return 0, false
		}
		// p is the j-th Laplacian. Once it has no terms, it and the later ones add nothing.
		for j := 0; j <= g.Laplacians && len(p) > 0; j++ {
			weight := func(degree int) uint64 { return gramWeight(place.Field, member, j, degree) }
			diagonal = place.Add(diagonal, place.Mul(weight(0), p[constantMonomial]))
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

// ofHessian stands for a degree, to ask for the weight of the quadratic part's Hessian.
const ofHessian = -1

// gramWeight returns the weight of one part of a Laplacian of a member. Any weights would do that
// depend only on these three numbers. These are powers of one base, with an exponent for each triple.
func gramWeight(f *modular.Field, member, laplacians, degree int) uint64 {
	const (
		base   = 1_000_003
		spread = 1 << 17 // above any degree, and so above any count of Laplacians that leaves a term
	)
	last := degree - ofHessian + 1 // at least 1
	exponent := (member*spread+laplacians)*spread + last
	return f.Pow(f.Uint(base), uint64(exponent))
}

// residuesAt returns f at a place of k, and false if a denominator is zero there.
func residuesAt(ctx context.Context, f *sparse.Poly, k *numfield.Field, place numfield.Place) (residues, bool) {
	var values []numfield.Element
	for _, t := range f.Terms() {
		values = append(values, t.Value())
	}
	image := numfield.Gather(ctx, 1, len(values), values).In(k).Mod(place)
	if image == nil {
		return nil, false
	}
	p := residues{}
	for i, t := range f.Terms() {
		p[t.Monomial] = image[0][i]
	}
	return p, true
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
		const overhead = 16 // words of a monomial in a map, besides its powers
		words += float64(m.Len() * (overhead + m.Len()))
	}
	const workPerWord = 120 // mostly that of the maps
	limit.Charge(ctx, workPerWord*words, words)
}

// laplacian returns Δp. The second derivative of xᵉ is e·(e - 1)·xᵉ⁻².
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

// A slope is the coefficient of some monomial in the derivative by a variable.
type slope struct {
	variable int
	value    uint64
}

// gradient returns, for each monomial, its coefficients in those derivatives of p that have it.
func gradient(ctx context.Context, f *modular.Field, p residues) map[sparse.Monomial][]slope {
	chargeTerms(ctx, p)
	slopes := map[sparse.Monomial][]slope{}
	for m, c := range p {
		task.Check(ctx)
		for i := range m.Len() {
			x := m.At(i)
			rest := lowered(m, i, 1)
			slopes[rest] = append(slopes[rest], slope{x.Var, f.Mul(c, f.Uint(uint64(x.Exp)))})
		}
	}
	return slopes
}

// addGram adds the matrix of the products ⟨∂ᵢp, ∂ⱼp⟩ for each part of p, times the weight of its
// degree. It also adds the Hessian of the quadratic part, times the weight for [ofHessian].
func addGram(ctx context.Context, f *modular.Field, sum modular.Matrix, p residues, weight func(degree int) uint64) {
	for m, slopes := range gradient(ctx, f, p) {
		const workPerProduct, productsPerWeight = 4, 100
		limit.Charge(ctx, workPerProduct*float64(len(slopes)*len(slopes)+m.Degree()+productsPerWeight), 0)
		task.Check(ctx)
		// m comes from the part of the next degree. Bombieri's product weighs x^α by α!, up to a factor
		// for each degree.
		w := weight(m.Degree() + 1)
		for i := range m.Len() {
			for e := 2; e <= m.At(i).Exp; e++ {
				w = f.Mul(w, f.Uint(uint64(e)))
			}
		}
		for _, a := range slopes {
			row := sum[a.variable]
			scaled := f.Mul(w, a.value)
			for _, b := range slopes {
				row[b.variable] = f.Add(row[b.variable], f.Mul(scaled, b.value))
			}
			if m.Degree() == 1 {
				// The coefficient of xⱼ in ∂ᵢp is the Hessian's entry in row i and column j.
				j := m.At(0).Var
				row[j] = f.Add(row[j], f.Mul(weight(ofHessian), a.value))
			}
		}
	}
}
