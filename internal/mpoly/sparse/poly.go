// Package sparse holds polynomials over real number fields as sorted lists of terms.
package sparse

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/numfield"
)

// A Term is a coefficient times a monomial. The coefficient is never changed.
type Term struct {
	Monomial Monomial
	Degree   int
	Coef     *big.Rat // nil if the coefficient is irrational

	irrational *numfield.Element
}

// NewTerm returns c·m.
func NewTerm(c numfield.Element, m Monomial) Term {
	if value, ok := c.Rat(); ok {
		return Term{Monomial: m, Degree: m.Degree(), Coef: value}
	}
	return Term{Monomial: m, Degree: m.Degree(), irrational: &c}
}

// Value returns the coefficient, rational or not.
func (t Term) Value() numfield.Element {
	if t.irrational != nil {
		return *t.irrational
	}
	return numfield.Rat(t.Coef)
}

// Neg returns -t.
func (t Term) Neg() Term {
	if t.irrational != nil {
		return NewTerm(t.irrational.Neg(), t.Monomial)
	}
	t.Coef = new(big.Rat).Neg(t.Coef)
	return t
}

// Height returns the greatest bit length of a numerator or denominator in the coefficient.
func (t Term) Height() int {
	if t.irrational != nil {
		return t.irrational.Height()
	}
	return max(t.Coef.Num().BitLen(), integer.Denom(t.Coef).BitLen())
}

func (t Term) den() *big.Int {
	if t.irrational != nil {
		return t.irrational.Den()
	}
	return integer.Denom(t.Coef)
}

// SameCoefficient reports whether t and o have one coefficient. Their fields must be in one tower.
func (t Term) SameCoefficient(o Term) bool {
	if t.irrational != nil || o.irrational != nil {
		return t.Value().Equal(o.Value())
	}
	return t.Coef.Num().Cmp(o.Coef.Num()) == 0 && t.den().Cmp(o.den()) == 0
}

// A Poly is an immutable polynomial. A nil or zero Poly is 0 in no variables.
type Poly struct {
	_     [0]func()
	names []string
	terms []Term // not zero; by falling degree, then lexicographic
	blur  Blur
	field *numfield.Field // holds every coefficient
	pi    *big.Rat        // the whole polynomial is multiplied by π to this power; nil for 0

	origin *Origin // nil unless it was read from text
	height int     // the result of Height, or 0 if it is not known
}

// An Origin is what the reader knows about a polynomial besides its terms. No operation passes it on.
type Origin struct {
	Decimals   bool     // whether the text has decimal numbers
	Parameters []string // that the reader was told of
	Warnings   []string // about the text, each with its place
}

// WithOrigin returns p with an origin, whose slices it keeps.
func (p *Poly) WithOrigin(origin Origin) *Poly {
	q := p.Renamed(p.Names())
	q.origin = &origin
	return q
}

// Origin returns that of p itself, which must not be changed.
func (p *Poly) Origin() Origin {
	if p == nil || p.origin == nil {
		return Origin{}
	}
	return *p.origin
}

// A Blur says how far a rounded polynomial may be from the one meant.
type Blur struct {
	Radius *big.Float // bounds the sum of the absolute errors of the coefficients; nil if exact
	Degree int        // bounds the degree of the error
}

// Plus returns the blur of a sum.
func (b Blur) Plus(c Blur) Blur {
	if b.Radius == nil || c.Radius == nil {
		return cmp.Or(b, c)
	}
	return Blur{integer.Up().Add(b.Radius, c.Radius), max(b.Degree, c.Degree)}
}

// Times returns the blur after multiplying by a polynomial with the given
// degree and bound on its [Poly.Length].
func (b Blur) Times(length *big.Float, degree int) Blur {
	if b.Radius == nil || length == nil || length.Sign() == 0 {
		return Blur{}
	}
	return Blur{integer.UpMul(b.Radius, length), b.Degree + degree}
}

func compare(a, b Term) int {
	if a.Degree != b.Degree {
		return b.Degree - a.Degree
	}
	return cmp.Compare(a.Monomial, b.Monomial)
}

// New returns the sum of terms in the named variables. It keeps both slices.
func New(names []string, terms []Term, blur Blur) *Poly {
	sortTerms(terms)
	kept := terms[:0]
	var field *numfield.Field
	height := 0
	for i := 0; i < len(terms); {
		t, end := terms[i], i+1
		for end < len(terms) && terms[end].Monomial == t.Monomial {
			end++
		}
		t = total(terms[i:end])
		if t.irrational != nil {
			field = numfield.Join(field, t.irrational.Field())
		}
		if t.irrational != nil || t.Coef.Sign() != 0 {
			kept, height = append(kept, t), max(height, t.Height())
		}
		i = end
	}
	return &Poly{names: names, terms: kept, blur: blur, field: field, height: height}
}

// total adds like terms by halves, which keeps the fractions short for longest.
func total(terms []Term) Term {
	if len(terms) == 1 {
		return terms[0]
	}
	a, b := total(terms[:len(terms)/2]), total(terms[len(terms)/2:])
	if a.irrational != nil || b.irrational != nil {
		return NewTerm(a.Value().Add(b.Value()), a.Monomial)
	}
	a.Coef = new(big.Rat).Add(a.Coef, b.Coef)
	return a
}

// Constant returns c in the named variables.
func Constant(names []string, c *big.Rat) *Poly { return New(names, []Term{{Coef: c}}, Blur{}) }

// Names returns the variables, which must not be changed.
func (p *Poly) Names() []string {
	if p == nil {
		return nil
	}
	return p.names
}

// Terms returns the terms, which must not be changed.
func (p *Poly) Terms() []Term {
	if p == nil {
		return nil
	}
	return p.terms
}

// Blur returns the rounding of p.
func (p *Poly) Blur() Blur {
	if p == nil {
		return Blur{}
	}
	return p.blur
}

// Degree returns the total degree, which is -1 for zero.
func (p *Poly) Degree() int {
	if len(p.Terms()) == 0 {
		return -1
	}
	return p.terms[0].Degree
}

// Reach returns the greatest degree in p or its blur, and at least 0.
func (p *Poly) Reach() int { return max(p.Degree(), p.Blur().Degree) }

// IsHomogeneous reports whether all terms have one degree.
func (p *Poly) IsHomogeneous() bool {
	return len(p.Terms()) == 0 || p.terms[len(p.terms)-1].Degree == p.Degree()
}

// Term returns the term of m, which has the coefficient 0 if there is none.
func (p *Poly) Term(m Monomial) Term {
	t := Term{Monomial: m, Degree: m.Degree()}
	if i, found := slices.BinarySearchFunc(p.Terms(), t, compare); found {
		return p.terms[i]
	}
	t.Coef = new(big.Rat)
	return t
}

// Coefficient returns the coefficient of m, which must not be changed, or nil if it is irrational.
func (p *Poly) Coefficient(m Monomial) *big.Rat { return p.Term(m).Coef }

// HasDegree reports whether p has a term of degree k.
func (p *Poly) HasDegree(k int) bool {
	_, found := slices.BinarySearchFunc(p.Terms(), k, func(t Term, k int) int { return k - t.Degree })
	return found
}

// PartTerms returns the terms of degree k, which must not be changed.
func (p *Poly) PartTerms(k int) []Term {
	firstAtMost := func(degree int) int {
		i, _ := slices.BinarySearchFunc(p.Terms(), degree, func(t Term, degree int) int { return degree - t.Degree })
		return i
	}
	return p.Terms()[firstAtMost(k):firstAtMost(k-1)]
}

// Field returns a field that holds the coefficients. It is nil exactly if they are all rational.
func (p *Poly) Field() *numfield.Field {
	if p == nil {
		return nil
	}
	return p.field
}

// Pi returns the power of π that multiplies all the terms, or nil if there is none.
func (p *Poly) Pi() *big.Rat {
	if p == nil {
		return nil
	}
	return p.pi
}

// IsRational reports whether p has neither an irrational coefficient nor a power of π.
func (p *Poly) IsRational() bool { return p.Field() == nil && p.Pi() == nil }

// TimesPi returns p times π to a power, which may be nil for 0.
func (p *Poly) TimesPi(power *big.Rat) *Poly {
	if power == nil || p.Degree() < 0 {
		return p
	}
	q := p.Renamed(p.names)
	q.pi = new(big.Rat).Add(power, cmp.Or(p.pi, new(big.Rat)))
	if q.pi.Sign() == 0 {
		q.pi = nil
	}
	return q
}

// SamePi reports whether p and q have one power of π. Zero has any.
func SamePi(p, q *Poly) bool {
	return p.Degree() < 0 || q.Degree() < 0 || cmp.Or(p.pi, new(big.Rat)).Cmp(cmp.Or(q.pi, new(big.Rat))) == 0
}

// Length returns an upper bound on the sum of the absolute coefficients of a rational p.
func (p *Poly) Length() *big.Float {
	sum, c := integer.Up(), integer.Up()
	for _, t := range p.Terms() {
		sum.Add(sum, c.Abs(c.SetRat(t.Coef)))
	}
	return sum
}

// Height returns the greatest bit length of a numerator or denominator.
func (p *Poly) Height() (size int) {
	if p != nil && p.height > 0 {
		return p.height
	}
	for _, t := range p.Terms() {
		size = max(size, t.Height())
	}
	return size
}

// Same reports whether p and q have the same terms, variable by index. Their fields must be in one tower.
func (p *Poly) Same(q *Poly) bool {
	return slices.EqualFunc(p.Terms(), q.Terms(), func(a, b Term) bool {
		return a.Monomial == b.Monomial && a.SameCoefficient(b)
	})
}

// Used returns the names of the variables that occur, in their order.
func (p *Poly) Used() (names []string) {
	used := make([]bool, len(p.Names()))
	for _, t := range p.Terms() {
		for i := range t.Monomial.Len() {
			used[t.Monomial.At(i).Var] = true
		}
	}
	for i, name := range p.Names() {
		if used[i] {
			names = append(names, name)
		}
	}
	return names
}

// Renamed returns p with its i-th variable called names[i].
func (p *Poly) Renamed(names []string) *Poly {
	if p == nil {
		return &Poly{names: names}
	}
	return &Poly{names: names, terms: p.terms, blur: p.blur, field: p.field, pi: p.pi, height: p.height}
}

// Over returns p in the given variables, or the name of one that occurs in p
// and is not among them.
func (p *Poly) Over(names []string) (q *Poly, missing string) {
	old := p.Names()
	if len(old) <= len(names) && slices.Equal(old, names[:len(old)]) {
		return p.Renamed(names), ""
	}
	index := make(map[string]int, len(names))
	for i, name := range names {
		index[name] = i + 1
	}
	moved := make([]int, len(old))
	for i, name := range old {
		moved[i] = index[name] - 1
	}
	terms := slices.Clone(p.terms)
	var powers []Power
	for i, t := range terms {
		powers = t.Monomial.Powers(powers[:0])
		for j, power := range powers {
			if powers[j].Var = moved[power.Var]; powers[j].Var < 0 {
				return nil, old[power.Var]
			}
		}
		terms[i].Monomial = NewMonomial(powers)
	}
	return New(names, terms, p.blur).TimesPi(p.pi), ""
}

// Homogenize returns p made homogeneous by a further variable.
func (p *Poly) Homogenize(name string) *Poly {
	terms, d := slices.Clone(p.Terms()), p.Reach()
	for i, t := range terms {
		terms[i].Monomial = NewMonomial(t.Monomial.Powers([]Power{{len(p.names), d - t.Degree}}))
		terms[i].Degree = d
	}
	blur := p.Blur()
	if blur.Radius != nil {
		blur.Degree = d
	}
	return New(append(slices.Clone(p.Names()), name), terms, blur).TimesPi(p.Pi())
}

// sortTerms puts terms in the order of a Poly, which printed polynomials mostly have already.
func sortTerms(terms []Term) {
	if !slices.IsSortedFunc(terms, compare) {
		slices.SortFunc(terms, compare)
	}
}
