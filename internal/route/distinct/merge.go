package distinct

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/route/recognize"
	"github.com/orthocert/orthocert/internal/run/task"
)

// signedBlocks are the wild blocks of a family and their negatives, which conjugation permutes.
// Member 2i is the i-th of those blocks, and member 2i+1 is its negative.
type signedBlocks struct {
	members []zmat.Matrix
	axes    []int // one of each block
}

func newSignedBlocks(blocks []block) (s signedBlocks) {
	for _, b := range blocks {
		if isWild(b) {
			s.members = append(s.members, b.value, b.value.Neg())
			s.axes = append(s.axes, b.axes[0])
		}
	}
	return s
}

func isNegative(member int) bool { return member%2 == 1 }

func negativeOf(member int) int { return member ^ 1 }

// axis returns an axis of a member's block.
func (s signedBlocks) axis(member int) int { return s.axes[member/2] }

// sum adds up some members.
func (s signedBlocks) sum(chosen []int) zmat.Matrix {
	sum := s.members[chosen[0]]
	for _, i := range chosen[1:] {
		sum = sum.Add(s.members[i])
	}
	return sum
}

// merge ties the signs of conjugate blocks wherever that makes their sum rational.
// If the patterns of signs are too many for fromOrbits, it also ties those whose
// sum is a rational matrix times a square root.
func (l *lifting) merge(blocks []block) error {
	wild := newSignedBlocks(blocks)
	orbits, ok := l.over.Orbits(wild.members, l.prec)
	if !ok {
		return recognize.ErrPrecision
	}
	solution, _ := l.signs.Solve()
	// k blocks have 2^k patterns of signs.
	isCrowded := len(wild.axes) >= bits.Len(uint(l.over.MaxFactored()))
	for _, orbit := range orbits {
		if isNegative(orbit[0]) {
			continue // it is the negative of another orbit
		}
		holdsNegatives := slices.Contains(orbit, negativeOf(orbit[0]))
		switch {
		case !holdsNegatives:
			// Conjugation fixes the sum of an orbit, so that is in the field.
			if _, ok := l.over.Matrix(wild.sum(orbit), l.prec); !ok {
				return recognize.ErrPrecision
			}
			l.tie(wild, orbit, solution)
		case isCrowded:
			// The sum of this orbit is zero, but that of one half may be a surd.
			if half := l.surdHalf(wild, orbit); half != nil {
				l.tie(wild, half, solution)
			}
		}
	}
	return nil
}

// tie adds equations so that R holds the sum of some members or its negative, unless they
// contradict the earlier ones. The first member is no negative, and the blocks have the signs of solution.
func (l *lifting) tie(wild signedBlocks, members []int, solution *big.Int) {
	tied := l.signs.Clone()
	a := wild.axis(members[0])
	for _, member := range members[1:] {
		b := wild.axis(member)
		opposite := solution.Bit(a) != solution.Bit(b)
		if isNegative(member) {
			opposite = !opposite
		}
		if !tied.Require([]int{a, b}, opposite) {
			return
		}
	}
	l.signs = tied
}

// maxHalved bounds the blocks whose signs surdHalf tries in every way.
const maxHalved = 16

// surdHalf returns one of each member and its negative, from an orbit that has both,
// such that their sum is a rational matrix times a square root. It returns nil if it finds none.
func (l *lifting) surdHalf(wild signedBlocks, orbit []int) []int {
	half := slices.DeleteFunc(slices.Clone(orbit), isNegative)
	if len(half) > maxHalved {
		return nil
	}
	// One combination of the entries, whose square must be rational, rules out nearly every choice.
	const roughBits = 768 // for each degree of the field: enough for that test, and cheap to repeat
	rough := min(l.prec, roughBits*l.pair.Field.Degree())
	values := wild.combinations(orbit, rough-l.prec)
	sum := new(big.Int)
	for _, member := range half {
		sum.Add(sum, values[member])
	}

	// Gray's code changes one sign in each step. The first sign stays, as the negative of a half is no better.
	for step := uint(1); ; step++ {
		task.Check(l.ctx)
		if l.hasSquareInField(sum, rough) {
			if _, ok := l.over.Isometry(wild.sum(half), l.prec); ok {
				return half
			}
		}
		next := 1 + bits.TrailingZeros(step)
		if next == len(half) {
			return nil
		}
		half[next] = negativeOf(half[next])
		change := new(big.Int).Lsh(values[half[next]], 1) // from -x to x
		sum.Add(sum, change)
	}
}

// combinations returns 2^shift times one combination of the entries of each of some members. The
// result is indexed by member.
func (s signedBlocks) combinations(chosen []int, shift int) []*big.Int {
	const reach = 13 // the weights are small, and have no pattern that a symmetry would have
	weights := make([]big.Int, len(s.members[0].A))
	for i := range weights {
		weights[i].SetInt64(int64(1 + i*i%reach))
	}
	values := make([]*big.Int, len(s.members))
	for _, i := range chosen {
		values[i] = integer.Round(new(big.Int), integer.Dot(weights, s.members[i].A), shift)
	}
	return values
}

// hasSquareInField reports whether the square of x/2^prec seems to lie in the field of the coefficients.
func (l *lifting) hasSquareInField(x *big.Int, prec int) bool {
	const lostBits = 16 // to the weights, the sum and the squaring
	square := zmat.Scalar(1, integer.Mul(x, x)).Shift(-prec - lostBits)
	_, ok := l.over.Matrix(square, prec-lostBits)
	return ok
}
