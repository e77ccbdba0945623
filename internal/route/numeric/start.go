package numeric

import (
	"math/big"

	"gonum.org/v1/gonum/floats"
)

// start returns a random point, or the walker's base with one part made random. A part is
// one block of several variables, or the signs of all the variables that are blocks by themselves.
func (w *Walker) start() []float64 {
	n := w.calculus.Space.N
	blocks := w.land.Blocks
	isFresh := w.base == nil
	x := make([]float64, n*n)
	copy(x, w.base)

	varied := w.random.IntN(len(blocks) + 1) // one beyond the last stands for the signs
	variesSigns := isFresh || varied == len(blocks) || blocks[varied] == 1
	sigma := w.randomSigns()
	// The row to negate if the determinant is wrong. A block of several variables can make up for that.
	spareRow := w.random.IntN(n)
	first := 0
	for b, size := range blocks {
		if size == 1 {
			if variesSigns {
				x[first*n+first] = Sign(sigma, first)
			}
		} else {
			if isFresh || b == varied {
				w.randomise(x, first, size)
			}
			if w.takesSpareRow(b == varied) {
				spareRow = first
			}
		}
		first += size
	}
	if w.land.Proper && w.reflects(x) {
		floats.Scale(-1, Row(x, n, spareRow))
	}
	return x
}

// takesSpareRow chooses the varied block always, and any other by the toss of a coin.
func (w *Walker) takesSpareRow(isVaried bool) bool {
	if isVaried {
		return true
	}
	return w.random.IntN(2) == 0
}

// reflects reports whether the R of a point has determinant -1.
func (w *Walker) reflects(x []float64) bool {
	return Det(x)*Det(w.land.Frames[0])*Det(w.land.Frames[1]) < 0
}

// randomSigns returns a random solution of the equations for the signs.
func (w *Walker) randomSigns() *big.Int {
	sigma, flips := w.signs.Solve()
	for _, flip := range flips {
		if w.random.IntN(2) == 1 {
			sigma.Xor(sigma, flip)
		}
	}
	return sigma
}

// randomise makes the diagonal block of x that starts at first a uniformly random orthogonal matrix.
func (w *Walker) randomise(x []float64, first, size int) {
	rows := make([][]float64, size)
	for i := range rows {
		rows[i] = Row(x, w.calculus.Space.N, first+i)[first : first+size]
		for j := range rows[i] {
			rows[i][j] = w.random.NormFloat64()
		}
	}
	Orthonormalize(rows)
}
