package recognize

import (
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/run/task"
)

// MaxFactored is the most matrices that are sorted into orbits.
func (o Over) MaxFactored() int {
	const fewOrbits = 4 // it allows an orbit of the greatest degree among a few others
	return fewOrbits * o.MaxDegree / o.Field.Degree()
}

// Orbits splits distinct members, which Galois conjugation over the field permutes, into its orbits.
func (o Over) Orbits(members []zmat.Matrix, prec int) (orbits [][]int, ok bool) {
	thetas := anyValues(members, prec)
	if thetas == nil {
		return nil, false
	}
	p, ok := o.polynomial(thetas, prec)
	if !ok {
		return nil, false
	}

	// Each orbit belongs to a factor of p. These factors are over Q, with the roots shift + weight·θ.
	factors, shift, weight := o.Field.Factors(o.Ctx, p)
	// Over Q the members' own values are apart. Over another field, conjugates of them may be nearer.
	fine := isolatingBits
	if o.Field != nil {
		fine = prec - 2*Noise - weight.BitLen()
	}
	offset := shift.Floor(o.Ctx, prec)
	taken := make([]bool, len(members))
	for _, factor := range factors {
		var orbit []int
		for i, theta := range thetas {
			task.Check(o.Ctx)
			if taken[i] {
				continue
			}
			lo, hi := within(new(big.Int).Add(offset, integer.Mul(weight, theta)), prec, fine)
			if factor.Sign(lo) != factor.Sign(hi) {
				orbit = append(orbit, i)
				taken[i] = true
			}
		}
		if len(orbit)*o.Field.Degree() != factor.Degree() {
			return nil, false
		}
		orbits = append(orbits, orbit)
	}
	return orbits, true
}

// OrbitOfEach returns, for each of count members, the orbit that holds it.
func OrbitOfEach(orbits [][]int, count int) [][]int {
	orbitOf := make([][]int, count)
	for _, orbit := range orbits {
		for _, i := range orbit {
			orbitOf[i] = orbit
		}
	}
	return orbitOf
}
