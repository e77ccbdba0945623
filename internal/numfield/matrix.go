// Package numfield is matrices over a real number field.
package numfield

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Field is Q(t) for the only root t of Minpoly between Lo and Hi.
// The zero value is Q.
type Field struct {
	Minpoly zpoly.Poly
	Lo, Hi  *big.Rat
	T       root.Number
}

// NewField returns the field of t, whose primitive minimal polynomial is given,
// with a short interval.
func NewField(ctx context.Context, minpoly zpoly.Poly, t root.Number) Field {
	for prec := 0; ; prec += 1 + prec/2 {
		floor, _ := t.Floor(ctx, integer.Pow2(prec))
		lo, hi := integer.Scaled(floor, -prec), integer.Scaled(new(big.Int).Add(floor, integer.One), -prec)
		if minpoly.Descartes(lo, hi) == 1 {
			return Field{minpoly, lo, hi, t}
		}
	}
}

// SquareRoot returns Q(√k), for k > 1 that is not a square.
func SquareRoot(k *big.Int) Field {
	minpoly := zpoly.Of(new(big.Int).Neg(k), new(big.Int), integer.One)
	lo := new(big.Rat).SetInt(new(big.Int).Sqrt(k))
	hi := new(big.Rat).Add(lo, big.NewRat(1, 1))
	return Field{minpoly, lo, hi, root.Irreducible(minpoly).Between(lo, hi)}
}

// Degree returns the degree over Q.
func (f Field) Degree() int { return max(1, f.Minpoly.Degree()) }

// A Matrix is (Powers[0] + Powers[1]·t + ...)/Den. It has at least one power
// and at most the degree of the field, and is never changed.
type Matrix struct {
	Field  Field
	Powers []zmat.Matrix
	Den    *big.Int
}

// Rational returns m as a matrix over f.
func (f Field) Rational(m *zmat.Fraction) Matrix { return Matrix{f, []zmat.Matrix{m.Num()}, m.Den()} }

// Identity returns the identity matrix over Q.
func Identity(n int) Matrix {
	return Matrix{Field{}, []zmat.Matrix{zmat.Scalar(n, integer.One)}, integer.One}
}

// Of returns the matrix with the given reduced entries, listed by rows.
func (f Field) Of(rows, cols int, entries []root.Residue) Matrix {
	m := Matrix{f, []zmat.Matrix{zmat.New(rows, cols)}, big.NewInt(1)}
	for _, e := range entries {
		integer.LCM(m.Den, e.Den)
	}
	for i, e := range entries {
		scale := new(big.Int).Quo(m.Den, e.Den)
		for k := range e.Num {
			if k == len(m.Powers) {
				m.Powers = append(m.Powers, zmat.New(rows, cols))
			}
			m.Powers[k].A[i].Mul(&e.Num[k], scale)
		}
	}
	return m
}

// Dims returns the numbers of rows and columns.
func (m Matrix) Dims() (rows, cols int) { return m.Powers[0].Rows, m.Powers[0].Cols }

// Entry returns Den times the i-th entry, counted by rows.
func (m Matrix) Entry(i int) zpoly.Poly {
	p := make([]big.Int, len(m.Powers))
	for k, power := range m.Powers {
		p[k].Set(&power.A[i])
	}
	return zpoly.Trim(p)
}

// Height returns the greatest bit length of a numerator.
func (m Matrix) Height() (size int) {
	for _, power := range m.Powers {
		size = max(size, integer.MaxBits(power.A))
	}
	return size
}

// IsZero reports whether every entry is zero.
func (m Matrix) IsZero() bool { return m.Height() == 0 }

func (m Matrix) each(f func(zmat.Matrix) zmat.Matrix) []zmat.Matrix {
	out := make([]zmat.Matrix, len(m.Powers))
	for k, power := range m.Powers {
		out[k] = f(power)
	}
	return out
}

// T returns the transpose.
func (m Matrix) T() Matrix { return Matrix{m.Field, m.each(zmat.Matrix.T), m.Den} }

// Neg returns -m.
func (m Matrix) Neg() Matrix { return Matrix{m.Field, m.each(zmat.Matrix.Neg), m.Den} }

// Add returns m + b, for matrices over one field.
func (m Matrix) Add(b Matrix) Matrix {
	if len(m.Powers) < len(b.Powers) {
		m, b = b, m
	}
	sum := m.each(func(x zmat.Matrix) zmat.Matrix { return x.Scale(b.Den) })
	for k, power := range b.Powers {
		sum[k] = sum[k].Add(power.Scale(m.Den))
	}
	return Matrix{m.Field, sum, integer.Mul(m.Den, b.Den)}.reduced()
}

// Mul returns m·b, for matrices over one field.
func (m Matrix) Mul(ctx context.Context, b Matrix) Matrix {
	return m.convolve(len(b.Powers), b.Den, func(x zmat.Matrix, j int) zmat.Matrix { return x.Mul(ctx, b.Powers[j]) })
}

// Scale returns c·m, for c ≠ 0.
func (m Matrix) Scale(ctx context.Context, c root.Residue) Matrix {
	return m.convolve(len(c.Num), c.Den, func(x zmat.Matrix, j int) zmat.Matrix {
		task.Check(ctx)
		return x.Scale(&c.Num[j])
	})
}

func (m Matrix) convolve(count int, den *big.Int, times func(x zmat.Matrix, j int) zmat.Matrix) Matrix {
	product := make([]zmat.Matrix, len(m.Powers)+count-1)
	for i, x := range m.Powers {
		for j := range count {
			if term := times(x, j); product[i+j].A == nil {
				product[i+j] = term
			} else {
				product[i+j] = product[i+j].Add(term)
			}
		}
	}
	return Matrix{m.Field, product, integer.Mul(m.Den, den)}.reduced()
}

// reduced returns m modulo the minimal polynomial, in lowest terms. It may change m.Powers.
func (m Matrix) reduced() Matrix {
	minpoly, degree := m.Field.Minpoly, m.Field.Degree()
	for top := len(m.Powers) - 1; top >= degree || top > 0 && m.Powers[top].IsZero(); top-- {
		high := m.Powers[top]
		if m.Powers = m.Powers[:top]; high.IsZero() {
			continue
		}
		if lead := minpoly.Lead(); lead.Cmp(integer.One) != 0 {
			m.Powers, m.Den = m.each(func(x zmat.Matrix) zmat.Matrix { return x.Scale(lead) }), integer.Mul(m.Den, lead)
		}
		for k := range degree {
			if minpoly[k].Sign() != 0 {
				m.Powers[top-degree+k] = m.Powers[top-degree+k].Sub(high.Scale(&minpoly[k]))
			}
		}
	}
	g := m.Den
	for _, power := range m.Powers {
		g = integer.Content(g, power.A)
	}
	if g.Cmp(integer.One) == 0 {
		return m
	}
	return Matrix{m.Field, m.each(func(x zmat.Matrix) zmat.Matrix { return x.Quo(g) }), new(big.Int).Quo(m.Den, g)}
}

// Fixed returns 2^prec·m with each entry within 2 of the true one.
func (m Matrix) Fixed(ctx context.Context, prec int) zmat.Matrix {
	out := zmat.New(m.Dims())
	size := float64(m.Height()+prec)/64 + 1
	task.Each(ctx, len(out.A), float64(len(out.A)*len(m.Powers))*size*size, func(i int) {
		if entry := m.Entry(i); entry.Degree() < 1 {
			out.A[i].Set(integer.Floor(entry.Coefficient(0), m.Den, prec))
		} else {
			e := m.Field.T.EncloseImage(ctx, entry, m.Den, prec)
			integer.Shift(&out.A[i], e.Lo, prec-e.Prec)
		}
	})
	return out
}

// Orientation returns the determinant of m, which must be orthogonal.
func (m Matrix) Orientation(ctx context.Context) int {
	if len(m.Powers) == 1 {
		// The determinant is ±1, so one prime that spares the denominator tells which.
		for i := 0; ; i++ {
			f := modular.Prime(i)
			if den := f.Reducer().Int(m.Den); den != 0 {
				if f.Det(ctx, m.Powers[0].Mod(f)) == f.Pow(den, uint64(m.Powers[0].Rows)) {
					return 1
				}
				return -1
			}
		}
	}
	// Nothing within distance 1 of an orthogonal matrix is singular.
	return m.Fixed(ctx, bits.Len(uint(m.Powers[0].Rows))+2).Det(ctx).Sign()
}

// Round returns scale·m, rounded to nearest with halves to even.
func (m Matrix) Round(ctx context.Context, scale *big.Int) zmat.Matrix {
	out := zmat.New(m.Dims())
	task.Each(ctx, len(out.A), float64(len(out.A)*len(m.Powers))*float64(m.Height()+scale.BitLen()), func(i int) {
		entry := m.Entry(i).Scale(scale)
		if entry.Degree() < 1 {
			out.A[i].Set(integer.Nearest(entry.Coefficient(0), m.Den))
			return
		}
		var hi big.Int
		for prec := 16; ; prec *= 2 { // the entry is irrational, so it is no half
			e := m.Field.T.EncloseImage(ctx, entry, m.Den, prec)
			if integer.Round(&out.A[i], e.Lo, -e.Prec).Cmp(integer.Round(&hi, e.Hi, -e.Prec)) == 0 {
				return
			}
		}
	})
	return out
}
