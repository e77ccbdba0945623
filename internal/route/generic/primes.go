package generic

import (
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/route/invariant"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A primeSource gives a reconstruction its images, by solving for R modulo one prime after another.
type primeSource struct {
	*reconstruction
	sampler  numfield.Sampler
	cost     float64 // of the covariants at one place
	next     int     // the first prime not yet tried
	singular int     // the primes at which the covariants did not fix R
}

// newPrimeSource starts at the prime with a given index. The recipe is that of the covariants.
func newPrimeSource(r *reconstruction, recipe covariant.Recipe, first int) *primeSource {
	plan, _ := recipe.Plan(r.pair.N())
	_, sides := r.pair.Dense(r.ctx)
	cost := 2*plan.Cost + sides[0].ModCost() + sides[1].ModCost()
	// C is quadratic in the coefficients, so it has this degree in the generator of their field.
	degree := 2 * (r.pair.Field.Degree() - 1)
	return &primeSource{reconstruction: r, sampler: r.pair.Field.Sampler(r.ctx, degree, cost), cost: cost, next: first}
}

// addImages tries count more primes.
func (s *primeSource) addImages(count int) {
	images := make([][]uint64, count)
	usable := make([]bool, count)
	task.Each(s.ctx, count, s.cost*float64(count*s.sampler.Points()), func(i int) {
		images[i], usable[i] = s.imageAt(modular.Prime(s.next + i))
	})
	for i, image := range images {
		switch {
		case image != nil:
			s.images.Add(modular.Prime(s.next+i), image)
		case usable[i]:
			s.singular++
		}
	}
	s.next += count
}

// imageAt returns the result of [system.solveR] modulo a prime, or false if that prime cannot be used.
func (s *primeSource) imageAt(prime *modular.Field) (image []uint64, usable bool) {
	samples, ok := s.sampler.Sample(s.ctx, prime, 0, func(place numfield.Place) []uint64 {
		pool := invariant.NewPool(s.ctx, s.pair, place)
		if pool == nil {
			return nil
		}
		return build(pool, pool.Parts()).values()
	})
	if !ok {
		return nil, false
	}
	ring, values := samples.Remainders()
	return newSystem(ring, s.pair.N(), s.even, values).solveR(s.ctx), true
}

// isHopeless reports whether the covariants fail to fix R at more primes than chance explains.
func (s *primeSource) isHopeless() bool {
	const toleratedFlukes = 8
	return s.singular > s.primes()+toleratedFlukes
}
