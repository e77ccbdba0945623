package pencil

import (
	"context"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/numfield"
)

// A span keeps independent rows over a field. It tells them at a place, and so may take a new row for a dependent one.
type span struct {
	field   *numfield.Field
	place   numfield.Place
	rows    []numfield.Matrix
	echelon modular.Matrix // of the rows at the place
}

// add keeps a row and reports true, unless it depends on the earlier ones.
func (s *span) add(ctx context.Context, row numfield.Matrix) bool {
	s.echelon = append(s.echelon, row.In(s.field).NumeratorsMod(s.place))
	pivots, _ := s.place.Echelon(ctx, s.echelon)
	s.echelon = s.echelon[:len(pivots)]
	if len(pivots) == len(s.rows) {
		return false
	}
	s.rows = append(s.rows, row)
	return true
}

// normalisedKernel returns a basis of the null space of m, as rows. The last entry of each that is not 0 is 1,
// and the others are 0 in that column. These columns rise.
func normalisedKernel(ctx context.Context, m numfield.Matrix) (basis []numfield.Matrix) {
	kernel := m.Kernel(ctx)
	for i := range kernel.Rows() {
		row := kernel.Row(i)
		for _, entry := range slices.Backward(row.Entries()) {
			if !entry.IsZero() {
				basis = append(basis, row.Scale(ctx, entry.Inv(ctx)))
				break
			}
		}
	}
	return basis
}
