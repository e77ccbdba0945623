package order

import (
	"math"
	"strconv"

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
	if len(m) == 4 {
		if m[0]*m[3]-m[1]*m[2] > 0 {
			return Motion{Turn: math.Abs(math.Atan2(m[2], m[0])) / (2 * math.Pi)}
		}
		half := math.Atan2(m[2], m[0]) / 2 // the mirror's own angle
		return Motion{Improper: true, Axis: []float64{-math.Sin(half), math.Cos(half)}}
	}
	motion := Motion{Improper: determinant(m) < 0}
	if motion.Improper {
		m = scaled(m, -1)
	}
	cosine, sines := (m[0]+m[4]+m[8]-1)/2, []float64{m[7] - m[5], m[2] - m[6], m[3] - m[1]}
	motion.Turn = math.Atan2(floats.Norm(sines)/2, cosine) / (2 * math.Pi)
	if motion.Order() == 1 {
		return motion
	}
	// The symmetric part, less the cosine, is a multiple of the axis times itself.
	for i := range 3 {
		row := []float64{m[3*i] + m[i], m[3*i+1] + m[3+i], m[3*i+2] + m[6+i]}
		row[i] -= 2 * cosine
		if floats.Norm(row) > floats.Norm(motion.Axis) {
			motion.Axis = row
		}
	}
	motion.Axis = scaled(motion.Axis, 1/floats.Norm(motion.Axis))
	return motion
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
	return int(1/m.Turn + 0.01)
}

// IsMirror reports whether m is a reflection in a line of the plane or a plane of space.
func (m Motion) IsMirror() bool {
	return m.Improper && (len(m.Axis) == 2 || m.Turn > 0.5-0.25/maxListed)
}

// Name returns the usual name of a whole finite group in two variables, and Schoenflies's in three.
func Name(elements [][]float64) string {
	rotations, mirrors, axis, inversion := 0, 0, 1, false // axis is the highest order of a rotation
	for _, m := range elements {
		switch motion := Describe(m); {
		case !motion.Improper:
			rotations, axis = rotations+1, max(axis, motion.Order())
		case motion.IsMirror():
			mirrors++
		case motion.Order() == 1:
			inversion = true
		}
	}
	pick := func(condition bool, yes, no string) string {
		if condition {
			return yes
		}
		return no
	}
	proper, k := rotations == len(elements), strconv.Itoa(axis)
	// The rotations form a cyclic group, a dihedral one, or that of a regular solid.
	switch cyclic, dihedral := rotations == axis, rotations == 2*axis; {
	case len(elements[0]) == 4:
		return pick(proper, "C", "D") + k
	case cyclic && proper:
		return "C" + k
	case cyclic && axis == 1:
		return pick(inversion, "Ci", "Cs")
	case cyclic && mirrors == 0:
		return "S" + strconv.Itoa(2*axis)
	case cyclic:
		return "C" + k + pick(mirrors == 1, "h", "v")
	case dihedral:
		return "D" + k + pick(proper, "", pick(mirrors > axis, "h", "d"))
	}
	return map[int]string{3: "T", 4: "O", 5: "I"}[axis] + pick(proper, "", pick(inversion, "h", "d"))
}
