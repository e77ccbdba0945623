package simplest

import (
	"cmp"
	"math"
	"slices"

	"github.com/orthocert/orthocert/internal/cite/formula"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// A contraction is a step that is yet to be taken.
type contraction[F formula.Form] struct {
	left, right *result[F]
	k           int
	dearness    int // see [dearness]
}

func (c contraction[F]) degree() int { return c.left.Degree + c.right.Degree - 2*c.k }

// length ranks the formulas of contractions without making them.
func (c contraction[F]) length() int {
	if c.left == c.right {
		return c.left.Length
	}
	return c.left.Length + c.right.Length
}

// urgency is lower for a step on a determinant. Those are few, and only they can tell a mirror image.
func (c contraction[F]) urgency() int {
	if c.left.Oriented || c.right.Oriented {
		return 0
	}
	return 1
}

// contractions lists those of a level whose degree is within a bound, cheapest and shortest first.
func (s *search[F]) contractions(p *pool[F], level, bound int) (list []contraction[F]) {
	const workPerEntry = 200 // mostly of sorting
	for lower := 1; 2*lower <= level; lower++ {
		for i, left := range p.levels[level-lower] {
			others := p.levels[lower]
			if 2*lower == level {
				others = others[i:]
			}
			before := len(list)
			for _, right := range others {
				list = s.appendContractions(list, left, right, bound)
			}
			s.budget.Spend(float64(len(others) + workPerEntry*(len(list)-before)))
			if s.isOver(level - 1) {
				s.skipped = true
				return nil
			}
		}
	}
	slices.SortStableFunc(list, func(a, b contraction[F]) int {
		return cmp.Or(a.urgency()-b.urgency(), a.dearness-b.dearness, a.degree()-b.degree(), a.length()-b.length())
	})
	return list
}

func (s *search[F]) appendContractions(list []contraction[F], left, right *result[F], bound int) []contraction[F] {
	switch {
	case left.Oriented && right.Oriented: // a reflection keeps their contraction, which thus needs no determinant
		return list
	case left.Oriented: // a determinant may be above the bound, and must be allowed to come down
		bound = max(bound, left.Degree-1)
	case right.Oriented:
		bound = max(bound, right.Degree-1)
	}
	for k := min(left.Degree, right.Degree); k >= 0; k-- {
		c := contraction[F]{left, right, k, dearness(s.products(left.Degree, right.Degree, k))}
		if c.degree() > bound {
			break
		}
		if c.degree() > 0 { // the pool notes the products of forms of one degree
			list = append(list, c)
		}
	}
	return list
}

// products counts those of a contraction of dense forms.
func (s *search[F]) products(a, b, k int) float64 {
	monomials := func(degree int) float64 { return limit.Binomial(s.n-1+degree, degree) }
	return monomials(a-k) * monomials(b-k) * monomials(k)
}

// dearness ranks work roughly. All quick steps rank alike, so that among those the shortest formula is kept.
func dearness(work float64) int {
	const quick = 1e5
	return int(math.Log2(max(work/quick, 1)))
}

// fewest is how many of the simplest linear and quadratic results are tried in the formulas for matrices.
// Contractions reach the same numbers from the rest, but take longer to state them.
const fewest = 4

func simplestOf[F formula.Form](p *pool[F], degree int) []*result[F] {
	members := p.plain(degree)
	return members[:min(len(members), fewest)]
}

// powers tries the traces and the moments of a matrix's powers, at the first level that could hold half of each.
func (s *search[F]) powers(p *pool[F], level int) {
	isDue := func(order int) bool { return (order+1)/2 == level }
	for _, a := range simplestOf(p, 2) {
		// The eigenvalues are fixed by n traces, and the products give the first two.
		for k := 3; k <= s.n; k++ {
			if isDue(k * a.Order) {
				s.consider(p, formula.Trace(a.Formula, k), level, a)
			}
		}
		for _, v := range simplestOf(p, 1) {
			for k := 1; k < s.n; k++ {
				if isDue(k*a.Order + 2*v.Order) {
					s.consider(p, formula.Moment(a.Formula, v.Formula, k), level, a, v)
				}
			}
		}
	}
}
