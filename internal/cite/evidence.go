package cite

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/run/effort"
	"github.com/orthocert/orthocert/internal/spectral"
)

// Evidence is what a proof holds, ready to be worded in either style.
type evidence func(w *writer) (sentences []string)

// evidenceWork is what recomputing a proof's numbers may take. It does not depend on the effort of the search.
const evidenceWork = 4e8

// evidenceOf returns the reason of the question's proof, and its numbers if those are affordable.
func evidenceOf(ctx context.Context, q Question) evidence {
	own := recompute(ctx, &effort.Budget{Total: evidenceWork}, q.Proof, q.pair())
	return func(w *writer) []string { return append(w.withoutPi(), own(w)...) }
}

func recompute(ctx context.Context, budget *effort.Budget, of proof.Proof, p *proof.Pair) evidence {
	reason := of.Reason(p)
	numbers := saying("Its numbers would take too long to compute again.")
	switch of := of.(type) {
	case proof.Reduced:
		var reduction proof.Reduction
		if budget.Try(ctx, 1, func(ctx context.Context) { reduction = proof.Reduce(ctx, p, 0) }) {
			numbers = byCases(ctx, budget, of, reduction)
		}
	case proof.Signflip:
		budget.Try(ctx, 1, func(ctx context.Context) { numbers = signflip(ctx, of, p) })
	case proof.Variances:
		budget.Try(ctx, 1, func(ctx context.Context) { numbers = variances(ctx, of, p) })
	case proof.Invariant:
		const residues = "Modulo the prime %d, the recipe in the certificate gives %d for f and %d for g."
		numbers = saying(fmt.Sprintf(residues, of.Prime, of.Values[0], of.Values[1]))
	case proof.Gram:
		numbers = saying(fmt.Sprintf("The prime is %d.", of.Prime))
	case proof.Products:
		numbers = saying(fmt.Sprintf("The prime is %d, and the certificate lists the weights.", of.Prime))
	case proof.Frame, proof.Maxwell:
		numbers = saying("Each candidate fails in its own way, so no one number shows this.")
	default: // the reason has its number
		numbers = saying()
	}
	return func(w *writer) []string { return append([]string{w.words(reason)}, numbers(w)...) }
}

// saying returns the evidence of some plain words.
func saying(sentences ...string) evidence { return func(*writer) []string { return sentences } }

// byCases gives the evidence of each case of a reduction.
func byCases(ctx context.Context, budget *effort.Budget, of proof.Reduced, reduction proof.Reduction) evidence {
	var each []evidence
	for i, own := range of.Cases {
		each = append(each, recompute(ctx, budget, own, reduction.Cases[i]))
	}
	return func(w *writer) (sentences []string) {
		if w.Group.UpTo.Has(proof.Translation) && areShown(reduction.Centres) {
			sentences = append(sentences, w.twoCentres("The centres are", reduction.Centres))
		}
		if len(each) > 0 && w.Group.UpTo != 0 {
			sentences = append(sentences, w.reducedPair())
		}
		for i, own := range each {
			said := own(w)
			if len(each) > 1 {
				said[0] = "For " + w.math([]string{"c > 0", "c < 0"}[i]) + ": " + said[0]
			}
			sentences = append(sentences, said...)
		}
		return sentences
	}
}

// reducedPair says what f and g stand for in the cases of a reduction.
func (w *writer) reducedPair() string {
	f, g := w.math("f"), w.math("g")
	var changes []string
	if w.Group.UpTo.Has(proof.Translation) {
		changes = append(changes, "both are about their centres")
	}
	if w.Group.UpTo.Has(proof.Scale | proof.Factor) {
		changes = append(changes, "each part of "+f+" is scaled to the norm of that of "+g)
	}
	if w.Group.UpTo.Has(proof.Factor) {
		changes = append(changes, g+" is negated for "+w.math("c < 0"))
	}
	return "From here on " + f + " and " + g + " are not as given: " + list(changes) + "."
}

// variances gives the eigenvalues of the two matrices.
func variances(ctx context.Context, of proof.Variances, p *proof.Pair) evidence {
	matrices, _ := proof.Matrices(ctx, p, of.Recipe) // the proof has passed its check
	var spectra [2]*spectral.Spectrum
	magnitude := 0
	for side, m := range matrices {
		spectra[side] = spectral.New(ctx, m, spectral.Fastest)
		if !m.IsZero() {
			magnitude = min(magnitude, m.Magnitude(ctx))
		}
	}
	// Each value is within 2 units, so a gap of this many bits is right to all the digits that are shown.
	const gapBits, firstBits = 32, 96
	for bits := firstBits; ; bits *= 2 {
		scale := bits - magnitude
		lists := [2][]*big.Int{eigenvalues(ctx, spectra[0], scale), eigenvalues(ctx, spectra[1], scale)}
		for i := range lists[0] {
			if new(big.Int).Sub(lists[0][i], lists[1][i]).BitLen() > gapBits {
				return func(w *writer) []string { return w.variances(of, lists, scale, i, gapBits) }
			}
		}
	}
}

// eigenvalues returns 2^scale times each, as often as it occurs.
func eigenvalues(ctx context.Context, s *spectral.Spectrum, scale int) (list []*big.Int) {
	for i, value := range s.Fixed(ctx, scale) {
		list = append(list, slices.Repeat([]*big.Int{value}, s.Multiplicities()[i])...)
	}
	return list
}

// variances words two lists that differ at an index. A value with fewer than rightBits is taken for 0.
func (w *writer) variances(of proof.Variances, lists [2][]*big.Int, scale, index, rightBits int) []string {
	about := func(x *big.Int) string {
		if x.BitLen() <= rightBits {
			return "0"
		}
		return w.about(numfield.Rat(integer.Scaled(x, -scale)))
	}
	const mostShown = 12
	first := index / mostShown * mostShown
	var texts [2]string
	for side, list := range lists {
		var entries []string
		if first > 0 {
			entries = append(entries, w.pick("…", `\dots`))
		}
		for _, x := range list[first:min(first+mostShown, len(list))] {
			entries = append(entries, about(x))
		}
		if first+mostShown < len(list) {
			entries = append(entries, w.pick("…", `\dots`))
		}
		texts[side] = w.tuple(entries)
	}
	subject := "Its eigenvalues are about"
	if of.Recipe == nil {
		covariance := w.math(w.pick("E[f²·x·xᵀ]", `E[f^2 \mathbf{x} \mathbf{x}^T]`))
		if w.Parameters > 0 {
			covariance += " summed over the coefficients of the monomials in the parameters"
		}
		subject = "As the eigenvalues of " + covariance + ", with " + w.math("f") +
			" made homogeneous and its variables standard normal, they are about"
	}
	text := w.set(w.set(subject, texts[0], "")+" for "+w.math("f")+" and", texts[1], "") + " for " + w.math("g") + "."
	gap := about(new(big.Int).Sub(lists[0][index], lists[1][index]))
	return []string{text, fmt.Sprintf("In place %d the first minus the second is about %s.", index+1, w.math(gap))}
}
