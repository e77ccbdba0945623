package formula_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/orthocert/orthocert/internal/cite/exact"
	"github.com/orthocert/orthocert/internal/cite/formula"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/testkit/fields"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/internal/testkit/solve"
)

var f1, f2, f3 = formula.Part(0, 1), formula.Part(0, 2), formula.Part(0, 3)

func list(formulas ...*formula.Formula) []*formula.Formula { return formulas }

// The values were worked out by hand, from the definitions.
func TestValuesInThePlane(t *testing.T) {
	// f₁ has the vector (1, 2), f₂ the matrix [[1, 1], [1, 3]], and ∇f₃·∇f₁ = 3x² + 2xy·2 + y² has [[3, 2], [2, 1]].
	f, _ := solve.Aligned("x + 2*y + x^2 + 2*x*y + 3*y^2 + x^3 + x*y^2", "0", "x", "y")
	pair := exact.NewPair(t.Context(), proof.NewPair(f, f, 0, proof.Group{}, limit.Default()))
	jacobian := formula.Jacobian(list(formula.Radius(), f2), nil) // x·(2x + 6y) - y·(2x + 2y)
	bent := formula.Jacobian(list(f1, f1), list(f2))              // det((1, 2), (6, 14))
	for want, number := range map[string]*formula.Formula{
		"8":   formula.Laplacian(f2),
		"4/3": formula.Inner(f3, f3),
		"48":  formula.Contract(f3, f3, 3),
		"40":  formula.Trace(f2, 3),
		"136": formula.Trace(f2, 4),
		"17":  formula.Moment(f2, f1, 1),
		"58":  formula.Moment(f2, f1, 2),
		"1":   formula.Krylov(f2, f1, 2),
		"-6":  formula.Pfaffian(f2, formula.Contract(f3, f1, 1), 2),
		"12":  formula.Inner(jacobian, formula.Contract(f3, f1, 1)),
		"2":   bent,
		"-16": formula.Jacobian(list(f1, formula.Laplacian(f3)), nil),
	} {
		if got := pair.Values(t.Context(), number)[0].InT(); got != want {
			t.Errorf("operation %d gives %s; want %s", number.Op, got, want)
		}
	}
}

// numbersOf has a formula of degree 0 for each operation, in four variables.
func numbersOf() []*formula.Formula {
	gram, v := formula.Contract(f3, f3, 2), formula.Laplacian(f3)
	gradients := formula.Jacobian(list(f1, v, f2, gram), nil)
	bent := formula.Jacobian(list(f1, formula.Radius(), f2, v), list(f3))
	return list(
		formula.Part(0, 0),
		formula.Laplacian(formula.Laplacian(formula.Contract(f3, f1, 0))),
		formula.Trace(gram, 3), formula.Moment(f2, v, 3),
		formula.Krylov(gram, f1, 4), formula.Pfaffian(f2, gram, 4),
		formula.Inner(gradients, gram), formula.Inner(bent, f3), formula.Inner(gradients, gradients),
		formula.Jacobian(list(f1, v, formula.Contract(f2, v, 1), formula.Contract(f3, f2, 2)), nil),
	)
}

// This is all that a refutation rests on: f(sRx)/c has the value of f times the scaling, and det R if it is oriented.
func TestAMapMultipliesANumberByItsScaling(t *testing.T) {
	const n = 4
	ctx, random := t.Context(), rand.New(rand.NewPCG(1, 1))
	s, c := numfield.Int(2), numfield.Rat(big.NewRat(-3, 5))
	mirror := numfield.Identity(n)
	mirror.Powers[0].At(0, 0).SetInt64(-1)
	for _, kind := range fields.Kinds {
		k := fields.Named(kind)
		shape := sample.New(1).Dense(n, 3)
		empty := solve.Pair(shape, shape, proof.Group{})
		space, _ := empty.Dense(ctx)
		for _, r := range []numfield.Matrix{fields.Rotation(random, nil, n), fields.Rotation(random, nil, n).Mul(ctx, mirror)} {
			var f, g dense.List
			for degree := range 4 {
				part := dense.Form{Degree: degree, Coefs: fields.Matrix(random, k, 1, space.Size(degree))}
				image := space.ActOver(ctx, part, r).Scale(ctx, s.Pow(ctx, degree).Quo(ctx, c))
				f, g = append(f, part), append(g, part.With(image))
			}
			pair := exact.NewPair(ctx, empty.With(ctx, f, g))
			for i, number := range numbersOf() {
				values, scaling := pair.Values(ctx, number), number.Scaling(proof.AllFreedoms)
				want := values[0].Mul(s.Pow(ctx, scaling.S)).Quo(ctx, c.Pow(ctx, scaling.C))
				if number.Oriented && r.DetSign(ctx) < 0 {
					want = want.Neg()
				}
				if number.Degree != 0 || want.IsZero() || !values[1].Equal(want) {
					t.Errorf("%s, formula %d: %s; want %s", kind, i, values[1].InT(), want.InT())
				}
			}
		}
	}
}

func TestOnlyFreeNumbersScale(t *testing.T) {
	ratio := formula.Product{{Formula: formula.Inner(f3, f3), Exponent: 2}, {Formula: formula.Laplacian(f2), Exponent: -1}}
	for free, want := range map[proof.Freedom]formula.Scaling{
		proof.Translation: {}, proof.Scale: {S: 10}, proof.Factor: {C: 3}, proof.AllFreedoms: {S: 10, C: 3},
	} {
		if got := ratio.Scaling(free); got != want {
			t.Errorf("with %v the scaling is %v; want %v", free.Names(), got, want)
		}
	}
}

func TestThePfaffianSquaresToTheDeterminant(t *testing.T) {
	ctx, random := t.Context(), rand.New(rand.NewPCG(2, 2))
	field := formula.Arithmetic[numfield.Element]{
		One: numfield.Int(1), IsZero: numfield.Element.IsZero, Sub: numfield.Element.Sub, Mul: numfield.Element.Mul,
		Inv: func(x numfield.Element) numfield.Element { return x.Inv(ctx) },
	}
	for trial := range 200 {
		n := 2 + 2*(trial%3)
		m, entries := make([][]numfield.Element, n), make([]numfield.Element, n*n)
		for i := range n {
			for j := range i {
				x := numfield.Int(random.Int64N(3) - 1) // many zeros, so that pivots move
				entries[j*n+i], entries[i*n+j] = x, x.Neg()
			}
		}
		whole := numfield.NewMatrix(n, n, entries)
		for i := range m {
			m[i] = whole.Row(i).Entries()
		}
		got := field.Pfaffian(m)
		if !got.Mul(got).Equal(whole.Det(ctx)) {
			t.Fatalf("the Pfaffian of %v is %s", whole.Powers[0].A, got.InT())
		}
		if at := whole.At; n == 4 && !got.Equal(at(0, 1).Mul(at(2, 3)).Sub(at(0, 2).Mul(at(1, 3))).Add(at(0, 3).Mul(at(1, 2)))) {
			t.Fatalf("the Pfaffian of %v has the wrong sign", whole.Powers[0].A)
		}
	}
}
