package dense

import (
	"context"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// Members returns the forms of each member that has any.
func (l List) Members() (members []List) {
	for len(l) > 0 {
		count := 1
		for count < len(l) && l[count].Member == l[0].Member {
			count++
		}
		members, l = append(members, l[:count]), l[count:]
	}
	return members
}

// RoomToTranslate returns the error of the limit that [Space.Translated] must pass, if any.
// A translation gives each member every part below its highest.
func (s *Space) RoomToTranslate(ctx context.Context, forms List, lowest int) error {
	coefficients := 0.0
	for _, parts := range forms.Members() {
		for degree := lowest; degree <= parts[len(parts)-1].Degree; degree++ {
			coefficients += float64(s.Size(degree))
		}
	}
	return roomFor(ctx, coefficients)
}

// Translated returns the parts of f(x + v) from a degree up, for a row v in the tower of the forms.
func (s *Space) Translated(ctx context.Context, forms List, v numfield.Matrix, lowest int) List {
	forms = slices.DeleteFunc(slices.Clone(forms), func(f Form) bool { return f.Degree < lowest })
	if v.IsZero() {
		return forms
	}
	k := numfield.Join(forms.Field(), v.Field)
	forms, v = forms.In(k), v.In(k)
	task.Require(s.RoomToTranslate(ctx, forms, lowest))
	var out Builder
	for _, parts := range forms.Members() {
		top, powers := parts[len(parts)-1].Degree, 0
		for _, f := range parts {
			powers = max(powers, len(f.Coefs.Powers)-1)
		}
		// Each coefficient of the result is linear in f's, and of degree at most top - lowest in v.
		row := k.Interpolate(ctx, powers+(top-lowest)*(len(v.Powers)-1), func(t *big.Int) *zmat.Fraction {
			return s.translate(ctx, parts, t, v.Specialised(t), lowest)
		})
		first := 0
		for degree := lowest; degree <= top; degree++ {
			size := s.Size(degree)
			coefs := row.Map(func(all zmat.Matrix) zmat.Matrix { return zmat.Of(1, size, all.A[first:first+size]) })
			out.Add(ctx, Form{parts[0].Member, degree, coefs.Reduced()})
			first += size
		}
	}
	return out.List
}

// translate returns the parts of f(x + v) end to end, with the integer t for the generator in f.
//
// Let v = V/q and let f have degree d. Then G(y) = q^d·f(y/q) is integral but for f's own
// denominator, and Taylor's formula gives G(y + V) as the sum of the integer forms ∂_V^j G/j!.
func (s *Space) translate(ctx context.Context, parts List, t *big.Int, v *zmat.Fraction, lowest int) *zmat.Fraction {
	top, q, den := parts[len(parts)-1].Degree, v.Den(), big.NewInt(1)
	rows := make([]*zmat.Fraction, len(parts))
	height, count := 0, 0
	for i, f := range parts {
		rows[i] = f.Coefs.Specialised(t)
		limit.Charge(ctx, integer.GCDCost(den.BitLen(), rows[i].Den().BitLen()), 0)
		integer.LCM(den, rows[i].Den())
		height = max(height, integer.MaxBits(rows[i].Num().A))
	}
	for degree := lowest; degree <= top; degree++ {
		count += s.Size(degree)
	}
	stepBits := max(integer.MaxBits(v.Num().A), q.BitLen())
	size := float64(height+den.BitLen()) + float64(top-lowest)*float64(stepBits+1)
	task.Require(limit.Check("number", size/64, s.Limits.Number))
	products := float64(count) * float64(s.N) * float64(top-lowest+1)
	limit.Charge(ctx, products*(20+integer.MulCost(size, float64(stepBits))), 2*float64(count)*(4+integer.Words(size)))

	all, sums := make([]big.Int, count), map[int]zmat.Matrix{}
	for degree, rest := lowest, all; degree <= top; degree++ {
		sums[degree], rest = zmat.Of(1, s.Size(degree), rest[:s.Size(degree)]), rest[s.Size(degree):]
	}
	for i, f := range parts {
		factor := integer.Mul(new(big.Int).Quo(den, rows[i].Den()), integer.Pow(q, top-f.Degree))
		term := rows[i].Num().Scale(factor)
		for degree := f.Degree; degree >= lowest; degree-- {
			sums[degree].AddScaled(integer.One, term)
			if degree > lowest {
				term = s.taylorStep(ctx, term.A, degree, v.Num().A, f.Degree-degree+1)
			}
		}
	}
	// With y = q·x, the part of degree k gains q^k. All share the factor q^lowest, which cancels.
	for degree := lowest + 1; degree <= top; degree++ {
		copy(sums[degree].A, sums[degree].Scale(integer.Pow(q, degree-lowest)).A)
	}
	return zmat.NewFraction(zmat.Of(1, count, all), den.Mul(den, integer.Pow(q, top-lowest)))
}

// taylorStep returns ∂_v p/j, for a form p of degree k whose derivative j divides.
func (s *Space) taylorStep(ctx context.Context, p []big.Int, k int, v []big.Int, j int) zmat.Matrix {
	multiples := zmat.New(k, s.N) // row e is (e+1)·v
	for i := range multiples.A {
		multiples.A[i].Mul(&v[i%s.N], big.NewInt(int64(i/s.N+1)))
	}
	out, exponents, divisor := zmat.New(1, s.Size(k-1)), make([]int, s.N), big.NewInt(int64(j))
	var sum, term big.Int
	for i := range out.A {
		task.Check(ctx)
		s.Exponents(exponents, k-1, i)
		sum.SetInt64(0)
		for variable, at := range s.Up(i) {
			sum.Add(&sum, term.Mul(multiples.At(exponents[variable], variable), &p[at]))
		}
		out.A[i].Quo(&sum, divisor)
	}
	return out
}

// Centred returns the parts of f(x + c) from a degree up, for the centre c of f, and that row c.
//
// Start with V as all directions. For each k from the top degree down, move by a v in V that
// minimises the Bombieri norm of the parts of degree k-1. Then keep in V only the v with
// ∂_v f_k = 0 in every member. A move in V leaves all higher parts alone, and adds ∂_v f_k
// to f_{k-1}, so each step is linear least squares.
//
// The points that remain after each step are thus an affine subspace that f alone defines,
// and f is constant along the last one. So with lowest = 0 the result commutes with every
// rigid motion, scale and factor.
func (s *Space) Centred(ctx context.Context, forms List, lowest int) (List, numfield.Matrix) {
	centre, directions := numfield.Zero(1, s.N), numfield.Identity(s.N)
	forms = s.Translated(ctx, forms, centre, lowest)
	for k := s.D; k > lowest && directions.Rows() > 0; k-- {
		gram, slope := s.normalEquations(ctx, forms, k)
		gram = directions.Mul(ctx, gram).Mul(ctx, directions.T())
		if gram.IsZero() {
			continue
		}
		// Normal equations always have a solution. Of those, take the shortest.
		y, _ := gram.Solve(ctx, directions.Mul(ctx, slope).Neg())
		move := y.T().Mul(ctx, directions)
		directions = gram.Kernel(ctx).Mul(ctx, directions)
		if directions.Rows() > 0 && !move.IsZero() {
			along, _ := directions.Mul(ctx, directions.T()).Solve(ctx, directions.Mul(ctx, move.T()))
			move = move.Sub(along.T().Mul(ctx, directions))
		}
		forms, centre = s.Translated(ctx, forms, move, lowest), centre.Add(move)
	}
	return forms, centre
}

// normalEquations returns one positive multiple of the products ⟨∂ᵢf_k, ∂ⱼf_k⟩ and of the
// column ⟨∂ᵢf_k, f_{k-1}⟩, summed over the members.
func (s *Space) normalEquations(ctx context.Context, forms List, k int) (gram, slope numfield.Matrix) {
	gram, slope = numfield.Zero(s.N, s.N), numfield.Zero(s.N, 1)
	for _, f := range forms {
		if f.Degree != k {
			continue
		}
		gradient := s.Unfold(ctx, f, 1)
		weighted := s.Weighted(gradient, k-1)
		gram = gram.Add(weighted.Mul(ctx, gradient.T()))
		if i := forms.Find(f.Member, k-1); i >= 0 {
			slope = slope.Add(weighted.Mul(ctx, forms[i].Coefs.T()))
		}
	}
	return gram, slope
}

// Homogenised returns the rational parts of each member as a form of degree d with a new first
// variable. The monomials of such a form are those of each degree from 0 to d, end to end.
func (s *Space) Homogenised(ctx context.Context, members []List, d int) List {
	task.Require(roomFor(ctx, float64(len(members))*limit.Binomial(s.N+d, d)))
	var out Builder
	for _, parts := range members {
		out.Add(ctx, s.homogenised(ctx, parts, d))
	}
	return out.List
}

func (s *Space) homogenised(ctx context.Context, parts List, d int) Form {
	den, starts := big.NewInt(1), make([]int, d+2)
	for _, f := range parts {
		limit.Charge(ctx, integer.GCDCost(den.BitLen(), f.Coefs.Den.BitLen()), 0)
		integer.LCM(den, f.Coefs.Den)
	}
	for k := range d + 1 {
		starts[k+1] = starts[k] + s.Size(k)
	}
	row := zmat.New(1, starts[d+1])
	for _, f := range parts {
		coefs := f.Coefs.Powers[0]
		if factor := new(big.Int).Quo(den, f.Coefs.Den); factor.Cmp(integer.One) != 0 {
			count, height := float64(len(coefs.A)), f.Coefs.RoughHeight()
			limit.Charge(ctx, count*integer.MulCost(height, factor.BitLen()), count*integer.Words(height+factor.BitLen()))
			coefs = coefs.Scale(factor)
		}
		copy(row.A[starts[f.Degree]:], coefs.A)
	}
	return Form{parts[0].Member, d, numfield.Matrix{Powers: []zmat.Matrix{row}, Den: den}}
}
