package relabel

import (
	"cmp"
	"iter"
	"slices"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
)

// A node is an array with some points singled out, and all that follows from that. A map
// that takes one node's points to another's keeps the colours, and the signs that are known.
type node struct {
	*Array
	path    []Point
	colours []uint64 // of each variable
	signs   []int8   // 1 or -1 once xᵢ can be told from -xᵢ, and else 0
	order   []int    // the variables by colour
	cells   int      // the number of different colours
}

// mix is the finaliser of SplitMix64.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// golden is an odd constant that spreads small integers before they are mixed.
const golden = 0x9e3779b97f4a7c15

// root returns the node in which no point is singled out.
func (s *Search) root(a *Array) *node {
	return s.refine(&node{Array: a, colours: make([]uint64, a.n), signs: make([]int8, a.n)})
}

// child singles out one more point.
func (s *Search) child(parent *node, p Point) *node {
	c := &node{
		Array:   parent.Array,
		path:    append(slices.Clip(parent.path), p), // in storage of its own
		colours: slices.Clone(parent.colours),
		signs:   slices.Clone(parent.signs),
	}
	v := p.variable()
	c.colours[v] = mix(c.colours[v] + golden)
	c.signs[v] = int8(signOf(p.minus()))
	return s.refine(c)
}

// refine repeats rounds until one tells nothing more apart.
func (s *Search) refine(c *node) *node {
	c.order = make([]int, c.n)
	for i := range c.order {
		c.order[i] = i
	}
	before := -1 // the cells and signs that were known a round earlier
	s.spend(c.size)
	for !s.Exhausted() {
		oriented := c.round()
		c.sortIntoCells()
		if c.cells+oriented <= before {
			break
		}
		before = c.cells + oriented
		s.spend(c.size) // for the next round
	}
	return c
}

// sortIntoCells brings the order and the count of cells up to date with the colours.
func (c *node) sortIntoCells() {
	slices.SortFunc(c.order, func(i, j int) int { return cmp.Or(cmp.Compare(c.colours[i], c.colours[j]), i-j) })
	c.cells = 0
	for range c.eachCell() {
		c.cells++
	}
}

// round gives each variable a colour from those of its terms, and returns how many have a sign.
func (c *node) round() (oriented int) {
	// Hashes are combined by sums, which do not depend on the order of the terms or of the variables.
	sums := make([]uint64, c.n) // of the colours of each variable's terms
	pulls := make([]int64, c.n) // of the terms whose sign depends on that variable alone
	for i, t := range c.terms {
		colour := mix(uint64(t.Colour+1)*golden + uint64(t.Member))
		sign := int64(1)
		if t.Negative {
			sign = -1
		}
		// The term's sign depends on those of its variables of odd power.
		unsigned := 0 // how many of those have no sign yet
		var lastUnsigned sparse.Power
		for _, p := range c.powers[i] {
			colour += mix(c.colours[p.Var] + uint64(p.Exp)*golden)
			switch {
			case p.Exp%2 == 0:
			case c.signs[p.Var] == 0:
				unsigned++
				lastUnsigned = p
			default:
				sign *= int64(c.signs[p.Var])
			}
		}
		colour = mix(colour)
		switch unsigned {
		case 0: // the term's sign is known, and so is part of its colour
			colour += uint64(sign)
		case 1: // negating that variable negates this pull on it
			pulls[lastUnsigned.Var] += sign * int64(mix(colour+uint64(lastUnsigned.Exp)))
		}
		for _, p := range c.powers[i] {
			sums[p.Var] += mix(colour + uint64(p.Exp)*golden)
		}
	}
	for v, pull := range pulls {
		if pull != -pull { // neither 0 nor the least integer
			c.signs[v] = int8(cmp.Compare(pull, 0))
		}
		strength := uint64(max(pull, -pull)) // which is the same for xᵥ and -xᵥ
		c.colours[v] = mix(mix(c.colours[v]+sums[v]) + strength)
		oriented += int(c.signs[v] * c.signs[v]) // 1 for either sign
	}
	return oriented
}

// eachCell yields the variables of each colour.
func (c *node) eachCell() iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		for rest := c.order; len(rest) > 0; {
			size := 1
			for size < len(rest) && c.colours[rest[size]] == c.colours[rest[0]] {
				size++
			}
			if !yield(rest[:size]) {
				return
			}
			rest = rest[size:]
		}
	}
}

// resembles reports whether two nodes have the same colours, as often.
func (c *node) resembles(o *node) bool {
	return slices.EqualFunc(c.order, o.order, func(i, j int) bool { return c.colours[i] == o.colours[j] })
}

// target returns a point of the largest cell to single out next. There must be a cell of several variables.
func (c *node) target() Point {
	var largest []int
	for cell := range c.eachCell() {
		if len(cell) > len(largest) {
			largest = cell
		}
	}
	v := largest[0]
	if c.signs[v] < 0 {
		return pointOf(v, 1)
	}
	return pointOf(v, 0)
}

// matches returns the points of c that a point of a like node could go to, given that it is not against its own sign.
func (c *node) matches(colour uint64) (points []Point) {
	for v, own := range c.colours {
		if own == colour && c.signs[v] >= 0 {
			points = append(points, pointOf(v, 0))
		}
		if own == colour && c.signs[v] <= 0 {
			points = append(points, pointOf(v, 1))
		}
	}
	return points
}
