package proof

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

const (
	// slackBits: a decimal may be off by half a unit in its last place, and 2^-slackBits of one more.
	slackBits = 32
	// guardBits beyond the last place make the error of a fixed-point entry, 2 units, half of that slack.
	guardBits = slackBits + 2
)

// Decimals returns R to the given places after the point. A [Matrix] is rounded
// correctly. Another witness may be rounded either way within 2^-32 of a half.
func Decimals(ctx context.Context, w Witness, places int) [][]string {
	scale := integer.Pow10(places)
	if r, ok := Entries(w); ok {
		return Format(r.Round(ctx, scale), scale, places)
	}
	return FromFixed(places, func(prec int) zmat.Matrix { return w.Fixed(ctx, prec) })
}

// FromFixed returns decimals that [CheckDecimals] accepts.
func FromFixed(places int, fixed func(prec int) zmat.Matrix) [][]string {
	// The checker's own entry may be off by half of the slack. With these bits, this one is off by an eighth.
	const spareBits = 2
	prec := integer.PlacesToBits(places) + guardBits + spareBits
	return Format(fixed(prec), integer.Pow2(prec), places)
}

// Entries returns R, if the proof gives its exact entries.
func Entries(p Proof) (numfield.Matrix, bool) {
	if moved, ok := p.(Moved); ok {
		p = moved.Witness
	}
	m, ok := p.(Matrix)
	return m.R, ok
}

// Format returns m/den in decimals, by rows.
func Format(m zmat.Matrix, den *big.Int, places int) [][]string {
	zero := integer.Decimal(new(big.Int), integer.One, places) // most entries of a large matrix
	rows := make([][]string, m.Rows)
	for i := range rows {
		rows[i] = slices.Repeat([]string{zero}, m.Cols)
		for j := range rows[i] {
			if m.At(i, j).Sign() != 0 {
				rows[i][j] = integer.Decimal(m.At(i, j), den, places)
			}
		}
	}
	return rows
}

// CheckDecimals tests that each decimal is the like entry of a matrix, rounded to its
// own last place. fixed returns 2^prec times that matrix, with each entry within 2.
func CheckDecimals(
	ctx context.Context, name string, decimals [][]string, rows, cols int, limits limit.Set,
	fixed func(prec int) zmat.Matrix,
) error {
	hasAnotherLength := func(row []string) bool { return len(row) != cols }
	if len(decimals) != rows || slices.ContainsFunc(decimals, hasAnotherLength) {
		return fmt.Errorf("the decimal %s is not %d by %d", name, rows, cols)
	}
	longest := longestText(decimals)
	// A digit has fewer than 10/3 bits. A sign, a point and a short whole part are not counted.
	const freeBits = 64
	task.Require(limit.Check("number", float64(longest)*10/3-freeBits, limits.Number))
	prec := integer.PlacesToBits(longest) + guardBits
	// Every entry is found to the length of the longest decimal, and compared.
	const productsPerEntry = 4
	count := float64(rows) * float64(cols)
	limit.Charge(ctx, productsPerEntry*count*integer.MulCost(prec, prec), count*integer.Words(prec))

	exact := fixed(prec)
	for i, row := range decimals {
		task.Check(ctx)
		for j, text := range row {
			isAccurate, err := isRounding(text, exact.At(i, j), prec)
			if err != nil {
				return fmt.Errorf("the decimal in row %d, column %d of the %s is malformed", i+1, j+1, name)
			}
			if !isAccurate {
				return fmt.Errorf("the decimal in row %d, column %d is not the entry of the %s, rounded",
					i+1, j+1, name)
			}
		}
	}
	return nil
}

func longestText(rows [][]string) (length int) {
	for _, row := range rows {
		for _, text := range row {
			length = max(length, len(text))
		}
	}
	return length
}

// isRounding reports whether a decimal is within 1/2 + 2^-slackBits of x/2^prec, in units of its last place.
func isRounding(text string, x *big.Int, prec int) (bool, error) {
	unsigned, negative := strings.CutPrefix(text, "-")
	whole, fraction, hasPoint := strings.Cut(unsigned, ".")
	hasBadFraction := hasPoint && !integer.IsDigits(fraction)
	if !integer.IsDigits(whole) || hasBadFraction {
		return false, errors.New("malformed")
	}
	bothAreZero := x.Sign() == 0 && strings.Trim(unsigned, "0.") == ""
	if bothAreZero {
		return true, nil
	}
	digits := integer.Digits(whole + fraction)
	if negative {
		digits.Neg(digits)
	}
	// All of these count units of 2^-prec of the last place.
	written := digits.Lsh(digits, uint(prec))
	actual := integer.Mul(x, integer.Pow10(len(fraction)))
	gap := written.Sub(written, actual)
	allowed := new(big.Int).Add(integer.Pow2(prec-1), integer.Pow2(prec-slackBits))
	return gap.CmpAbs(allowed) <= 0, nil
}
