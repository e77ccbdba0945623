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
	gradient, halves := unit(p.Left), 0
	if p.Right.Rows() > 0 { // the equation is quadratic, so its value is half of ⟨gradient, R⟩
		gradient, halves = gradient.Mul(ctx, r).Mul(ctx, unit(p.Right)).Shift(-2*prec), 1
	}
	return gradient, integer.Round(new(big.Int), integer.Dot(gradient.A, r.A), -prec-halves)
}

// A Refiner raises the precision of a solution by Newton's method, with exact
// residuals and the float64 metric. A step gains up to about 45 bits.
type Refiner struct {
	objective *Objective
	forms     [][2]dense.Form // by layer
	scales    []int
	factors   []float64
	pins      []Pin

	r    zmat.Matrix // 2^prec·R
	prec int
	good int // bits that the last step left unchanged
}

// NewRefiner starts from r/2^prec. Form i counts with the weight 2^scales[i],
// and is balanced too if balance is set.
func (c *Calculus) NewRefiner(sides [2]dense.List, scales []int, balance bool, pins []Pin, r zmat.Matrix, prec int) *Refiner {
	f := &Refiner{pins: pins, r: r, prec: prec}
	for i, form := range sides[0] {
		if form.Degree > 0 {
			f.forms, f.scales = append(f.forms, [2]dense.Form{form, sides[1][i]}), append(f.scales, scales[i])
		}
	}
	layers := c.Layers(sides, scales)
	for i, l := range layers {
		factor := 1.0
		if balance {
			factor = c.Balance(l)
		}
		layers[i], f.factors = l.Scaled(factor), append(f.factors, factor)
	}
	const damping, affordableMetric = 1e-14, 3e8
	var rows [][]float64
	for _, pin := range pins {
		gradient, _ := pin.at(c.ctx, r, prec)
		rows = append(rows, Mul(T(r.Floats(-prec)), gradient.Floats(-prec)))
	}
	f.objective = c.NewObjective(layers, []int{c.Space.N}, rows, damping, affordableMetric)
	return f
}

// At returns 2^prec·R, and whether the steps converged that far. If they did
// not, it is the best that they reached.
func (f *Refiner) At(prec int) (zmat.Matrix, bool) {
	const (
		noiseBits = 12  // that a result may have wrong
		stepBits  = 128 // by which the working precision is ahead of the good bits
		floatBits = 40  // that float64 gives from the start
		minGain   = 3   // below which a step has stalled
		maxStalls = 2
	)
	for stalls := 0; f.good < prec-noiseBits; {
		if f.objective.Budget.Left() < 0 || stalls > maxStalls {
			return f.r.Shift(prec - f.prec), false
		}
		before := f.good
		if !f.step(max(f.prec, min(max(f.good, floatBits)+stepBits, prec+floatBits))) {
			stalls = maxStalls + 1
		} else if f.good < before+minGain {
			stalls++
		}
	}
	return f.r.Shift(prec - f.prec), true
}

const conjugateGradientSteps = 60

// step does one step at a working precision, and reports whether it could.
func (f *Refiner) step(prec int) bool {
	o := f.objective
	ctx, n := o.ctx, o.Space.N
	r := f.r.Shift(prec - f.prec)
	for defect := prec; defect > prec/2; { // Newton-Schulz: R ← R - R(RᵀR - I)/2
		excess := r.T().Mul(ctx, r).Sub(zmat.Scalar(n, integer.Pow2(2*prec))).Shift(-prec)
		if defect = integer.MaxBits(excess.A); defect > prec-bits.Len(uint(n))-1 {
			return false
		}
		r = r.Sub(r.Mul(ctx, excess).Shift(-prec - 1))
	}
	f.r, f.prec = r, prec
	if len(o.planes) == 0 {
		f.good = prec
		return true
	}
	// All residuals are integers over 2^prec. They go to float64 over one power of 2.
	o.Budget.Spend(3000*float64(n*n) + float64((4+len(f.pins))*n*n*n)*float64(prec/32+50))
	exact, top := make([][]big.Int, len(o.layers)), 0
	for i := range exact {
		exact[i] = f.residual(i, r, prec)
		top = max(top, integer.MaxBits(exact[i]))
	}
	misses := make([]*big.Int, len(f.pins))
	for i, pin := range f.pins {
		_, misses[i] = pin.at(ctx, r, prec)
		top = max(top, misses[i].BitLen())
	}
	residuals := make([][]float64, len(exact))
	for i := range exact {
		residuals[i] = zmat.Column(exact[i]).Floats(-top)
		floats.Scale(f.factors[i], residuals[i])
	}
	gradient := o.pull(residuals)
	for i, row := range o.rows {
		floats.AddScaled(gradient, integer.Float(misses[i], -top), row)
	}
	direction := o.solve(gradient, conjugateGradientSteps)
	if !IsFinite(direction) {
		return false
	}
	turn := zmat.FromFloats(n, o.generator(direction, -1), top)
	if integer.MaxBits(turn.A) > prec-2*bits.Len(uint(n))-2 {
		return false
	}
	f.r, f.good = r.Add(r.Mul(ctx, turn).Shift(-prec)), prec-max(top, integer.MaxBits(turn.A))
	return true
}

// residual returns 2^prec times the coefficients of f(Rx) - g(x) in one layer, for R = r/2^prec.
func (f *Refiner) residual(layer int, r zmat.Matrix, prec int) []big.Int {
	o, form := f.objective, f.forms[layer][0]
	k, scale := form.Degree, prec+f.scales[layer]
	// The action can grow a rounding error by the square root of a multinomial.
	guard := 8 + k*bits.Len(uint(o.Space.N))
	image := zmat.Column(o.Space.Act(o.ctx, k, form.Fixed(o.ctx, scale+guard), r)).Shift(-k*prec - guard)

	const costPerPrime = 2e4
	primes, terms := float64((k+1)*prec)/modular.Bits+1, float64(len(image.A))
	o.Budget.Spend(primes * (2*o.Space.ActCost(k) + terms*(primes+50) + costPerPrime/float64(len(f.forms))))
	return image.Sub(zmat.Column(f.forms[layer][1].Fixed(o.ctx, scale))).A
}
