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
	"slices"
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
	tails, links := make([]int32, 0, s.Size(s.D)), make([]link, 0, len(s.links))
	for m := 1; m <= s.D; m++ {
		for count := 1; count <= min(m, s.N-1); count++ {
			firstTail, firstLink := len(tails), len(links)
			for i := s.sizes[m-1]; i < s.sizes[m]; i++ {
				if own := s.links[s.starts[i]:s.starts[i+1]]; len(own) == count {
					tails, links = append(tails, int32(i)), append(links, own...)
				}
			}
			s.runs = append(s.runs, run{count, tails[firstTail:], links[firstLink:]})
		}
	}
}

// NewSpace returns the space, or stops the task if it passes a limit.
func NewSpace(n, d int, limits limit.Set) *Space {
	task.Require(limits.Dense(n, d))
	recent.Lock()
	at := slices.IndexFunc(recent.tables, func(t *tables) bool { return t.N == n && t.D == d })
	if at >= 0 {
		defer recent.Unlock()
		return &Space{recent.tables[at], limits}
	}
	recent.Unlock()
	s := newSpace(n, d, limits)
	if s.Size(d) <= maxKeptSize {
		recent.Lock()
		defer recent.Unlock()
		recent.tables = append(recent.tables[max(0, len(recent.tables)-keptSpaces+1):], s.tables)
	}
	return s
}

// recent keeps the tables of the last few small spaces, since pairs often come in series of one size.
var recent struct {
	sync.Mutex
	tables []*tables
}

const keptSpaces, maxKeptSize = 4, 1 << 15

func newSpace(n, d int, limits limit.Set) *Space {
	s := &Space{&tables{N: n, D: d, sizes: make([]int, d+1), before: make([]int32, (d+1)*n)}, limits}
	within := make([]int32, n+1) // within[v] monomials of degree m use only x_v and later
	for v := range n {
		within[v] = 1
	}
	s.sizes[0] = 1
	for m := range d {
		for v := 1; v < n; v++ {
			s.before[(m+1)*n+v] = s.before[(m+1)*n+v-1] + within[v-1]
		}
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
	n, inner := s.N, s.Size(s.D-1)
	s.starts = make([]int32, 2, s.Size(s.D)+1)
	s.links = make([]link, 0, inner*(n-1))
	s.up = make([]int32, inner*n)
	from := make([]int32, n) // the first tail of the degree before that starts at x_v or later
	for m := 1; m <= s.D; m++ {
		for v := 1; v < n; v++ {
			first := int32(len(s.starts) - 1)
			for parent := from[v]; parent < int32(s.sizes[m-1]); parent++ {
				i := int32(len(s.starts) - 1)
				rest, exp := s.links[s.starts[parent]:s.starts[parent+1]], uint16(1)
				if len(rest) > 0 && int(rest[0].v) == v {
					rest, exp = rest[1:], rest[0].exp+1
				}
				s.links, s.up[int(parent)*n+v] = append(s.links, link{parent, uint16(v), exp}), i
				for _, l := range rest {
					l.down = s.up[int(l.down)*n+v]
					s.links, s.up[int(l.down)*n+int(l.v)] = append(s.links, l), i
				}
				s.starts = append(s.starts, int32(len(s.links)))
			}
			from[v] = first
		}
	}
	for i := range inner {
		s.up[i*n] = int32(i)
	}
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
	index, last := int32(0), 0
	for _, p := range powers {
		index += s.before[k*s.N+p.Var] - s.before[k*s.N+last]
		k, last = k-p.Exp, p.Var
	}
	return int(index)
}

// Powers appends the powers of the i-th monomial of degree k to list.
func (s *Space) Powers(list []sparse.Power, k, i int) []sparse.Power {
	links := s.links[s.starts[i]:s.starts[i+1]]
	for _, l := range links {
		k -= int(l.exp)
	}
	if k > 0 {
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
	for j := range width {
		table[j] = int32(j)
	}
	for i := 1; i < s.Size(a); i++ {
		l := s.links[s.starts[i]]
		for j, at := range table[int(l.down)*width:][:width] {
			table[i*width+j] = s.up[int(at)*s.N+int(l.v)]
		}
	}
	if s.sums == nil || len(s.sums) > 256 {
		s.sums = map[[2]int][]int32{}
	}
	if len(table) <= 1<<18 || a == 1 {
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
		for i := s.sizes[m-1]; i < s.sizes[m]; i++ {
			l := s.links[s.starts[i]]
			out[i] = trade(out[l.down], k-m+1, int(l.exp))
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
