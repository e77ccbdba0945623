// Package small makes seeded questions in at most three variables, and asks them as a user would.
//
// A question has degree at most 8, over a field with at most two square roots. Its shape is made
// with numbers of up to 15 digits, which grow as it is turned and moved.
package small

import (
	"fmt"
	"strings"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/poly"
)

// A Question is for equiv, or for symmetry if it has no G.
type Question struct {
	Shape                 string // the family of f
	Variables, Parameters []string
	F, G                  string // expanded

	Proper bool
	UpTo   certify.Freedom
	ByPCA  bool
	Approx bool

	IsEquivalent bool // whether G was made as an image of F
}

// String describes the question, without its polynomials.
func (q Question) String() string {
	words := []string{"symmetry"}
	if q.G != "" {
		words[0] = "equiv"
	}
	add := func(applies bool, flag string) {
		if applies {
			words = append(words, flag)
		}
	}
	add(q.Proper, "--proper")
	add(q.UpTo != 0, "--up-to "+q.UpTo.String())
	add(q.Parameters != nil, "--parameters "+strings.Join(q.Parameters, ","))
	add(q.ByPCA, "--method pca")
	add(q.Approx, "--approx")
	return fmt.Sprintf("%s (%s)", strings.Join(words, " "), q.Shape)
}

// New returns the question of a seed.
func New(seed uint64) Question {
	m := newMaker(seed)
	q := Question{Variables: m.names, Proper: m.oneIn(4)}
	isPair := m.oneIn(2)
	for _, freedom := range []certify.Freedom{certify.Translation, certify.Scale, certify.Factor} {
		isAllowed := isPair || freedom != certify.Scale
		if m.oneIn(4) && isAllowed {
			q.UpTo |= freedom
		}
	}
	s := m.shape()
	if m.oneIn(8) {
		q.Parameters = []string{"a"}
		s = m.withParameter(s)
	}
	q.Shape = fmt.Sprintf("%s, n = %d, roots %v, %d digits", s.name, len(m.names), m.roots, m.digits)

	// Half of the shapes are asked about as they were made, and half in another frame.
	f := s.text
	if m.oneIn(2) {
		f = m.moved(f, q.UpTo&certify.Translation, false)
	}
	q.F = q.expanded(f)
	if !isPair {
		return q
	}

	q.ByPCA = m.oneIn(10)
	q.Approx = m.oneIn(10) && !q.ByPCA
	g := s.twin
	q.IsEquivalent = !m.oneIn(4)
	if !q.IsEquivalent {
		g += " + " + m.disturbance()
	}
	// Under --proper, the mirror image may be equivalent or not.
	isMirrored := m.oneIn(3)
	q.IsEquivalent = q.IsEquivalent && !(isMirrored && q.Proper)
	q.G = q.expanded(m.moved(g, q.UpTo, isMirrored))
	return q
}

func (q Question) expanded(text string) string {
	return sample.Must(q.read(text, poly.WithAlgebraic())).String()
}

// read reads a polynomial as the command would.
func (q Question) read(text string, constants poly.Option) (*poly.Poly, error) {
	return poly.Parse(text, constants, poly.WithVariables(q.Variables...), poly.WithParameters(q.Parameters...))
}
