package group

import "math/big"

// A set of blocks has one bit for each. Sets are vectors over GF(2).

// setOf returns the set of some indices.
func setOf(indices ...int) *big.Int {
	set := new(big.Int)
	for _, i := range indices {
		set.SetBit(set, i, 1)
	}
	return set
}

// members returns the indices in a set.
func members(set *big.Int) (indices []int) {
	for i := range set.BitLen() {
		if set.Bit(i) == 1 {
			indices = append(indices, i)
		}
	}
	return indices
}

// A span holds sets in echelon form, each with a label that is added whenever the set is.
type span struct{ sets, labels []*big.Int }

// reduce returns what is left of a set when members of the span are added to it, and the sum of their labels.
// What is left is empty just if the set is in the span.
func (s *span) reduce(set *big.Int) (rest, label *big.Int) {
	rest, label = new(big.Int).Set(set), new(big.Int)
	// No member has the top bit of an earlier one, so a cleared bit stays so.
	for i, member := range s.sets {
		if rest.Bit(member.BitLen()-1) == 1 {
			rest.Xor(rest, member)
			label.Xor(label, s.labels[i])
		}
	}
	return rest, label
}

// add takes in a set with its label, and reports whether the span has grown.
func (s *span) add(set, label *big.Int) bool {
	rest, sum := s.reduce(set)
	if rest.Sign() == 0 {
		return false
	}
	s.sets = append(s.sets, rest)
	s.labels = append(s.labels, sum.Xor(sum, label))
	return true
}

// subsets returns all those of some indices that have the given size.
func subsets(indices []int, size int) (all []*big.Int) {
	if size == 0 {
		return []*big.Int{new(big.Int)}
	}
	for at := size - 1; at < len(indices); at++ {
		for _, set := range subsets(indices[:at], size-1) {
			all = append(all, set.SetBit(set, indices[at], 1))
		}
	}
	return all
}
