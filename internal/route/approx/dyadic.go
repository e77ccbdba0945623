package approx

import (
	"context"
	"math"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
)

// This file turns floating and fixed point into exact numbers.

// dyadic returns m/2^prec.
func dyadic(m zmat.Matrix, prec int) numfield.Matrix {
	return numfield.Matrix{Powers: []zmat.Matrix{m}, Den: integer.Pow2(prec)}
}

// exactly returns x·2^exponent, or 0 if x is not finite.
func exactly(x float64, exponent int) numfield.Element {
	value := new(big.Rat).SetFloat64(x)
	if value == nil {
		return numfield.Element{}
	}
	return numfield.Rat(value.Mul(value, integer.Scaled(integer.One, exponent)))
}

// exactRow is [exactly] for each entry of a row.
func exactRow(entries []float64) numfield.Matrix {
	row := make([]numfield.Element, len(entries))
	for i, x := range entries {
		row[i] = exactly(x, 0)
	}
	return numfield.NewMatrix(1, len(row), row)
}

// powerOfTwo returns about 2^log. Its exponent may be beyond the range of float64.
func powerOfTwo(log float64) numfield.Element {
	whole := math.Floor(log)
	return exactly(math.Exp2(log-whole), int(whole))
}

// rounded returns m with about prec bits in each number.
func rounded(ctx context.Context, m proof.Motion, prec int) proof.Motion {
	round := func(row numfield.Matrix) numfield.Matrix {
		if row.IsZero() {
			return row
		}
		places := max(0, prec+1-row.Magnitude(ctx))
		return dyadic(row.Round(ctx, integer.Pow2(places)), places).Reduced()
	}
	number := func(e numfield.Element) numfield.Element {
		return round(numfield.NewMatrix(1, 1, []numfield.Element{e})).At(0, 0)
	}
	m.Scale = number(m.Scale)
	m.Factor = number(m.Factor)
	m.Translation = round(m.Translation)
	return m
}
