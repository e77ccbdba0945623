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
	words := integer.Words(f.Coefs.Height())
	limit.Charge(ctx, entries*(callWork+words), entries*(headerWords+words))
	sums := s.Sums(order, f.Degree-order)  // for each entry, the index of α
	whole := s.Factorials(f.Degree)        // α!
	rest := s.Factorials(f.Degree - order) // (α-β)!, by column
	return f.Coefs.Map(func(coefs zmat.Matrix) zmat.Matrix {
		out := zmat.New(rows, cols)
		var factor big.Int
		for i, at := range sums {
			if coefs.A[at].Sign() != 0 { // ∂^β x^α is α!/(α-β)! times x^(α-β)
				factor.Quo(whole[at], rest[i%cols])
				out.A[i].Mul(&coefs.A[at], &factor)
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
			// A monomial with x_v^e comes from that with x_v^(e+2), times (e+1)·(e+2).
			for v, once := range s.Up(i) {
				twice := s.Up(int(once))[v]
				factor.SetInt64(int64(exponents[v]+1) * int64(exponents[v]+2))
				term.Mul(&factor, &coefs.A[twice])
				out.A[i].Add(&out.A[i], &term)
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
		for f.Degree > 2 {
			task.Check(ctx)
			all.Add(ctx, f)
			f = s.Laplacian(f)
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
	for _, l := range s.linksOf(i) {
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
		l := s.firstLink(i)
		values[i] = mul(values[l.down], point[l.v])
	}
	power := point[0]
	for m := k - 1; m >= 0; m-- {
		low, high := s.tailsOf(m)
		for i := low; i < high; i++ {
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
	known, ok := s.factorials[k]
	if !ok {
		known = s.newFactorialClasses(k)
		if s.factorials == nil {
			s.factorials = map[int]factorialClasses{}
		}
		s.factorials[k] = known
	}
	return known.classes, known.values
}

func (s *Space) newFactorialClasses(k int) (c factorialClasses) {
	byText := map[string]uint64{}
	classOf := func(value *big.Int) uint64 {
		text := value.Text(big.MaxBase)
		if _, seen := byText[text]; !seen {
			byText[text] = uint64(len(c.values))
			c.values = append(c.values, value)
		}
		return byText[text]
	}
	// Many monomials are reached by the same trade from the same class, so each is computed once.
	type trade struct{ class, lost, gained int }
	traded := map[trade]uint64{}
	classAfter := func(class uint64, lost, gained int) uint64 {
		key := trade{int(class), lost, gained}
		if _, seen := traded[key]; !seen {
			value := integer.Mul(c.values[class], big.NewInt(int64(gained)))
			value.Quo(value, big.NewInt(int64(lost)))
			traded[key] = classOf(value)
		}
		return traded[key]
	}
	ofFirst := classOf(new(big.Int).MulRange(1, int64(k))) // x₀^k has k!
	for _, class := range Walk(s, k, ofFirst, classAfter) {
		c.classes = append(c.classes, int32(class))
	}
	return c
}
