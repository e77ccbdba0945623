package main

import (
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
		Short: "Check a certificate that equiv --json wrote",
		Long: `Check a certificate that equiv --json wrote, from its f and g alone. - is standard input.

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
	c, err := certify.Read(ctx, file, certify.WithLimits(s.limits))
	if err == nil {
		s.meter.stage("checking the proof")
		err = c.Verify(ctx)
	}
	if errors.Is(err, certify.ErrNotProven) {
		_, cause, _ := strings.Cut(err.Error(), certify.ErrNotProven.Error())
		return "not verified" + cause + "\n", exitNo, nil
	} else if err != nil {
		return "", 0, err
	}
	group := "orthogonal maps"
	if c.RotationsOnly() {
		group = "rotations"
	}
	if c.UpTo() != 0 {
		group += " with " + strings.ReplaceAll(c.UpTo().String(), ",", " and ")
	}
	if parameters := c.Parameters(); len(parameters) > 0 {
		group += ", for all " + strings.Join(parameters, ", ")
	}
	return fmt.Sprintf("verified: f and g are %v under %s (a proof of kind %s)\n", c.Verdict(), group, c.Kind()), exitYes, nil
}
