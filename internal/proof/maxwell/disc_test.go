package maxwell

import (
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"testing"
)

// holds reports whether a disc of the given precision holds a number. Few bits keep float64 far more precise.
func (a disc) holds(z complex128, prec int) bool {
	centre := complex(float64(a.re.Int64()), float64(a.im.Int64()))
	inUnits := z * complex(float64(int(1)<<prec), 0)
	size := cmplx.Abs(inUnits)
	isBetween := float64(a.least().Int64()) <= size && size <= float64(a.largest().Int64())
	return cmplx.Abs(inUnits-centre) <= float64(a.radius.Int64()) && isBetween
}

// Each coefficient is the far corner of its box, and half of the boxes are points.
func TestHornerEnclosesTheValueAndTheSlope(t *testing.T) {
	const prec, unit = 6, 1 << 6
	random := rand.New(rand.NewPCG(1, 1))
	draw := func(reach, width int64) (interval, float64) {
		lo := random.Int64N(2*reach) - reach
		return interval{Lo: big.NewInt(lo), Hi: big.NewInt(lo + width), Prec: prec}, float64(lo+width) / unit
	}
	for range 3000 {
		widths := [][2]int64{{0, 0}, {0, 0}, {40, 0}, {0, 40}}[random.IntN(4)]
		coefs, exact := make([]disc, 1+random.IntN(4)), []complex128{}
		for i := range coefs {
			re, x := draw(unit, widths[0])
			im, y := draw(unit, widths[1])
			coefs[i], exact = discAround(box{re, im}), append(exact, complex(x, y))
		}
		re, x := draw(3*unit>>random.IntN(5), 0)
		im, y := draw(3*unit>>random.IntN(5), 0)
		var wantValue, wantSlope complex128
		for i := len(exact) - 1; i >= 0; i-- {
			wantSlope = wantSlope*complex(x, y) + wantValue
			wantValue = wantValue*complex(x, y) + exact[i]
		}
		value, slope := horner(coefs, discAround(box{re, im}), prec)
		if !value.holds(wantValue, prec) || !slope.holds(wantSlope, prec) {
			t.Fatalf("%v at %v: the discs %v and %v miss %v or %v", exact, complex(x, y), value, slope, wantValue, wantSlope)
		}
	}
}

func TestTheSizesInAPointAreBounded(t *testing.T) {
	if point := (disc{big.NewInt(1), big.NewInt(1), new(big.Int)}); !point.holds(1+1i, 0) {
		t.Errorf("|1 + i| is from %v to %v", point.least(), point.largest())
	}
}
