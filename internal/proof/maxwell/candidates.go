package maxwell

import (
	"context"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// Candidates are orthogonal matrices, of which one takes f to g if any does. Unless g has
// a continuous symmetry, every matrix that does is among them.
type Candidates struct {
	// Axes is the number of g's axes that are not parallel, up to 2. In two variables z is one.
	Axes int

	space  *dense.Space
	sides  [2]dense.List
	proper bool

	ends    [2][2]*ends // of f and of g, for the first anchor and for the second
	anchor  int         // the second of g, by index; the first is at index 0
	choices []choice    // that are not yet refuted
	listed  bool
	guard   int // bits that the enclosures are known to lose
}

// A choice says to which ends of f the two anchors go, and whether R is a reflection. It is kept
// from one precision to the next, since [ends.enclose] keeps the order of the ends.
type choice struct {
	first, second int
	mirrored      bool
}

// New returns the candidates for aligned lists in two or three variables.
func New(ctx context.Context, s *dense.Space, sides [2]dense.List, proper bool) *Candidates {
	const firstGuard = 32 // Matrices doubles it as often as it must
	c := &Candidates{space: s, sides: sides, proper: proper, guard: firstGuard}
	k := numfield.Join(sides[0].Field(), sides[1].Field())
	if s.N == 2 {
		one := binary{{re: numfield.Int(1)}}
		z := &ends{set: axisSet{hasZ: true, others: one}}
		c.addAnchor(z, z)
	}
	for _, forms := range harmonics(ctx, s, sides) {
		p := onConic(ctx, s, forms[1])
		if len(p) == 0 {
			continue // this form of g has no axes
		}
		ofG := &ends{set: axesOf(ctx, p, k)}
		repeatsTheFirst := c.Axes == 1 && ofG.set.equal(c.ends[1][0].set)
		if repeatsTheFirst {
			continue
		}
		ofF := ofG
		if !forms[0].Coefs.Equal(forms[1].Coefs) {
			ofF = endsOf(ctx, s, forms[0], k)
		}
		if ofF == nil || ofF.set.count() != ofG.set.count() {
			c.listed = true // no R can match these two forms
			return c
		}
		// A form with several axes can give both anchors.
		for range min(ofG.set.count(), 2-c.Axes) {
			c.addAnchor(ofF, ofG)
		}
		if c.Axes == 2 {
			break
		}
	}
	return c
}

// endsOf returns those of the axes of a form over k, or nil if it has none.
func endsOf(ctx context.Context, s *dense.Space, f dense.Form, k *numfield.Field) *ends {
	p := onConic(ctx, s, f)
	if len(p) == 0 {
		return nil
	}
	return &ends{set: axesOf(ctx, p, k)}
}

// addAnchor notes that the next anchor is among some ends of g, and that R takes it to one of some ends of f.
// An anchor is an end of an axis of g, whose image helps to fix R.
func (c *Candidates) addAnchor(ofF, ofG *ends) {
	c.ends[0][c.Axes] = ofF
	c.ends[1][c.Axes] = ofG
	c.Axes++
}

// harmonics returns like forms of f and g with all their Laplacians, by rising degree from 1.
func harmonics(ctx context.Context, s *dense.Space, sides [2]dense.List) (all [][2]dense.Form) {
	f, g := s.Laplacians(ctx, sides[0]), s.Laplacians(ctx, sides[1])
	for i := range f {
		all = append(all, [2]dense.Form{f[i], g[i]})
	}
	slices.SortStableFunc(all, func(a, b [2]dense.Form) int { return a[0].Degree - b[0].Degree })
	return all
}

// IsFinite reports whether the candidates include every solution.
func (c *Candidates) IsFinite() bool { return c.Axes == 2 }

// IsRadial reports whether g depends only on the distance from the origin.
func (c *Candidates) IsRadial() bool {
	given := 3 - c.space.N // z, in two variables
	return c.Axes == given
}

// Direction returns a row along the only axis of f, on side 0, or of g, for a solid of revolution in three variables.
func (c *Candidates) Direction(ctx context.Context, side int) numfield.Matrix {
	return c.ends[side][0].set.direction(ctx)
}

// Survivors drops the candidates that do not take f to g within the derived tolerance at
// a precision, and returns the others as Matrices does. A solution is never dropped. So if
// some number of solutions is known, it stops once no more than that are left.
func (c *Candidates) Survivors(ctx context.Context, prec, known int) []zmat.Matrix {
	matrices := c.Matrices(ctx, prec)
	// drop removes those that a test refutes. The cost, of one test, only says whether more cores repay.
	drop := func(cost float64, refutes func(m zmat.Matrix) bool) {
		if len(matrices) <= known {
			return
		}
		refuted := make([]bool, len(matrices))
		task.Each(ctx, len(matrices), cost*float64(len(matrices)), func(j int) { refuted[j] = refutes(matrices[j]) })
		var choices []choice
		var kept []zmat.Matrix
		for j, m := range matrices {
			if !refuted[j] {
				choices = append(choices, c.choices[j])
				kept = append(kept, m)
			}
		}
		c.choices, matrices = choices, kept
	}

	identity := zmat.Scalar(c.space.N, integer.Pow2(prec))
	scales := canonical.Scales(ctx, prec, c.sides[:]...)
	// image acts on the i-th form of a side. Entries within 1 leave m within n in norm, as the tolerance needs.
	image := func(side, i int, m zmat.Matrix) canonical.Part {
		return canonical.New(ctx, c.space, c.sides[side][i:i+1], m, prec, scales[i:i+1])[0]
	}
	// An image has about degree·prec bits.
	const bitsPerAction = 16
	cost := func(f dense.Form) float64 { return c.space.ActCost(f.Degree) * float64(f.Degree*prec) / bitsPerAction }

	// A few points refute nearly all that can be refuted, and only the rest take a whole image.
	wanted := make([]canonical.Part, len(c.sides[0]))
	for i, f := range c.sides[0] {
		wanted[i] = image(1, i, identity)
		for _, probe := range canonical.NewProbes(ctx, c.space, f, wanted[i], prec) {
			drop(cost(f)/float64(f.Degree+1), func(m zmat.Matrix) bool { return probe.Refutes(ctx, m) })
		}
	}
	for i, f := range c.sides[0] {
		drop(cost(f), func(m zmat.Matrix) bool { return !canonical.Agree(image(0, i, m), wanted[i]) })
	}
	return matrices
}

// Matrices returns 2^prec times each remaining candidate, with each entry within 1.
func (c *Candidates) Matrices(ctx context.Context, prec int) []zmat.Matrix {
	for {
		fine := prec + c.guard
		const timesTheLimit = 4 // a proof may be tested at twice its stated precision, and the guard comes on top
		task.Require(limit.Check("number", float64(fine)/timesTheLimit, c.space.Limits.Number))
		if matrices, ok := c.try(ctx, prec, fine); ok {
			return matrices
		}
		c.guard *= 2
	}
}

// try is Matrices from enclosures of fine bits, which may be too few.
func (c *Candidates) try(ctx context.Context, prec, fine int) (matrices []zmat.Matrix, ok bool) {
	if c.listed && len(c.choices) == 0 {
		return nil, true
	}
	n := c.space.N
	if c.IsRadial() { // every R keeps g, so the identity will do if any does
		c.choices = []choice{{}}
		c.listed = true
		return []zmat.Matrix{zmat.Scalar(n, integer.Pow2(prec))}, true
	}
	vectors, ok := c.vectors(ctx, fine)
	if !ok {
		return nil, false
	}
	f, g := vectors[0], vectors[1]
	first, seconds := g[0][0], g[1]
	// These are stored only if the try succeeds.
	anchor, choices := c.anchor, c.choices
	if !c.listed {
		anchor = leastParallel(first, seconds)
		choices = c.list(f, first.dot(seconds[anchor]))
	}
	from, anchorsAreApart := orthonormal(first, seconds[anchor])
	for _, choice := range choices {
		task.Check(ctx)
		const products = 300 // of the ends of intervals, in a frame and a matrix
		limit.Charge(ctx, products*(2*callWork+integer.MulCost(fine, fine)), 0)
		to, imagesAreApart := orthonormal(f[0][choice.first], f[1][choice.second])
		m, isNarrow := between(to, from, choice.mirrored, n, prec)
		if !anchorsAreApart || !imagesAreApart || !isNarrow {
			return nil, false
		}
		matrices = append(matrices, m)
	}
	c.anchor, c.choices = anchor, choices
	c.listed = true
	return matrices, true
}

// vectors encloses the ends for each side and each anchor. With only one axis, the coordinate vectors are the second.
func (c *Candidates) vectors(ctx context.Context, prec int) (vectors [2][2][]vector, ok bool) {
	coordinates := []vector{coordinate(0, 1, prec), coordinate(1, 1, prec), coordinate(2, 1, prec)}
	known := map[*ends][]vector{nil: coordinates} // an anchor that was not found has nil for its ends
	for side := range vectors {
		for anchor, e := range c.ends[side] {
			if known[e] == nil {
				known[e] = e.enclose(ctx, prec)
			}
			if known[e] == nil {
				return vectors, false
			}
			vectors[side][anchor] = known[e]
		}
	}
	return vectors, true
}

// leastParallel returns the index of the vector whose cosine with u has the lowest bound in size.
func leastParallel(u vector, others []vector) (best int) {
	for i, v := range others {
		cosine := largest(u.dot(v))
		toBeat := largest(u.dot(others[best]))
		if cosine.Cmp(toBeat) < 0 {
			best = i
		}
	}
	return best
}

// list returns the choices whose two ends could be at the angle of the anchors.
func (c *Candidates) list(f [2][]vector, cosine interval) (choices []choice) {
	for i, u := range f[0] {
		movesZ := c.space.N == 2 && i > 0 // the first anchor is then z, and the second end is -z
		if movesZ {
			break
		}
		if !c.IsFinite() {
			// Every rotation and mirror that keeps g's axis keeps g. So one rotation for each end will do.
			choices = append(choices, choice{first: i, second: leastParallel(u, f[1])})
			continue
		}
		for j, v := range f[1] {
			if !meet(u.dot(v), cosine) {
				continue
			}
			choices = append(choices, choice{first: i, second: j})
			if !c.proper {
				choices = append(choices, choice{first: i, second: j, mirrored: true})
			}
		}
	}
	return choices
}

// between returns the first n rows and columns of the matrix that takes one frame to another,
// and whether each entry is within 1 unit. A mirror negates the normal to the plane of the anchors.
func between(to, from [3]vector, mirrored bool, n, prec int) (m zmat.Matrix, isNarrow bool) {
	if mirrored {
		normal := to[1]
		to[1] = vector{normal[0].Neg(), normal[1].Neg(), normal[2].Neg()}
	}
	m = zmat.New(n, n)
	for at := range m.A {
		i, j := at/n, at%n
		// The matrix is the sum of to[k]·from[k]ᵀ.
		row := vector{to[0][i], to[1][i], to[2][i]}
		column := vector{from[0][j], from[1][j], from[2][j]}
		entry := row.dot(column)
		// Half a unit is left to the enclosure, and half to rounding its end.
		if entry.Width() > -prec-1 {
			return m, false
		}
		integer.Round(&m.A[at], entry.Lo, prec-entry.Prec)
	}
	return m, true
}
