package certify

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/algebraic"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/rational"
)

// A view is a form in which a map is given to the user.
type view interface {
	[][]algnum.Number | [][]*big.Float | [][]string | []float64 | Motion[algnum.Number] | Motion[string]
}

// witness returns the proof of equivalence. A certificate that was read is verified first.
func (c *Certificate) witness(ctx context.Context) (proof.Witness, error) {
	if c.Verdict() != Equivalent {
		return nil, fmt.Errorf("%w: its verdict is %v", ErrNoMatrix, c.Verdict())
	}
	if !c.Verified() {
		if err := c.Verify(ctx); err != nil {
			return nil, err
		}
	}
	return c.proof().(proof.Witness), nil
}

// entries returns R, if a proof that holds gives its exact entries.
func (c *Certificate) entries() (numfield.Matrix, bool) {
	w, _ := c.witness(context.Background()) // with an error it is nil, which has no entries
	return proof.Entries(w)
}

// fromWitness returns what f makes of the proof of equivalence.
func fromWitness[T view](ctx context.Context, c *Certificate, f func(context.Context, proof.Witness) (T, error)) (none T, err error) {
	w, err := c.witness(ctx)
	if err != nil {
		return none, err
	}
	ctx = limit.ForSearch(ctx, c.limits)
	return task.Get(ctx, func() (T, error) { return f(ctx, w) })
}

func number(e numfield.Element) algnum.Number { return algnum.Number(algebraic.OfElement(e)) }

// numbers returns the entries of m, by rows.
func numbers(m numfield.Matrix) [][]algnum.Number {
	rows := make([][]algnum.Number, m.Rows())
	for i := range rows {
		for j := range m.Cols() {
			rows[i] = append(rows[i], number(m.At(i, j)))
		}
	}
	return rows
}

// Float64 returns the n² entries of R, row after row, each within 2^-53 of the true one.
// That is the form that gonum's mat.NewDense(n, n, data) takes.
func (c *Certificate) Float64(ctx context.Context) ([]float64, error) {
	const prec = 96
	return fromWitness(ctx, c, func(ctx context.Context, w proof.Witness) ([]float64, error) {
		return float64s(w.Fixed(ctx, prec), prec), nil
	})
}

// float64s returns the floats nearest to m/2^prec.
func float64s(m zmat.Matrix, prec int) []float64 {
	out := make([]float64, len(m.A))
	for i := range out {
		out[i], _ = integer.Dyadic(&m.A[i], -prec).Float64()
	}
	return out
}

// Rational returns R and true if the proof gives it with rational entries. Like every method
// that gives R, it first verifies a certificate that was read, and gives nothing if that fails.
func (c *Certificate) Rational() (*rational.Matrix, bool) {
	r, ok := c.entries()
	if !ok || !r.IsRational() {
		return nil, false
	}
	return (*rational.Matrix)(r.Fraction()), true
}

// FieldDegree returns the degree over Q of the field in which the proof gives
// the entries of R, or 0 if it gives none or does not verify.
func (c *Certificate) FieldDegree() int {
	if r, ok := c.entries(); ok {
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
		return numbers(r), nil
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
	if c == nil || c.Verdict() != Undecided {
		return nil, ""
	}
	for _, row := range c.decimals {
		r = append(r, slices.Clone(row))
	}
	return r, c.residual
}
