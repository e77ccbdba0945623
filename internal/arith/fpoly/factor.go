package fpoly

import (
	"context"
	"math/rand/v2"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Splitting groups the irreducible factors of a polynomial by degree.
type Splitting struct {
	Ring
	frobenius modular.Matrix // column j is t^(jp) modulo the polynomial
	products  []Poly         // products[d] multiplies the factors of degree d, or is nil
}

// Split groups the factors of a monic square-free polynomial of degree at least 2.
func (r Ring) Split(ctx context.Context, a Poly) Splitting {
	n := len(a) - 1
	s := Splitting{r, modular.NewMatrix(n, n), make([]Poly, n+1)}
	t := Poly{0, r.F.One}
	step, power := r.PowMod(t, r.F.P, a), Poly{r.F.One}
	for j := range n {
		task.Check(ctx)
		for i, c := range power {
			s.frobenius[i][j] = c
		}
		power = r.Mod(r.Mul(power, step), a)
	}
	// The factors of degree dividing d are those of t^(p^d) - t.
	power = t
	for d := 1; 2*d < len(a); d++ {
		task.Check(ctx)
		power = s.toTheP(power)
		if g := r.GCD(a, r.Sub(power, t)); len(g) > 1 {
			s.products[d] = g
			a, _ = r.DivMod(a, g)
		}
	}
	if len(a) > 1 {
		s.products[len(a)-1] = a
	}
	return s
}

func (s Splitting) toTheP(a Poly) Poly {
	out := make([]uint64, len(s.frobenius))
	for i, row := range s.frobenius {
		out[i] = s.F.Dot(a, row)
	}
	return Trim(out)
}

// Degrees returns the degrees of the irreducible factors.
func (s Splitting) Degrees() (degrees []int) {
	for d, product := range s.products {
		for k := 1; k < len(product); k += d {
			degrees = append(degrees, d)
		}
	}
	return degrees
}

// Factors returns the monic irreducible factors, by Cantor and Zassenhaus's method.
func (s Splitting) Factors(ctx context.Context) (factors []Poly) {
	random := rand.New(rand.NewPCG(1, 1))
	var split func(a Poly, d int)
	split = func(a Poly, d int) {
		for len(a)-1 > d {
			task.Check(ctx)
			// The trace of a random element is a random constant modulo each
			// factor, and is a square for about half of them.
			x := make(Poly, len(a)-1)
			for i := range x {
				x[i] = 1 + random.Uint64N(s.F.P-1)
			}
			trace := s.Sub(nil, x)
			for range d - 1 {
				x = s.Mod(s.toTheP(x), a)
				trace = s.Sub(trace, x)
			}
			g := s.GCD(a, s.Sub(s.PowMod(trace, s.F.P/2, a), Poly{s.F.One}))
			if len(g) > 1 && len(g) < len(a) {
				split(g, d)
				a, _ = s.DivMod(a, g)
			}
		}
		factors = append(factors, a)
	}
	for d, product := range s.products {
		if product != nil {
			split(product, d)
		}
	}
	return factors
}
