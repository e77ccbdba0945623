package approx

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route/numeric"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A model is the linear part of (1 - γ)·h((1 + σ)(I + A)x + β) - c·g, for h(x) = f(sRx + b) and an
// antisymmetric A. Its rows are the coefficients, by member and then by degree.
type model struct {
	n        int
	columns  [][]float64 // of the Jacobian, one for each unknown; none if there is nothing to solve
	residual []float64   // times 2^shift
	shift    int
}

// The unknowns are γ, σ, the n entries of β, and then those of A below its diagonal.
const (
	gammaAt = iota
	sigmaAt
	betaAt
)

// turnAt returns the place of A's entry i,j, for i > j, among the unknowns of A.
func turnAt(i, j int) int { return i*(i-1)/2 + j }

// maxPolishCost bounds the work of the normal equations. Past it R is left as it is.
const maxPolishCost = 4e9

// newModel returns the model at R = r/2^prec, for a pair to which s, b and c have been applied.
func newModel(ctx context.Context, moved *proof.Pair, free proof.Freedom, r zmat.Matrix, prec int) model {
	s, sides := moved.Dense(ctx)
	n := moved.N()
	if n == 0 || len(sides[0]) == 0 {
		return model{}
	}
	images := sides[0].Map(func(f dense.Form) numfield.Matrix { return s.ActOver(ctx, f, dyadic(r, prec)) })
	gaps := images.Map(func(h dense.Form) numfield.Matrix {
		g := sides[1][images.Find(h.Member, h.Degree)]
		return h.Coefs.Sub(g.Coefs)
	})
	scale := scaleOf(ctx, images)
	shift := scaleOf(ctx, gaps) - scale
	const maxShift = 1 << 24 // only zero has a scale so far from another
	if max(shift, -shift) > maxShift {
		return model{} // there is no residual, or no f
	}

	starts := make([]int, s.D+2) // of each degree's rows within a member
	for k := range s.D + 1 {
		starts[k+1] = starts[k] + s.Size(k)
	}
	perMember := starts[s.D+1]
	y := emptyModel(ctx, n, moved.Members()*perMember)
	y.shift = shift
	for i, h := range images {
		first := h.Member*perMember + starts[h.Degree]
		coefs := h.Floats(ctx, scale)
		rows := func(column []float64) []float64 { return column[first : first+len(coefs)] }
		copy(rows(y.residual), gaps[i].Floats(ctx, scale+shift))
		if free.Has(proof.Factor) {
			floats.AddScaled(rows(y.columns[gammaAt]), -1, coefs)
		}
		if free.Has(proof.Scale) {
			floats.AddScaled(rows(y.columns[sigmaAt]), float64(h.Degree), coefs)
		}
		y.addDerivatives(s, h.Degree, coefs, first, free.Has(proof.Translation))
	}
	return y
}

// emptyModel returns a model of zeros. It has the unknowns of A only if they are affordable.
func emptyModel(ctx context.Context, n, rows int) model {
	cost := func(unknowns int) float64 { return float64(rows) * float64(unknowns) * float64(unknowns) }
	unknowns := betaAt + n
	if withTurns := unknowns + n*(n-1)/2; cost(withTurns) <= maxPolishCost {
		unknowns = withTurns
	}
	limit.Charge(ctx, cost(unknowns), float64(rows)*float64(unknowns))
	return model{n: n, columns: numeric.NewRows(unknowns, rows), residual: make([]float64, rows)}
}

// addDerivatives fills in the columns of β and A for one form of degree k, whose rows start at first.
func (y model) addDerivatives(s *dense.Space, k int, coefs []float64, first int, translates bool) {
	shifts := y.columns[betaAt : betaAt+y.n]
	turns := y.columns[betaAt+y.n:]
	below := first - s.Size(k-1) // the first row of degree k-1
	exponents := make([]int, y.n)
	for m := range s.Size(k - 1) {
		s.Exponents(exponents, k-1, m)
		up := s.Up(m)
		// The coefficient of monomial m in ∂ᵢh.
		slope := func(i int) float64 { return float64(exponents[i]+1) * coefs[up[i]] }
		for i := range y.n {
			if translates {
				shifts[i][below+m] = slope(i)
			}
			if len(turns) == 0 {
				continue
			}
			for j := range i { // xⱼ·∂ᵢh - xᵢ·∂ⱼh
				column := turns[turnAt(i, j)]
				column[first+int(up[j])] += slope(i)
				column[first+int(up[i])] -= slope(j)
			}
		}
	}
}

// A step is the unknowns of a model, times 2^shift.
type step struct {
	gamma, sigma float64
	beta         []float64
	turns        []float64 // empty if R stays
	shift        int
}

// solve returns the step that makes the model least, or false if there is none to trust.
func (y model) solve(ctx context.Context) (step, bool) {
	if len(y.columns) == 0 {
		return step{}, false
	}
	normal, right := y.normalEquations(ctx)
	if !numeric.IsFinite(right.RawVector().Data) {
		return step{}, false
	}
	var factor mat.Cholesky
	if ok := factor.Factorize(normal); !ok {
		return step{}, false
	}
	var solution mat.VecDense
	_ = factor.SolveVecTo(&solution, right) // an error only warns of the condition, and the residual is the judge
	x := solution.RawVector().Data
	delta := step{
		gamma: x[gammaAt],
		sigma: x[sigmaAt],
		beta:  x[betaAt : betaAt+y.n],
		turns: x[betaAt+y.n:],
		shift: y.shift,
	}

	// The model holds only for a short step. β is left out, because its size depends on the units.
	const longest = 0.25
	unitless := slices.Concat([]float64{delta.gamma, delta.sigma}, delta.turns)
	return delta, math.Ldexp(floats.Norm(unitless, 2), -y.shift) < longest
}

// normalEquations returns JᵀJ with damping, and -Jᵀ times the residual.
func (y model) normalEquations(ctx context.Context) (normal *mat.SymDense, right *mat.VecDense) {
	const rounding = 1e-13 // keeps the matrix definite when the residual is tiny
	// Damping by the residual keeps the step short in directions in which only noise varies.
	damping := math.Ldexp(floats.Dot(y.residual, y.residual), -2*y.shift) + rounding
	normal = mat.NewSymDense(len(y.columns), nil)
	right = mat.NewVecDense(len(y.columns), nil)
	for i, column := range y.columns {
		task.Check(ctx)
		right.SetVec(i, -floats.Dot(column, y.residual))
		for j, other := range y.columns[:i] {
			normal.SetSym(i, j, floats.Dot(column, other))
		}
		normal.SetSym(i, i, floats.Dot(column, column)*(1+rounding)+damping)
	}
	return normal, right
}

// apply returns R and the motion after a step: R(I + A), b + sRβ, s(1 + σ) and c/(1 - γ).
func (d step) apply(ctx context.Context, r zmat.Matrix, m proof.Motion, prec int) (zmat.Matrix, proof.Motion) {
	one := numfield.Int(1)
	scaledBeta := exactRow(d.beta).Scale(ctx, exactly(1, -d.shift).Mul(m.Scale))
	m.Translation = m.Translation.Add(scaledBeta.Mul(ctx, dyadic(r, prec).T()))
	m.Scale = m.Scale.Mul(one.Add(exactly(d.sigma, -d.shift)))
	m.Factor = m.Factor.Quo(ctx, one.Sub(exactly(d.gamma, -d.shift)))
	if len(d.turns) == 0 {
		return r, m
	}
	a := zmat.New(r.Rows, r.Rows)
	for i := range r.Rows {
		for j := range i {
			integer.FromFloat(a.At(i, j), d.turns[turnAt(i, j)], prec-d.shift)
			a.At(j, i).Neg(a.At(i, j))
		}
	}
	return r.Add(r.Mul(ctx, a).Shift(-prec)), m
}
