package numfield

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Matrix is (Powers[0] + Powers[1]·t + ...)/Den, for the generator t of Field.
// It has at least one power and at most the degree of the field, and is never changed.
type Matrix struct {
	Field  *Field
	Powers []zmat.Matrix
	Den    *big.Int
}

// Rational returns m as a matrix over Q.
func Rational(m *zmat.Fraction) Matrix { return Matrix{nil, []zmat.Matrix{m.Num()}, m.Den()} }

// Integral returns m as a matrix over Q.
func Integral(m zmat.Matrix) Matrix { return Matrix{nil, []zmat.Matrix{m}, integer.One} }

// Zero returns a zero matrix.
func Zero(rows, cols int) Matrix { return Integral(zmat.New(rows, cols)) }

// Identity returns the identity matrix.
func Identity(n int) Matrix { return Integral(zmat.Scalar(n, integer.One)) }

// NewMatrix returns the matrix with the given entries, listed by rows.
func NewMatrix(rows, cols int, entries []Element) Matrix {
	m := Matrix{nil, []zmat.Matrix{zmat.New(rows, cols)}, big.NewInt(1)}
	for _, e := range entries {
		m.Field = Join(m.Field, e.field)
	}
	if m.Field != nil {
		entries = slices.Clone(entries)
		for i, e := range entries {
			entries[i] = e.In(m.Field)
		}
	}
	for _, e := range entries {
		integer.LCM(m.Den, e.Den())
	}
	var scale big.Int
	for i, e := range entries {
		for k := range e.num {
			if k == len(m.Powers) {
				m.Powers = append(m.Powers, zmat.New(rows, cols))
			}
			m.Powers[k].A[i].Mul(&e.num[k], scale.Quo(m.Den, e.Den()))
		}
	}
	return m
}

// Gather is NewMatrix for entries that may have long and unlike denominators. It
// charges the work as their common one grows.
func Gather(ctx context.Context, rows, cols int, entries []Element) Matrix {
	den, count, longest := big.NewInt(1), 0.0, 0
	for _, e := range entries {
		count += float64(len(e.num))
		longest = max(longest, integer.MaxBits(e.num))
	}
	for _, e := range entries {
		if d := e.Den(); d.BitLen() > 1 && d.Cmp(den) != 0 {
			limit.Charge(ctx, 2*integer.GCDCost(den.BitLen(), d.BitLen()), count*integer.Words(den.BitLen()+longest))
			integer.LCM(den, d)
		}
	}
	limit.Charge(ctx, count*integer.MulCost(den.BitLen(), longest), count*integer.Words(den.BitLen()+longest))
	return NewMatrix(rows, cols, entries)
}

// Rows returns the number of rows. The zero Matrix has none.
func (m Matrix) Rows() int {
	if m.Powers == nil {
		return 0
	}
	return m.Powers[0].Rows
}

// Cols returns the number of columns.
func (m Matrix) Cols() int {
	if m.Powers == nil {
		return 0
	}
	return m.Powers[0].Cols
}

// IsRational reports whether every entry is rational.
func (m Matrix) IsRational() bool { return len(m.Powers) == 1 }

// Fraction returns a rational m as such.
func (m Matrix) Fraction() *zmat.Fraction {
	if !m.IsRational() {
		panic("numfield: the matrix is not rational")
	}
	return zmat.NewFraction(m.Powers[0], m.Den)
}

// Numerator returns Den times the i-th entry, counted by rows.
func (m Matrix) Numerator(i int) zpoly.Poly {
	p := make([]big.Int, len(m.Powers))
	for k, power := range m.Powers {
		p[k].Set(&power.A[i])
	}
	return zpoly.Trim(p)
}

// At returns an entry.
func (m Matrix) At(i, j int) Element {
	num := m.Numerator(i*m.Cols() + j)
	if len(num) == 0 {
		return Element{}
	}
	return m.Field.Element(num, m.Den)
}

// Entries returns all entries, listed by rows.
func (m Matrix) Entries() []Element {
	entries := make([]Element, m.Rows()*m.Cols())
	for i := range entries {
		entries[i] = m.At(i/m.Cols(), i%m.Cols())
	}
	return entries
}

// Height returns the greatest bit length of a numerator.
func (m Matrix) Height() (size int) {
	for _, power := range m.Powers {
		size = max(size, integer.MaxBits(power.A))
	}
	return size
}

// IsZero reports whether every entry is zero.
func (m Matrix) IsZero() bool {
	return !slices.ContainsFunc(m.Powers, func(power zmat.Matrix) bool { return !power.IsZero() })
}

// Map applies a linear map with integer coefficients, such as a transposition or
// a choice of rows, to m.
func (m Matrix) Map(f func(zmat.Matrix) zmat.Matrix) Matrix {
	return Matrix{m.Field, m.each(f), m.Den}.trimmed()
}

func (m Matrix) each(f func(zmat.Matrix) zmat.Matrix) []zmat.Matrix {
	out := make([]zmat.Matrix, len(m.Powers))
	for k, power := range m.Powers {
		out[k] = f(power)
	}
	return out
}

// T returns the transpose.
func (m Matrix) T() Matrix { return m.Map(zmat.Matrix.T) }

// Neg returns -m.
func (m Matrix) Neg() Matrix { return m.Map(zmat.Matrix.Neg) }

// Shaped returns the entries of m in another shape.
func (m Matrix) Shaped(rows, cols int) Matrix {
	return m.Map(func(x zmat.Matrix) zmat.Matrix { return zmat.Of(rows, cols, x.A) })
}

// Slice returns the rows from one index up to another.
func (m Matrix) Slice(from, to int) Matrix {
	return m.Map(func(x zmat.Matrix) zmat.Matrix { return zmat.Of(to-from, x.Cols, x.A[from*x.Cols:to*x.Cols]) })
}

// Row returns a row, as a matrix.
func (m Matrix) Row(i int) Matrix { return m.Slice(i, i+1) }

// Stack returns the rows of the given matrices, one below the other.
func Stack(cols int, matrices ...Matrix) Matrix {
	out := Matrix{Den: big.NewInt(1)}
	matrices = slices.Clone(matrices)
	rows := 0
	for _, m := range matrices {
		out.Field, rows = Join(out.Field, m.Field), rows+m.Rows()
	}
	out.Powers = []zmat.Matrix{zmat.New(rows, cols)}
	for i, m := range matrices {
		matrices[i] = m.In(out.Field)
		integer.LCM(out.Den, matrices[i].Den)
	}
	first := 0
	for _, m := range matrices {
		scale := new(big.Int).Quo(out.Den, m.Den)
		for k, power := range m.Powers {
			if k == len(out.Powers) {
				out.Powers = append(out.Powers, zmat.New(rows, cols))
			}
			for i := range power.A {
				out.Powers[k].A[first+i].Mul(&power.A[i], scale)
			}
		}
		first += m.Rows() * cols
	}
	return out
}

// In returns m written in the generator of k, which must extend its field.
func (m Matrix) In(k *Field) Matrix {
	if m.IsRational() || m.Field == k {
		return m
	}
	m = m.In(k.base)
	if k.step.sameGenerator {
		return Matrix{k, m.Powers, m.Den}
	}
	lifts := k.powersOfBase()
	powers := make([]zmat.Matrix, k.Degree())
	for i := range powers {
		powers[i] = zmat.New(m.Rows(), m.Cols())
		for j, power := range m.Powers {
			powers[i].AddScaled(lifts.Num().At(j, i), power)
		}
	}
	return Matrix{k, powers, integer.Mul(m.Den, lifts.Den())}.reduced()
}

// Powers returns a row with the first powers of e, from e⁰.
func (e Element) Powers(ctx context.Context, count int) Matrix {
	powers := []Element{Int(1)}
	for len(powers) < count {
		last := powers[len(powers)-1]
		task.Check(ctx)
		limit.Charge(ctx, e.field.MulCost(last.Height()), 0)
		powers = append(powers, last.Mul(e))
	}
	return Gather(ctx, 1, count, powers)
}

// Add returns m + b.
func (m Matrix) Add(b Matrix) Matrix {
	k := Join(m.Field, b.Field)
	m, b = m.In(k), b.In(k)
	if len(m.Powers) < len(b.Powers) {
		m, b = b, m
	}
	sum := m.each(func(x zmat.Matrix) zmat.Matrix { return x.Scale(b.Den) })
	for j, power := range b.Powers {
		sum[j].AddScaled(m.Den, power)
	}
	return Matrix{k, sum, integer.Mul(m.Den, b.Den)}.reduced()
}

// Sub returns m - b.
func (m Matrix) Sub(b Matrix) Matrix { return m.Add(b.Neg()) }

// Equal reports whether m and b are the same matrix.
func (m Matrix) Equal(b Matrix) bool {
	k := Join(m.Field, b.Field)
	m, b = m.In(k).trimmed(), b.In(k).trimmed()
	if m.Den.Cmp(b.Den) != 0 { // one of them may not be in lowest terms
		m, b = m.lowestTerms(), b.lowestTerms()
	}
	return m.Den.Cmp(b.Den) == 0 && slices.EqualFunc(m.Powers, b.Powers, zmat.Matrix.Equal)
}

// Mul returns m·b.
func (m Matrix) Mul(ctx context.Context, b Matrix) Matrix {
	k := Join(m.Field, b.Field)
	m, b = m.In(k), b.In(k)
	product := make([]zmat.Matrix, len(m.Powers)+len(b.Powers)-1)
	for i, x := range m.Powers {
		for j, y := range b.Powers {
			if term := x.Mul(ctx, y); product[i+j].A == nil {
				product[i+j] = term
			} else {
				product[i+j].AddScaled(integer.One, term)
			}
		}
	}
	return k.Matrix(ctx, product, integer.Mul(m.Den, b.Den))
}

// Matrix returns (powers[0] + powers[1]·t + ...)/den, for den > 0 and any number of powers, which it may change.
func (k *Field) Matrix(ctx context.Context, powers []zmat.Matrix, den *big.Int) Matrix {
	return Matrix{k, powers, den}.charged(ctx).reduced()
}

// Scale returns c·m.
func (m Matrix) Scale(ctx context.Context, c Element) Matrix {
	k := Join(m.Field, c.field)
	m, c = m.In(k), c.In(k)
	count := float64(m.Rows()) * float64(m.Cols()) * float64(len(m.Powers))
	limit.Charge(ctx, count*float64(len(c.num))*integer.MulCost(m.Height(), c.Height()), 0)
	product := make([]zmat.Matrix, len(m.Powers)+max(c.num.Degree(), 0))
	for i := range product {
		product[i] = zmat.New(m.Rows(), m.Cols())
	}
	for i, x := range m.Powers {
		task.Check(ctx)
		for j := range c.num {
			product[i+j].AddScaled(&c.num[j], x)
		}
	}
	return k.Matrix(ctx, product, integer.Mul(m.Den, c.Den()))
}

// charged returns m, after charging the work of reducing it.
func (m Matrix) charged(ctx context.Context) Matrix {
	degree, entries := m.Field.Degree(), float64(m.Rows())*float64(m.Cols())
	excess, growth := float64(max(0, len(m.Powers)-degree)), float64(integer.MaxBits(m.Field.Minpoly()))
	size, denBits := float64(m.Height())+excess*growth, float64(m.Den.BitLen())
	work := excess*entries*float64(degree)*integer.MulCost(size, growth) + integer.GCDCost(size, denBits)
	limit.Charge(ctx, work, 0)
	return m
}

// trimmed returns m without its highest powers that are zero. A rational matrix has no field.
func (m Matrix) trimmed() Matrix {
	for len(m.Powers) > 1 && m.Powers[len(m.Powers)-1].IsZero() {
		m.Powers = m.Powers[:len(m.Powers)-1]
	}
	if m.IsRational() {
		m.Field = nil
	}
	return m
}

// reduced returns m modulo the minimal polynomial, in lowest terms. It may change m.Powers.
func (m Matrix) reduced() Matrix {
	minpoly, degree := m.Field.Minpoly(), m.Field.Degree()
	for top := len(m.Powers) - 1; top >= degree; top-- {
		high := m.Powers[top]
		m.Powers = m.Powers[:top]
		if high.IsZero() {
			continue
		}
		// lead·t^top is minus the rest of the minimal polynomial, times t^(top-degree).
		// Scaling lengthens every entry. So m gains only what high lacks of being a multiple of lead.
		factor := minpoly.Lead()
		if common := integer.Content(factor, high.A); common.Cmp(integer.One) != 0 {
			high, factor = high.Quo(common), new(big.Int).Quo(factor, common)
		}
		if factor.Cmp(integer.One) != 0 {
			m.Powers = m.each(func(x zmat.Matrix) zmat.Matrix { return x.Scale(factor) })
			m.Den = integer.Mul(m.Den, factor)
		}
		for k := range degree {
			m.Powers[top-degree+k].AddScaled(new(big.Int).Neg(&minpoly[k]), high)
		}
	}
	return m.trimmed().lowestTerms()
}

func (m Matrix) lowestTerms() Matrix {
	common := m.Den
	for _, power := range m.Powers {
		common = integer.Content(common, power.A)
	}
	if common.Cmp(integer.One) == 0 {
		return m
	}
	return Matrix{m.Field, m.each(func(x zmat.Matrix) zmat.Matrix { return x.Quo(common) }), new(big.Int).Quo(m.Den, common)}
}

// Primitive returns the positive multiple of m whose numerators are coprime integers, with no denominator.
func (m Matrix) Primitive() Matrix {
	if m.IsZero() {
		return Zero(m.Rows(), m.Cols())
	}
	m = Matrix{m.Field, m.Powers, new(big.Int)}.lowestTerms()
	m.Den = integer.One
	return m
}

// PrimitiveRows returns m with each row made [Matrix.Primitive].
func (m Matrix) PrimitiveRows() Matrix {
	rows := make([]Matrix, m.Rows())
	for i := range rows {
		rows[i] = m.Row(i).Primitive()
	}
	return Stack(m.Cols(), rows...)
}

// Trace returns the sum of the diagonal.
func (m Matrix) Trace() Element {
	num := make([]big.Int, len(m.Powers))
	for k, power := range m.Powers {
		num[k].Set(power.Trace())
	}
	return m.Field.Element(zpoly.Trim(num), m.Den)
}

// Dot returns the sum of the products of like entries.
func (m Matrix) Dot(ctx context.Context, b Matrix) Element {
	size := m.Rows() * m.Cols()
	if m.IsRational() && b.IsRational() {
		limit.Charge(ctx, float64(size)*integer.MulCost(m.RoughHeight(), b.RoughHeight()), 0)
		return m.Field.Element(zpoly.Of(integer.Dot(m.Powers[0].A, b.Powers[0].A)), integer.Mul(m.Den, b.Den))
	}
	return m.Shaped(1, size).Mul(ctx, b.Shaped(size, 1)).At(0, 0)
}

// Reduced returns m in lowest terms.
func (m Matrix) Reduced() Matrix { return m.trimmed().lowestTerms() }

// RoughHeight returns Height rounded up to whole words, which takes no look at the digits.
func (m Matrix) RoughHeight() int {
	words := 0
	for _, power := range m.Powers {
		for i := range power.A {
			words = max(words, len(power.A[i].Bits()))
		}
	}
	return words * bits.UintSize
}
