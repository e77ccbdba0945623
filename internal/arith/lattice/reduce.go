package lattice

import (
	"context"
	"iter"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/run/task"
)

// window is the number of leading bits that one pass of ReduceWords sees.
const window = 40

// step returns a unimodular matrix that shortens the rows of b, found from
// their leading bits, or false if it finds none.
func step(ctx context.Context, b zmat.Matrix) (zmat.Matrix, bool) {
	// An identity beside the truncated rows keeps them independent and records
	// the steps. Scaling small rows up keeps it from weighing in their lengths.
	n := b.Rows
	shift := window - integer.MaxBits(b.A)
	var top big.Int
	rows := make([][]int64, n)
	for i := range rows {
		rows[i] = make([]int64, b.Cols+n)
		for j := range b.Cols {
			rows[i][j] = integer.Round(&top, b.At(i, j), shift).Int64()
		}
		rows[i][b.Cols+i] = 1
	}
	ReduceWords(ctx, rows)
	u, moved := zmat.New(n, n), false
	for i, row := range rows {
		for j, x := range row[b.Cols:] {
			u.At(i, j).SetInt64(x)
			moved = moved || x != 0 && i != j
		}
	}
	return u, moved
}

// Reduce returns a short basis of the lattice spanned by the independent rows of b.
func Reduce(ctx context.Context, b zmat.Matrix) zmat.Matrix {
	for size := integer.Dot(b.A, b.A); ; {
		u, moved := step(ctx, b)
		if !moved {
			break
		}
		b = u.Mul(ctx, b)
		next := integer.Dot(b.A, b.A)
		if next.Cmp(size) >= 0 {
			break
		}
		size = next
	}
	// Rows of very different lengths are beyond the window: finish by pairs.
	rows := b.Clone().AllRows()
	for changed := true; changed; {
		task.Check(ctx)
		changed = false
		slices.SortStableFunc(rows, func(x, y []big.Int) int { return integer.Dot(x, x).Cmp(integer.Dot(y, y)) })
		for j, short := range rows {
			norm := integer.Dot(short, short)
			for i := j + 1; i < len(rows); i++ {
				if q := integer.Nearest(integer.Dot(rows[i], short), norm); q.Sign() != 0 {
					rows[i] = zmat.Column(rows[i]).Sub(zmat.Column(short).Scale(q)).A
					changed = changed || q.BitLen() > 2
				}
			}
		}
	}
	return zmat.Stack(b.Cols, rows...)
}

// Relation guesses integers c, not all zero, with Σ cᵢ·xᵢ = 0, for reals given
// as xs/2^prec and accurate to a few units. It returns nil if there is none
// small enough to stand out at this precision.
func Relation(ctx context.Context, xs []big.Int, prec int) []big.Int {
	const spare = 48 // bits, by which a relation must stand out
	for rows := range shrinking(ctx, xs, prec, prec-spare) {
		for _, row := range rows.AllRows() {
			coefs, value := row[:len(xs)], &row[len(xs)]
			if value.BitLen() <= integer.MaxBits(coefs)+16 {
				return coefs
			}
		}
	}
	return nil
}

// NearZero returns a short basis of all integer combinations of some reals xs/2^prec, where a combination
// counts as long as its coefficients, and as 2^bits times its value.
func NearZero(ctx context.Context, xs []big.Int, prec, bits int) zmat.Matrix {
	last := zmat.Scalar(len(xs), integer.One)
	for rows := range shrinking(ctx, xs, prec, bits) {
		last = rows
	}
	return last.T().Head(len(xs)).T()
}

// shrinking yields bases of the combinations of some reals, as their values count for more and more
// bits, up to the last. A row has the coefficients and then the value. It is overwritten by later bases.
func shrinking(ctx context.Context, xs []big.Int, prec, last int) iter.Seq[zmat.Matrix] {
	// Feeding the digits a few at a time keeps the basis nearly reduced.
	const feed = 24
	n := len(xs)
	return func(yield func(zmat.Matrix) bool) {
		rows, spareRows, fed := zmat.New(n, n+1), zmat.New(n, n+1), zmat.New(n, n+1)
		for i := range n {
			rows.At(i, i).SetInt64(1)
			rows.At(i, n).Set(&xs[i])
		}
		for used := min(feed, prec-integer.MaxBits(xs)+feed); used <= last; used += feed {
			if !yield(rows) {
				return
			}
			for i := range n {
				copy(fed.Row(i), rows.Row(i)[:n]) // shares digits, and fed is only read
				integer.Round(fed.At(i, n), rows.At(i, n), used-prec)
			}
			if t, moved := step(ctx, fed); moved {
				multiplyInto(spareRows, t, rows)
				rows, spareRows = spareRows, rows
			}
		}
		yield(rows)
	}
}

// multiplyInto sets product to t·b, and reuses its memory.
func multiplyInto(product, t, b zmat.Matrix) {
	var term big.Int
	for i := range t.Rows {
		row := product.Row(i)
		for j := range row {
			row[j].SetInt64(0)
		}
		for k := range t.Cols {
			if t.At(i, k).Sign() == 0 {
				continue
			}
			for j := range row {
				row[j].Add(&row[j], term.Mul(t.At(i, k), b.At(k, j)))
			}
		}
	}
}

// Saturate returns a short basis of the integer vectors in the span of rows.
// Each row must have a column in which the others are zero, as the rows of an
// echelon form or a kernel do.
func Saturate(ctx context.Context, rows zmat.Matrix) zmat.Matrix {
	// Divide each row by its own column's entry. Integer vectors of the span are
	// integer combinations of those, and each column is then one congruence.
	k := rows.Rows
	own, den := make([]*big.Int, k), big.NewInt(1)
	for j := range rows.Cols {
		last, count := 0, 0
		for i := range k {
			if rows.At(i, j).Sign() != 0 {
				last, count = i, count+1
			}
		}
		if count == 1 && own[last] == nil {
			own[last] = new(big.Int).Abs(rows.At(last, j))
			integer.LCM(den, own[last])
		}
	}
	basis := make([]zmat.Matrix, k)
	for i := range basis {
		basis[i] = zmat.Column(rows.Row(i)).Scale(new(big.Int).Quo(den, own[i]))
	}
	var b zmat.Matrix
	for j := range rows.Cols {
		if changed := restrict(basis, j, den); !changed && j > 0 {
			continue
		}
		b = zmat.New(0, rows.Cols)
		for _, v := range basis {
			b = b.Over(v.T())
		}
		b = Reduce(ctx, b)
		for i := range basis {
			basis[i] = zmat.Column(b.Row(i))
		}
	}
	return b.Quo(den)
}

// restrict replaces basis by one of the sublattice whose j-th entries are
// multiples of m, and reports whether that is a change.
func restrict(basis []zmat.Matrix, j int, m *big.Int) bool {
	// Gather the gcd of the residues in one vector, then clear the others by it.
	pivot := -1
	for i, v := range basis {
		b := new(big.Int).Mod(&v.A[j], m)
		if b.Sign() == 0 {
			continue
		}
		if pivot < 0 {
			pivot = i
			continue
		}
		p, a := basis[pivot], new(big.Int).Mod(&basis[pivot].A[j], m)
		var g, x, y big.Int
		if g.GCD(nil, nil, a, m); x.Rem(b, &g).Sign() == 0 {
			rest := new(big.Int).Quo(m, &g)
			x.ModInverse(a.Quo(a, &g), rest)
			basis[i] = v.Sub(p.Scale(x.Mod(x.Mul(&x, b.Quo(b, &g)), rest)))
			continue
		}
		g.GCD(&x, &y, a, b)
		basis[pivot], basis[i] = p.Scale(&x).Add(v.Scale(&y)), v.Scale(a.Quo(a, &g)).Sub(p.Scale(b.Quo(b, &g)))
	}
	if pivot < 0 {
		return false
	}
	g := new(big.Int).GCD(nil, nil, &basis[pivot].A[j], m)
	basis[pivot] = basis[pivot].Scale(g.Quo(m, g))
	return true
}

// Needed returns the least k such that every lattice vector of squared length
// at most bound lies in the span of the first k rows. It is exact.
func Needed(ctx context.Context, rows [][]int64, bound *big.Int) int {
	// A vector whose last non-zero coordinate is the i-th is at least as long
	// as the i-th Gram-Schmidt vector, whose square is a ratio of leading minors
	// of the Gram matrix. Bareiss's elimination leaves those on the diagonal.
	n := len(rows)
	b := zmat.New(n, len(rows[0]))
	for i, row := range rows {
		for j, x := range row {
			b.At(i, j).SetInt64(x)
		}
	}
	g := b.Mul(ctx, b.T())
	needed, previous := 0, integer.One
	var s, t, rest big.Int
	for k := range n {
		task.Check(ctx)
		pivot := g.At(k, k)
		if pivot.Cmp(s.Mul(previous, bound)) <= 0 {
			needed = k + 1
		}
		for i := k + 1; i < n; i++ {
			for j := i; j < n; j++ {
				s.Sub(s.Mul(g.At(i, j), pivot), t.Mul(g.At(k, i), g.At(k, j)))
				g.At(i, j).QuoRem(&s, previous, &rest)
			}
		}
		previous = pivot
	}
	return needed
}
