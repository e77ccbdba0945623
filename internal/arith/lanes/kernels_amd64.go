//go:build !purego

package lanes

import (
	"math/big"

	"golang.org/x/sys/cpu"
)

// Vectorised reports whether the kernels use vector instructions. Without them, 60-bit primes are faster.
var Vectorised = cpu.X86.HasAVX2 && cpu.X86.HasFMA

//go:noescape
func shearAVX2(r *Ring, out []Vector, to []int32, v, c []Vector, run Run)

//go:noescape
func scatterAVX2(r *Ring, out []Vector, to []int32, c *Vector, x []Vector)

//go:noescape
func scaleAVX2(r *Ring, out []Vector, c *Vector, x []Vector)

//go:noescape
func addScaledAVX2(r *Ring, y []Vector, c *Vector, x []Vector)

//go:noescape
func gatherAVX2(r *Ring, out, weights, x []Vector, from []int32)

//go:noescape
func dotAVX2(r *Ring, out *Vector, a, b []Vector)

//go:noescape
func digitsAVX2(r *Ring, out *Vector, words []big.Word, table []Vector)
