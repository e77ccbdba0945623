package floats

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// framed returns a matrix with a column of NaN on each side. Its own entries are small integers, so no
// sum of their products is rounded.
func framed(random *rand.Rand, rows, cols int) Matrix {
	entries := slices.Repeat([]float64{math.NaN()}, rows*(cols+2))
	m := View(entries, rows, cols+2).Columns(1, cols+1)
	for i := range rows {
		for j := range cols {
			m.Row(i)[j] = float64(random.IntN(2001) - 1000)
		}
	}
	return m
}

// plainProduct returns entry i,j of aᵀ·b.
func plainProduct(a, b Matrix, i, j int) (sum float64) {
	for k := range a.rows {
		sum += a.Row(k)[i] * b.Row(k)[j]
	}
	return sum
}

// checkProduct tries one shape, and fails if an entry is wrong or the frame around them is written.
func checkProduct(t *testing.T, random *rand.Rand, rows, cols int, onlyUpper bool, product func(out, a, b Matrix)) {
	t.Helper()
	n := 1 + random.IntN(6)
	a, b := framed(random, n, rows), framed(random, n, cols)
	const untouched = 0.5 // which no product is
	whole := View(slices.Repeat([]float64{untouched}, (rows+1)*(cols+2)), rows+1, cols+2)
	product(View(whole.entries, rows, cols+2).Columns(1, cols+1), a, b)
	for i := range whole.rows {
		for at, got := range whole.Row(i) {
			j := at - 1
			want := untouched
			if i < rows && 0 <= j && j < cols {
				want = plainProduct(a, b, i, j)
			}
			isLeftOut := onlyUpper && j < i && got == untouched
			if got != want && !isLeftOut {
				t.Fatalf("entry %d,%d of %d×%d is %v; want %v", i, j, rows, cols, got, want)
			}
		}
	}
}

func TestAProductAndItsTwinInEveryShape(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	twin := func(onlyUpper bool) func(out, a, b Matrix) {
		return func(out, a, b Matrix) { transposeMulGo(out, a, b, onlyUpper) }
	}
	for rows := 1; rows <= 2*tileCols+1; rows++ {
		for cols := 1; cols <= 2*tileCols+1; cols++ {
			checkProduct(t, random, rows, cols, false, TransposeMul)
			checkProduct(t, random, rows, cols, false, twin(false))
			checkProduct(t, random, rows, cols, true, TransposeMulUpper)
			checkProduct(t, random, rows, cols, true, twin(true))
		}
	}
}

// Each is off by at most n·2^-53 times the sum of the absolute products, to first order, and that sum is below n.
func TestAProductIsWithinRoundingOfItsTwin(t *testing.T) {
	const n = 37
	random := rand.New(rand.NewPCG(2, 2))
	entries := make([]float64, n*n)
	for i := range entries {
		entries[i] = 2*random.Float64() - 1
	}
	a := View(entries, n, n)
	got, want := make([]float64, n*n), make([]float64, n*n)
	TransposeMul(View(got, n, n), a, a)
	transposeMulGo(View(want, n, n), a, a, false)
	for i := range got {
		if math.Abs(got[i]-want[i]) > 2*n*n*0x1p-53 {
			t.Fatalf("entry %d is %v, and in the twin %v", i, got[i], want[i])
		}
	}
}

func TestShapesThatWouldLeaveTheEntriesAreRefused(t *testing.T) {
	shape := func(rows, cols int) Matrix { return View(make([]float64, rows*cols), rows, cols) }
	for name, misuse := range map[string]func(){
		"no rows":          func() { TransposeMul(shape(0, 0), shape(0, 0), shape(0, 0)) },
		"a shorter b":      func() { TransposeMul(shape(2, 2), shape(3, 2), shape(2, 2)) },
		"a narrower a":     func() { TransposeMul(shape(2, 2), shape(2, 1), shape(2, 2)) },
		"a narrower b":     func() { TransposeMul(shape(2, 2), shape(2, 2), shape(2, 1)) },
		"a column too far": func() { shape(2, 2).Columns(1, 3) },
		"too few entries":  func() { View(make([]float64, 3), 2, 2) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("it is accepted")
				}
			}()
			misuse()
		})
	}
}
