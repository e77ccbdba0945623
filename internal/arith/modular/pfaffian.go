package modular

import (
	"context"

	"github.com/orthocert/orthocert/internal/run/task"
)

// Pfaffian returns that of an antisymmetric matrix with an even number of rows, which it overwrites.
//
// Pf(PᵀAP) = det P·Pf A. So exchanging two rows and the like columns negates it, and adding a multiple of one row to
// another, and likewise for the columns, keeps it. Once the first two rows are zero past their first two entries, it
// is the entry 0,1 times the Pfaffian of the rest.
func (f *Field) Pfaffian(ctx context.Context, m Matrix) uint64 {
	n := len(m)
	pfaffian := f.One
	for first := 0; first < n; first += 2 {
		task.Check(ctx)
		second, rest := first+1, first+2
		partner := second
		for partner < n && m[first][partner] == 0 {
			partner++
		}
		if partner == n {
			return 0
		}
		if partner != second {
			m[partner], m[second] = m[second], m[partner]
			for _, row := range m {
				row[partner], row[second] = row[second], row[partner]
			}
			pfaffian = f.Sub(0, pfaffian)
		}
		pivot := m[first][second]
		pfaffian = f.Mul(pfaffian, pivot)

		// These steps clear the first two columns of a row. The like steps on the columns then leave the rest as it is.
		inverse := f.Inv(pivot)
		for _, row := range m[rest:] {
			f.AddScaled(row[rest:], f.Mul(row[first], inverse), m[second][rest:])
			f.AddScaled(row[rest:], f.Sub(0, f.Mul(row[second], inverse)), m[first][rest:])
		}
	}
	return pfaffian
}
