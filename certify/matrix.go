package certify

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/rational"
)

// withWitness calls f with the proof of equivalence. One that was read is
// checked first, since its field or its T may not be what it claims.
func (c *Certificate) withWitness(ctx context.Context, f func(proof.Witness)) error {
	w, ok := c.orZero().proof.(proof.Witness)
	if !ok {
		return fmt.Errorf("%w: its verdict is %v", ErrNoMatrix, c.Verdict())
	}
	if !c.checked {
		if err := c.Verify(ctx); err != nil {
			return err
		}
	}
	return task.Run(ctx, func() { f(w) })
}

// Rational returns R and true if the proof gives it with rational entries.
func (c *Certificate) Rational() (*rational.Matrix, bool) {
	m, ok := c.orZero().proof.(proof.Matrix)
	if !ok || len(m.R.Powers) > 1 {
		return nil, false
	}
	return (*rational.Matrix)(zmat.NewFraction(m.R.Powers[0], m.R.Den)), true
}

// FieldDegree returns the degree over Q of the field in which the proof gives
// the entries of R, or 0 if it gives none.
func (c *Certificate) FieldDegree() int {
	if m, ok := c.orZero().proof.(proof.Matrix); ok {
		return m.R.Field.Degree()
	}
	return 0
}

// Algebraic returns the exact entries of R, by rows. A proof of kind "polar" has
// none, since their degree can be 2ⁿ or more: use Float or Decimal.
func (c *Certificate) Algebraic(ctx context.Context) ([][]algnum.Number, error) {
	var rows [][]algnum.Number
	if err := c.withWitness(ctx, func(w proof.Witness) {
		m, ok := w.(proof.Matrix)
		if !ok {
			task.Stop(fmt.Errorf("%w: a polar proof gives R only as a limit", ErrNoMatrix))
		}
		n, _ := m.R.Dims()
		entries := make([]algnum.Number, n*n)
		task.Each(ctx, len(entries), 1e4*float64(len(entries)*(len(m.R.Powers)-1)), func(i int) {
			if entry := m.R.Entry(i); entry.Degree() < 1 {
				entries[i] = algnum.Number(root.Fraction(integer.Fraction(entry.Coefficient(0), m.R.Den)))
			} else {
				entries[i] = algnum.Number(m.R.Field.T.Image(ctx, entry, m.R.Den))
			}
		})
		rows = slices.Collect(slices.Chunk(entries, max(n, 1)))
	}); err != nil {
		return nil, err
	}
	return rows, nil
}

// Float returns R by rows, with each entry within 2^-prec of the true one.
func (c *Certificate) Float(ctx context.Context, prec uint) ([][]*big.Float, error) {
	if err := within("precision", prec, 1, 1<<24); err != nil {
		return nil, fmt.Errorf("certify: %w", err)
	}
	var rows [][]*big.Float
	if err := c.withWitness(ctx, func(w proof.Witness) {
		rows = w.Fixed(ctx, int(prec)+2, c.limits).Shift(-2).Dyadics(-int(prec))
	}); err != nil {
		return nil, err
	}
	return rows, nil
}

// Decimal returns R by rows, rounded to the given places after the point.
func (c *Certificate) Decimal(ctx context.Context, places int) ([][]string, error) {
	if err := checkPlaces(places); err != nil {
		return nil, fmt.Errorf("certify: %w", err)
	}
	var rows [][]string
	if err := c.withWitness(ctx, func(w proof.Witness) { rows = proof.Decimals(ctx, w, places, c.limits) }); err != nil {
		return nil, err
	}
	return rows, nil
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
