package algebraic

import (
	"context"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A compound is a polynomial in the generators of independent fields: those whose
// compositum has the product of their degrees. So its coordinates are unique.
//
// Each generator t is replaced by the algebraic integer θ = lead·t. The coordinate of
// θ₀^i·θ₁^j·... is at the index i + D₀·(j + D₁·...), and all are over one denominator.
type compound struct {
	fields []*numfield.Field
	coords []big.Int
	den    *big.Int
}

// maxDimension bounds the coordinates of a compound. A minimal polynomial takes its cube in products.
const maxDimension = 256

func dimension(fields []*numfield.Field) int {
	size := 1
	for _, k := range fields {
		size *= k.Degree()
	}
	return size
}

func compoundOf(p point) *compound {
	if p.compound != nil {
		return p.compound
	}
	e, k := p.element, p.element.Field()
	lead := k.Minpoly().Lead()
	c := &compound{coords: make([]big.Int, k.Degree()), den: integer.Mul(e.Den(), integer.Pow(lead, max(e.Num().Degree(), 0)))}
	copy(c.coords, e.Num().Compose(integer.One, new(big.Int), lead))
	if k != nil {
		c.fields = []*numfield.Field{k}
	}
	return c
}

// align returns a and b over the same fields, if those of both together are independent.
func align(ctx context.Context, a, b *compound) (_, _ *compound, ok bool) {
	fields := slices.Clone(a.fields)
	var places []int // of b's fields in that list
	for _, k := range b.fields {
		at := slices.IndexFunc(fields, func(l *numfield.Field) bool { return sameGenerator(ctx, k, l) })
		if at < 0 {
			if dimension(fields)*k.Degree() > maxDimension || !isIndependent(ctx, fields, k) {
				return nil, nil, false
			}
			at, fields = len(fields), append(fields, k)
		}
		places = append(places, at)
	}
	// The fields of a come first, so its indices stay as they are.
	x := &compound{fields, make([]big.Int, dimension(fields)), a.den}
	copy(x.coords, a.coords)
	y := &compound{fields, make([]big.Int, dimension(fields)), b.den}
	for i := range b.coords {
		index, rest := 0, i
		for j, k := range b.fields {
			index += rest % k.Degree() * dimension(fields[:places[j]])
			rest /= k.Degree()
		}
		y.coords[index].Set(&b.coords[i])
	}
	return x, y, true
}

func (c *compound) neg() *compound { return &compound{c.fields, zmat.Column(c.coords).Neg().A, c.den} }

func (c *compound) add(_ context.Context, o *compound) *compound {
	total := zmat.Column(c.coords).Scale(o.den)
	total.AddScaled(c.den, zmat.Column(o.coords))
	return &compound{c.fields, total.A, integer.Mul(c.den, o.den)}
}

func (c *compound) mul(ctx context.Context, o *compound) *compound {
	total := make([]big.Int, len(c.coords))
	c.multiplier().addProduct(ctx, total, c.coords, len(c.fields), o.coords)
	return &compound{c.fields, total, integer.Mul(c.den, o.den)}
}

// A multiplier holds the monic minimal polynomial of each θ.
type multiplier struct {
	fields []*numfield.Field
	monic  []zpoly.Poly
}

func (c *compound) multiplier() multiplier {
	m := multiplier{fields: c.fields}
	for _, k := range c.fields {
		lead := k.Minpoly().Lead()
		m.monic = append(m.monic, k.Minpoly().Compose(integer.One, new(big.Int), lead).Quo(lead))
	}
	return m
}

// addProduct adds a·b to total, for a polynomial a in the first count generators.
func (m multiplier) addProduct(ctx context.Context, total, a []big.Int, count int, b []big.Int) {
	if count == 0 {
		zmat.Column(total).AddScaled(&a[0], zmat.Column(b))
		return
	}
	task.Check(ctx)
	// a is a sum of powers of its last generator, each times a block in the earlier ones.
	axis, block := count-1, dimension(m.fields[:count-1])
	for rest := zpoly.Trim(a); len(rest) > 0; {
		own := rest[:min(block, len(rest))]
		if len(zpoly.Trim(own)) > 0 {
			m.addProduct(ctx, total, own, axis, b)
		}
		if rest = rest[len(own):]; len(rest) > 0 {
			b = m.timesGenerator(b, axis)
		}
	}
}

// timesGenerator returns θ·b, for the generator of one field.
func (m multiplier) timesGenerator(b []big.Int, axis int) []big.Int {
	stride, monic := dimension(m.fields[:axis]), m.monic[axis]
	degree := monic.Degree()
	out := make([]big.Int, len(b))
	for i := range out {
		power := i / stride % degree
		top := &b[i+(degree-1-power)*stride] // its power of θ overflows into all the lower ones
		out[i].Neg(out[i].Mul(top, &monic[power]))
		if power > 0 {
			out[i].Add(&out[i], &b[i-stride])
		}
	}
	return out
}

// shrunk returns c in lowest terms, without the fields that it does not use.
func (c *compound) shrunk() point {
	common := integer.Content(c.den, c.coords)
	fields, coords, den := c.fields, zmat.Column(c.coords).Quo(common).A, new(big.Int).Quo(c.den, common)
	for axis := len(fields) - 1; axis >= 0; axis-- {
		stride, used := dimension(fields[:axis]), false
		var without []big.Int
		for i := range coords {
			if i/stride%fields[axis].Degree() == 0 {
				without = append(without, coords[i])
			} else {
				used = used || coords[i].Sign() != 0
			}
		}
		if !used {
			fields, coords = slices.Delete(slices.Clone(fields), axis, axis+1), without
		}
	}
	if len(fields) > 1 {
		return point{compound: &compound{fields, coords, den}}
	}
	var k *numfield.Field
	if len(fields) == 1 {
		k = fields[0]
	}
	return point{element: k.Element(zpoly.Trim(coords).Compose(k.Minpoly().Lead(), new(big.Int), integer.One), den)}
}

// enclose returns intervals around c that shrink to it as prec grows.
func (c *compound) enclose(ctx context.Context, prec int) root.Interval {
	values := make([]root.Interval, len(c.coords))
	for i := range values {
		values[i] = root.Interval{Lo: &c.coords[i], Hi: &c.coords[i]}
	}
	prec += integer.MaxBits(c.coords)
	for _, k := range c.fields {
		theta := k.Root().Enclose(ctx, prec).Scale(k.Minpoly().Lead())
		var sums []root.Interval
		for run := range slices.Chunk(values, k.Degree()) {
			total := run[len(run)-1]
			for _, value := range slices.Backward(run[:len(run)-1]) {
				total = total.Mul(theta).Add(value)
			}
			sums = append(sums, total)
		}
		values = sums
	}
	return root.Interval{Lo: integer.Floor(values[0].Lo, c.den, 0), Hi: integer.Ceil(values[0].Hi, c.den, 0), Prec: values[0].Prec}
}

// root returns c with its minimal polynomial. The traces of the powers of den·c give
// its characteristic polynomial, which in a field is a power of the minimal one.
func (c *compound) root(ctx context.Context) root.Number {
	// The trace of a product of powers of the generators is the product of their traces.
	traces := zmat.Scalar(1, integer.One)
	for _, k := range c.fields {
		own := k.Minpoly().PowerSums(ctx, k.Minpoly().Lead(), k.Degree()-1)
		traces = zmat.Column(own).Mul(ctx, zmat.Of(1, len(traces.A), traces.A))
	}
	size, m := len(c.coords), c.multiplier()
	sums, power := make([]big.Int, size+1), make([]big.Int, size)
	power[0].SetInt64(1)
	for j := range sums {
		sums[j].Set(integer.Dot(power, traces.A))
		next := make([]big.Int, size)
		m.addProduct(ctx, next, c.coords, len(c.fields), power)
		power = next
	}
	minimal := zpoly.FromPowerSums(ctx, sums).Compose(c.den, new(big.Int), integer.One).Primitive().SquareFree(ctx)
	return root.Irreducible(minimal).Select(ctx, func(prec int) root.Interval { return c.enclose(ctx, prec) })
}
