package main

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/proof"
)

// questionFlags are the flags of equiv, symmetry and classify that say what is asked, and how hard to try.
type questionFlags struct {
	json, proper        bool
	upTo                []string
	method, effort      string
	format              string // for the commands that have the flag
	digits, fieldDegree int
	start, maxPrecision uint
	given               func(name string) bool
}

func (s *invocation) addQuestion(c *cobra.Command, freedoms string) *questionFlags {
	flags := c.Flags()
	q := &questionFlags{given: flags.Changed, method: "auto"}
	s.addReading(c)
	flags.BoolVar(&q.proper, "proper", false, "allow only rotations, and no reflections")
	flags.StringSliceVar(&q.upTo, "up-to", nil, "a `LIST` of what else may vary: any of "+freedoms)
	flags.BoolVar(&q.json, "json", false, "print the result as JSON")
	flags.UintVar(&q.start, "precision", 0, "the `BITS` of precision to start at (default 64)")
	flags.UintVar(&q.maxPrecision, "max-precision", 0, "the `BITS` of precision at which to give up (default 131072)")
	flags.IntVar(&q.fieldDegree, "max-field-degree", 64,
		"the greatest degree `N` of R's number field over that of the coefficients")
	flags.StringVar(&q.effort, "effort", "4e9", "let a search take `N` word operations")
	flags.IntVar(&q.digits, "digits", 0, "show `N` places after the point (default 20)")
	return q
}

func (q *questionFlags) addMethod(c *cobra.Command) {
	c.Flags().StringVar(&q.method, "method", "auto",
		"the `METHOD`: auto for the fastest route, or pca for the paper's four steps")
}

// settleFormat takes --json as a format, and refuses one that is not allowed.
func (q *questionFlags) settleFormat(allowed ...string) error {
	if q.json && q.given("format") && q.format != "json" {
		return errors.New("--json and --format ask for different things")
	}
	if q.json {
		q.format = "json"
	}
	return checkFormat(q.format, allowed...)
}

var methods = map[string]certify.Method{"auto": certify.MethodAuto, "pca": certify.MethodPCA}

// places returns the places after the point for an exact result.
func (q *questionFlags) places() int {
	if q.given("digits") {
		return q.digits
	}
	return 20
}

// options turns the flags into options.
func (s *invocation) options(q *questionFlags) ([]certify.Option, error) {
	effort, badEffort := count("the effort", q.effort)
	freedoms, badFreedom := proof.ParseFreedom(strings.Fields(strings.Join(q.upTo, " ")))
	method, known := methods[q.method]
	if !known {
		return nil, fmt.Errorf("the method %q is not auto or pca", q.method)
	}
	options := []certify.Option{
		certify.WithEffort(effort), certify.WithMaxFieldDegree(q.fieldDegree), certify.WithMethod(method), certify.UpTo(certify.Freedom(freedoms)),
		certify.WithParameters(names(s.parameters)...), certify.WithLimits(s.limits), certify.WithProgress(s.meter.show),
	}
	add := func(wanted bool, option certify.Option) {
		if wanted {
			options = append(options, option)
		}
	}
	add(q.proper, certify.RotationsOnly())
	add(names(s.vars) != nil, certify.WithVariables(names(s.vars)...))
	add(q.given("digits"), certify.WithDigits(q.digits))
	add(q.given("precision"), certify.WithPrecision(q.start))
	add(q.given("max-precision"), certify.WithMaxPrecision(q.maxPrecision))
	return options, cmp.Or(badEffort, badFreedom)
}
