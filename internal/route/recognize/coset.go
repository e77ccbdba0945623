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

	// IsWhole says that these are known to be all the solutions, so that enough bits will give their orbits.
	IsWhole bool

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
	const resolution = 1e6 // traces are rounded to its inverse, so that noise decides nothing
	ranking := make([]int, len(members))
	scores := make([]float64, len(members))
	for i, entries := range members {
		m := mat.NewDense(n, n, entries)
		determinant := math.Round(mat.Det(m))
		trace := math.Round(resolution*mat.Trace(m)) / resolution
		ranking[i] = i
		scores[i] = determinant*float64(2*n) + trace // traces differ by at most 2n
	}
	slices.SortStableFunc(ranking, func(a, b int) int { return cmp.Compare(scores[b], scores[a]) })
	return ranking
}

// Listed returns the coset of some matrices, with no bound on the work.
func (o Over) Listed(members []zmat.Matrix, prec int) *Coset {
	n := members[0].Rows
	probe := Probe(n)
	images := make([]zmat.Matrix, len(members))
	rough := make([][]float64, len(members))
	for i, m := range members {
		images[i] = m.Mul(o.Ctx, probe)
		rough[i] = m.Floats(-prec)
	}
	return &Coset{
		Over:    o,
		Prec:    prec,
		Member:  func(i int) zmat.Matrix { return members[i] },
		Images:  images,
		Ranking: Rank(n, rough),
		Budget:  &effort.Budget{Total: math.Inf(1)},
	}
}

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
		if r, ok := c.InField(i); ok {
			return r, true
		}
	}
	return r, false
}

// WithPartner guesses a member that has just one conjugate. Their sum is then over the field.
func (c *Coset) WithPartner(i int) (r numfield.Matrix, ok bool) {
	for _, j := range c.Ranking {
		if j == i {
			continue
		}
		if _, ok := c.Matrix(c.Images[i].Add(c.Images[j]), c.Prec); !ok {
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
	if c.sorted || !c.canFactor() {
		return c.orbits
	}
	// Each member takes a product of matrices, and a pass over the polynomial.
	count := len(c.Ranking)
	n := c.Images[0].Rows
	words := integer.Words(c.Prec)
	c.Budget.Spend(float64(count) * float64(count+n*n*n) * words * words)
	c.orbits, _ = c.Over.Orbits(c.members(), c.Prec)
	c.sorted = true
	return c.orbits
}

// canFactor reports whether there are several members, and few enough to sort into orbits.
func (c *Coset) canFactor() bool { return len(c.Ranking) > 1 && len(c.Ranking) <= c.MaxFactored() }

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
	if r, ok := c.firstWithPartner(); ok {
		return r, nil
	}
	if orbits := c.Orbits(); orbits != nil {
		return c.firstInShortest(orbits)
	}

	// The orbits are not known. They are cheaper than lattice reduction, so wait for them if they are sure
	// to come. Otherwise wait over Q, for as many bits as their polynomial takes when the entries are short.
	const bitsPerMember, baseBits = 32, 256
	mayNeedBits := c.Prec < bitsPerMember*len(c.Ranking)+baseBits
	if c.canFactor() && (c.IsWhole || c.Field == nil && mayNeedBits) {
		return numfield.Matrix{}, ErrPrecision
	}
	return c.ByRelations(c.Ranking)
}

// firstWithPartner is WithPartner for the best few members. It is only for a field other than Q,
// over which the whole coset's polynomial would take thousands of bits.
func (c *Coset) firstWithPartner() (r numfield.Matrix, ok bool) {
	// Each pair that is tested takes a lattice reduction, so they are few, and only at a low precision.
	const maxTests, maxPrecision = 600, 1024
	if c.Field == nil || c.Prec > maxPrecision {
		return r, false
	}
	count := len(c.Ranking)
	for _, i := range c.Ranking[:min(count, maxTests/count)] {
		if r, ok := c.WithPartner(i); ok {
			return r, true
		}
	}
	return r, false
}

// firstInShortest guesses the best member of those whose orbits are the shortest.
func (c *Coset) firstInShortest(orbits [][]int) (numfield.Matrix, error) {
	orbitOf := OrbitOfEach(orbits, len(c.Ranking))
	best := slices.MinFunc(c.Ranking, func(i, j int) int { return len(orbitOf[i]) - len(orbitOf[j]) })
	return c.InOrbit(best, orbitOf[best])
}

// ByRelations guesses one of the first of some members by lattice reduction. It is for a
// coset that is too large to factor, or not all there.
func (c *Coset) ByRelations(ranking []int) (numfield.Matrix, error) {
	const (
		minPrecision  = 256 // up to which more bits are cheaper than a reduction
		maxDegree     = 24  // beyond which a reduction takes too long
		bitsPerDegree = 48  // with fewer, the coefficients of a relation could not show
	)
	if c.Prec <= minPrecision {
		return numfield.Matrix{}, ErrPrecision
	}
	top := min(c.MaxDegree, maxDegree, c.Prec/bitsPerDegree)
	// A degree finds the lower ones too, so it may grow by half: 2, 4, 6, 9, 13, 19.
	for degree := 2; degree <= top; degree += max(2, degree/2) {
		for _, i := range ranking[:min(len(ranking), c.triesAt(degree))] {
			c.Budget.Spend(relationCost(degree, c.Prec))
			if r, ok := c.FromRelations(c.Member(i), c.Prec, degree); ok {
				return r, nil
			}
		}
	}
	return numfield.Matrix{}, ErrPrecision
}

// triesAt returns how many members ByRelations tries at a degree.
func (c *Coset) triesAt(degree int) int {
	// A try takes work as the cube of the degree. Each degree gets about as much as one try at 8.
	const work = 8 * 8 * 8
	tries := max(1, work/(degree*degree*degree))
	if c.Field != nil {
		return min(tries, 2) // low degrees over Q are then the least likely
	}
	return tries
}

// relationCost estimates the work of one try: it is cubic in the size of the lattice, and linear in the bits.
func relationCost(degree, prec int) float64 {
	const perBit, overheadRows = 10, 4
	return perBit * math.Pow(float64(degree+overheadRows), 3) * float64(prec)
}
