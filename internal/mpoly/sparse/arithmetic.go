package sparse

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// Add returns p + q, for polynomials in the same variables, in one tower and with one power of π.
func (p *Poly) Add(q *Poly) *Poly {
	return New(p.Names(), slices.Concat(p.Terms(), q.Terms()), p.Blur().Plus(q.Blur())).TimesPi(cmp.Or(p.Pi(), q.Pi()))
}

// Scale returns c·p.
func (p *Poly) Scale(c *big.Rat) *Poly {
	terms := slices.Clone(p.Terms())
	for i, t := range terms {
		if t.irrational != nil {
			terms[i] = NewTerm(t.irrational.Mul(numfield.Rat(c)), t.Monomial)
		} else {
			terms[i].Coef = new(big.Rat).Mul(t.Coef, c)
		}
	}
	return New(p.Names(), terms, p.Blur().Times(integer.Up().SetRat(new(big.Rat).Abs(c)), 0)).TimesPi(p.Pi())
}

// Neg returns -p.
func (p *Poly) Neg() *Poly {
	terms := slices.Clone(p.Terms())
	for i, t := range terms {
		terms[i] = t.Neg()
	}
	return &Poly{names: p.Names(), terms: terms, blur: p.Blur(), field: p.Field(), pi: p.Pi()}
}

// An Expander multiplies polynomials in the same variables. It predicts the
// size and cost of each product, and stops the task before passing a limit.
type Expander struct {
	Ctx    context.Context
	Limits limit.Set
	// OnSpend, unless nil, is told the work so far and the bits that products and
	// powers have made. It may stop the task.
	OnSpend func(work, bits float64)

	spent float64
	made  float64
}

// Spend counts work, in word operations, against the limit.
func (e *Expander) Spend(work float64) {
	e.spent += work
	task.Require(limit.Check("work", e.spent, e.Limits.Work))
	if e.OnSpend != nil {
		e.OnSpend(e.spent, e.made)
	}
}

// Collect returns the sum of terms, like [New], within the limits.
func (e *Expander) Collect(names []string, terms []Term, blur Blur) *Poly {
	sortTerms(terms)
	// Adding like terms reduces fractions as long as all their denominators together.
	denBits := 0
	for i, t := range terms {
		den := t.den()
		if i == 0 || t.Monomial != terms[i-1].Monomial {
			denBits = den.BitLen()
			continue
		}
		if den.Cmp(terms[i-1].den()) != 0 {
			denBits = min(denBits+den.BitLen(), e.Limits.Number)
		}
		e.Spend(integer.GCDCost(den.BitLen(), denBits))
	}
	p := New(names, terms, blur)
	task.Require(limit.Check("terms", float64(len(p.terms)), e.Limits.Terms))
	task.Require(limit.Check("number", float64(p.Height()), e.Limits.Number))
	return p
}

// SpendOnNumber checks the size of a fraction and counts the work of reducing it.
func (e *Expander) SpendOnNumber(size float64) {
	task.Require(limit.Check("number", size, e.Limits.Number))
	e.Spend(size * size / 4096)
}

// shape is what predicts the size of a product.
type shape struct {
	terms, variables int
	low, high        int     // degrees
	bits, denBits    float64 // of the sum of the numerators over one denominator, and of that
}

// integral is a polynomial over one denominator.
type integral struct {
	monomials []Monomial
	nums      []big.Int
	den       *big.Int
}

func (e *Expander) clear(p *Poly) (integral, shape) {
	z := integral{den: big.NewInt(1)}
	coefs := make([]*big.Rat, len(p.terms))
	for i, t := range p.terms {
		z.monomials, coefs[i] = append(z.monomials, t.Monomial), t.Coef
		integer.LCM(z.den, integer.Denom(t.Coef))
		task.Require(limit.Check("number", float64(z.den.BitLen()), e.Limits.Number))
		e.Spend(float64(z.den.BitLen()/4 + 20))
	}
	z.nums, z.den = integer.Common(coefs)
	var sum, abs big.Int
	for i := range z.nums {
		sum.Add(&sum, abs.Abs(&z.nums[i]))
	}
	return z, shape{len(p.terms), len(p.Used()), p.terms[len(p.terms)-1].Degree, p.Degree(), log2(&sum), log2(z.den)}
}

func log2(x *big.Int) float64 { return math.Log2(integer.Float(x, -x.BitLen())) + float64(x.BitLen()) }

// monomials counts those of degree low to high in n variables.
func monomials(n, low, high int) float64 {
	all := limit.Binomial(n+high, n)
	if all > 1e15 {
		return all
	}
	return all - limit.Binomial(n+low-1, n)
}

// admit checks a result with the given number of terms and sizes, and counts
// the work of storing it.
func (e *Expander) admit(terms, bits, denBits float64) {
	task.Require(limit.Check("terms", terms, e.Limits.Terms))
	task.Require(limit.Check("number", max(bits, denBits), e.Limits.Number))
	e.Make(terms*(400+bits+denBits+bits*denBits/2048), terms*(64+bits+denBits))
}

// pairCost is the work of one product of terms, in word operations.
func pairCost(aBits, bBits float64) float64 { return 60 + (aBits/64+1)*(bBits/64+1) }

// Mul returns p·q. They are in one tower, and if one is rounded then both are rational.
func (e *Expander) Mul(p, q *Poly) *Poly { return WithPi(e.mulTerms(p, q).TimesPi(p.Pi()), q.Pi()) }

// mulTerms is Mul without the powers of π.
func (e *Expander) mulTerms(p, q *Poly) *Poly {
	task.Require(limit.Check("degree", float64(p.Reach()+q.Reach()), e.Limits.Degree))
	var blur Blur
	if a, b := p.Blur(), q.Blur(); a.Radius != nil || b.Radius != nil {
		blur = a.Times(q.Length(), q.Reach()).Plus(b.Times(p.Length(), p.Reach())).Plus(a.Times(b.Radius, b.Degree))
	}
	if p.Degree() < 0 || q.Degree() < 0 {
		return New(p.Names(), nil, blur)
	}
	if p.field != nil || q.field != nil {
		return e.mulOver(p, q)
	}
	if len(q.terms) > 1 {
		p, q = q, p
	}
	if len(q.terms) == 1 {
		return e.byTerm(p, q.terms[0], blur)
	}
	a, s := e.clear(p)
	b, t := e.clear(q)
	pairs := float64(s.terms) * float64(t.terms)
	e.admit(min(pairs, monomials(min(len(p.names), s.variables+t.variables), s.low+t.low, s.high+t.high)), s.bits+t.bits, s.denBits+t.denBits)
	e.Spend(pairs * pairCost(s.bits, t.bits))
	return a.mul(e.Ctx, b).poly(e.Ctx, p.names, blur)
}

func (e *Expander) byTerm(p *Poly, by Term, blur Blur) *Poly {
	terms := make([]Term, len(p.terms))
	var key []byte
	for i, t := range p.terms {
		task.Check(e.Ctx)
		num := t.Coef.Num().BitLen() + by.Coef.Num().BitLen()
		den := integer.Denom(t.Coef).BitLen() + integer.Denom(by.Coef).BitLen()
		e.admit(1, float64(num), float64(den))
		key = appendProduct(key[:0], t.Monomial, by.Monomial)
		terms[i] = Term{Monomial: Monomial(key), Degree: t.Degree + by.Degree, Coef: new(big.Rat).Mul(t.Coef, by.Coef)}
	}
	return &Poly{names: p.names, terms: terms, blur: blur}
}

// Pow returns p^k, for k ≥ 0.
func (e *Expander) Pow(p *Poly, k int) *Poly {
	if p.Pi() == nil {
		return e.powTerms(p, k)
	}
	return WithPi(e.powTerms(p, k), new(big.Rat).Mul(p.pi, big.NewRat(int64(k), 1)))
}

// powTerms is Pow without the power of π.
func (e *Expander) powTerms(p *Poly, k int) *Poly {
	task.Require(limit.Check("degree", float64(p.Reach())*float64(k), e.Limits.Degree))
	if k == 0 {
		return Constant(p.Names(), big.NewRat(1, 1))
	}
	var blur Blur
	if b := p.Blur(); b.Radius != nil {
		// (a + r)^k - a^k ≤ k·r·(a + r)^(k-1)
		reach := integer.Up().Add(p.Length(), b.Radius)
		e.SpendOnNumber(float64(k) * float64(max(reach.MantExp(nil), 1-reach.MantExp(nil))))
		slope := integer.UpPow(reach, k-1)
		blur = b.Times(slope.Mul(slope, big.NewFloat(float64(k))), (k-1)*p.Reach())
	}
	if p.Degree() < 0 {
		return New(p.Names(), nil, blur)
	}
	if p.field != nil {
		return e.powOver(p, k)
	}
	a, s := e.clear(p)
	terms := func(j int) float64 {
		return min(limit.Binomial(s.terms-1+j, s.terms-1), monomials(s.variables, j*s.low, j*s.high))
	}
	if s.terms == 1 {
		e.admit(1, float64(k)*s.bits, float64(k)*s.denBits)
		powers := p.terms[0].Monomial.Powers(nil)
		for i := range powers {
			powers[i].Exp *= k
		}
		a = integral{[]Monomial{NewMonomial(powers)}, []big.Int{*integer.Pow(&a.nums[0], k)}, integer.Pow(a.den, k)}
		return a.poly(e.Ctx, p.names, blur)
	}
	e.admit(terms(k), float64(k)*s.bits, float64(k)*s.denBits)
	for j := 1; j < k; j++ {
		e.Spend(terms(j) * float64(s.terms) * pairCost(float64(j)*s.bits, s.bits))
	}
	power := a
	for range k - 1 {
		power = power.mul(e.Ctx, a)
	}
	return power.poly(e.Ctx, p.names, blur)
}

func (a integral) mul(ctx context.Context, b integral) integral {
	const lookupCost = 300 // of a monomial in a large map, which [pairCost] leaves out
	limit.Charge(ctx, lookupCost*float64(len(a.nums))*float64(len(b.nums)), 0)
	out := integral{den: integer.Mul(a.den, b.den)}
	index := make(map[Monomial]int, len(a.nums)+len(b.nums))
	var key []byte
	var term big.Int
	for i, m := range a.monomials {
		task.Check(ctx)
		for j, o := range b.monomials {
			key = appendProduct(key[:0], m, o)
			at, found := index[Monomial(key)]
			if !found {
				at = len(out.nums)
				out.monomials, out.nums = append(out.monomials, Monomial(key)), append(out.nums, big.Int{})
				index[out.monomials[at]] = at
			}
			out.nums[at].Add(&out.nums[at], term.Mul(&a.nums[i], &b.nums[j]))
		}
	}
	return out
}

func (a integral) poly(ctx context.Context, names []string, blur Blur) *Poly {
	terms := make([]Term, len(a.nums))
	for i, m := range a.monomials {
		task.Check(ctx)
		terms[i] = Term{Monomial: m, Degree: m.Degree(), Coef: integer.Fraction(&a.nums[i], a.den)}
	}
	return New(names, terms, blur)
}

// Substitute returns p with its i-th variable replaced by values[i], which are
// exact polynomials in the named variables. It ignores p's blur and its power of π.
func (e *Expander) Substitute(p *Poly, names []string, values []*Poly) *Poly {
	// Horner's rule: gather the terms by their first power.
	var sum []Term
	var firsts []Monomial
	rests := map[Monomial][]Term{}
	for _, t := range p.Terms() {
		if t.Monomial == "" {
			sum = append(sum, t)
			continue
		}
		first := t.Monomial[:4]
		if rests[first] == nil {
			firsts = append(firsts, first)
		}
		t.Monomial, t.Degree = t.Monomial[4:], t.Degree-first.Degree()
		rests[first] = append(rests[first], t)
	}
	for _, first := range firsts {
		power := first.At(0)
		rest := e.Substitute(&Poly{terms: rests[first]}, names, values)
		sum = append(sum, e.Mul(e.Pow(values[power.Var], power.Exp), rest).terms...)
	}
	return New(names, sum, Blur{})
}

// Make counts work that makes numbers with the given bits in all.
func (e *Expander) Make(work, bits float64) {
	e.made += bits
	e.Spend(work)
}
