package spot

import (
	"cmp"
	"math/big"
	"math/rand/v2"

	"github.com/orthocert/orthocert/internal/numfield/root"
)

// A trial tests a map at one precision. It compares F(y) = f(s·y + translation) with G(y) = c·g(y + origin).
type trial struct {
	*enclosures
	question Question
	random   *rand.Rand
	isPolar  bool

	matrix              []vector // by rows
	translation, origin vector
	scale, factor       interval
	parameters          vector
	err                 error // the first from reading a text
}

type vector []interval

func newTrial(e *enclosures, random *rand.Rand, q Question, m Map, t root.Number) *trial {
	tr := &trial{enclosures: e, question: q, random: random, isPolar: m.IsPolar}
	inT := map[string]interval{"t": e.fromFixed(t.Enclose(e.ctx, e.prec))}
	row := func(texts []string) vector {
		values := tr.zero(len(q.Variables))
		for i, text := range texts {
			values[i] = tr.value(text, inT)
		}
		return values
	}
	for _, texts := range m.Entries {
		tr.matrix = append(tr.matrix, row(texts))
	}
	tr.translation, tr.origin = row(m.Translation), row(m.Origin)
	if m.Centre != nil {
		floors := m.Centre(e.ctx, e.prec)
		for i := range floors {
			above := new(big.Int).Add(&floors[i], big.NewInt(1))
			tr.origin[i] = e.fromFixed(root.Interval{Lo: &floors[i], Hi: above, Prec: e.prec})
		}
		tr.translation = tr.origin
	}
	tr.scale = tr.value(cmp.Or(m.Scale, "1"), inT)
	tr.factor = tr.value(cmp.Or(m.Factor, "1"), inT)
	tr.parameters = tr.draw(len(q.Parameters))
	return tr
}

// run returns an error if an identity fails, and else whether the enclosures were narrow enough to tell.
func (tr *trial) run() (isSharp bool, err error) {
	n := len(tr.question.Variables)
	u, v := tr.draw(n), tr.draw(n)
	turned := tr.times(v)

	var orthogonal, image comparison
	if tr.isPolar {
		orthogonal = comparison{meet: true, isSharp: true} // T need not be orthogonal
		image = tr.comparePolar(u, v, turned)
	} else {
		orthogonal = compare(tr.transposeTimes(turned), v)     // RᵀRv = v
		image = compare(vector{tr.f(turned)}, vector{tr.g(v)}) // F(Rv) = G(v)
	}
	switch {
	case tr.err != nil:
		return false, tr.err
	case tr.isTooCoarse:
		return false, nil
	case !orthogonal.meet:
		return false, errNotOrthogonal
	case !image.meet:
		return false, errNotImage
	}
	return orthogonal.isSharp && image.isSharp, nil
}

// comparePolar tests A·T = T·A', Tᵀb = b', T·b' = b and c = c', for F = yᵀAy + bᵀy + c and G likewise.
//
// F(u + w) - F(u) - F(w) + F(0) is 2uᵀAw, and F(w) - F(-w) is 2bᵀw. Each term of an identity
// stands on the side on which it is added, so that the sides are not zero when b is.
// The identities are linear in F and G, so the random values of any parameters test all the members at once.
func (tr *trial) comparePolar(u, v, tv vector) comparison {
	tu := tr.transposeTimes(u)
	zero := tr.zero(len(u))
	fu, ftv, f0 := tr.f(u), tr.f(tv), tr.f(zero)
	gtu, gv, g0 := tr.g(tu), tr.g(v), tr.g(zero)
	return compare(vector{
		tr.sum(tr.f(tr.plus(u, tv)), f0, gtu, gv), // uᵀA(Tv) = (Tᵀu)ᵀA'v
		tr.sum(ftv, tr.g(tr.minus(v))),            // bᵀ(Tv) = b'ᵀv
		tr.sum(fu, tr.g(tr.minus(tu))),            // bᵀu = b'ᵀ(Tᵀu)
		f0,
	}, vector{
		tr.sum(tr.g(tr.plus(tu, v)), g0, fu, ftv),
		tr.sum(gv, tr.f(tr.minus(tv))),
		tr.sum(gtu, tr.f(tr.minus(u))),
		g0,
	})
}

// f returns F(y).
func (tr *trial) f(y vector) interval {
	scaled := make(vector, len(y))
	for i := range y {
		scaled[i] = tr.mul(tr.scale, y[i])
	}
	return tr.at(tr.question.F, tr.plus(scaled, tr.translation))
}

// g returns G(y).
func (tr *trial) g(y vector) interval {
	return tr.mul(tr.factor, tr.at(tr.question.G, tr.plus(y, tr.origin)))
}

// at returns the text of f or g at a point.
func (tr *trial) at(text string, point vector) interval {
	values := map[string]interval{}
	for i, name := range tr.question.Variables {
		values[name] = point[i]
	}
	for i, name := range tr.question.Parameters {
		values[name] = tr.parameters[i]
	}
	return tr.value(text, values)
}

func (tr *trial) value(text string, variables map[string]interval) interval {
	tr.variables = variables
	x, err := read[interval](tr.ctx, tr.enclosures, text)
	tr.err = cmp.Or(tr.err, err)
	return x
}

// draw returns random numbers between 1/2 and 3/2. Their powers stay of like sizes, so no term hides another.
func (tr *trial) draw(count int) vector {
	v := make(vector, count)
	for i := range v {
		x := big.NewFloat(0.5 + tr.random.Float64())
		v[i] = interval{x, x}
	}
	return v
}

func (tr *trial) zero(count int) vector {
	v := make(vector, count)
	for i := range v {
		v[i] = whole(0)
	}
	return v
}

func (tr *trial) sum(terms ...interval) interval {
	total := whole(0)
	for _, term := range terms {
		total = tr.add(total, term)
	}
	return total
}

func (tr *trial) plus(a, b vector) vector {
	out := make(vector, len(a))
	for i := range a {
		out[i] = tr.add(a[i], b[i])
	}
	return out
}

func (tr *trial) minus(a vector) vector {
	out := make(vector, len(a))
	for i := range a {
		out[i] = tr.neg(a[i])
	}
	return out
}

// times returns the matrix times v.
func (tr *trial) times(v vector) vector {
	return tr.product(v, func(i, j int) interval { return tr.matrix[i][j] })
}

// transposeTimes returns the transposed matrix times v.
func (tr *trial) transposeTimes(v vector) vector {
	return tr.product(v, func(i, j int) interval { return tr.matrix[j][i] })
}

func (tr *trial) product(v vector, entry func(i, j int) interval) vector {
	out := tr.zero(len(v))
	for i := range out {
		for j := range v {
			out[i] = tr.add(out[i], tr.mul(entry(i, j), v[j]))
		}
	}
	return out
}

// A comparison is what enclosures show of numbers that should be equal.
type comparison struct {
	meet    bool // whether they could be
	isSharp bool // whether every enclosure is narrow beside the largest number
}

func compare(left, right vector) comparison {
	meet := true
	size, width := new(big.Float), new(big.Float)
	for i, a := range left {
		b := right[i]
		overlap := a.lo.Cmp(b.hi) <= 0 && b.lo.Cmp(a.hi) <= 0
		meet = meet && overlap
		size = greatest(size, a.least(), b.least())
		width = greatest(width, a.width(), b.width())
	}
	magnified := new(big.Float).SetMantExp(width, sharpBits)
	return comparison{meet: meet, isSharp: magnified.Cmp(size) <= 0}
}
