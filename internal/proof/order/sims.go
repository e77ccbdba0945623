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
	const overhead = 32 // words of a point, besides the matrix that reaches it
	return &Sims{ctx: ctx, field: field, n: n, room: maxEntries / (n*n + overhead)}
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
	isBelowTheBound := func() bool { return atMost == nil || s.Chain().Count().Cmp(atMost) < 0 }
	idle := 0 // the elements that were tried, from the last that was new
	for idle < patience && s.room > 0 && isBelowTheBound() {
		isNew := s.include(next())
		if isNew {
			idle = 0
		}
		idle++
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
	const overhead = 4 // for each row and column, which counts in a small matrix
	limit.Charge(s.ctx, math.Pow(float64(s.n+overhead), 3), 0)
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
	random := rand.New(rand.NewPCG(1, 1))
	pool := slices.Clone(s.generators)
	total := s.identity()
	for len(pool) < slots {
		pool = append(pool, s.identity())
	}
	next := func() element {
		i := random.IntN(len(pool))
		step := 1 + random.IntN(len(pool)-1)
		other := (i + step) % len(pool) // any slot but i
		pool[i] = s.times(pool[i], pool[other])
		total = s.times(total, pool[i])
		return total
	}
	// The first products are short words. They are passed over, but only once an element is asked for.
	toSkip := warmUp * len(pool)
	return func() element {
		for toSkip > 0 {
			next()
			toSkip--
		}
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
		image := s.field.Apply(g.m, l.points[0])
		at, found := l.index[keyOf(image)]
		if !found {
			break
		}
		if at > 0 { // the first point is reached by the identity
			g = s.over(l.reaching[at], g)
		}
	}
	if depth == len(s.levels) {
		base := s.movedBy(g)
		if base == nil {
			return false
		}
		s.levels = append(s.levels, &level{
			points:   [][]uint64{base},
			reaching: []element{s.identity()},
			index:    map[string]int{keyOf(base): 0},
		})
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
	old := len(l.points)
	// The orbit grows while it is read.
	for i := 0; i < len(l.points); i++ {
		by := l.generators
		if i < old {
			by = []element{g} // the others have been applied to this point
		}
		s.chargeImages(len(by))
		for _, h := range by {
			image := s.field.Apply(h.m, l.points[i])
			_, found := l.index[keyOf(image)]
			if !found && s.room > 0 {
				l.index[keyOf(image)] = len(l.points)
				l.points = append(l.points, image)
				l.reaching = append(l.reaching, s.times(h, l.reaching[i]))
				s.room--
			}
		}
	}
}

// chargeImages counts some products of a matrix and a vector, each of which is then looked up.
func (s *Sims) chargeImages(count int) {
	const overhead = 8 // for each row and column, which counts in a small matrix
	limit.Charge(s.ctx, float64(count*(s.n+overhead)*(s.n+overhead)), 0)
}
