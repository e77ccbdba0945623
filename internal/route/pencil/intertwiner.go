package pencil

import (
	"context"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// An intertwiner is a linear map M on rows with (v·A)·M = (v·M)·B, for each bordered matrix A of one side and the
// like B of the other. Those are equations in n² unknowns, but they can be solved n unknowns at a time.
//
// Take a unit vector e, and multiply it by the A until that gives nothing new. The image u of e fixes M on all these
// vectors, as a word in the A goes to the like word in the B. Their linear relations are equations for u. Any solution
// will do: the matrices are symmetric, so an invariant subspace has an invariant complement, and M extends to the
// whole space. Then go on with a unit vector that has not been reached.
type intertwiner struct {
	ctx      context.Context
	from, to []numfield.Matrix // the A and the B
	size     int               // n + 1
	choice   choice

	reached span              // a basis of the invariant subspace on which M is known
	images  []numfield.Matrix // of that basis
}

// guessT returns a random solution of the linear identities of a polar proof, or false if it finds none.
func guessT(ctx context.Context, p *proof.Pair, place numfield.Place, c choice) (t numfield.Matrix, ok bool) {
	sides := p.Bordered(ctx)
	n := p.N()
	m := &intertwiner{ctx: ctx, from: sides[1], to: sides[0], size: n + 1, choice: c}
	m.reached = span{field: p.Field, place: place}
	// The linear algebra is on the first side, so that should have the shorter numbers.
	startsFromF := height(sides[0]) < height(sides[1])
	if startsFromF {
		m.from, m.to = m.to, m.from
	}
	whole, ok := m.solve()
	if !ok {
		return t, false
	}
	if !startsFromF {
		whole = whole.T()
	}

	// Now B·whole = whole·B' for each B of f. With the mark of the border, that makes it
	// a multiple of [[T, 0], [0, 1]].
	t = whole.Slice(0, n).T().Slice(0, n).T()
	corner := whole.At(n, n)
	switch {
	case !hasLinearPart(p): // any multiple will do
		return t.Primitive(), true
	case corner.IsZero():
		return t, false
	}
	return t.Scale(ctx, corner.Inv(ctx)), true
}

func height(matrices []numfield.Matrix) (bits int) {
	for _, m := range matrices {
		bits = max(bits, m.Height())
	}
	return bits
}

func hasLinearPart(p *proof.Pair) bool {
	for member := range p.Members() {
		if p.Has(0, member, 1) {
			return true
		}
	}
	return false
}

// solve returns the matrix of M.
func (m *intertwiner) solve() (whole numfield.Matrix, ok bool) {
	units := numfield.Identity(m.size)
	for i := m.size - 1; i >= 0; i-- { // the border is first, since its image is forced
		if !m.reached.add(m.ctx, units.Row(i)) {
			continue
		}
		words := m.spin()
		image, ok := m.drawImage(words)
		if !ok {
			return whole, false
		}
		for _, word := range words {
			m.images = append(m.images, image.Mul(m.ctx, word))
		}
	}
	return m.stack(m.reached.rows).Solve(m.ctx, m.stack(m.images))
}

func (m *intertwiner) stack(rows []numfield.Matrix) numfield.Matrix {
	return numfield.Stack(m.size, rows...)
}

// spin makes the reached subspace invariant again, after a unit vector e has joined it. For e and for
// each new vector, which is e times a word in the A, it returns that word in the B.
func (m *intertwiner) spin() (words []numfield.Matrix) {
	first := len(m.images)
	words = []numfield.Matrix{numfield.Identity(m.size)}
	for i := 0; i < len(words); i++ {
		for j, a := range m.from {
			if m.reached.add(m.ctx, m.reached.rows[first+i].Mul(m.ctx, a)) {
				m.chargeWords(len(words)+1, words[i].Height()+m.to[j].Height())
				words = append(words, words[i].Mul(m.ctx, m.to[j]))
			}
		}
	}
	return words
}

// chargeWords counts the memory of so many matrices, whose entries have some bits.
func (m *intertwiner) chargeWords(count, bits int) {
	const copies = 2        // the list, and the one matrix that drawImage makes of it
	const wordsOfHeader = 4 // the size of a big.Int
	coordinates := float64(count) * float64(m.size) * float64(m.size) * float64(m.reached.field.Degree())
	limit.Charge(m.ctx, 0, copies*coordinates*(wordsOfHeader+integer.Words(bits)))
}

// drawImage returns a random image u for the unit vector that was spun last, or false if it can have none.
func (m *intertwiner) drawImage(words []numfield.Matrix) (u numfield.Matrix, ok bool) {
	flat := make([]numfield.Matrix, len(words))
	for i, word := range words {
		flat[i] = word.Shaped(1, m.size*m.size)
	}
	allWords := numfield.Stack(m.size*m.size, flat...)

	// Once a random relation gives no new equation, it is all but sure that no other does.
	equations := span{field: m.reached.field, place: m.reached.place}
	for known := -1; known < len(equations.rows); {
		known = len(equations.rows)
		relation, ok := m.drawRelation(allWords)
		if !ok {
			return u, false
		}
		for i := range relation.Rows() {
			equations.add(m.ctx, relation.Row(i))
		}
	}

	// The unknowns are u and a last one, which must be 1.
	kernel := normalisedKernel(m.ctx, numfield.Stack(m.size+1, equations.rows...).PrimitiveRows())
	if len(kernel) == 0 || kernel[len(kernel)-1].At(0, m.size).IsZero() {
		return u, false
	}
	solutions := numfield.Stack(m.size+1, kernel...).T().Slice(0, m.size).T()
	last := len(kernel) - 1
	return m.choice.point(m.ctx, solutions.Row(last), solutions.Slice(0, last)), true
}

// drawRelation returns equations for (u, 1), as rows. allWords has the entries of a word of the last spin in each row.
//
// A random combination y of the new vectors, times a random combination of the A, is some combination z of all
// that are reached. The images must be related alike.
func (m *intertwiner) drawRelation(allWords numfield.Matrix) (equations numfield.Matrix, ok bool) {
	ctx := m.ctx
	old, all := len(m.images), len(m.reached.rows)
	y := m.choice.weights(all - old)
	a, b := numfield.Zero(m.size, m.size), numfield.Zero(m.size, m.size)
	for j, weight := range m.choice.weights(len(m.from)).Entries() {
		a = a.Add(m.from[j].Scale(ctx, weight))
		b = b.Add(m.to[j].Scale(ctx, weight))
	}
	basis := m.stack(m.reached.rows)
	z, ok := basis.T().Solve(ctx, y.Mul(ctx, basis.Slice(old, all)).Mul(ctx, a).T())
	if !ok {
		return equations, false
	}

	// u·(Σ yᵢ·wordᵢ)·b = u·(Σ zᵢ·wordᵢ) + the part of z that has its image already.
	combined := func(row numfield.Matrix) numfield.Matrix { return row.Mul(ctx, allWords).Shaped(m.size, m.size) }
	ofU := combined(z.Slice(old, all).T()).Sub(combined(y).Mul(ctx, b))
	known := z.Slice(0, old).T().Mul(ctx, m.stack(m.images))
	return numfield.Stack(m.size, ofU, known).T(), true
}
