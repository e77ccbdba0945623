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
)

// A Pin is the equation ⟨Left, R⟩ = 0, or ⟨Left, R·Right·Rᵀ⟩ = 0 if it has a Right.
// In that case both matrices are antisymmetric.
type Pin struct{ Left, Right zmat.Matrix }

// at returns the equation's gradient P at r/2^prec, with entries below 2^prec
// or so, and its value on the same scale.
func (p Pin) at(ctx context.Context, r zmat.Matrix, prec int) (gradient zmat.Matrix, value *big.Int) {
	gradient, halves := p.Left.Shift(prec-integer.MaxBits(p.Left.A)), 0
	if p.Right.Rows > 0 {
		gradient, halves = p.Left.Mul(ctx, r).Mul(ctx, p.Right).Shift(-integer.MaxBits(p.Left.A)-integer.MaxBits(p.Right.A)), 1
	}
	return gradient, integer.Round(new(big.Int), integer.Dot(gradient.A, r.A), -prec-halves)
}

// A Refiner raises the precision of a solution by Newton's method, with exact
// residuals and the float64 metric. A step gains up to about 45 bits.
type Refiner struct {
	objective *Objective
	sides     [2]dense.Poly
	scales    []int     // by degree
	factors   []float64 // by layer
	pins      []Pin

	r    zmat.Matrix // 2^prec·R
	prec int
	good int // bits that the last step left unchanged
}

// NewRefiner starts from r/2^prec. Part k counts with the weight 2^scales[k],
// and is balanced too if balance is set.
func (c *Calculus) NewRefiner(sides [2]dense.Poly, scales []int, balance bool, pins []Pin, r zmat.Matrix, prec int) *Refiner {
	f := &Refiner{sides: sides, scales: scales, pins: pins, r: r, prec: prec}
	layers := Parts(c.Space, sides, scales)
	for i, l := range layers {
		factor := 1.0
		if balance {
			factor = c.Balance(l)
		}
		layers[i], f.factors = l.Scaled(factor), append(f.factors, factor)
	}
	var rows [][]float64
	for _, pin := range pins {
		gradient, _ := pin.at(c.ctx, r, prec)
		rows = append(rows, Mul(T(r.Floats(-prec)), gradient.Floats(-prec)))
	}
	f.objective = c.NewObjective(layers, []int{c.Space.N}, rows, 1e-14, 3e8)
	return f
}

// At returns 2^prec·R, and whether the steps converged that far. If they did
// not, it is the best that they reached.
func (f *Refiner) At(prec int) (zmat.Matrix, bool) {
	for stalls := 0; f.good < prec-12; {
		if f.objective.Budget.Left() < 0 || stalls > 2 {
			return f.r.Shift(prec - f.prec), false
		}
		before := f.good
		if !f.step(max(f.prec, min(max(f.good, 40)+128, prec+40))) {
			stalls = 3
		} else if f.good < before+3 {
			stalls++
		}
	}
	return f.r.Shift(prec - f.prec), true
}

// step does one step at a working precision, and reports whether it could.
func (f *Refiner) step(prec int) bool {
	o := f.objective
	ctx, s, n := o.ctx, o.Space, o.Space.N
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
	image, top := s.Act(ctx, f.sides[0].Parts, r), 0
	primes := float64(s.D*prec+f.sides[0].Parts.Height())/modular.Bits + 1
	o.Budget.Spend(primes*(2*s.PartsCost(f.sides[0].Parts)+float64(f.sides[0].Parts.Terms())*(primes+50)) + 3000*float64(n*n) + 2e4*primes + float64((4+len(f.pins))*n*n*n)*float64(prec/32+50))
	exact := make([][]big.Int, len(o.layers))
	for i, l := range o.layers {
		k := l.Degree
		exact[i] = s.Fixed(f.sides[1], k, prec+f.scales[k])
		for j := range exact[i] {
			if x := &exact[i][j]; image[k] == nil {
				x.Neg(x)
			} else {
				x.Sub(integer.Floor(&image[k][j], f.sides[0].Den, prec+f.scales[k]-k*prec), x)
			}
		}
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
	direction := o.solve(gradient, 60)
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
