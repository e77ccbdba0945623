package sample

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/poly"
)

// A Block is a kind of irreducible list of quadrics: Hermitian matrices over the real numbers, the complex
// numbers or the quaternions, written out as real matrices.
type Block struct {
	Units   int // 1, 2 or 4: the dimension of those numbers
	Rows    int // of a Hermitian matrix
	Members int
	// IsClifford asks for anticommuting matrices in place of random ones. It needs 2 rows and Units + 1 members.
	IsClifford bool
}

// Size returns the number of variables.
func (b Block) Size() int { return b.Units * b.Rows }

// A Change is what sets g apart from f, besides a rotation.
type Change int

// The changes. Negated is for Clifford's block over the quaternions, where only the trace of the product of all
// five members shows it.
const (
	Unchanged Change = iota
	Mirrored
	Negated   // one member in one copy
	Perturbed // one coefficient
)

// A Pencil describes a pair of polynomials of degree 2 with the parameter a, whose verdict is known.
type Pencil struct {
	Block
	Copies int
	Change Change

	HasLinearPart bool // on one further copy
	HasRoot       bool // whether √2 is in the coefficients of both
	HasEighth     bool // whether R has an eighth of a turn, which puts √2 into those of g
	// IsTwisted adds a member that is AᵀA across the copies for f, and AAᵀ for g. R then holds the polar factor
	// of the random A, which is in no small field.
	IsTwisted bool
	IsProper  bool // whether only rotations are allowed
	IsMoved   bool // whether g is also translated, scaled and multiplied by a negative number
}

// N returns the number of variables.
func (p Pencil) N() int {
	if p.HasLinearPart {
		return p.Size() * (p.Copies + 1)
	}
	return p.Size() * p.Copies
}

// IsEquivalent gives the verdict. A reflection keeps f just if it can negate one copy of odd size.
func (p Pencil) IsEquivalent() bool {
	if p.Change == Mirrored {
		return !p.IsProper || p.Size()%2 == 1
	}
	return p.Change == Unchanged
}

// Pencils returns a family in at most so many variables, which mixes all the blocks and properties.
func (s Source) Pencils(count, maxVariables int) (family []Pencil) {
	blocks := []Block{
		{1, 2, 2, false}, {1, 3, 2, false}, {1, 3, 3, false}, {1, 4, 2, false}, {1, 5, 2, false},
		{2, 2, 3, false}, {2, 3, 2, false}, {4, 2, 5, false}, {4, 3, 3, false},
		{1, 2, 2, true}, {2, 2, 3, true}, {4, 2, 5, true}, {4, 2, 5, true},
	}
	oneIn := func(n int) bool { return s.IntN(n) == 0 }
	for len(family) < count {
		p := Pencil{Block: blocks[s.IntN(len(blocks))]}
		p.Copies = 1 + s.IntN(max(1, maxVariables/p.Size()))
		p.Change = []Change{Unchanged, Unchanged, Mirrored, Mirrored, Perturbed}[s.IntN(5)]
		if p.IsClifford && p.Units == 4 && oneIn(2) {
			p.Change = Negated
		}
		p.HasLinearPart, p.HasRoot, p.IsTwisted, p.IsMoved = oneIn(3), oneIn(4), oneIn(3), oneIn(4)
		p.HasEighth = oneIn(6)
		p.IsProper = p.Change == Mirrored || oneIn(2)
		if p.N() <= maxVariables {
			family = append(family, p)
		}
	}
	return family
}

// Pencil returns f and g, in x1, ..., xn and a.
func (s Source) Pencil(p Pencil) (f, g *poly.Poly) {
	sides := s.members(p)
	var texts [2]strings.Builder
	for side, members := range sides {
		motion, factor := s.motion(p, side)
		names := append(Names(p.N()), "1")
		if isG := side == 1; isG && p.HasEighth {
			names[0], names[1] = "((x1 - x2)/sqrt(2))", "((x1 + x2)/sqrt(2))"
		}
		for power, member := range members {
			coefficient := fmt.Sprintf("(%d)*a^%d", factor, power)
			if p.HasRoot && power == 1 { // so the members are mixed, and span what they did
				first := quadricText(members[0], motion, names)
				fmt.Fprintf(&texts[side], " + %s*sqrt(2)*(%s)", coefficient, first)
			}
			fmt.Fprintf(&texts[side], " + %s*(%s)", coefficient, quadricText(member, motion, names))
		}
	}
	options := []poly.Option{poly.WithAlgebraic(), poly.WithVariables(append(Names(p.N()), "a")...)}
	return Must(poly.Parse(texts[0].String(), options...)), Must(poly.Parse(texts[1].String(), options...))
}

// members returns those of f and of g before they are turned, as symmetric matrices for (x, 1).
func (s Source) members(p Pencil) (sides [2][]zmat.Matrix) {
	n, size := p.N(), p.Size()
	for member := range p.Members {
		block := s.hermitian(p.Block, member)
		m := zmat.New(n+1, n+1)
		for first := 0; first < n; first += size {
			place(m, first, first, block)
		}
		if p.HasLinearPart {
			b := s.integers(1, size)
			place(m, n, n-size, b)
			place(m, n-size, n, b.T())
		}
		own := m.Clone()
		switch {
		case member == 0 && p.Change == Negated:
			place(own, 0, 0, block.Neg())
		case member == 0 && p.Change == Perturbed:
			own.At(0, 0).Add(own.At(0, 0), big.NewInt(100))
		}
		sides[0], sides[1] = append(sides[0], m), append(sides[1], own)
	}

	// The last member is positive, so that no negative factor can undo a change.
	across := [2]zmat.Matrix{zmat.Scalar(p.Copies, integer.One), zmat.Scalar(p.Copies, integer.One)}
	if p.IsTwisted {
		a := s.integers(p.Copies, p.Copies)
		across = [2]zmat.Matrix{a.T().Gram(context.Background()), a.Gram(context.Background())}
	}
	for side, weights := range across {
		m := zmat.Scalar(n+1, integer.One)
		for i := range p.Copies {
			for j := range p.Copies {
				place(m, i*size, j*size, zmat.Scalar(size, weights.At(i, j)))
			}
		}
		sides[side] = append(sides[side], m)
	}
	return sides
}

// hermitian returns one member of a block.
func (s Source) hermitian(b Block, member int) zmat.Matrix {
	m := zmat.New(b.Size(), b.Size())
	set := func(i, j int, number []int64) {
		entry := timesQuaternion(number, b.Units)
		place(m, i*b.Units, j*b.Units, entry)
		place(m, j*b.Units, i*b.Units, entry.T())
	}
	switch {
	case b.IsClifford && member == b.Units:
		set(0, 0, []int64{1})
		set(1, 1, []int64{-1})
	case b.IsClifford:
		set(0, 1, append(make([]int64, member), 1))
	default:
		for i := range b.Rows {
			set(i, i, []int64{s.entry()})
			for j := range i {
				set(i, j, []int64{s.entry(), s.entry(), s.entry(), s.entry()}[:b.Units])
			}
		}
	}
	return m
}

// timesQuaternion returns the matrix of multiplying by a number, on the first so many of the units 1, i, j and k.
func timesQuaternion(number []int64, units int) zmat.Matrix {
	q := slices.Concat(number, make([]int64, 4))
	rows := [4][4]int64{
		{q[0], -q[1], -q[2], -q[3]}, {q[1], q[0], -q[3], q[2]}, {q[2], q[3], q[0], -q[1]}, {q[3], -q[2], q[1], q[0]},
	}
	m := zmat.New(units, units)
	for i := range m.A {
		m.A[i].SetInt64(rows[i/units][i%units])
	}
	return m
}

// motion returns a matrix for (x, 1) and a factor, with which to move one side. f is turned only now and then.
func (s Source) motion(p Pencil, side int) (motion *zmat.Fraction, factor int) {
	n := p.N()
	isG := side == 1
	r := zmat.NewFraction(zmat.Scalar(n, integer.One), integer.One)
	if isG || s.IntN(3) == 0 {
		r = (*zmat.Fraction)(s.Orthogonal(n, 1))
	}
	linear := r.Num().Clone()
	isReflection := linear.Det(context.Background()).Sign() < 0
	if isReflection != (isG && p.Change == Mirrored) {
		place(linear, 0, 0, linear.Head(1).Neg())
	}
	m := zmat.Scalar(n+1, r.Den())
	factor = 1
	if isG && p.IsMoved {
		linear = linear.Shift(1)
		place(m, 0, n, s.integers(n, 1).Scale(r.Den()))
		factor = -3
	}
	place(m, 0, 0, linear)
	return zmat.NewFraction(m, r.Den()), factor
}

// quadricText writes yᵀ·m·y, for y = motion·names.
func quadricText(m zmat.Matrix, motion *zmat.Fraction, names []string) string {
	ctx := context.Background()
	moved := motion.T().Mul(ctx, zmat.NewFraction(m, integer.One)).Mul(ctx, motion)
	var text strings.Builder
	for i, left := range names {
		for j, right := range names {
			fmt.Fprintf(&text, " + (%s)*%s*%s", moved.At(i, j).RatString(), left, right)
		}
	}
	return text.String()
}

// entry returns an integer from ±1 to ±9.
func (s Source) entry() int64 { return (1 + s.Int64N(9)) * (1 - 2*s.Int64N(2)) }

func (s Source) integers(rows, cols int) zmat.Matrix {
	m := zmat.New(rows, cols)
	for i := range m.A {
		m.A[i].SetInt64(s.entry())
	}
	return m
}

// place copies a block into m, from a row and a column on.
func place(m zmat.Matrix, row, col int, block zmat.Matrix) {
	for i := range block.Rows {
		for j := range block.Cols {
			m.At(row+i, col+j).Set(block.At(i, j))
		}
	}
}
