package canonical

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
)

// Signs is a linear system over GF(2) for σ ∈ {±1}ⁿ. A set of variables is the
// low n bits of an integer, and stands for the σ that is -1 on that set.
type Signs struct {
	n    int
	rows []*big.Int // rows[i] is nil or has i as its lowest bit; bit n is the right side
}

// NewSigns returns the system with no equations.
func NewSigns(n int) *Signs { return &Signs{n, make([]*big.Int, n)} }

// Clone returns a copy of s.
func (s *Signs) Clone() *Signs { return &Signs{s.n, slices.Clone(s.rows)} }

// Require adds that the product of σ over variables is -1, if negative, or
// else 1. It reports false, and adds nothing, if that contradicts the system.
func (s *Signs) Require(variables []int, negative bool) bool {
	row := new(big.Int)
	for _, v := range variables {
		row.SetBit(row, v, 1)
	}
	if negative {
		row.SetBit(row, s.n, 1)
	}
	// Gaussian elimination. If only the right side is left, the equation says 0 = 1.
	for row.Sign() != 0 {
		low := int(row.TrailingZeroBits())
		if low == s.n {
			return false
		}
		if s.rows[low] == nil {
			s.rows[low] = row
			break
		}
		row.Xor(row, s.rows[low])
	}
	return true
}

// RequireProduct is Require for all the variables.
func (s *Signs) RequireProduct(negative bool) bool {
	all := make([]int, s.n)
	for i := range all {
		all[i] = i
	}
	return s.Require(all, negative)
}

// Solve returns one solution, and a basis of the sets that can be flipped in it.
func (s *Signs) Solve() (solution *big.Int, flips []*big.Int) {
	for i, row := range s.rows {
		if isFree := row == nil; isFree {
			flips = append(flips, s.complete(i))
		}
	}
	return s.complete(s.n), flips
}

// complete sets one bit, that of a free variable or of the right side, and substitutes back from the
// last row. The other free variables are 0. So a free variable gives a solution for the right side 0.
func (s *Signs) complete(bit int) *big.Int {
	x := new(big.Int).SetBit(new(big.Int), bit, 1)
	var shared big.Int
	for i := s.n - 1; i >= 0; i-- {
		if s.rows[i] != nil {
			// Row i says that bit i is the sum of the later bits that the row has.
			shared.And(x, s.rows[i])
			x.SetBit(x, i, parity(&shared))
		}
	}
	return x.SetBit(x, s.n, 0) // the right side is no variable
}

// parity returns the sum of the bits of x, modulo 2.
func parity(x *big.Int) uint {
	ones := 0
	for _, word := range x.Bits() {
		ones += bits.OnesCount(uint(word))
	}
	return uint(ones % 2)
}

// Odd appends the variables whose sign changes that of a monomial.
func Odd(list []int, powers []sparse.Power) []int {
	for _, p := range powers {
		if p.Exp%2 == 1 {
			list = append(list, p.Var)
		}
	}
	return list
}
