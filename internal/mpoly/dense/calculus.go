package dense

import (
	"context"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// Unfold returns the matrix whose row β holds the coefficients of the derivative
// ∂^β f, for each monomial x^β of the given order.
func (s *Space) Unfold(ctx context.Context, f Form, order int) numfield.Matrix {
	rows, cols := s.Size(order), s.Size(f.Degree-order)
	entries := float64(rows) * float64(cols) * float64(len(f.Coefs.Powers))
	limit.Charge(ctx, entries*(20+integer.Words(f.Coefs.Height())), entries*(4+integer.Words(f.Coefs.Height())))
	sums, whole, rest := s.Sums(order, f.Degree-order), s.Factorials(f.Degree), s.Factorials(f.Degree-order)
	return f.Coefs.Map(func(coefs zmat.Matrix) zmat.Matrix {
		out := zmat.New(rows, cols)
		var factor big.Int
		for i, at := range sums {
			if coefs.A[at].Sign() != 0 { // ∂^β x^α is α!/(α-β)! times x^(α-β)
				out.A[i].Mul(&coefs.A[at], factor.Quo(whole[at], rest[i%cols]))
			}
		}
		return out
	})
}

// Factorials returns α! for each monomial x^α of degree k. The numbers must not be changed.
func (s *Space) Factorials(k int) []*big.Int {
	classes, values := s.FactorialClasses(k)
	out := make([]*big.Int, len(classes))
	for i, class := range classes {
		out[i] = values[class]
	}
	return out
}

// Weighted returns the rows of m, which are forms of degree k, with each coefficient
// times α!. The product of a weighted form with a plain one is k! times Bombieri's.
func (s *Space) Weighted(m numfield.Matrix, k int) numfield.Matrix {
	factorials := s.Factorials(k)
	return m.Map(func(rows zmat.Matrix) zmat.Matrix {
		out := zmat.New(rows.Rows, rows.Cols)
		for i := range rows.A {
			out.A[i].Mul(&rows.A[i], factorials[i%rows.Cols])
		}
		return out
	})
}

// SquaredNorm returns k! times the square of Bombieri's norm of a form of degree k.
func (s *Space) SquaredNorm(ctx context.Context, f Form) numfield.Element {
	return s.Weighted(f.Coefs, f.Degree).Dot(ctx, f.Coefs)
}

// Laplacian returns Δf, for f of degree at least 2.
func (s *Space) Laplacian(f Form) Form {
	k := f.Degree - 2
	return Form{f.Member, k, f.Coefs.Map(func(coefs zmat.Matrix) zmat.Matrix {
		out := zmat.New(1, s.Size(k))
		exponents := make([]int, s.N)
		var term, factor big.Int
		for i := range out.A {
			s.Exponents(exponents, k, i)
			for v, once := range s.Up(i) {
				factor.SetInt64(int64(exponents[v]+1) * int64(exponents[v]+2))
				out.A[i].Add(&out.A[i], term.Mul(&factor, &coefs.A[s.Up(int(once))[v]]))
			}
		}
		return out
	})}
}

// Laplacians returns each form followed by all its Laplacians, without those of degree 0.
func (s *Space) Laplacians(ctx context.Context, forms List) List {
	coefficients := 0.0
	for _, f := range forms {
		for k := f.Degree; k > 0; k -= 2 {
			coefficients += float64(s.Size(k))
		}
	}
	task.Require(roomFor(ctx, coefficients))
	var all Builder
	for _, f := range forms {
		for ; f.Degree > 2; f = s.Laplacian(f) {
			task.Check(ctx)
			all.Add(ctx, f)
		}
		if f.Degree > 0 {
			all.Add(ctx, f)
		}
	}
	return all.List
}

// Exponents sets the exponent of each variable in the i-th monomial of degree k.
func (s *Space) Exponents(exponents []int, k, i int) {
	clear(exponents)
	exponents[0] = k
	for _, l := range s.links[s.starts[i]:s.starts[i+1]] {
		exponents[l.v] = int(l.exp)
		exponents[0] -= int(l.exp)
	}
}

// Monomials returns the values at a point of the monomials of degree k.
func Monomials[T *big.Int | root.Interval](s *Space, k int, point []T, one T, mul func(a, b T) T) []T {
	// Tails come first, and each then takes the power of x₀ that it lacks.
	values := make([]T, s.Size(k))
	values[0] = one
	for i := 1; i < len(values); i++ {
		l := s.links[s.starts[i]]
		values[i] = mul(values[l.down], point[l.v])
	}
	power := point[0]
	for tail := k - 1; tail >= 0; tail-- {
		for i := s.Size(tail - 1); i < s.Size(tail); i++ {
			values[i] = mul(values[i], power)
		}
		power = mul(power, point[0])
	}
	return values
}

// factorialClasses are the results of [Space.FactorialClasses].
type factorialClasses struct {
	classes []int32
	values  []*big.Int
}

// FactorialClasses returns the distinct values of α! in degree k, and for each monomial the index of its own.
// They must not be changed.
func (s *Space) FactorialClasses(k int) (classes []int32, values []*big.Int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if known, ok := s.factorials[k]; ok {
		return known.classes, known.values
	}
	index := map[string]int32{}
	type trade struct{ class, lost, gained int }
	traded := map[trade]uint64{}
	values = []*big.Int{new(big.Int).MulRange(1, int64(k))}
	index[values[0].Text(62)] = 0
	for _, class := range Walk(s, k, uint64(0), func(class uint64, lost, gained int) uint64 {
		key := trade{int(class), lost, gained}
		if _, seen := traded[key]; !seen {
			value := integer.Mul(values[class], big.NewInt(int64(gained)))
			text := value.Quo(value, big.NewInt(int64(lost))).Text(62)
			if _, seen := index[text]; !seen {
				index[text], values = int32(len(values)), append(values, value)
			}
			traded[key] = uint64(index[text])
		}
		return traded[key]
	}) {
		classes = append(classes, int32(class))
	}
	if s.factorials == nil {
		s.factorials = map[int]factorialClasses{}
	}
	s.factorials[k] = factorialClasses{classes, values}
	return classes, values
}
