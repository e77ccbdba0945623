package certify

import (
	"fmt"
	"slices"
	"strings"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/plural"
)

// A verdict is a proof about the question as it was put. This file says where that may not be the one that was meant.

// Warnings returns the signs that the question may not be the one that was meant, as sentences: the
// [poly.Poly.Warnings] of f and g, a parameter that occurs in neither, a parameter that only the reader
// was told of, a variable that only one has, and decimals in a refuted pair. The command prints the same.
// They are no part of the proof, and those about the texts are not saved.
func (c *Certificate) Warnings() []string {
	c = c.orZero()
	warnings := c.warningsOfPair()
	if c.Verdict() == Inequivalent && (c.origins[0].Decimals || c.origins[1].Decimals) {
		warnings = append(warnings, "The decimals were read as exact. "+
			"If they are rounded, try approximate mode (--approx, or certify.Approx).")
	}
	return warnings
}

// Warnings is like [Certificate.Warnings].
func (a *Approximation) Warnings() []string { return a.orZero().warningsOfPair() }

// Warnings is like [Certificate.Warnings].
func (g *Group) Warnings() []string {
	q := g.orZero().question
	return slices.Concat(labelled("f", q.origins[0]), idleParameters(q.parameterNames(), q.f), movedParameters(q.moved))
}

// Warnings is like [Certificate.Warnings]. One about a text starts as in "polynomial 0: ".
func (c *Classification) Warnings() (warnings []string) {
	if c == nil {
		return nil
	}
	polys := make([]*sparse.Poly, len(c.polys))
	for i, p := range c.polys {
		polys[i] = (*sparse.Poly)(p)
		warnings = append(warnings, labelled(fmt.Sprintf("polynomial %d", i), polys[i].Origin())...)
	}
	return slices.Concat(warnings, idleParameters(c.options.parameters, polys...), movedParameters(c.moved))
}

func (q question) warningsOfPair() []string {
	return slices.Concat(
		labelled("f", q.origins[0]), labelled("g", q.origins[1]),
		idleParameters(q.parameterNames(), q.f, q.g), movedParameters(q.moved),
		q.lonelyVariables("f", q.f, q.g), q.lonelyVariables("g", q.g, q.f),
	)
}

// labelled returns the reader's warnings, each with the name of its polynomial.
func labelled(label string, origin sparse.Origin) (warnings []string) {
	for _, warning := range origin.Warnings {
		warnings = append(warnings, label+": "+warning)
	}
	return warnings
}

// idleParameters names the parameters that occur in none of the polynomials. One that is misspelt leaves the
// right name an axis.
func idleParameters(parameters []string, polys ...*sparse.Poly) []string {
	idle := slices.Clone(parameters)
	for _, p := range polys {
		if len(idle) > 0 {
			idle = without(idle, p.Used())
		}
	}
	if len(idle) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("The %s %s not "+
		"occur.", namesOf("parameter", idle), plural.Choose(len(idle), "does", "do"))}
}

// readOnlyAsParameters returns the names that the reader was given as parameters, and that the options leave to move.
func (o options) readOnlyAsParameters(polys ...*sparse.Poly) (names []string) {
	for _, p := range polys {
		names = append(names, without(p.Origin().Parameters, slices.Concat(names, o.parameters, o.variables))...)
	}
	return names
}

func movedParameters(names []string) []string {
	if len(names) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("The %s %s given to poly.WithParameters but not to certify.WithParameters, "+
		"so R moves %s.",
		namesOf("name", names), plural.Choose(len(names), "was", "were"), plural.Choose(len(names), "it", "them"))}
}

// lonelyVariables names what occurs in p and not in the other polynomial, which is often a slip.
func (q question) lonelyVariables(label string, p, other *sparse.Poly) (warnings []string) {
	lonely := without(p.Used(), other.Used())
	for _, kind := range []struct {
		noun  string
		names []string
	}{{"variable", without(lonely, q.parameterNames())}, {"parameter", without(lonely, q.variables())}} {
		if count := len(kind.names); count > 0 {
			warnings = append(warnings,
				fmt.Sprintf("The %s %s only "+
					"in %s.", namesOf(kind.noun, kind.names), plural.Choose(count, "occurs", "occur"), label))
		}
	}
	return warnings
}

// without returns the names that are not among the others.
func without(names, others []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return slices.Contains(others, name) })
}

// namesOf returns "variable x" or "variables x, y", and cuts a long list short.
func namesOf(noun string, names []string) string {
	const shown = 8
	text := plural.Choose(len(names), noun, noun+"s") + " " + strings.Join(names[:min(len(names), shown)], ", ")
	if len(names) > shown {
		text += fmt.Sprintf(" and %d more", len(names)-shown)
	}
	return text
}

// warningLines returns a further line for each warning, for a String method.
func warningLines(warnings []string) (text string) {
	for _, warning := range warnings {
		text += "\nwarning: " + warning
	}
	return text
}
