package proof

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// guard is the bits beyond the last place to which a decimal is checked.
const guard = 34

// Decimals returns R to the given places after the point. A Matrix is rounded
// correctly. A Polar may be rounded either way within 2^-32 of a half.
func Decimals(ctx context.Context, w Witness, places int, limits limit.Set) [][]string {
	scale := integer.Pow10(places)
	if m, ok := w.(Matrix); ok {
		return Format(m.R.Round(ctx, scale), scale, places)
	}
	prec := integer.PlacesToBits(places) + guard + 2
	return Format(w.Fixed(ctx, prec, limits), integer.Pow2(prec), places)
}

// Format returns m/den in decimals, by rows.
func Format(m zmat.Matrix, den *big.Int, places int) [][]string {
	rows := make([][]string, m.Rows)
	for i := range rows {
		for j := range m.Cols {
			rows[i] = append(rows[i], integer.Decimal(m.At(i, j), den, places))
		}
	}
	return rows
}

// CheckDecimals tests that each decimal is R rounded to its own last place.
// The witness must have passed its check.
func CheckDecimals(ctx context.Context, w Witness, p *Pair, decimals [][]string) error {
	longest := 0
	for _, row := range decimals {
		for _, text := range row {
			longest = max(longest, len(text))
		}
	}
	n := p.N()
	if len(decimals) != n || slices.ContainsFunc(decimals, func(row []string) bool { return len(row) != n }) {
		return fmt.Errorf("the decimal matrix is not %d by %d", n, n)
	}
	task.Require(limit.Check("number", float64(longest)*10/3, p.Limits.Number+64))
	prec := integer.PlacesToBits(longest) + guard
	// Every entry is found to the length of the longest decimal, and compared.
	limit.Charge(ctx, 4*float64(n*n)*integer.MulCost(prec, prec), float64(n*n)*integer.Words(prec))
	r := w.Fixed(ctx, prec, p.Limits)
	for i, row := range decimals {
		for j, text := range row {
			task.Check(ctx)
			limit.Charge(ctx, integer.GCDCost(4*len(text), 4*len(text)), 0)
			x, err := integer.Parse(text)
			if err != nil || strings.ContainsAny(text, "/ \t\r\n") {
				return fmt.Errorf("the decimal in row %d, column %d is malformed", i+1, j+1)
			}
			// In units of the last place, the distance is at most 1/2 + 2^-32.
			_, fraction, _ := strings.Cut(text, ".")
			gap := new(big.Int).Sub(integer.Floor(x.Num(), x.Denom(), prec), r.At(i, j))
			gap.Mul(gap, integer.Pow10(len(fraction)))
			if gap.CmpAbs(new(big.Int).Add(integer.Pow2(prec-1), integer.Pow2(prec-32))) > 0 {
				return fmt.Errorf("the decimal in row %d, column %d is not the entry of R, rounded", i+1, j+1)
			}
		}
	}
	return nil
}
