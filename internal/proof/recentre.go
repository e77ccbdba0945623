package proof

import "context"

// aboutCentres returns the motion of the same map, written from g's centre to f's if that is cheaper to apply.
//
// b is as long as R is, and moving f by it takes powers of b in R's field. But a map takes g's centre to
// f's, and those lie in the field of the coefficients. Nothing rests on their being centres: for any
// point o, the map is s·R·(x - o) plus the image of o.
func (m Moved) aboutCentres(ctx context.Context, p *Pair) Motion {
	w, hasEntries := m.Witness.(Matrix)
	hasTheRightSize := hasEntries && w.R.Rows() == p.N() && w.R.Cols() == p.N() // its own check reports a wrong one
	const fewConjugates = 2                                                     // up to which b is as cheap as the centres
	isCostly := m.Translation.Field.Degree() > fewConjugates*p.Field.Degree()
	if !hasTheRightSize || !isCostly {
		return m.Motion
	}
	_, centres := p.BothCentred(ctx, 0)
	image := centres[1].Sub(m.Origin).Mul(ctx, w.R.T()).Scale(ctx, m.Scale).Add(m.Translation)
	if !image.Equal(centres[0]) {
		return m.Motion
	}
	return Motion{Scale: m.Scale, Factor: m.Factor, Translation: centres[0], Origin: centres[1]}
}
