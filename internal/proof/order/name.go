package order

import (
	"fmt"
	"math"

	"github.com/orthocert/orthocert/internal/arith/floats"
)

// A Motion is an orthogonal map of the plane or of space, as a rotation that may be followed by x ↦ -x or,
// in the plane, by a mirror.
type Motion struct {
	Improper bool
	// Turn is the rotation's angle over 2π, from 0 to 1/2.
	Turn float64
	// Axis is its unit axis in space, if it turns. In the plane it is the normal of a mirror.
	Axis []float64
}

// Describe returns the motion of a 2×2 or 3×3 matrix.
func Describe(m []float64) Motion {
	if isOfThePlane(m) {
		return describeInPlane(m)
	}
	motion := Motion{Improper: determinant(m) < 0}
	if motion.Improper {
		m = scaled(m, -1)
	}
	at := func(i, j int) float64 { return m[3*i+j] }
	// A rotation has the trace 1 + 2·cos θ, and m - mᵀ holds 2·sin θ times its axis.
	cosine := (at(0, 0) + at(1, 1) + at(2, 2) - 1) / 2
	skew := []float64{at(2, 1) - at(1, 2), at(0, 2) - at(2, 0), at(1, 0) - at(0, 1)}
	motion.Turn = math.Atan2(floats.Norm(skew)/2, cosine) / (2 * math.Pi)
	if motion.Order() == 1 {
		return motion
	}
	// The symmetric part, less the cosine, is a multiple of the axis times itself. Take its longest row.
	for i := range 3 {
		row := []float64{at(i, 0) + at(0, i), at(i, 1) + at(1, i), at(i, 2) + at(2, i)}
		row[i] -= 2 * cosine
		if floats.Norm(row) > floats.Norm(motion.Axis) {
			motion.Axis = row
		}
	}
	motion.Axis = scaled(motion.Axis, 1/floats.Norm(motion.Axis))
	return motion
}

func isOfThePlane(m []float64) bool { return len(m) == 2*2 }

func describeInPlane(m []float64) Motion {
	a, b, c, d := m[0], m[1], m[2], m[3]
	angle := math.Atan2(c, a) // of the image of the first coordinate vector
	if a*d-b*c > 0 {
		return Motion{Turn: math.Abs(angle) / (2 * math.Pi)}
	}
	half := angle / 2 // the mirror's own angle
	return Motion{Improper: true, Axis: []float64{-math.Sin(half), math.Cos(half)}}
}

// determinant returns that of a 3×3 matrix.
func determinant(m []float64) float64 {
	return m[0]*(m[4]*m[8]-m[5]*m[7]) - m[1]*(m[3]*m[8]-m[5]*m[6]) + m[2]*(m[3]*m[7]-m[4]*m[6])
}

func scaled(v []float64, factor float64) []float64 {
	out := make([]float64, len(v))
	for i, x := range v {
		out[i] = factor * x
	}
	return out
}

// Order returns k if the turn is 1/k, and less than the order of the rotation otherwise. Within
// a list's limits a turn that is not 0 is at least 1/maxListed, far above its error.
func (m Motion) Order() int {
	if m.Turn < 0.5/maxListed {
		return 1
	}
	const slack = 0.01 // so that rounding cannot leave the quotient just below k
	return int(1/m.Turn + slack)
}

// IsMirror reports whether m is a reflection in a line of the plane or a plane of space.
func (m Motion) IsMirror() bool {
	// In the plane every improper map is one. In space it is a half turn that is followed by x ↦ -x.
	isInThePlane := len(m.Axis) == 2
	isHalfTurn := m.Turn > 0.5-0.25/maxListed // any other is at least 0.5/maxListed below a half
	return m.Improper && (isInThePlane || isHalfTurn)
}

// Name returns the usual name of a whole finite group in two variables, and Schoenflies's in three.
func Name(elements [][]float64) string {
	c := takeCensus(elements)
	// The rotations form a cyclic group, a dihedral one, or that of a regular solid.
	switch {
	case isOfThePlane(elements[0]):
		return c.planeName()
	case c.rotations == c.order:
		return c.cyclicName()
	case c.rotations == 2*c.order:
		return c.dihedralName()
	}
	return c.solidName()
}

// A census counts what tells the finite groups apart.
type census struct {
	rotations, mirrors int
	order              int  // the highest of a rotation
	isProper           bool // whether all elements are rotations
	hasInversion       bool // whether x ↦ -x is an element, in space
}

func takeCensus(elements [][]float64) census {
	c := census{order: 1}
	for _, m := range elements {
		motion := Describe(m)
		switch {
		case !motion.Improper:
			c.rotations++
			c.order = max(c.order, motion.Order())
		case motion.IsMirror():
			c.mirrors++
		case motion.Order() == 1:
			c.hasInversion = true
		}
	}
	c.isProper = c.rotations == len(elements)
	return c
}

func (c census) planeName() string {
	if c.isProper {
		return fmt.Sprintf("C%d", c.order)
	}
	return fmt.Sprintf("D%d", c.order)
}

func (c census) cyclicName() string {
	switch {
	case c.isProper:
		return fmt.Sprintf("C%d", c.order)
	case c.order == 1 && c.hasInversion:
		return "Ci"
	case c.order == 1:
		return "Cs"
	case c.mirrors == 0:
		return fmt.Sprintf("S%d", 2*c.order)
	case c.mirrors == 1: // across the axis
		return fmt.Sprintf("C%dh", c.order)
	}
	return fmt.Sprintf("C%dv", c.order)
}

func (c census) dihedralName() string {
	switch {
	case c.isProper:
		return fmt.Sprintf("D%d", c.order)
	case c.mirrors > c.order: // one is across the axis, besides those through it
		return fmt.Sprintf("D%dh", c.order)
	}
	return fmt.Sprintf("D%dd", c.order)
}

// solids has the letters of the tetrahedron, octahedron and icosahedron, by the highest order of a rotation.
var solids = map[int]string{3: "T", 4: "O", 5: "I"}

func (c census) solidName() string {
	switch {
	case c.isProper:
		return solids[c.order]
	case c.hasInversion:
		return solids[c.order] + "h"
	}
	return solids[c.order] + "d"
}
