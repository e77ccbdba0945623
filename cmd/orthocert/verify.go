package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/plural"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/text/syntax"
	"github.com/orthocert/orthocert/poly"
)

func (s *invocation) verifyCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "verify CERT.json",
		Short: "Check a certificate that equiv or symmetry wrote",
		Long: `Check a certificate that equiv or symmetry wrote, from its polynomials alone. - is standard input.
If the proof holds, show what it is about: the polynomials, the variables, the group and the freedoms.

Exit status: 0 the proof holds, 1 it does not, 2 error.`,
		RunE: s.perform(s.verify),
	}
}

func (s *invocation) verify(ctx context.Context, args []string) (string, int, error) {
	if len(args) != 1 {
		return "", 0, errors.New("verify takes one file, or - for standard input")
	}
	file, err := s.open(args[0])
	if err != nil {
		return "", 0, err
	}
	defer file.Close()
	limits, err := s.limits.Filled()
	if err != nil {
		return "", 0, err
	}
	data, err := limits.ReadAll(file)
	if err != nil {
		return "", 0, err
	}
	claim, err := s.verifyPair(ctx, data)
	if errors.Is(err, certify.ErrGroup) {
		claim, err = s.verifyGroup(ctx, data)
	}
	if errors.Is(err, certify.ErrNotProven) {
		_, cause, _ := strings.Cut(err.Error(), certify.ErrNotProven.Error())
		return "not verified" + cause + "\n", exitNo, nil
	}
	return "verified: " + claim, exitYes, err
}

func (s *invocation) verifyPair(ctx context.Context, data []byte) (claim string, err error) {
	c, err := certify.Read(ctx, bytes.NewReader(data), certify.WithLimits(s.limits))
	if err != nil {
		return "", err
	}
	s.meter.stage("checking the proof")
	if err := c.Verify(ctx); err != nil {
		return "", err
	}
	claim = fmt.Sprintf("f and g are %v under %s (a proof of kind %s)", c.Verdict(), mapsOf(c), c.Kind())
	f, g := c.Pair()
	texts, err := writtenTexts(data)
	return claim + "\n\n" + questionOf(c, shown(f, texts.F), shown(g, texts.G)), err
}

func (s *invocation) verifyGroup(ctx context.Context, data []byte) (claim string, err error) {
	g, err := certify.ReadGroup(ctx, bytes.NewReader(data), certify.WithLimits(s.limits))
	if err != nil {
		return "", err
	}
	s.meter.stage("checking the proof")
	if err := g.Verify(ctx); err != nil {
		return "", err
	}
	verb := "include"
	if g.Complete() {
		verb = "are"
	}
	claim = fmt.Sprintf("the symmetries of f under %s %s %s", mapsOf(g), verb, headline(g))
	texts, err := writtenTexts(data)
	return claim + "\n\n" + questionOf(g, shown(g.Polynomial(), texts.F)), err
}

// writtenTexts returns the polynomials of a certificate that has been read, in its own words.
// The reading has refused any key that is repeated or differs only in case.
func writtenTexts(data []byte) (texts struct{ F, G string }, err error) {
	document, err := syntax.Decode(data)
	if err == nil {
		err = json.Unmarshal([]byte(strings.TrimPrefix(document, "\ufeff")), &texts)
	}
	return texts, err
}

// A setting is what a certificate says of the maps that were allowed.
type setting interface {
	RotationsOnly() bool
	UpTo() certify.Freedom
	Variables() []string
	Parameters() []string
}

func mapsOf(s setting) string {
	text := "orthogonal maps"
	if s.RotationsOnly() {
		text = "rotations"
	}
	if s.UpTo() != 0 {
		text += " with " + strings.ReplaceAll(s.UpTo().String(), ",", " and ")
	}
	if parameters := s.Parameters(); len(parameters) > 0 {
		text += ", for all " + strings.Join(parameters, ", ")
	}
	return text
}

// questionOf shows what a proof is about: f, and g if there is one, and the setting.
// A certificate from someone else may be true, and still not be about what its reader expects.
func questionOf(s setting, polynomials ...string) string {
	var text strings.Builder
	for i, p := range polynomials {
		fmt.Fprintf(&text, "%c = %s\n", "fg"[i], p)
	}
	fmt.Fprintf(&text, "variables: %s\n", listed(s.Variables()))
	if parameters := s.Parameters(); len(parameters) > 0 {
		fmt.Fprintf(&text, "parameters: %s\n", listed(parameters))
	}
	group := "O"
	if s.RotationsOnly() {
		group = "SO"
	}
	fmt.Fprintf(&text, "group: %s(%d)\n", group, len(s.Variables()))
	fmt.Fprintf(&text, "freedoms: %s\n", listed(proof.Freedom(s.UpTo()).Names()))
	return text.String()
}

// listed joins some names, and leaves out the middle of a long list.
func listed(names []string) string {
	const most, head = 12, 3
	switch {
	case len(names) == 0:
		return "none"
	case len(names) > most:
		return fmt.Sprintf("%s, …, %s (%d in all)", strings.Join(names[:head], ", "), names[len(names)-1], len(names))
	}
	return strings.Join(names, ", ")
}

// shown returns the text of p or, if that is long, its start and its size. Irrational coefficients stay as they
// were written: spelling them afresh can take a hundred times as long as the check, and is under no budget.
func shown(p *poly.Poly, written string) string {
	text, isWhole := strings.Join(strings.Fields(written), " "), true
	if exact := (*sparse.Poly)(p); exact.Field() == nil {
		start := firstTerms(exact)
		text, isWhole = plainForm((*poly.Poly)(start)), len(start.Terms()) == p.Len()
	}
	if isWhole && len(text) <= shortText {
		return text
	}
	const startLength = 80
	return fmt.Sprintf("%.*s… (%s, degree %d)", startLength, text, plural.Count(p.Len(), "term"), p.Degree())
}

// firstTerms returns a rational p, or enough of its terms to fill what is shown of it. All of them may take hundreds of megabytes.
func firstTerms(p *sparse.Poly) *sparse.Poly {
	const bitsPerDigit = 4 // at most
	var first []sparse.Term
	bits := 0
	for _, term := range p.Terms() {
		if len(first) == shortTerms || bits > bitsPerDigit*shortText {
			break
		}
		first, bits = append(first, term), bits+max(term.Coef.Num().BitLen(), term.Coef.Denom().BitLen())
	}
	return sparse.New(p.Names(), first, sparse.Blur{}).TimesPi(p.Pi())
}
