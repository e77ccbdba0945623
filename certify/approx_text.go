package certify

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/plural"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/residual"
	"github.com/orthocert/orthocert/internal/route/approx"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/internal/text/table"
)

// This file writes an approximation for a person or for JSON.

// Decimal returns R by rows, to the places of [WithDigits], with upper bounds
// like Residual and Orthogonality that hold both for R and for these decimals.
func (a *Approximation) Decimal(ctx context.Context) (r [][]string, residualBound, orthogonalityBound string, err error) {
	if a.isEmpty() {
		return nil, "+Inf", "+Inf", nil
	}
	fit, orthogonality := a.residual, a.orthogonality
	if a.r.Rows > 0 {
		ctx = limit.ForSearch(ctx, a.limits)
		var bounds [2]*big.Float
		if err := task.Run(ctx, func() {
			pair := a.roundedPair(ctx)
			if pair.UpTo != 0 {
				motion, _ := a.decimalMotion()
				pair = motion.Apply(ctx, pair)
			}
			bounds[0], bounds[1] = residual.OfDecimals(ctx, pair, a.r, a.prec, a.places)
		}); err != nil {
			return nil, "", "", err
		}
		if bounds[0] == nil {
			return nil, "", "", fmt.Errorf("certify: R is singular when rounded to %s", plural.Count(a.places, "place"))
		}
		fit = slices.MaxFunc([]*big.Float{fit, bounds[0]}, (*big.Float).Cmp)
		orthogonality = slices.MaxFunc([]*big.Float{orthogonality, bounds[1]}, (*big.Float).Cmp)
	}
	return proof.Format(a.r, integer.Pow2(a.prec), a.places), integer.Above(fit), integer.Above(orthogonality), nil
}

// DecimalMotion returns s, b and c in the decimals for which the bounds of Decimal hold.
func (a *Approximation) DecimalMotion() Motion[string] {
	_, texts := a.orZero().decimalMotion()
	return texts
}

// decimalMotion rounds the motion. A small s or c gets further places, so that it keeps its digits.
func (a *Approximation) decimalMotion() (m proof.Motion, texts Motion[string]) {
	round := func(e numfield.Element, places int) (numfield.Element, string) {
		text := number(e).Decimal(places)
		value, _ := integer.Parse(text)
		return numfield.Rat(value), text
	}
	keepingDigits := func(e numfield.Element) (numfield.Element, string) {
		return round(e, a.places+max(0, 1-e.Magnitude(context.Background())+2)*31/100)
	}
	m = a.motion
	m.Scale, texts.Scale = keepingDigits(m.Scale)
	m.Factor, texts.Factor = keepingDigits(m.Factor)
	entries := m.Translation.Entries()
	texts.Translation = make([]string, len(entries))
	for i, b := range entries {
		entries[i], texts.Translation[i] = round(b, a.places)
	}
	m.Translation = numfield.NewMatrix(1, len(entries), entries)
	return m, texts
}

// Reason compares the residual with the tolerance, in words.
func (a *Approximation) Reason() string {
	if a.isEmpty() {
		return "There is no R: the approximation does not come from Approx."
	}
	size := "is at most " + integer.Above(a.residual)
	if a.norm.Sign() > 0 {
		relative := approx.Fit{Residual: a.residual, Motion: a.motion}.Relative()
		size = "is at most " + integer.Above(relative.Quo(relative, a.norm)) + " of the norm of g"
		if a.group.UpTo.Has(proof.Factor) {
			size += ", times |c|"
		}
	}
	if a.atLeast != nil {
		return fmt.Sprintf("By the singular values of the parts of f and g, every orthogonal R leaves a residual of at least %s, "+
			"which is not within the tolerance %g.%s", integer.Below(a.atLeast), a.tolerance, a.pairing)
	}
	if a.within {
		return fmt.Sprintf("At %d bits the residual of R %s, within the tolerance %g. This does not prove that an exact R exists.%s", a.prec, size, a.tolerance, a.pairing)
	}
	return fmt.Sprintf("At %d bits the residual of the best R found %s, which is not within the tolerance %g. This does not prove that there is no better R.%s", a.prec, size, a.tolerance, a.pairing)
}

func (a *Approximation) verdict() string {
	switch a = a.orZero(); {
	case a.within:
		return "approximate"
	case a.atLeast != nil:
		return "inequivalent"
	}
	return "undecided"
}

// String gives the verdict and the reason, in few variables the map, and any warnings.
func (a *Approximation) String() string { return a.summary() + warningLines(a.Warnings()) }

func (a *Approximation) summary() string {
	a = a.orZero()
	text := a.verdict() + ": " + a.Reason()
	if a.r.Rows == 0 || a.r.Rows > shownVariables {
		return text
	}
	r := proof.Format(a.r, integer.Pow2(a.prec), shownPlaces)
	return text + "\nR ≈\n" + table.Matrix(r, "  ") + freeDecimals(a.DecimalMotion(), a.group.UpTo).String()
}

// MarshalJSON writes the verdict "approximate", "inequivalent" or "undecided", with the results of Decimal.
func (a Approximation) MarshalJSON() (data []byte, err error) {
	d := a.document(a.verdict(), a.Reason())
	d.motionDecimals = freeDecimals(a.DecimalMotion(), a.group.UpTo)
	if a.atLeast != nil {
		d.AtLeast = integer.Below(a.atLeast)
	}
	if d.Decimal, d.Residual, d.Orthogonality, err = a.Decimal(context.Background()); err != nil {
		return nil, err
	}
	return a.marshal(d)
}

// UnmarshalJSON returns an error: the JSON of an approximation is a report, whose bounds nothing checks.
func (a *Approximation) UnmarshalJSON([]byte) error {
	return errors.New("certify: an approximation cannot be read back; run Approx on its f and g")
}
