package zpoly

import "github.com/orthocert/orthocert/internal/arith/integer"

// ValueCost returns the work of [Poly.Value] at a fraction of the given bit length.
// Horner's rule multiplies by it a value that grows by that length in each step.
func (p Poly) ValueCost(bits int) float64 {
	mean := float64(integer.MaxBits(p)) + float64(bits)*float64(len(p))/2
	return float64(len(p)) * integer.MulCost(mean, float64(bits))
}

// ApproximateCost returns the work of evaluating p in fixed point of the given bit length.
func (p Poly) ApproximateCost(bits int) float64 {
	return float64(len(p)) * integer.MulCost(integer.MaxBits(p)+bits, bits)
}

// Cost returns the work of [Chain.Above] at a fraction of the given bit length.
func (c Chain) Cost(bits int) (work float64) {
	for _, p := range c {
		work += p.ValueCost(bits)
	}
	return work
}
