package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/proof"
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
	return claim + "\n\n" + questionOf(c, f, g), nil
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
	claim = fmt.Sprintf("the symmetries of f under %s %s %v", mapsOf(g), verb, g)
	return claim + "\n\n" + questionOf(g, g.Polynomial()), nil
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

// questionOf shows what a proof is about: f, and g if there is one, as the verifier read them, and the setting.
// A certificate from someone else may be true, and still not be about what its reader expects.
func questionOf(s setting, polynomials ...*poly.Poly) string {
	var text strings.Builder
	for i, p := range polynomials {
		fmt.Fprintf(&text, "%c = %s\n", "fg"[i], shortened(p))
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

// shortened returns the text of p or, if that is long, its start and its size.
func shortened(p *poly.Poly) string {
	if text := shortForm(p); text != "" {
		return text
	}
	// The whole text may take hundreds of megabytes, so only the first terms are written. They fill more than is shown.
	const shown = 80
	whole := (*sparse.Poly)(p)
	first := slices.Clone(whole.Terms()[:min(p.Len(), shortTerms)])
	start := (*poly.Poly)(sparse.New(whole.Names(), first, sparse.Blur{}).TimesPi(whole.Pi()))
	size := fmt.Sprintf("%d terms", p.Len())
	if p.Len() == 1 {
		size = "1 term"
	}
	return fmt.Sprintf("%.*s… (%s, degree %d)", shown, start.String(), size, p.Degree())
}
