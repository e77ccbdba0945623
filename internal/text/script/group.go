package script

import (
	"context"
	"encoding/json"
	"slices"
	"strings"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/certify"
)

// A groupScript checks the generators and the Lie algebra of a symmetry group.
type groupScript struct {
	question
	Headline   string
	Centre     []string // nil unless translation is free
	Generators []generator
	Dimension  int
	Algebra    [][][]string // nil if it is too long
	// ChecksSpan says whether the script also shows that the Lie algebra has no further member.
	ChecksSpan bool

	// These say whether some generator is of the kind polar, of the kind mirrors, or irrational.
	HasPolar, HasMirrors, HasFields bool
	// HasPlainMirrors says whether some mirrors have no weight, which is only for a quadric with no linear part.
	HasPlainMirrors bool
	Weights         []string // of the other mirrors, each once
}

// A generator is a matrix over a field of its own, since one field for all could be far larger.
type generator struct {
	witness
	Values []string // of a proof of kind mirrors
	Weight string   // of the same, if its eigenvectors are those of H + weight·bbᵀ and not of H

	Number int    // counted from 1
	Sign   int    // in f(Rx) = ±f(x)
	Image  string // the question's t in the generator's own, if it has both
}

const (
	// mostAlgebraEntries bounds those of all the matrices of a basis, which for O(n) are about n⁴/2.
	mostAlgebraEntries = 1 << 20
	// mostForSpan bounds the variables for which the span is checked. That is a rank in n²/2 unknowns.
	mostForSpan = 10
)

// Group returns the script of a symmetry group.
func Group(ctx context.Context, system System, g *certify.Group) (string, error) {
	s := &groupScript{Dimension: g.Dimension()}
	s.Headline, _, _ = strings.Cut(g.String(), "\n")
	var k algnum.Field
	var err error
	if s.question, k, err = newQuestion(ctx, g, g.Polynomial(), nil, field{}); err != nil {
		return "", err
	}
	s.NeedsSigns = true
	for _, add := range []func(context.Context, *certify.Group, algnum.Field) error{
		s.addCentre, s.addGenerators, s.addAlgebra,
	} {
		if err := add(ctx, g, k); err != nil {
			return "", err
		}
	}
	return write(system, "group", s)
}

func (s *groupScript) addCentre(ctx context.Context, g *certify.Group, k algnum.Field) error {
	if g.UpTo()&certify.Translation == 0 {
		return nil
	}
	centre, err := g.Centre(ctx)
	if err != nil {
		return err
	}
	rows, err := rowsInT(ctx, k, centre)
	if err != nil {
		return err
	}
	s.Centre = rows[0]
	return nil
}

func (s *groupScript) addGenerators(ctx context.Context, g *certify.Group, k algnum.Field) error {
	data, err := g.MarshalJSON()
	if err != nil {
		return err
	}
	var document struct {
		Proof struct {
			Generators []generator
			Negation   generator
		}
	}
	if err := json.Unmarshal(data, &document); err != nil {
		return err
	}
	for _, own := range document.Proof.Generators {
		own.Sign = 1
		s.Generators = append(s.Generators, own)
	}
	// Any other negation is a refutation, and a part of completeness.
	if negation := document.Proof.Negation; negation.Kind == "matrix" || negation.Kind == "polar" {
		negation.Sign = -1
		s.Generators = append(s.Generators, negation)
	}

	for i := range s.Generators {
		own := &s.Generators[i]
		own.Number = i + 1
		s.HasPolar = s.HasPolar || own.Kind == "polar"
		if own.Kind == "mirrors" {
			s.noteMirrors(own.Weight)
		}
		s.HasFields = s.HasFields || own.Minpoly != ""
		if own.Minpoly == "" || s.Minpoly == "" {
			continue
		}
		larger, err := own.numbers(ctx)
		if err != nil {
			return err
		}
		if own.Image, err = inT(ctx, larger, k.Generator().Number()); err != nil {
			return err
		}
	}
	return nil
}

// noteMirrors notes what the script needs for a generator of the kind mirrors, whose weight may be empty.
func (s *groupScript) noteMirrors(weight string) {
	s.HasMirrors = true
	switch {
	case weight == "":
		s.HasPlainMirrors = true
	case !slices.Contains(s.Weights, weight):
		s.Weights = append(s.Weights, weight)
	}
}

func (s *groupScript) addAlgebra(ctx context.Context, g *certify.Group, k algnum.Field) error {
	n := len(s.Variables)
	s.ChecksSpan = n <= mostForSpan
	if float64(s.Dimension)*float64(n)*float64(n) > mostAlgebraEntries {
		return nil
	}
	basis, err := g.LieAlgebra(ctx)
	if err != nil {
		return err
	}
	for _, m := range basis {
		rows, err := rowsInT(ctx, k, m...)
		if err != nil {
			return err
		}
		s.Algebra = append(s.Algebra, rows)
	}
	return nil
}
