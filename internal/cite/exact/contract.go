package exact

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A derivedTerm is a term of the derivative ∂^β p.
type derivedTerm struct {
	beta, rest int       // the indices of x^β and of the term's own monomial
	numerator  []big.Int // by the powers of t
}

// A numbering gives indices to monomials, in the order in which it meets them.
type numbering struct {
	index map[sparse.Monomial]int
	list  []sparse.Monomial
}

func (n *numbering) of(m sparse.Monomial) int {
	i, known := n.index[m]
	if !known {
		if n.index == nil {
			n.index = map[sparse.Monomial]int{}
		}
		i = len(n.list)
		n.index[m] = i
		n.list = append(n.list, m)
	}
	return i
}

// Contract returns the sum of ∂_I p · ∂_I q over all sequences I of k variables.
//
// k!/β! sequences give ∂^β, so that is k!·Σ (∂^β p/β!)·∂^β q over the β of degree k. The derivative ∂^β x^α is
// x^(α-β) times the falling factorials α!/(α-β)!, and over β! those are binomial coefficients.
func (c *Calculus) Contract(ctx context.Context, p, q Form, k int) Form {
	field := numfield.Join(p.Coefs.Field, q.Coefs.Field)
	p.Coefs, q.Coefs = p.Coefs.In(field), q.Coefs.In(field)
	binomial := func(z *big.Int, a, b int64) *big.Int { return z.Binomial(a, b) }
	falling := func(z *big.Int, a, b int64) *big.Int { return z.MulRange(a-b+1, a) }

	// Each side is a sparse matrix, with the β along one edge. The left is held by rests, and the right by β.
	var betas, leftRests, rightRests numbering
	left := derivatives(ctx, p, k, binomial, &betas, &leftRests)
	right := derivatives(ctx, q, k, falling, &betas, &rightRests)
	byRest := grouped(left, len(leftRests.list), func(t derivedTerm) int { return t.rest })
	byBeta := grouped(right, len(betas.list), func(t derivedTerm) int { return t.beta })
	chargeProducts(ctx, p, q, byRest, byBeta, len(rightRests.list), k)

	powers := len(p.Coefs.Powers) + len(q.Coefs.Powers) - 1
	total, row := newSum(ctx, powers), newRow(len(rightRests.list), powers)
	factorial := new(big.Int).MulRange(1, int64(k))
	var product []sparse.Power
	for i, terms := range byRest {
		task.Check(ctx)
		for _, a := range terms {
			for _, b := range byBeta[a.beta] {
				row.addProduct(b.rest, a.numerator, b.numerator)
			}
		}
		row.flush(func(j int, numerator []big.Int) {
			product = leftRests.list[i].PowersOfProduct(product[:0], rightRests.list[j])
			total.add(sparse.NewMonomial(product), factorial, numerator)
		})
	}
	return total.over(field, integer.Mul(p.Coefs.Den, q.Coefs.Den))
}

// derivatives lists the terms of all of p's derivatives of order k. Taking b derivatives
// of a variable's a-th power multiplies a coefficient by factor(a, b).
func derivatives(
	ctx context.Context, p Form, k int, factor func(z *big.Int, a, b int64) *big.Int, betas, rests *numbering,
) (terms []derivedTerm) {
	var powers, taken, left []sparse.Power
	var scale, z big.Int
	words := 0.0 // that the terms hold
	for i, m := range p.Monomials {
		numerator := p.numerator(i)
		height := integer.MaxBits(numerator)
		if height == 0 {
			continue
		}
		task.Check(ctx)
		powers = m.Powers(powers[:0])
		splits(powers, k, func(beta []int) {
			scale.SetInt64(1)
			taken, left = taken[:0], left[:0]
			for j, power := range powers {
				taken = append(taken, sparse.Power{Var: power.Var, Exp: beta[j]})
				left = append(left, sparse.Power{Var: power.Var, Exp: power.Exp - beta[j]})
				if beta[j] > 0 {
					scale.Mul(&scale, factor(&z, int64(power.Exp), int64(beta[j])))
				}
			}
			// Two monomials are made, and the factors take about k short products.
			work := 2*workPerTerm + float64(k+len(numerator))*(workPerProduct+integer.MulCost(height, scale.BitLen()))
			own := float64(len(numerator)) * integer.Words(height+scale.BitLen())
			words += wordsPerTerm + own
			limit.Charge(ctx, work+workPerWord*own, words)
			scaled := make([]big.Int, len(numerator))
			for e := range scaled {
				scaled[e].Mul(&numerator[e], &scale)
			}
			ofBeta, ofRest := betas.of(sparse.NewMonomial(taken)), rests.of(sparse.NewMonomial(left))
			terms = append(terms, derivedTerm{ofBeta, ofRest, scaled})
		})
	}
	return terms
}

// splits visits each way to take k in all from the exponents of a monomial.
func splits(powers []sparse.Power, k int, visit func(taken []int)) {
	taken := make([]int, len(powers))
	var take func(j, wanted, available int)
	take = func(j, wanted, available int) {
		if j == len(powers) {
			visit(taken)
			return
		}
		later := available - powers[j].Exp
		for taken[j] = max(0, wanted-later); taken[j] <= min(wanted, powers[j].Exp); taken[j]++ {
			take(j+1, wanted-taken[j], later)
		}
	}
	degree := 0
	for _, power := range powers {
		degree += power.Exp
	}
	take(0, k, degree)
}

func grouped(terms []derivedTerm, groups int, key func(derivedTerm) int) [][]derivedTerm {
	out := make([][]derivedTerm, groups)
	for _, t := range terms {
		out[key(t)] = append(out[key(t)], t)
	}
	return out
}

// chargeProducts charges for the product of the two sides of a contraction.
func chargeProducts(ctx context.Context, p, q Form, byRest, byBeta [][]derivedTerm, rightRests, k int) {
	products, results := 0.0, 0.0
	for _, terms := range byRest {
		inRow := 0.0
		for _, a := range terms {
			inRow += float64(len(byBeta[a.beta]))
		}
		products += inRow
		results += min(inRow, float64(rightRests))
	}
	factorialBits := k * bits.Len(uint(k))
	left, right := p.Coefs.RoughHeight(), q.Coefs.RoughHeight()+factorialBits
	pairs := float64(len(p.Coefs.Powers) * len(q.Coefs.Powers))
	limit.Charge(ctx, products*pairs*(workPerProduct+integer.MulCost(left, right)), 0)
	chargeTerms(ctx, p, results, right)
}

// A row gathers one row of a product of sparse matrices.
type row struct {
	entries [][]big.Int // by column, and then by the power of t
	isUsed  []bool
	used    []int
	product big.Int
}

func newRow(columns, powers int) *row {
	r := &row{entries: make([][]big.Int, columns), isUsed: make([]bool, columns)}
	for j := range r.entries {
		r.entries[j] = make([]big.Int, powers)
	}
	return r
}

// addProduct adds the product of two polynomials in t to a column.
func (r *row) addProduct(column int, a, b []big.Int) {
	if !r.isUsed[column] {
		r.isUsed[column] = true
		r.used = append(r.used, column)
	}
	entry := r.entries[column]
	for i := range a {
		for j := range b {
			entry[i+j].Add(&entry[i+j], r.product.Mul(&a[i], &b[j]))
		}
	}
}

// flush visits the columns that were added to, and sets them to zero.
func (r *row) flush(visit func(column int, numerator []big.Int)) {
	for _, column := range r.used {
		visit(column, r.entries[column])
		for e := range r.entries[column] {
			r.entries[column][e].SetInt64(0)
		}
		r.isUsed[column] = false
	}
	r.used = r.used[:0]
}
