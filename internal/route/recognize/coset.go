package recognize

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/effort"
)

// A Coset is finitely many solutions at one precision. If it is all of them, Galois
// conjugation over the field permutes it.
type Coset struct {
	Over
	Prec    int
	Member  func(i int) zmat.Matrix
	Images  []zmat.Matrix // each member times the Probe, which are cheaper to test
	Ranking []int         // the members, the preferred one first
	Budget  *effort.Budget

	orbits [][]int
	sorted bool // whether the orbits have been looked for
}

// Probe returns a column that is small, and has no pattern that a symmetry would have.
func Probe(n int) zmat.Matrix {
	probe := zmat.New(n, 1)
	for i := range probe.A {
		probe.A[i].SetInt64(int64(1 + i*i*7%23))
	}
	return probe
}

// Rank returns the indices of n×n matrices, those with determinant 1 first, and then by falling trace.
func Rank(n int, members [][]float64) []int {
	order, scores := make([]int, len(members)), make([]float64, len(members))
	for i, entries := range members {
		m := mat.NewDense(n, n, entries)
		order[i], scores[i] = i, math.Round(mat.Det(m))*float64(2*n)+math.Round(1e6*mat.Trace(m))/1e6
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(scores[b], scores[a]) })
	return order
}

// Listed returns the coset of some matrices, with no bound on the work.
func (o Over) Listed(members []zmat.Matrix, prec int) *Coset {
	c := &Coset{Over: o, Prec: prec, Member: func(i int) zmat.Matrix { return members[i] }, Budget: &effort.Budget{Total: math.Inf(1)}}
	n, rough := members[0].Rows, make([][]float64, len(members))
	for i, m := range members {
		c.Images, rough[i] = append(c.Images, m.Mul(o.Ctx, Probe(n))), m.Floats(-prec)
	}
	c.Ranking = Rank(n, rough)
	return c
}

// MaxFactored is the size of the largest coset that is sorted into orbits.
func (o Over) MaxFactored() int { return 4 * o.MaxDegree / o.Field.Degree() }

// InField guesses a member over the field itself.
func (c *Coset) InField(i int) (r numfield.Matrix, ok bool) {
	if _, ok := c.Matrix(c.Images[i], c.Prec); !ok {
		return r, false
	}
	return c.Matrix(c.Member(i), c.Prec)
}

// FirstInField is InField for the best member that is over the field.
func (c *Coset) FirstInField() (r numfield.Matrix, ok bool) {
	for _, i := range c.Ranking {
		if r, ok = c.InField(i); ok {
			break
		}
	}
	return r, ok
}

// WithPartner guesses a member that has just one conjugate. Their sum is then over the field.
func (c *Coset) WithPartner(i int) (r numfield.Matrix, ok bool) {
	for _, j := range c.Ranking {
		if _, ok := c.Matrix(c.Images[i].Add(c.Images[j]), c.Prec); !ok || j == i {
			continue
		}
		if r, err := c.FromConjugates([]zmat.Matrix{c.Member(i), c.Member(j)}, c.Prec); err == nil {
			return r, true
		}
	}
	return r, false
}

// Orbits returns the orbits of conjugation, or nil if there are too many members or too few bits.
func (c *Coset) Orbits() [][]int {
	count, n, words := len(c.Ranking), c.Images[0].Rows, integer.Words(c.Prec)
	if !c.sorted && count > 1 && count <= c.MaxFactored() {
		c.Budget.Spend(float64(count) * float64(count+n*n*n) * words * words)
		c.orbits, _ = c.Over.Orbits(c.members(), c.Prec)
	}
	c.sorted = true
	return c.orbits
}

func (c *Coset) members() []zmat.Matrix {
	members := make([]zmat.Matrix, len(c.Ranking))
	for i := range members {
		members[i] = c.Member(i)
	}
	return members
}

// InOrbit guesses a member from its whole orbit.
func (c *Coset) InOrbit(i int, orbit []int) (numfield.Matrix, error) {
	conjugates := []zmat.Matrix{c.Member(i)}
	for _, j := range orbit {
		if j != i {
			conjugates = append(conjugates, c.Member(j))
		}
	}
	return c.FromConjugates(conjugates, c.Prec)
}

// Best guesses the member that comes first in the ranking among those of the smallest field.
func (c *Coset) Best() (numfield.Matrix, error) {
	if r, ok := c.FirstInField(); ok {
		return r, nil
	}
	count := len(c.Ranking)
	// Over a field other than Q, the whole coset's polynomial would take thousands of bits.
	const maxTests, maxPairPrecision = 600, 1024
	if c.Field != nil && c.Prec <= maxPairPrecision {
		for _, i := range c.Ranking[:min(count, maxTests/count)] {
			if r, ok := c.WithPartner(i); ok {
				return r, nil
			}
		}
	}
	if orbits := c.Orbits(); orbits != nil {
		shortest := len(slices.MinFunc(orbits, func(a, b []int) int { return len(a) - len(b) }))
		for _, i := range c.Ranking {
			if orbit := orbits[slices.IndexFunc(orbits, func(orbit []int) bool { return slices.Contains(orbit, i) })]; len(orbit) == shortest {
				return c.InOrbit(i, orbit)
			}
		}
	}
	enoughForOrbits := 32*count + 256
	if count > 1 && count <= c.MaxFactored() && c.Prec < enoughForOrbits && c.Field == nil {
		return numfield.Matrix{}, ErrPrecision
	}
	return c.ByRelations(c.Ranking)
}

// ByRelations guesses one of the first of some members by lattice reduction. It is for a
// coset that is too large to factor, or not all there.
func (c *Coset) ByRelations(ranking []int) (numfield.Matrix, error) {
	const minPrecision, maxDegree, bitsPerDegree = 256, 24, 48
	top := min(c.MaxDegree, maxDegree, c.Prec/bitsPerDegree)
	for degree := 2; degree <= top && c.Prec > minPrecision; degree += max(2, degree/2) {
		tries := max(1, 512/(degree*degree*degree)) // about the same work for each degree
		if c.Field != nil {
			tries = min(tries, 2) // low degrees over Q are then the least likely
		}
		for _, i := range ranking[:min(len(ranking), tries)] {
			c.Budget.Spend(10 * math.Pow(float64(degree+4), 3) * float64(c.Prec))
			if r, ok := c.FromRelations(c.Member(i), c.Prec, degree); ok {
				return r, nil
			}
		}
	}
	return numfield.Matrix{}, ErrPrecision
}
