// Package dense holds homogeneous polynomials as arrays of coefficients and
// acts on them by matrices.
//
// Monomials of one degree are in lexicographic order, highest first. The index
// of a monomial then does not depend on its power of the first variable x₀: it
// is the index of its tail, the part in the other variables, among tails in
// order of degree. So one table serves every degree.
package dense

import (
	"math/big"
	"sync"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Space indexes the monomials of degree at most D in N ≥ 1 variables.
type Space struct {
	*tables
	Limits limit.Set
}

// tables are what a space has that depends only on N and D. They are safe to share.
type tables struct {
	N, D int

	sizes  []int   // sizes[k] monomials have degree k; as many tails have degree ≤ k
	starts []int32 // links[starts[i]:starts[i+1]] belong to tail i
	links  []link  // by increasing variable
	up     []int32 // up[i·N+j] is tail i times xⱼ, for tails of degree below D
	before []int32 // before[s·N+v] sums over u ≤ v the tails of degree below s in x_u, ..., x_{N-1}

	runs   []run // by increasing degree; made when first needed
	sorted sync.Once

	laneRuns []laneRun // made when first needed, as is the part for each degree
	inLanes  sync.Once
	turned   []sync.Once

	mu         sync.Mutex
	factorials map[int]factorialClasses
	turns      map[int][]int32
	sums       map[[2]int][]int32
}

// A link says that a tail has the factor x_v^exp, and is x_v times tail down.
type link struct {
	down   int32
	v, exp uint16
}

// A run lists the tails of one degree that have one number of links. They do not
// depend on each other in a shear, so a loop without branches can do them all.
type run struct {
	count int
	tails []int32
	links []link
}

func (s *Space) sortRuns() {
	tails := make([]int32, 0, s.Size(s.D))
	links := make([]link, 0, len(s.links))
	for m := 1; m <= s.D; m++ {
		low, high := s.tailsOf(m)
		for count := 1; count <= min(m, s.N-1); count++ {
			firstTail, firstLink := len(tails), len(links)
			for i := low; i < high; i++ {
				if own := s.linksOf(i); len(own) == count {
					tails = append(tails, int32(i))
					links = append(links, own...)
				}
			}
			s.runs = append(s.runs, run{count, tails[firstTail:], links[firstLink:]})
		}
	}
}

// NewSpace returns the space, or stops the task if it passes a limit.
func NewSpace(n, d int, limits limit.Set) *Space {
	task.Require(limits.Dense(n, d))
	if kept := keptTables(n, d); kept != nil {
		return &Space{kept, limits}
	}
	s := newSpace(n, d, limits)
	if s.Size(d) <= maxKeptSize {
		keepTables(s.tables)
	}
	return s
}

// recent keeps the tables of the last few small spaces, since pairs often come in series of one size.
var recent struct {
	sync.Mutex
	tables []*tables
}

const (
	keptSpaces  = 4       // how many are kept
	maxKeptSize = 1 << 15 // the most monomials of the top degree in one that is
)

// keptTables returns the recent tables of a size, or nil.
func keptTables(n, d int) *tables {
	recent.Lock()
	defer recent.Unlock()
	for _, t := range recent.tables {
		if t.N == n && t.D == d {
			return t
		}
	}
	return nil
}

// keepTables adds tables to the recent ones, and drops the oldest if those are then too many.
func keepTables(t *tables) {
	recent.Lock()
	defer recent.Unlock()
	recent.tables = append(recent.tables, t)
	if len(recent.tables) > keptSpaces {
		recent.tables = recent.tables[1:]
	}
}

func newSpace(n, d int, limits limit.Set) *Space {
	s := &Space{&tables{N: n, D: d, sizes: make([]int, d+1), before: make([]int32, (d+1)*n)}, limits}
	within := make([]int32, n+1) // within[v] monomials of degree m use only x_v and later
	for v := range n {
		within[v] = 1
	}
	s.sizes[0] = 1
	for m := range d {
		// A power of x_{v-1} fills up each tail of degree at most m in x_v and later to one such monomial.
		before := s.beforeAt(m + 1)
		for v := 1; v < n; v++ {
			before[v] = before[v-1] + within[v-1]
		}
		// A monomial of the next degree is x_v times one of this degree, or else uses only later variables.
		for v := n - 2; v >= 0; v-- {
			within[v] += within[v+1]
		}
		s.sizes[m+1] = int(within[0])
	}
	s.link()
	return s
}

// link lists the tails of each degree as x_v times a suffix of the degree before.
func (s *Space) link() {
	n := s.N
	inner := s.Size(s.D - 1)                   // the tails that have a product in the space
	s.starts = make([]int32, 2, s.Size(s.D)+1) // tail 0 is the monomial 1, which has no links
	s.links = make([]link, 0, inner*(n-1))
	s.up = make([]int32, inner*n)
	from := make([]int32, n) // the first tail of the degree before that starts at x_v or later
	for m := 1; m <= s.D; m++ {
		for v := 1; v < n; v++ {
			first := s.nextTail()
			for parent := from[v]; parent < int32(s.sizes[m-1]); parent++ {
				s.addTail(v, parent)
			}
			from[v] = first
		}
	}
	// A factor x₀ does not change the tail.
	for i := range inner {
		s.Up(i)[0] = int32(i)
	}
}

// nextTail returns the index that [Space.addTail] gives next.
func (s *Space) nextTail() int32 { return int32(len(s.starts) - 1) }

// addTail lists x_v times a tail that has no variable before x_v.
func (s *Space) addTail(v int, parent int32) {
	i := s.nextTail()
	first := link{down: parent, v: uint16(v), exp: 1}
	rest := s.linksOf(int(parent))
	if len(rest) > 0 && rest[0].v == first.v {
		first.exp += rest[0].exp
		rest = rest[1:]
	}
	s.links = append(s.links, first)
	s.up[int(parent)*s.N+v] = i
	// If the parent is a later variable times some tail, the new one is that variable times x_v times that tail.
	for _, l := range rest {
		l.down = s.up[int(l.down)*s.N+v]
		s.links = append(s.links, l)
		s.up[int(l.down)*s.N+int(l.v)] = i
	}
	s.starts = append(s.starts, int32(len(s.links)))
}

// linksOf returns the links of tail i.
func (s *Space) linksOf(i int) []link { return s.links[s.starts[i]:s.starts[i+1]] }

// firstLink returns the link of the first variable in tail i > 0.
func (s *Space) firstLink(i int) link { return s.links[s.starts[i]] }

// tailsOf returns the range of the indices of the tails of degree m, from low to below high.
func (s *Space) tailsOf(m int) (low, high int) { return s.Size(m - 1), s.sizes[m] }

// beforeAt returns the row of the table before for a degree.
func (s *Space) beforeAt(degree int) []int32 { return s.before[degree*s.N : (degree+1)*s.N] }

// usualPowers is room for the powers of nearly any monomial.
const usualPowers = 16

// requireIntermediate stops the task if a number that is made on the way has too many bits.
// It may be longer than any in the input, since it is a product of those.
func (s *Space) requireIntermediate(bits float64) {
	const timesTheLimit = 64
	task.Require(limit.Check("number", bits/timesTheLimit, s.Limits.Number))
}

// Size returns the number of monomials of degree k.
func (s *Space) Size(k int) int {
	if k < 0 {
		return 0
	}
	return s.sizes[k]
}

// Up returns the indices of monomial i times each variable.
func (s *Space) Up(i int) []int32 { return s.up[i*s.N : (i+1)*s.N] }

// Index returns the index of the degree-k monomial with the given powers,
// listed by increasing variable.
func (s *Space) Index(powers []sparse.Power, k int) int {
	// A tail comes after those that, for some u, agree before x_{u-1} and have
	// a lower degree in x_u and later. That degree is constant between powers.
	index := int32(0)
	last := 0 // the variable of the power before
	for _, p := range powers {
		row := k * s.N // k is the degree that is left
		index += s.before[row+p.Var] - s.before[row+last]
		k -= p.Exp
		last = p.Var
	}
	return int(index)
}

// Powers appends the powers of the i-th monomial of degree k to list.
func (s *Space) Powers(list []sparse.Power, k, i int) []sparse.Power {
	links := s.linksOf(i)
	for _, l := range links {
		k -= int(l.exp)
	}
	if k > 0 { // the degree that the tail leaves is that of x₀
		list = append(list, sparse.Power{Exp: k})
	}
	for _, l := range links {
		list = append(list, sparse.Power{Var: int(l.v), Exp: int(l.exp)})
	}
	return list
}

// Sums returns the table whose entry i·Size(b) + j is the index of the i-th
// monomial of degree a times the j-th of degree b.
func (s *Space) Sums(a, b int) []int32 {
	if b == 1 {
		return s.up[:s.Size(a)*s.N]
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if table := s.sums[[2]int{a, b}]; table != nil {
		return table
	}
	width := s.Size(b)
	table := make([]int32, s.Size(a)*width)
	row := func(i int) []int32 { return table[i*width : (i+1)*width] }
	// Monomial 0 is a power of x₀, which changes no tail. Each other tail is a variable times an earlier one.
	for j := range width {
		table[j] = int32(j)
	}
	for i := 1; i < s.Size(a); i++ {
		l := s.firstLink(i)
		products := row(i)
		for j, at := range row(int(l.down)) {
			products[j] = s.up[int(at)*s.N+int(l.v)]
		}
	}
	// These bound the memory that is kept. A table for degree 1 is no larger than up.
	const maxTables, maxEntries = 256, 1 << 18
	if s.sums == nil || len(s.sums) > maxTables {
		s.sums = map[[2]int][]int32{}
	}
	if len(table) <= maxEntries || a == 1 {
		s.sums[[2]int{a, b}] = table
	}
	return table
}

// Walk gives each monomial x^α of degree k a value, from that of x₀^k. It
// reaches each by trading one x₀ for another variable, which changes α! by the
// factor gained/lost.
func Walk[T uint64 | float64 | *big.Int](s *Space, k int, start T, trade func(x T, lost, gained int) T) []T {
	out := make([]T, s.Size(k))
	out[0] = start
	for m := 1; m <= k; m++ {
		lost := k - m + 1 // the exponent of x₀ before the trade
		low, high := s.tailsOf(m)
		for i := low; i < high; i++ {
			l := s.firstLink(i)
			out[i] = trade(out[l.down], lost, int(l.exp))
		}
	}
	return out
}

// Multinomials returns k!/α! for each monomial x^α of degree k.
func (s *Space) Multinomials(k int) []*big.Int {
	var small big.Int
	return Walk(s, k, big.NewInt(1), func(x *big.Int, lost, gained int) *big.Int {
		z := new(big.Int).Mul(x, small.SetInt64(int64(lost)))
		return z.Quo(z, small.SetInt64(int64(gained)))
	})
}
