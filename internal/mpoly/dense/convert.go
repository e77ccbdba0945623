package dense

import (
	"context"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// FromSparse returns the parts of p that are not zero, as forms of the given member,
// all over p's least common denominator. k must hold p's coefficients.
func (s *Space) FromSparse(ctx context.Context, member int, p *sparse.Poly, k *numfield.Field) List {
	terms := p.Terms()
	var values []numfield.Element
	denOf := func(i int) *big.Int { return integer.Denom(terms[i].Coef) }
	if p.Field() != nil {
		limit.Charge(ctx, float64(len(terms))*k.MulCost(p.Height()), 0)
		for _, t := range terms {
			values = append(values, t.Value().In(k))
		}
		denOf = func(i int) *big.Int { return values[i].Den() }
	}
	den, factors := commonDenominator(ctx, len(terms), denOf)

	var list List
	var store arena
	places := make([]*big.Int, 0, len(terms)) // of rational coefficients, which are filled in afterwards on all cores
	first, isFull := 0, false
	powers := make([]sparse.Power, 0, 16)
	for i, t := range terms {
		if i%64 == 0 {
			task.Check(ctx)
		}
		if len(list) == 0 || list[len(list)-1].Degree != t.Degree {
			list = append(list, s.Zero(member, t.Degree))
			list[len(list)-1].Coefs.Den = den
			// If the part has every monomial, they come in the order of their indices.
			last := i + s.Size(t.Degree) - 1
			first, isFull = i, last < len(terms) && terms[last].Degree == t.Degree
		}
		coefs := &list[len(list)-1].Coefs
		at := i - first
		if !isFull {
			powers = t.Monomial.Powers(powers[:0])
			at = s.Index(powers, t.Degree)
		}
		if values == nil {
			places = append(places, &coefs.Powers[0].A[at])
			continue
		}
		for j := range values[i].Num() {
			if j == len(coefs.Powers) {
				limit.Charge(ctx, 0, 4*float64(j+1)*float64(coefs.Cols()))
				coefs.Field, coefs.Powers = k, append(coefs.Powers, zmat.New(1, coefs.Cols()))
			}
			store.product(&coefs.Powers[j].A[at], &values[i].Num()[j], factors[i], len(terms)-i)
		}
	}
	const block = 1024
	task.Each(ctx, (len(places)+block-1)/block, float64(len(places))*(20+integer.Words(den.BitLen())), func(b int) {
		var own arena
		for i, end := b*block, min((b+1)*block, len(places)); i < end; i++ {
			own.product(places[i], terms[i].Coef.Num(), factors[i], end-i)
		}
	})
	slices.Reverse(list)
	return list
}

// commonDenominator returns the least common multiple of count denominators, and its quotient by each.
func commonDenominator(ctx context.Context, count int, denOf func(i int) *big.Int) (den *big.Int, factors []*big.Int) {
	// Few denominators are distinct as a rule, so each is divided out once.
	type entry struct{ den, factor *big.Int }
	var distinct []entry
	seen := map[big.Word]entry{}
	var quick [61]entry // spares most lookups in that map
	den, factors = big.NewInt(1), make([]*big.Int, count)
	for i := range factors {
		d := denOf(i)
		words := d.Bits()
		key := words[0] + 31*words[len(words)-1]
		if e := quick[key%big.Word(len(quick))]; e.den != nil && sameWords(e.den.Bits(), words) {
			factors[i] = e.factor
			continue
		}
		e, known := seen[key]
		if !known || e.den.Cmp(d) != 0 {
			task.Check(ctx)
			limit.Charge(ctx, 2*integer.GCDCost(den.BitLen(), d.BitLen()), 0)
			integer.LCM(den, d)
			// Every numerator will be about as long as the common denominator.
			held := float64(count) * float64(den.BitLen()/64)
			task.Require(limit.Allows(ctx, held, held))
			e = entry{d, new(big.Int)}
			seen[key], distinct = e, append(distinct, e)
		}
		factors[i], quick[key%big.Word(len(quick))] = e.factor, e
	}
	for _, e := range distinct {
		e.factor.Quo(den, e.den)
	}
	return den, factors
}

func sameWords(a, b []big.Word) bool {
	return len(a) == len(b) && (&a[0] == &b[0] || slices.Equal(a, b))
}

// An arena holds the digits of many products in few allocations.
type arena []big.Word

// product sets z to x·y. At most about left more products will follow.
func (a *arena) product(z, x, y *big.Int, left int) {
	if words := y.Bits(); len(words) == 1 && words[0] == 1 {
		*z = *x // shares digits; neither is changed again
		return
	}
	const chunk = 1 << 12
	words := len(x.Bits()) + len(y.Bits())
	if len(*a) < words {
		*a = make(arena, max(words, min(chunk, left*(words+1))))
	}
	z.SetBits((*a)[:0:words]).Mul(x, y)
	*a = (*a)[words:]
}

// Sparse returns the sum of some forms, in the named variables.
func (s *Space) Sparse(ctx context.Context, names []string, forms List, blur sparse.Blur) *sparse.Poly {
	var terms []sparse.Term
	for _, f := range slices.Backward(forms) {
		block := make([]sparse.Term, f.Coefs.Cols())
		cost := float64(len(block)) * float64(f.Coefs.Den.BitLen()+200)
		task.Each(ctx, len(block), cost, func(i int) {
			m := sparse.NewMonomial(s.Powers(nil, f.Degree, i))
			if f.Coefs.IsRational() {
				block[i] = sparse.Term{Monomial: m, Degree: f.Degree, Coef: integer.Fraction(&f.Numerators()[i], f.Coefs.Den)}
			} else {
				block[i] = sparse.NewTerm(f.Coefs.At(0, i), m)
			}
		})
		terms = append(terms, block...)
	}
	return sparse.New(names, terms, blur)
}
