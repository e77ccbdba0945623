package formula

import "github.com/orthocert/orthocert/internal/numfield"

// Arithmetic is that of a field, on residues or on exact numbers.
type Arithmetic[T uint64 | numfield.Element] struct {
	Zero, One T
	IsZero    func(x T) bool
	Sub, Mul  func(x, y T) T
	Inv       func(x T) T
}

// Pfaffian returns that of an antisymmetric matrix of even size, which it changes.
//
// With the pivot a = m[0][1] it is a times that of the Schur complement of the first two rows and columns.
func (k Arithmetic[T]) Pfaffian(m [][]T) T {
	product := k.One
	for first := 0; first < len(m); first += 2 {
		second := first + 1
		pivot := second
		for pivot < len(m) && k.IsZero(m[first][pivot]) {
			pivot++
		}
		if pivot == len(m) {
			return k.Zero
		}
		if pivot != second { // exchanging two rows and the like columns changes the sign
			m[second], m[pivot] = m[pivot], m[second]
			for _, row := range m {
				row[second], row[pivot] = row[pivot], row[second]
			}
			product = k.Sub(k.Zero, product)
		}
		top, next := m[first], m[second]
		product = k.Mul(product, top[second])
		inverse := k.Inv(top[second])
		for i := second + 1; i < len(m); i++ {
			for j := i + 1; j < len(m); j++ {
				cross := k.Sub(k.Mul(top[i], next[j]), k.Mul(top[j], next[i]))
				m[i][j] = k.Sub(m[i][j], k.Mul(cross, inverse))
				m[j][i] = k.Sub(k.Zero, m[i][j])
			}
		}
	}
	return product
}
