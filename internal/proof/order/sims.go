package order

import (
	"context"
	"encoding/binary"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// An element is a word with its image at a place, which is orthogonal too.
type element struct {
	word *Word
	m    modular.Matrix
}

// A level is the orbit of a base vector under some elements that keep all earlier base vectors.
type level struct {
	generators []element
	points     [][]uint64 // the first is the base vector
	reaching   []element  // for each point, an element that takes the base vector there
	index      map[string]int
}

// Sims builds a chain of stabilisers by the randomised method of Schreier and Sims.
//
// It works with the images of the matrices at a place. Those generate a quotient of the group,
// whose order is at least the product of the lengths of the orbits, whatever the random choices were.
type Sims struct {
	ctx        context.Context
	field      *modular.Field
	n          int
	generators []element
	levels     []*level
	room       int // for further points
}

// maxEntries bounds the residues that the orbits hold.
const maxEntries = 1 << 23

// NewSims returns the chain of the trivial group of n×n matrices.
func NewSims(ctx context.Context, field *modular.Field, n int) *Sims {
	return &Sims{ctx: ctx, field: field, n: n, room: maxEntries / (n*n + 32)}
}

// Chain returns the chain so far.
func (s *Sims) Chain() (c Chain) {
	for _, l := range s.levels {
		words := make([]*Word, len(l.reaching))
		for i, e := range l.reaching {
			words[i] = e.word
		}
		c = append(c, words)
	}
	return c
}

// Add takes in further generators. It goes on until the count reaches a known upper bound, which
// may be nil, or until so many random elements have shown nothing new that the chain is surely whole.
func (s *Sims) Add(matrices []modular.Matrix, atMost *big.Int) {
	first := len(s.generators)
	for i, m := range matrices {
		s.generators = append(s.generators, element{letter(first + i), m})
	}
	for _, g := range s.generators[first:] {
		s.include(g)
	}
	// While the chain is not whole, at least half of all elements would extend it.
	const patience = 48
	next := s.randomElements()
	for idle := 0; idle < patience && s.room > 0 && (atMost == nil || s.Chain().Count().Cmp(atMost) < 0); idle++ {
		if s.include(next()) {
			idle = 0
		}
	}
}

func (s *Sims) identity() element {
	m := modular.NewMatrix(s.n, s.n)
	for i := range m {
		m[i][i] = s.field.One
	}
	return element{nil, m}
}

// over returns a⁻¹·b.
func (s *Sims) over(a, b element) element {
	return s.times(element{inverse(a.word), transposed(a.m)}, b)
}

func (s *Sims) times(a, b element) element {
	task.Check(s.ctx)
	limit.Charge(s.ctx, math.Pow(float64(s.n+4), 3), 0)
	m := modular.NewMatrix(s.n, s.n)
	for i, row := range a.m {
		for k, x := range row {
			s.field.AddScaled(m[i], x, b.m[k])
		}
	}
	return element{Times(a.word, b.word), m}
}

func transposed(m modular.Matrix) modular.Matrix {
	t := modular.NewMatrix(len(m), len(m))
	for i, row := range m {
		for j, x := range row {
			t[j][i] = x
		}
	}
	return t
}

// randomElements returns a source of them, by product replacement.
func (s *Sims) randomElements() func() element {
	const slots, warmUp = 10, 6
	random, pool, total := rand.New(rand.NewPCG(1, 1)), slices.Clone(s.generators), s.identity()
	for len(pool) < slots {
		pool = append(pool, s.identity())
	}
	next := func() element {
		i, step := random.IntN(len(pool)), 1+random.IntN(len(pool)-1)
		pool[i] = s.times(pool[i], pool[(i+step)%len(pool)])
		total = s.times(total, pool[i])
		return total
	}
	warm := false
	return func() element {
		for i := 0; !warm && i < warmUp*len(pool); i++ {
			next()
		}
		warm = true
		return next()
	}
}

func keyOf(v []uint64) string {
	key := make([]byte, 0, 8*len(v))
	for _, x := range v {
		key = binary.LittleEndian.AppendUint64(key, x)
	}
	return string(key)
}

// include divides g by the elements of the chain, extends that by what is left, and reports whether anything was.
func (s *Sims) include(g element) bool {
	depth := 0
	for ; depth < len(s.levels); depth++ {
		l := s.levels[depth]
		at, found := l.index[keyOf(s.field.Apply(g.m, l.points[0]))]
		if !found {
			break
		}
		if at > 0 {
			g = s.over(l.reaching[at], g)
		}
	}
	if depth == len(s.levels) {
		base := s.movedBy(g)
		if base == nil {
			return false
		}
		s.levels = append(s.levels, &level{points: [][]uint64{base}, reaching: []element{s.identity()}, index: map[string]int{keyOf(base): 0}})
	}
	// g now keeps the base vectors before this depth.
	for _, l := range s.levels[:depth+1] {
		s.extend(l, g)
	}
	return true
}

// extend closes a level's orbit under one more generator.
func (s *Sims) extend(l *level, g element) {
	l.generators = append(l.generators, g)
	for i, old := 0, len(l.points); i < len(l.points); i++ {
		by := l.generators
		if i < old {
			by = []element{g}
		}
		limit.Charge(s.ctx, float64(len(by)*(s.n+8)*(s.n+8)), 0)
		for _, h := range by {
			image := s.field.Apply(h.m, l.points[i])
			if _, found := l.index[keyOf(image)]; !found && s.room > 0 {
				l.index[keyOf(image)] = len(l.points)
				l.points, l.reaching = append(l.points, image), append(l.reaching, s.times(h, l.reaching[i]))
				s.room--
			}
		}
	}
}

// movedBy returns a vector that g moves and whose orbit is short, or nil if g is the identity.
func (s *Sims) movedBy(g element) []uint64 {
	moves := func(v []uint64) bool { return !slices.Equal(s.field.Apply(g.m, v), v) }
	candidates := slices.DeleteFunc(s.identity().m, func(v []uint64) bool { return !moves(v) })
	if len(candidates) == 0 {
		return nil
	}
	for _, l := range s.levels {
		if i := slices.IndexFunc(l.points, moves); i >= 0 {
			return l.points[i]
		}
	}
	best, shortest := candidates[0], s.orbitLength(candidates[0], s.room/4)
	if shortest <= 2*s.n {
		return best
	}
	// The normal of a mirror has a short orbit, and some power of a random element is often a mirror.
	const tries = 30
	next := s.randomElements()
	for range tries {
		for _, v := range s.axesOfInvolution(next()) {
			if length := s.orbitLength(v, shortest); length < shortest && moves(v) {
				best, shortest = v, length
			}
		}
	}
	return best
}

// axesOfInvolution returns a vector that the power of g of order 2 keeps, and one that it negates.
func (s *Sims) axesOfInvolution(g element) (vectors [][]uint64) {
	const maxOrder = 120
	powers, one := []element{g}, s.identity().m
	for len(powers) < maxOrder && !slices.EqualFunc(powers[len(powers)-1].m, one, slices.Equal) {
		powers = append(powers, s.times(g, powers[len(powers)-1]))
	}
	half := powers[max(len(powers)/2, 1)-1].m // symmetric, if it has order 2
	for _, sign := range []int64{1, -1} {
		for i, row := range half {
			v := slices.Clone(row)
			v[i] = s.field.Add(v[i], s.field.Int64(sign))
			if slices.Max(v) > 0 {
				vectors = append(vectors, v)
				break
			}
		}
	}
	return vectors
}

// orbitLength returns that of v under all the generators, or a given bound if that is less.
func (s *Sims) orbitLength(v []uint64, bound int) int {
	seen := map[string]bool{keyOf(v): true}
	for queue := [][]uint64{v}; len(queue) > 0 && len(seen) < bound; queue = queue[1:] {
		task.Check(s.ctx)
		limit.Charge(s.ctx, float64(len(s.generators)*(s.n+8)*(s.n+8)), 0)
		for _, g := range s.generators {
			if image := s.field.Apply(g.m, queue[0]); !seen[keyOf(image)] {
				seen[keyOf(image)], queue = true, append(queue, image)
			}
		}
	}
	return min(len(seen), bound)
}
