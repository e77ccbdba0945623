package group

import "math/big"

// A move is a symmetry that is built from mirrors across eigenvectors.
type move struct {
	// whole is a set of orbits, each of which gives its matrix over the field: see [orbit.whole].
	whole *big.Int
	// mirrors is a set of blocks with irrational eigenvalues, each of which gives one mirror.
	mirrors *big.Int
	// negatesAll says that the move is -I, and has neither.
	negatesAll bool
}

// plan returns moves that reach each component, with as few irrational mirrors as it can find. One
// needs the field of its eigenvalue. Two need the field of their sum, whose degree can be near the square of that.
func (b *blocks) plan() (moves []move) {
	var allowed, reached span // of the sets of blocks that the symmetries reverse, and that the moves do
	none := new(big.Int)
	for _, flip := range b.flips {
		allowed.add(b.reversed(flip), none)
	}
	isDone := func() bool { return len(reached.sets) == len(allowed.sets) }
	if isDone() {
		return nil
	}
	if len(allowed.sets) == 1 && allowed.sets[0].Cmp(b.reversed(b.everyAxis())) == 0 && b.spectrum.IsSimple() {
		return []move{{negatesAll: true}} // as for most even polynomials, which then need no orbits
	}

	// spare is the span of what the orbits give, modulo the allowed sets. Its labels are sets of orbits.
	var spare span
	// offer adds a move with the given parts, if further orbits make it a symmetry of a new component.
	offer := func(whole, mirrors *big.Int) {
		outside, _ := allowed.reduce(b.reversedBy(move{whole: whole, mirrors: mirrors}))
		rest, further := spare.reduce(outside)
		m := move{whole: further.Xor(further, whole), mirrors: mirrors}
		if rest.Sign() == 0 && reached.add(b.reversedBy(m), none) {
			moves = append(moves, m)
		}
	}
	var irrational []int
	for i, o := range b.allOrbits() {
		offer(setOf(i), none)
		outside, _ := allowed.reduce(o.reversed())
		spare.add(outside, setOf(i))
		if len(o.blocks) > 1 {
			irrational = append(irrational, o.blocks...)
		}
	}
	const fewMirrors = 2 // the sets of more are too many to list
	for count := 1; count <= fewMirrors && !isDone(); count++ {
		for _, mirrors := range subsets(irrational, count) {
			offer(none, mirrors)
		}
	}
	for _, set := range allowed.sets {
		offer(none, new(big.Int).And(set, setOf(irrational...)))
	}
	return moves
}

// everyAxis returns the set of all eigenvectors.
func (b *blocks) everyAxis() *big.Int {
	all := new(big.Int).Lsh(big.NewInt(1), uint(b.Pair.N()))
	return all.Sub(all, big.NewInt(1))
}

// reversedBy returns the set of blocks on which a move has determinant -1.
func (b *blocks) reversedBy(m move) *big.Int {
	set := new(big.Int).Set(m.mirrors)
	for _, i := range members(m.whole) {
		set.Xor(set, b.orbits[i].reversed())
	}
	return set
}
