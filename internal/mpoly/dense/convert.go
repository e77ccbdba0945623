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
	// first is the first term of the part at hand. If that has every monomial, they come by their indices.
	var first int
	var isFull bool
	powers := make([]sparse.Power, 0, usualPowers)
	for i, t := range terms { // by falling degree
		const termsPerCheck = 64
		if i%termsPerCheck == 0 {
			task.Check(ctx)
		}
		startsAPart := len(list) == 0 || list[len(list)-1].Degree != t.Degree
		if startsAPart {
			part := s.Zero(member, t.Degree)
			part.Coefs.Den = den
			list = append(list, part)
			first = i
			last := first + s.Size(t.Degree) - 1
			isFull = last < len(terms) && terms[last].Degree == t.Degree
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
				// The part has its first coefficient with tʲ.
				limit.Charge(ctx, 0, headerWords*float64(j+1)*float64(coefs.Cols()))
				coefs.Field = k
				coefs.Powers = append(coefs.Powers, zmat.New(1, coefs.Cols()))
			}
			store.product(&coefs.Powers[j].A[at], &values[i].Num()[j], factors[i], len(terms)-i)
		}
	}
	fillNumerators(ctx, places, terms, factors, den)
	slices.Reverse(list) // to rising degree
	return list
}

// fillNumerators sets each place to the numerator of the like rational term over den, which takes its factor.
func fillNumerators(ctx context.Context, places []*big.Int, terms []sparse.Term, factors []*big.Int, den *big.Int) {
	const block = 1024 // terms that one core takes at a time
	blocks := (len(places) + block - 1) / block
	cost := float64(len(places)) * (callWork + integer.Words(den.BitLen()))
	task.Each(ctx, blocks, cost, func(b int) {
		var store arena
		end := min((b+1)*block, len(places))
		for i := b * block; i < end; i++ {
			store.product(places[i], terms[i].Coef.Num(), factors[i], end-i)
		}
	})
}

// commonDenominator returns the least common multiple of count denominators, and its quotient by each.
func commonDenominator(ctx context.Context, count int, denOf func(i int) *big.Int) (den *big.Int, factors []*big.Int) {
	// Few denominators are distinct as a rule, so each is divided out once.
	type entry struct{ den, factor *big.Int }
	var distinct []entry
	seen := map[big.Word]entry{}
	var quick [61]entry // spares most lookups in that map
	den = big.NewInt(1)
	factors = make([]*big.Int, count)
	for i := range factors {
		d := denOf(i)
		words := d.Bits()
		key := words[0] + 31*words[len(words)-1] // a hash: a collision only makes an entry twice
		slot := &quick[key%big.Word(len(quick))]
		if slot.den != nil && sameWords(slot.den.Bits(), words) {
			factors[i] = slot.factor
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
			seen[key] = e
			distinct = append(distinct, e)
		}
		factors[i] = e.factor // which is set below, once den is known
		*slot = e
	}
	for _, e := range distinct {
		e.factor.Quo(den, e.den)
	}
	return den, factors
}

// sameWords reports whether two lists that are not empty are equal. Often they share their storage.
func sameWords(a, b []big.Word) bool {
	return len(a) == len(b) && (&a[0] == &b[0] || slices.Equal(a, b))
}

// An arena holds the digits of many products in few allocations.
type arena []big.Word

// product sets z to x·y, for y > 0. At most about left more products will follow.
func (a *arena) product(z, x, y *big.Int, left int) {
	yIsOne := len(y.Bits()) == 1 && y.Bits()[0] == 1 // it is positive
	if yIsOne {
		*z = *x // shares digits; neither is changed again
		return
	}
	const chunk = 1 << 12 // the most words that are allocated ahead
	words := len(x.Bits()) + len(y.Bits())
	if len(*a) < words {
		*a = make(arena, max(words, min(chunk, left*(words+1))))
	}
	room := (*a)[:0:words] // empty, and unable to grow into that of the next product
	z.SetBits(room)
	z.Mul(x, y)
	*a = (*a)[words:]
}

// Sparse returns the sum of some forms, in the named variables.
func (s *Space) Sparse(ctx context.Context, names []string, forms List, blur sparse.Blur) *sparse.Poly {
	var terms []sparse.Term
	for _, f := range slices.Backward(forms) {
		block := make([]sparse.Term, f.Coefs.Cols())
		const overhead = 200 // of making a monomial and a fraction
		cost := float64(len(block)) * float64(f.Coefs.Den.BitLen()+overhead)
		task.Each(ctx, len(block), cost, func(i int) {
			m := sparse.NewMonomial(s.Powers(nil, f.Degree, i))
			if f.Coefs.IsRational() {
				coef := integer.Fraction(&f.Numerators()[i], f.Coefs.Den)
				block[i] = sparse.Term{Monomial: m, Degree: f.Degree, Coef: coef}
			} else {
				block[i] = sparse.NewTerm(f.Coefs.At(0, i), m)
			}
		})
		terms = append(terms, block...)
	}
	return sparse.New(names, terms, blur)
}
