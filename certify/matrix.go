package certify

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/algebraic"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/rational"
)

// fromWitness returns what f makes of the proof of equivalence. One that was read is
// checked first, since its field or its T may not be what it claims.
func fromWitness[T [][]algnum.Number | [][]*big.Float | [][]string](ctx context.Context, c *Certificate, f func(context.Context, proof.Witness) (T, error)) (T, error) {
	w, ok := c.orZero().proof.(proof.Witness)
	if !ok {
		return nil, fmt.Errorf("%w: its verdict is %v", ErrNoMatrix, c.Verdict())
	}
	if !c.made {
		if err := c.Verify(ctx); err != nil {
			return nil, err
		}
	}
	ctx = limit.ForSearch(ctx, c.limits)
	return task.Get(ctx, func() (T, error) { return f(ctx, w) })
}

// numbers returns the entries of m, by rows.
func numbers(ctx context.Context, m numfield.Matrix) [][]algnum.Number {
	entries := make([]algnum.Number, m.Rows()*m.Cols())
	task.Each(ctx, len(entries), 1e4*float64(len(entries)*(len(m.Powers)-1)), func(i int) {
		entries[i] = algnum.Number(algebraic.OfElement(m.At(i/m.Cols(), i%m.Cols())))
	})
	return slices.Collect(slices.Chunk(entries, max(m.Cols(), 1)))
}

// Rational returns R and true if the proof gives it with rational entries.
func (c *Certificate) Rational() (*rational.Matrix, bool) {
	r, ok := proof.Entries(c.orZero().proof)
	if !ok || !r.IsRational() {
		return nil, false
	}
	return (*rational.Matrix)(r.Fraction()), true
}

// FieldDegree returns the degree over Q of the field in which the proof gives
// the entries of R, or 0 if it gives none.
func (c *Certificate) FieldDegree() int {
	if r, ok := proof.Entries(c.orZero().proof); ok {
		return r.Field.Degree()
	}
	return 0
}

// Algebraic returns the exact entries of R, by rows. A proof of kind "polar" has
// none, since their degree can be 2ⁿ or more: use Float or Decimal.
func (c *Certificate) Algebraic(ctx context.Context) ([][]algnum.Number, error) {
	return fromWitness(ctx, c, func(ctx context.Context, w proof.Witness) ([][]algnum.Number, error) {
		r, ok := proof.Entries(w)
		if !ok {
			return nil, fmt.Errorf("%w: a polar proof gives R only as a limit", ErrNoMatrix)
		}
		return numbers(ctx, r), nil
	})
}

// Float returns R by rows, with each entry within 2^-prec of the true one.
func (c *Certificate) Float(ctx context.Context, prec uint) ([][]*big.Float, error) {
	if err := within("precision", prec, 1, 1<<24); err != nil {
		return nil, fmt.Errorf("certify: %w", err)
	}
	return fromWitness(ctx, c, func(ctx context.Context, w proof.Witness) ([][]*big.Float, error) {
		// Two more bits make an error of 2 units half of one, and rounding adds the other half.
		return w.Fixed(ctx, int(prec)+2).Shift(-2).Dyadics(-int(prec)), nil
	})
}

// Decimal returns R by rows, rounded to the given places after the point.
func (c *Certificate) Decimal(ctx context.Context, places int) ([][]string, error) {
	if err := checkPlaces(places); err != nil {
		return nil, fmt.Errorf("certify: %w", err)
	}
	return fromWitness(ctx, c, func(ctx context.Context, w proof.Witness) ([][]string, error) {
		return proof.Decimals(ctx, w, places), nil
	})
}

// Nearest returns the best matrix that was found for an [Undecided] pair, in
// decimals by rows, and an upper bound on the Euclidean norm of the coefficients
// of f(Rx) - g(x) for exactly those decimals. Otherwise it returns nil and "".
// The bound is proven when Exact returns it; Verify does not check it.
func (c *Certificate) Nearest() (r [][]string, residual string) {
	if c == nil || c.proof != nil {
		return nil, ""
	}
	for _, row := range c.decimals {
		r = append(r, slices.Clone(row))
	}
	return r, c.residual
}
