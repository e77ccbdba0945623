//go:build !amd64 || purego

package lanes

// Vectorised reports whether the kernels use vector instructions. Without them, 60-bit primes are faster.
const Vectorised = false

// These are never called.
var (
	shearAVX2     = (*Ring).shearGo
	scatterAVX2   = (*Ring).scatterGo
	scaleAVX2     = (*Ring).scaleGo
	addScaledAVX2 = (*Ring).addScaledGo
	gatherAVX2    = (*Ring).gatherGo
	dotAVX2       = (*Ring).dotGo
	digitsAVX2    = (*Ring).digitsGo
)
