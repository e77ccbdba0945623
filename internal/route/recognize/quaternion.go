package recognize

import (
	"math/big"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
)

// quaternionValues returns numbers that tell some orthogonal 3×3 matrices apart, and are conjugate as
// those are. It returns nil for other matrices, or if it finds none.
//
// The entries of a rotation are quadratic in its quaternion q. So a ratio ⟨a,q⟩/⟨b,q⟩ has half their
// digits, and so has its minimal polynomial. The determinant is added, to tell R from -R.
func quaternionValues(members []zmat.Matrix, prec int) []*big.Int {
	quaternions := make([][]big.Int, len(members))
	determinants := make([]int64, len(members))
	for i, m := range members {
		if quaternions[i], determinants[i] = quaternionOf(m, prec); quaternions[i] == nil {
			return nil
		}
	}
	const (
		attempts, attemptsPerSize = 24, 4
		maxLostBits               = 5 // to a small divisor, which the ratio loses twice
	)
	random := rand.New(rand.NewPCG(1, 2))
	for attempt := range attempts {
		a, b := make([]big.Int, 4), make([]big.Int, 4)
		for i := range a {
			a[i].SetInt64(upTo(random, int64(1+attempt/attemptsPerSize)))
			b[i].SetInt64(upTo(random, int64(1+attempt/attemptsPerSize)))
		}
		var thetas []*big.Int
		for i, q := range quaternions {
			divisor := integer.Dot(b, q)
			if divisor.BitLen() <= prec-maxLostBits {
				break
			}
			theta := integer.Dot(a, q)
			theta.Add(theta, integer.Mul(divisor, big.NewInt(determinants[i])))
			thetas = append(thetas, theta.Quo(theta.Lsh(theta, uint(prec)), divisor))
		}
		if len(thetas) == len(members) && areApart(thetas, prec) {
			return thetas
		}
	}
	return nil
}

// quaternionOf returns a multiple of the quaternion of ±m, of length 2 to 4, and that sign.
// It returns nil unless m is a 3×3 matrix whose determinant is near ±1.
func quaternionOf(m zmat.Matrix, prec int) (q []big.Int, determinant int64) {
	if m.Rows != 3 || m.Cols != 3 {
		return nil, 0
	}
	switch rough := mat.Det(mat.NewDense(3, 3, m.Floats(-prec))); {
	case rough > 0.5:
		determinant = 1
	case rough < -0.5:
		determinant, m = -1, m.Neg()
	default:
		return nil, 0
	}
	// The entries of 4·q·qᵀ are linear in the rotation. Its row with the largest diagonal entry is the longest.
	outer := zmat.New(4, 4)
	trace, unit := m.Trace(), integer.Pow2(prec)
	outer.At(0, 0).Add(unit, trace)
	longest := 0
	for i := range 3 {
		j, k := (i+1)%3, (i+2)%3
		outer.At(0, 1+i).Sub(m.At(k, j), m.At(j, k))
		outer.At(1+i, 0).Set(outer.At(0, 1+i))
		outer.At(1+j, 1+k).Add(m.At(j, k), m.At(k, j))
		outer.At(1+k, 1+j).Set(outer.At(1+j, 1+k))
		diagonal := outer.At(1+i, 1+i).Lsh(m.At(i, i), 1)
		diagonal.Sub(diagonal.Add(diagonal, unit), trace)
		if diagonal.Cmp(outer.At(longest, longest)) > 0 {
			longest = 1 + i
		}
	}
	return outer.Row(longest), determinant
}
