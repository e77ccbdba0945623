package approx

import (
	"context"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/residual"
	"github.com/orthocert/orthocert/internal/route/numeric"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// polishAll improves R, s, b and c together by Levenberg-Marquardt steps, for as long as the
// proven residual falls. Each step has an exact residual and a Jacobian in float64.
func polishAll(ctx context.Context, p *proof.Pair, r zmat.Matrix, m proof.Motion, prec int) (best Fit) {
	const bitsPerStep, spareSteps = 20, 12
	for range prec/bitsPerStep + spareSteps {
		r, m = orthogonalised(ctx, r, prec), rounded(ctx, m, prec)
		moved := m.Apply(ctx, p)
		fit := Fit{R: r, Residual: residual.Fit(ctx, moved, r, integer.Pow2(prec)), Motion: m}
		if best.Residual != nil && fit.Relative().Cmp(best.Relative()) >= 0 {
			return best
		}
		stalls := best.Residual != nil && integer.UpMul(fit.Relative(), big.NewFloat(1.01)).Cmp(best.Relative()) > 0
		best = fit
		var ok bool
		if r, m, ok = newStep(ctx, moved, p.UpTo, r, prec).take(ctx, r, m, prec); !ok || stalls {
			break
		}
	}
	return best
}

// orthogonalised applies Newton and Schulz's iteration, which doubles the bits to which r is orthogonal.
func orthogonalised(ctx context.Context, r zmat.Matrix, prec int) zmat.Matrix {
	const rounds = 4
	for range rounds {
		excess := r.T().Mul(ctx, r).Shift(-prec).Sub(zmat.Scalar(r.Rows, integer.Pow2(prec)))
		if integer.MaxBits(excess.A) <= 2+bits.Len(uint(r.Rows)) {
			break
		}
		r = r.Sub(r.Mul(ctx, excess).Shift(-prec - 1))
	}
	return r
}

// rounded returns m with about prec bits in each number.
func rounded(ctx context.Context, m proof.Motion, prec int) proof.Motion {
	round := func(row numfield.Matrix) numfield.Matrix {
		if row.IsZero() {
			return row
		}
		places := max(0, prec+1-row.Magnitude(ctx))
		return dyadic(row.Round(ctx, integer.Pow2(places)), places).Reduced()
	}
	number := func(e numfield.Element) numfield.Element {
		return round(numfield.NewMatrix(1, 1, []numfield.Element{e})).At(0, 0)
	}
	m.Scale, m.Factor, m.Translation = number(m.Scale), number(m.Factor), round(m.Translation)
	return m
}

// A step is the linear model of (1 - γ)·h((1 + σ)(I + A)x + β) - c·g, for h(x) = f(sRx + b) and an antisymmetric A.
type step struct {
	n        int
	columns  [][]float64 // of the Jacobian: γ, σ, β, and then A below its diagonal
	residual []float64   // times 2^shift
	shift    int
}

// maxPolishCost bounds the work of the normal equations. Past it R is left as it is.
const maxPolishCost = 4e9

func newStep(ctx context.Context, moved *proof.Pair, free proof.Freedom, r zmat.Matrix, prec int) (y step) {
	s, sides := moved.Dense(ctx)
	if y.n = moved.N(); y.n == 0 || len(sides[0]) == 0 {
		return y
	}
	images := sides[0].Map(func(f dense.Form) numfield.Matrix { return s.ActOver(ctx, f, dyadic(r, prec)) })
	gaps := images.Map(func(f dense.Form) numfield.Matrix {
		return f.Coefs.Sub(sides[1][images.Find(f.Member, f.Degree)].Coefs)
	})
	scale := scaleOf(ctx, images)
	if y.shift = scaleOf(ctx, gaps) - scale; max(y.shift, -y.shift) > 1<<24 {
		return step{} // there is no residual, or no f
	}
	starts := make([]int, s.D+2) // of each degree within a member
	for k := range s.D + 1 {
		starts[k+1] = starts[k] + s.Size(k)
	}
	length, unknowns := moved.Members()*starts[s.D+1], 2+y.n+y.n*(y.n-1)/2
	if float64(length)*float64(unknowns)*float64(unknowns) > maxPolishCost {
		unknowns = 2 + y.n
	}
	limit.Charge(ctx, float64(length)*float64(unknowns)*float64(unknowns), float64(length)*float64(unknowns))
	y.columns, y.residual = slices.Collect(slices.Chunk(make([]float64, unknowns*length), length)), make([]float64, length)
	for i, h := range images {
		at, coefs := h.Member*starts[s.D+1]+starts[h.Degree], h.Floats(ctx, scale)
		copy(y.residual[at:], gaps[i].Floats(ctx, scale+y.shift))
		if free.Has(proof.Factor) {
			floats.AddScaled(y.columns[0][at:][:len(coefs)], -1, coefs)
		}
		if free.Has(proof.Scale) {
			floats.AddScaled(y.columns[1][at:][:len(coefs)], float64(h.Degree), coefs)
		}
		y.addDerivatives(s, h.Degree, coefs, at, free.Has(proof.Translation))
	}
	return y
}

// addDerivatives fills in the columns of β and A for one form, whose rows start at an offset.
func (y step) addDerivatives(s *dense.Space, k int, coefs []float64, at int, translates bool) {
	exponents, turns := make([]int, y.n), y.columns[2+y.n:]
	for m := range s.Size(k - 1) {
		s.Exponents(exponents, k-1, m)
		up := s.Up(m)
		slope := func(i int) float64 { return float64(exponents[i]+1) * coefs[up[i]] }
		for i := range y.n {
			if translates {
				y.columns[2+i][at-s.Size(k-1)+m] = slope(i)
			}
			for j := 0; j < i && len(turns) > 0; j++ { // xⱼ·∂ᵢh - xᵢ·∂ⱼh
				column := turns[i*(i-1)/2+j]
				column[at+int(up[j])] += slope(i)
				column[at+int(up[i])] -= slope(j)
			}
		}
	}
}

// take solves the model, and returns the unknowns after the step.
func (y step) take(ctx context.Context, r zmat.Matrix, m proof.Motion, prec int) (_ zmat.Matrix, _ proof.Motion, ok bool) {
	count := len(y.columns)
	if count == 0 {
		return r, m, false
	}
	// Damping by the residual keeps the step short in directions in which only noise varies.
	damping := math.Ldexp(floats.Dot(y.residual, y.residual), -2*y.shift) + 1e-13
	normal, right := mat.NewSymDense(count, nil), mat.NewVecDense(count, nil)
	for i, column := range y.columns {
		task.Check(ctx)
		right.SetVec(i, -floats.Dot(column, y.residual))
		for j, other := range y.columns[:i] {
			normal.SetSym(i, j, floats.Dot(column, other))
		}
		normal.SetSym(i, i, floats.Dot(column, column)*(1+1e-13)+damping)
	}
	var factor mat.Cholesky
	var solution mat.VecDense
	if !numeric.IsFinite(right.RawVector().Data) || !factor.Factorize(normal) {
		return r, m, false
	}
	_ = factor.SolveVecTo(&solution, right) // an error only warns of the condition, and the residual is the judge
	x := solution.RawVector().Data
	turn := x[2+y.n:]
	if size := math.Ldexp(floats.Norm(slices.Concat(x[:2], turn), 2), -y.shift); !(size < 0.25) {
		return r, m, false
	}
	unknown := func(i int) numfield.Element { return exactly(x[i], -y.shift) }
	beta := exactRow(x[2:2+y.n]).Scale(ctx, exactly(1, -y.shift).Mul(m.Scale))
	m.Translation = m.Translation.Add(beta.Mul(ctx, dyadic(r, prec).T()))
	m.Factor, m.Scale = m.Factor.Quo(ctx, numfield.Int(1).Sub(unknown(0))), m.Scale.Mul(numfield.Int(1).Add(unknown(1)))
	a := zmat.New(y.n, y.n)
	for i := 1; i < y.n && len(turn) > 0; i++ {
		for j := range i {
			a.At(j, i).Neg(integer.FromFloat(a.At(i, j), turn[i*(i-1)/2+j], prec-y.shift))
		}
	}
	return r.Add(r.Mul(ctx, a).Shift(-prec)), m, true
}
