package distinct

import (
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/route/recognize"
	"github.com/orthocert/orthocert/internal/run/task"
)

// patterns are the solutions that differ on the irrational blocks. Galois conjugation
// permutes them, and leaves the other blocks alone.
type patterns struct {
	mask   *big.Int       // one axis of each irrational block
	sigmas []*big.Int     // one solution with each pattern
	index  map[string]int // into sigmas, by key
}

// key returns the signs that σ gives the irrational blocks.
func (p *patterns) key(sigma *big.Int) string {
	return new(big.Int).And(sigma, p.mask).Text(big.MaxBase)
}

// find returns the index of a solution's pattern, if it is listed.
func (p *patterns) find(sigma *big.Int) (i int, listed bool) {
	i, listed = p.index[p.key(sigma)]
	return i, listed
}

func (p *patterns) add(sigma *big.Int) {
	p.index[p.key(sigma)] = len(p.sigmas)
	p.sigmas = append(p.sigmas, sigma)
}

// listPatterns returns the patterns of the solutions, or false if there are more than most.
func listPatterns(blocks []block, solution *big.Int, flips []*big.Int, most int) (*patterns, bool) {
	p := &patterns{mask: new(big.Int), index: map[string]int{}}
	for _, b := range blocks {
		if !b.isInField() {
			p.mask.SetBit(p.mask, b.axes[0], 1)
		}
	}
	p.add(solution)
	for _, flip := range flips {
		if _, listed := p.find(flipped(solution, flip)); listed {
			continue
		}
		// This flip is independent of the earlier ones, so it doubles the patterns.
		if 2*len(p.sigmas) > most {
			return nil, false
		}
		for _, sigma := range p.sigmas {
			p.add(flipped(sigma, flip))
		}
	}
	return p, true
}

// fromOrbits lifts a family with wild blocks. The degree of a member's field is the length
// of its orbit under conjugation, and the member is recognised from that whole orbit.
func (l *lifting) fromOrbits(blocks []block) (r numfield.Matrix, err error) {
	solution, flips := l.signs.Solve()
	p, ok := listPatterns(blocks, solution, flips, l.over.MaxFactored())
	if !ok {
		return r, recognize.TooLarge(0)
	}
	var rational, irrational []block
	for _, b := range blocks {
		if b.isInField() {
			rational = append(rational, b)
		} else {
			irrational = append(irrational, b)
		}
	}
	parts := make([]zmat.Matrix, len(p.sigmas)) // the irrational part of R, for each pattern
	for i, sigma := range p.sigmas {
		task.Check(l.ctx)
		parts[i] = l.sumOfBlocks(irrational, sigma, solution)
	}
	orbits, ok := l.over.Orbits(parts, l.prec)
	if !ok {
		return r, recognize.ErrPrecision
	}

	// Each pattern is in one orbit, so the degree of each member is known.
	orbitOf := recognize.OrbitOfEach(orbits, len(parts))
	best := l.choose(func(sigma *big.Int) int {
		pattern, _ := p.find(sigma)
		return len(orbitOf[pattern])
	})
	chosen, _ := p.find(best)
	fixedPart := l.sumOfBlocks(rational, best, solution)
	conjugates := []zmat.Matrix{fixedPart.Add(parts[chosen])}
	for _, i := range orbitOf[chosen] {
		if i != chosen {
			conjugates = append(conjugates, fixedPart.Add(parts[i]))
		}
	}
	r, err = l.over.FromConjugates(conjugates, l.prec)
	if err != nil {
		return r, err
	}
	return l.over.Sum(r, l.round)
}

// sumOfBlocks adds up some blocks with the signs σ. Their values have the signs of solution.
func (l *lifting) sumOfBlocks(blocks []block, sigma, solution *big.Int) zmat.Matrix {
	sum := zmat.New(l.pair.N(), l.pair.N())
	for _, b := range blocks {
		if b.differs(sigma, solution) {
			sum = sum.Sub(b.value)
		} else {
			sum = sum.Add(b.value)
		}
	}
	return sum
}
