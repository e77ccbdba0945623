package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/orthocert/orthocert/certify"
)

func (s *invocation) verifyCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "verify CERT.json",
		Short: "Check a certificate that equiv or symmetry wrote",
		Long: `Check a certificate that equiv or symmetry wrote, from its polynomials alone. - is standard input.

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
	return "verified: " + claim + "\n", exitYes, err
}

func (s *invocation) verifyPair(ctx context.Context, data []byte) (claim string, err error) {
	c, err := certify.Read(ctx, bytes.NewReader(data), certify.WithLimits(s.limits))
	if err != nil {
		return "", err
	}
	s.meter.stage("checking the proof")
	return fmt.Sprintf("f and g are %v under %s (a proof of kind %s)", c.Verdict(), mapsOf(c), c.Kind()), c.Verify(ctx)
}

func (s *invocation) verifyGroup(ctx context.Context, data []byte) (claim string, err error) {
	g, err := certify.ReadGroup(ctx, bytes.NewReader(data), certify.WithLimits(s.limits))
	if err != nil {
		return "", err
	}
	s.meter.stage("checking the proof")
	err = g.Verify(ctx)
	verb := map[bool]string{true: "are", false: "include"}[g.Complete()]
	return fmt.Sprintf("the symmetries of f under %s %s %v", mapsOf(g), verb, g), err
}

// A setting is what a certificate says of the maps that were allowed.
type setting interface {
	RotationsOnly() bool
	UpTo() certify.Freedom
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
