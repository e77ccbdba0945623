package proof

import (
	"context"
	"errors"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// Products proves a pair of degree at most 2 inequivalent by products of its [Pair.Bordered] matrices B₁, ..., Bₘ.
//
// Let L(w) = w·I + w²·B₁ + ... + wᵐ⁺¹·Bₘ, and let X be the sum, over the rows of weights, of the product of L(w) along
// the row. If f(Rx) = g(x), then g's X is Qᵀ·X·Q for Q = [[R, 0], [0, 1]], and so has the same trace. The Pfaffian
// of X - Xᵀ gains the factor det Q = det R, and so does that of its first n rows and columns. Each of these
// is an integer polynomial in the coefficients, so values that differ at a place differ.
type Products struct {
	Prime   uint64
	Weights [][]int // none is negative
	// ByPfaffian says that the Pfaffians differ, rather than the traces. They are of the first n + 1 or n rows
	// and columns, whichever is even.
	ByPfaffian bool
}

// Kind is "products".
func (Products) Kind() string { return "products" }

// Reason says what differs.
func (v Products) Reason(*Pair) string {
	differs := "has different traces, which every orthogonal map keeps"
	if v.ByPfaffian {
		differs = "has antisymmetric parts with different Pfaffians, which every rotation keeps"
	}
	return "A sum of products of the matrices of the quadrics, built alike from f and from g, " + differs +
		" (shown modulo a prime)."
}

func (v Products) check(ctx context.Context, p *Pair) error {
	field := modular.FieldOf(v.Prime)
	switch {
	case p.Degree() > 2:
		return errors.New("a proof by products is only for degree at most 2")
	case v.ByPfaffian && !p.Proper:
		return errors.New("the Pfaffian is invariant only under rotations")
	case field == nil:
		return errors.New("the modulus is not a prime between 2^60 - 2^54 and 2^60")
	}
	sides := p.Bordered(ctx)
	for _, place := range p.Field.Places(ctx, field) {
		ofF, isDefinedForF := v.value(ctx, sides[0], place)
		ofG, isDefinedForG := v.value(ctx, sides[1], place)
		if isDefinedForF && isDefinedForG && ofF != ofG {
			return nil
		}
	}
	return errors.New("the invariant has the same value on f and g, or none at that prime")
}

// value returns the trace or the Pfaffian for one side at a place, and false if a denominator is zero there.
func (v Products) value(ctx context.Context, bordered []numfield.Matrix, place numfield.Place) (uint64, bool) {
	size := bordered[0].Rows()
	v.charge(ctx, size, len(bordered))
	terms := []modular.Matrix{identityMod(place.Field, size)} // of L(w), without their powers of w
	for _, b := range bordered {
		limit.Charge(ctx, b.ModCost(), 0)
		image := b.Mod(place)
		if image == nil {
			return 0, false
		}
		terms = append(terms, image)
	}
	x := modular.NewMatrix(size, size)
	for _, weights := range v.Weights {
		addScaledMod(place.Field, x, place.One, productAlong(ctx, place.Field, terms, weights))
	}
	if v.ByPfaffian {
		return place.Pfaffian(ctx, evenSkewPart(place.Field, x)), true
	}
	var trace uint64
	for i := range x {
		trace = place.Add(trace, x[i][i])
	}
	return trace, true
}

// charge counts the work and the memory of one value, for some matrices of a size.
func (v Products) charge(ctx context.Context, size, matrices int) {
	const overhead = 200 // of allocating, which outweighs the arithmetic of small matrices
	const heldBeside = 5 // I, X, L(w), and a product before and after a step
	entries := float64(size) * float64(size)
	// A weight takes a multiple of each matrix and one product. A row takes less, and so does the Pfaffian.
	perStep := (entries + overhead) * float64(matrices+1+size)
	steps := 1 + len(v.Weights) + len(slices.Concat(v.Weights...))
	limit.Charge(ctx, float64(steps)*perStep, entries*float64(matrices+heldBeside))
}

// productAlong returns L(w₁)·L(w₂)···, where L(w) = w·terms[0] + w²·terms[1] + ..., for symmetric terms.
func productAlong(ctx context.Context, f *modular.Field, terms []modular.Matrix, weights []int) modular.Matrix {
	size := len(terms[0])
	product := identityMod(f, size)
	for _, weight := range weights {
		w := f.Uint(uint64(weight))
		l := modular.NewMatrix(size, size)
		power := f.One
		for _, term := range terms {
			power = f.Mul(power, w)
			addScaledMod(f, l, power, term)
		}
		for i, row := range product {
			task.Check(ctx)
			product[i] = f.Apply(l, row) // which is row·L, as L is symmetric
		}
	}
	return product
}

// evenSkewPart returns X - Xᵀ, without its last row and column if it has an odd number of them.
func evenSkewPart(f *modular.Field, x modular.Matrix) modular.Matrix {
	size := len(x) - len(x)%2
	skew := modular.NewMatrix(size, size)
	for i := range size {
		for j := range size {
			skew[i][j] = f.Sub(x[i][j], x[j][i])
		}
	}
	return skew
}

func identityMod(f *modular.Field, size int) modular.Matrix {
	m := modular.NewMatrix(size, size)
	for i := range m {
		m[i][i] = f.One
	}
	return m
}

// addScaledMod adds c·b to m.
func addScaledMod(f *modular.Field, m modular.Matrix, c uint64, b modular.Matrix) {
	for i := range m {
		f.AddScaled(m[i], c, b[i])
	}
}
