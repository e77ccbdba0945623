package numeric

import (
	"context"
	"math/big"
	"math/bits"

	"gonum.org/v1/gonum/floats"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/numfield"
)

// A Pin is the equation ⟨Left, R⟩ = 0, or ⟨Left, R·Right·Rᵀ⟩ = 0 if it has a Right.
// In that case both matrices are antisymmetric.
type Pin struct{ Left, Right numfield.Matrix }

// at returns the equation's gradient P at r/2^prec, with entries below 2^prec
// or so, and its value on the same scale.
func (p Pin) at(ctx context.Context, r zmat.Matrix, prec int) (gradient zmat.Matrix, value *big.Int) {
	unit := func(m numfield.Matrix) zmat.Matrix { return m.Fixed(ctx, prec-m.Magnitude(ctx)) }
	gradient = unit(p.Left)
	shift := -prec
	if p.Right.Rows() > 0 {
		gradient = gradient.Mul(ctx, r).Mul(ctx, unit(p.Right)).Shift(-2 * prec)
		shift-- // the equation is quadratic, so its value is half of ⟨gradient, R⟩
	}
	return gradient, integer.Round(new(big.Int), integer.Dot(gradient.A, r.A), shift)
}

// A Problem is what a refiner solves: f(Rx) = g(x), and some pins.
type Problem struct {
	Sides    [2]dense.List
	Scales   []int // form i counts with the weight 2^Scales[i]
	Balanced bool  // whether it is also weighted by [Calculus.Balance]
	Pins     []Pin
}

// A Refiner raises the precision of a solution by Newton's method, with exact
// residuals and the float64 metric. A step gains up to about 45 bits.
type Refiner struct {
	objective *Objective
	layers    []exactLayer // like the objective's
	pins      []Pin

	r    zmat.Matrix // 2^prec·R
	prec int
	good int // bits that the last step left unchanged
}

// An exactLayer is the forms from which a layer was rounded. That is factor·2^scale times them.
type exactLayer struct {
	f, g   dense.Form
	scale  int
	factor float64
}

// NewRefiner starts from r/2^prec.
func (c *Calculus) NewRefiner(p Problem, r zmat.Matrix, prec int) *Refiner {
	f := &Refiner{pins: p.Pins, r: r, prec: prec}
	for i, form := range p.Sides[0] {
		if form.Degree > 0 {
			f.layers = append(f.layers, exactLayer{f: form, g: p.Sides[1][i], scale: p.Scales[i], factor: 1})
		}
	}
	layers := c.Layers(p.Sides, p.Scales)
	if p.Balanced {
		for i, l := range layers {
			f.layers[i].factor = c.Balance(l)
			layers[i] = l.Scaled(f.layers[i].factor)
		}
	}
	// As R moves to R + R·S, a pin with the gradient P changes by ⟨RᵀP, S⟩.
	var equations [][]float64
	for _, pin := range p.Pins {
		gradient, _ := pin.at(c.ctx, r, prec)
		equations = append(equations, Mul(T(r.Floats(-prec)), gradient.Floats(-prec)))
	}
	f.objective = c.NewObjective(layers, []int{c.Space.N}, equations, refining)
	return f
}

// At returns 2^prec·R, and whether the steps converged that far. If they did
// not, it is the best that they reached.
func (f *Refiner) At(prec int) (zmat.Matrix, bool) {
	converged := f.converge(prec)
	return f.r.Shift(prec - f.prec), converged
}

// converge takes steps until nearly prec bits are good, and reports whether it got there.
func (f *Refiner) converge(prec int) bool {
	const (
		noiseBits = 12  // that a result may have wrong
		stepBits  = 128 // by which the working precision is ahead of the good bits
		floatBits = 40  // that float64 gives from the start
		guardBits = 40  // by which the working precision may pass the wanted one
		minGain   = 3   // below which a step has stalled
		maxStalls = 2
	)
	stalls := 0
	for f.good < prec-noiseBits {
		if f.objective.Budget.Left() < 0 || stalls > maxStalls {
			return false
		}
		before := f.good
		working := min(max(before, floatBits)+stepBits, prec+guardBits)
		if ok := f.step(max(f.prec, working)); !ok {
			return false
		}
		if f.good < before+minGain {
			stalls++
		}
	}
	return true
}

// step does one step at a working precision, and reports whether it could.
func (f *Refiner) step(prec int) bool {
	o := f.objective
	r, ok := straightened(o.ctx, f.r.Shift(prec-f.prec), prec)
	if !ok {
		return false
	}
	f.r = r
	f.prec = prec
	if len(o.planes) == 0 {
		f.good = prec
		return true
	}

	// R is orthogonal to the working precision. Newton's step is R·S, with H·S = -gradient.
	const conjugateGradientSteps = 60
	gradient, residualBits := f.gradient()
	direction := o.solve(gradient, conjugateGradientSteps)
	if !IsFinite(direction) {
		return false
	}
	n := o.Space.N
	turn := zmat.FromFloats(n, o.generator(direction, -1), residualBits)
	turnBits := integer.MaxBits(turn.A)
	smallTurn := prec - 2*bits.Len(uint(n)) - 2 // entries below 1/(4n²), for which I + S is nearly a rotation
	if turnBits > smallTurn {
		return false
	}
	f.r = r.Add(r.Mul(o.ctx, turn).Shift(-prec))
	f.good = prec - max(residualBits, turnBits)
	return true
}

// straightened makes r/2^prec orthogonal by Newton and Schulz's iteration, R ← R - R(RᵀR - I)/2.
// It reports false if r is too far from orthogonal for that to converge.
func straightened(ctx context.Context, r zmat.Matrix, prec int) (zmat.Matrix, bool) {
	n := r.Rows
	tooFar := prec - bits.Len(uint(n)) - 1 // entries of about 1/(2n) give RᵀR - I a norm of about 1/2
	for {
		excess := r.T().Mul(ctx, r).Sub(zmat.Scalar(n, integer.Pow2(2*prec))).Shift(-prec)
		defect := integer.MaxBits(excess.A)
		if defect > tooFar {
			return r, false
		}
		r = r.Sub(r.Mul(ctx, excess).Shift(-prec - 1))
		// A step squares the excess, so if half of the bits were right, all are now.
		if defect <= prec/2 {
			return r, true
		}
	}
}

// gradient returns that of the objective at R, from exact residuals. Those are integers over
// 2^prec, of at most top bits. The gradient is scaled by 2^(prec-top), so that float64 can hold it.
func (f *Refiner) gradient() (gradient []float64, top int) {
	o := f.objective
	o.Budget.Spend(f.matrixCost())
	exact := make([][]big.Int, len(f.layers))
	for i, l := range f.layers {
		exact[i] = f.residual(l)
		top = max(top, integer.MaxBits(exact[i]))
	}
	misses := make([]*big.Int, len(f.pins))
	for i, pin := range f.pins {
		_, misses[i] = pin.at(o.ctx, f.r, f.prec)
		top = max(top, misses[i].BitLen())
	}

	residuals := make([][]float64, len(exact))
	for i, l := range f.layers {
		residuals[i] = zmat.Column(exact[i]).Floats(-top)
		floats.Scale(l.factor, residuals[i])
	}
	gradient = o.pull(residuals)
	for i, row := range o.rows {
		floats.AddScaled(gradient, integer.Float(misses[i], -top), row)
	}
	return gradient, top
}

// matrixCost estimates the work of a step on matrices in fixed point.
func (f *Refiner) matrixCost() float64 {
	const (
		perEntry   = 3000 // for the conversions and the allocations
		products   = 4    // of matrices, beside one for each pin
		perProduct = 50   // of two numbers, beside their length
	)
	n := f.objective.Space.N
	return perEntry*float64(n*n) + float64((products+len(f.pins))*n*n*n)*float64(f.prec/32+perProduct)
}

// residual returns 2^prec times the coefficients of f(Rx) - g(x) in one layer.
func (f *Refiner) residual(l exactLayer) []big.Int {
	o := f.objective
	k := l.f.Degree
	scale := f.prec + l.scale
	// The action can grow a rounding error by the square root of a multinomial, which is below nᵏ.
	const spareBits = 8
	guard := spareBits + k*bits.Len(uint(o.Space.N))
	exact := o.Space.Act(o.ctx, k, l.f.Fixed(o.ctx, scale+guard), f.r)
	image := zmat.Column(exact).Shift(-k*f.prec - guard)

	// The action works modulo primes. Each takes a set-up, the action itself, and a share of each reconstruction.
	const setUp, perTerm = 2e4, 50
	primes := float64((k+1)*f.prec)/modular.Bits + 1
	terms := float64(len(image.A))
	o.Budget.Spend(primes * (2*o.Space.ActCost(k) + terms*(primes+perTerm) + setUp/float64(len(f.layers))))
	return image.Sub(zmat.Column(l.g.Fixed(o.ctx, scale))).A
}
