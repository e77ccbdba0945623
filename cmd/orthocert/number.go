package main

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/algebraic"
)

// Numbers of a field with no named radicals are searched for some up to this degree.
const readableDegree = 16

// longestNumber is how many characters an irrational entry may take before decimals are shown alone.
const longestNumber = 100

// spelled writes x in the radicals of the input, or in its own simplest form if that is no longer.
func spelled(x algnum.Number, style numfield.Style) string {
	ctx, held := context.Background(), algebraic.Number(x)
	typed := held.Spelled(ctx, style)
	if typed != "" && held.Element(ctx).Field().Degree() > readableDegree {
		return typed
	}
	own := x.String()
	isRoot := strings.HasPrefix(own, "root(")
	if style == numfield.LaTeX {
		own = x.LaTeX()
	}
	if typed != "" && (len(typed) < len(own) || isRoot && len(typed) <= longestNumber) {
		return typed
	}
	return own
}

func spelledRows(rows [][]algnum.Number, style numfield.Style) [][]string {
	out := make([][]string, len(rows))
	for i, row := range rows {
		for _, x := range row {
			out[i] = append(out[i], spelled(x, style))
		}
	}
	return out
}

// areReadable reports whether the numbers are all rational, or short.
func areReadable(rows ...[]algnum.Number) bool {
	return !slices.ContainsFunc(slices.Concat(rows...), func(x algnum.Number) bool {
		field := algebraic.Number(x).Element(context.Background()).Field()
		return field != nil && (field.Degree() > readableDegree && !field.IsNamed() || len(spelled(x, numfield.Plain)) > longestNumber)
	})
}

// tuple writes a list in parentheses.
func tuple(items []string) string { return "(" + strings.Join(items, ", ") + ")" }

// longestInTable is how many characters an exact number may take among many others.
const longestInTable = 40

// shortNumbers writes each number exactly, or to twelve digits if that is long.
func shortNumbers(rows [][]algnum.Number) [][]string {
	texts := spelledRows(rows, numfield.Plain)
	for i, row := range texts {
		for j, text := range row {
			if len(text) > longestInTable {
				row[j] = fmt.Sprintf("≈%.12g", rows[i][j])
			}
		}
	}
	return texts
}

// floatDecimals rounds a matrix to the given places after the point.
func floatDecimals(m [][]*big.Float, places int) [][]string {
	rows := make([][]string, len(m))
	for i, row := range m {
		for _, x := range row {
			r, _ := x.Rat(nil)
			rows[i] = append(rows[i], integer.Decimal(r.Num(), r.Denom(), places))
		}
	}
	return rows
}
