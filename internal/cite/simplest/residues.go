package simplest

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/cite/formula"
	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// residues is a dense form modulo the prime.
type residues struct {
	covariant.Form
	tensor []uint64 // the coefficients times α!, for Bombieri's product
}

// A denseSide computes with dense forms modulo the prime.
type denseSide struct {
	calculus *covariant.Calculus
	input    covariant.Input
	outer    context.Context // of the whole search, for the calculus to be cancelled by
}

const (
	workPerStep        = 300 // of a call and its allocations
	workPerCoefficient = 4   // of a pass over a form
)

// roomFor moves to a space that has the forms of a degree. A monomial has the same index in each space.
func (s *denseSide) roomFor(ctx context.Context, degree int) {
	space := s.calculus.Space
	if degree <= space.D {
		return
	}
	const perEntry = 10 // of the tables, which have one for each monomial and variable
	entries := float64(space.N) * limit.Binomial(space.N+degree-1, degree-1)
	limit.Charge(ctx, perEntry*entries, entries)
	s.calculus = covariant.NewCalculus(s.outer, dense.NewSpace(space.N, degree, space.Limits), s.calculus.F)
}

// wrap makes residues of a form, whose coefficients may be nil.
func (s *denseSide) wrap(ctx context.Context, p covariant.Form) residues {
	size := s.calculus.Space.Size(p.Degree)
	limit.Charge(ctx, workPerStep+2*workPerCoefficient*float64(size), 2*float64(size))
	if p.Coefs == nil {
		p.Coefs = make([]uint64, size)
	}
	return residues{p, s.calculus.Tensor(p)}
}

// chargeStep charges for a step of a recipe on forms of the given degrees, and makes room for its result.
func (s *denseSide) chargeStep(ctx context.Context, step covariant.Step, degrees ...int) {
	degree, work, words, _ := step.Plan(s.calculus.Space.N, degrees)
	limit.Charge(ctx, work, words)
	s.roomFor(ctx, degree)
}

func (s *denseSide) Part(ctx context.Context, member, degree int) residues {
	step := covariant.PartStep(dense.Form{Member: member, Degree: degree})
	return s.wrap(ctx, s.calculus.Apply(step, nil, s.input))
}

func (s *denseSide) SquaredRadius(ctx context.Context) residues {
	return s.wrap(ctx, s.calculus.Radius())
}

func (s *denseSide) Add(ctx context.Context, p, q residues, sign int) residues {
	p.Coefs = slices.Clone(p.Coefs)
	return s.wrap(ctx, s.calculus.AddScaled(p.Form, s.calculus.F.Int64(int64(sign)), q.Form))
}

func (s *denseSide) Divide(ctx context.Context, p residues, by *big.Int) residues {
	const workOfInverse = 600
	limit.Charge(ctx, workOfInverse, 0)
	field := s.calculus.F
	inverse := field.Inv(field.Reducer().Int(by))
	return s.wrap(ctx, s.calculus.AddScaled(covariant.Form{Degree: p.Degree}, inverse, p.Form))
}

func (s *denseSide) Gradient(ctx context.Context, p residues) (gradient []residues) {
	s.chargeGradient(ctx, p)
	for _, derivative := range s.calculus.Gradient(p.Form) {
		gradient = append(gradient, s.wrap(ctx, derivative))
	}
	return gradient
}

func (s *denseSide) chargeGradient(ctx context.Context, p residues) {
	space := s.calculus.Space
	entries := float64(space.N) * float64(space.Size(p.Degree-1))
	limit.Charge(ctx, workPerStep+2*workPerCoefficient*entries, entries)
}

func (s *denseSide) Laplacian(ctx context.Context, p residues) residues {
	s.chargeStep(ctx, covariant.Step{Op: covariant.Laplacian, Of: []int{0}}, p.Degree)
	return s.wrap(ctx, s.calculus.Laplacian(p.Form))
}

func (s *denseSide) Contract(ctx context.Context, p, q residues, k int) residues {
	s.chargeStep(ctx, covariant.Step{Op: covariant.Contract, Of: []int{0, 1}, With: []int{k}}, p.Degree, q.Degree)
	return s.wrap(ctx, s.calculus.Contract(p.Form, q.Form, k))
}

// chargeMatrices charges for some products or eliminations of square matrices.
func (s *denseSide) chargeMatrices(ctx context.Context, count float64) {
	n := float64(s.calculus.Space.N)
	limit.Charge(ctx, count*2*math.Pow(n, 3), count*n*n)
}

func (s *denseSide) Det(ctx context.Context, linear []residues) residues {
	s.chargeMatrices(ctx, 1)
	forms := make([]covariant.Form, len(linear))
	for i, p := range linear {
		forms[i] = p.Form
	}
	return s.wrap(ctx, s.calculus.Jacobian(forms))
}

func (s *denseSide) Pfaffian(ctx context.Context, p, q residues) residues {
	s.chargeMatrices(ctx, 3)
	field := s.calculus.F
	a, b := s.calculus.Hessian(p.Form), s.calculus.Hessian(q.Form)
	commutator := modular.NewMatrix(len(a), len(a))
	for i, row := range commutator {
		for j := range row { // a column of a symmetric matrix is also a row
			row[j] = field.Sub(field.Dot(a[i], b[j]), field.Dot(b[i], a[j]))
		}
	}
	arithmetic := formula.Arithmetic[uint64]{
		One: field.One, IsZero: func(x uint64) bool { return x == 0 }, Sub: field.Sub, Mul: field.Mul, Inv: field.Inv,
	}
	return s.wrap(ctx, covariant.Form{Coefs: []uint64{arithmetic.Pfaffian(commutator)}})
}

func (s *denseSide) residue(_ context.Context, p residues) uint64 { return p.Value() }

func (s *denseSide) product(ctx context.Context, p, q residues) uint64 {
	limit.Charge(ctx, float64(len(p.Coefs)), 0)
	return s.calculus.F.Dot(p.Coefs, q.tensor)
}

func (s *denseSide) gradientAt(ctx context.Context, p residues, point []uint64) []uint64 {
	s.chargeGradient(ctx, p)
	return s.calculus.GradientAt(p.Form, point)
}
