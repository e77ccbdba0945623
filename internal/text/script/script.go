// Package script writes programs for PARI/GP and SymPy that check a result with none of our code.
//
// Every script defines X, f and g, and prints true as its last word only if all its checks hold. Its numbers
// are rational, or polynomials in one algebraic number t. Only names of our choosing, integers and operators reach
// its code.
package script

import (
	"cmp"
	"context"
	"embed"
	"errors"
	"slices"
	"strings"
	"text/template"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/poly"
)

// A System is one that scripts are written for.
type System string

// The systems, by the names of their formats.
const (
	GP    System = "gp"
	SymPy System = "sympy"
)

// Named returns the system of a format, and whether there is one.
func Named(format string) (System, bool) {
	system := System(format)
	return system, system == GP || system == SymPy
}

//go:embed gp/*.tmpl sympy/*.tmpl
var files embed.FS

// A kind of script has the name of its template.
type kind interface {
	*mapScript | *refutationScript | *groupScript
}

func write[T kind](system System, name string, data T) (string, error) {
	functions := template.FuncMap{"join": strings.Join}
	templates, err := template.New("").Funcs(functions).ParseFS(files, string(system)+"/*.tmpl")
	if err != nil {
		return "", err
	}
	var out strings.Builder
	err = templates.ExecuteTemplate(&out, name+".tmpl", data)
	return out.String(), err
}

// A question is what every script defines first.
type question struct {
	Proper bool
	Pi     string // the power that is left out of f and g, if any

	Variables, Parameters []string
	Renamed               []string // as in "I is I_"
	Constants             []*constant
	F, G                  []string // lines, to be summed; a group has no g

	field
	// NeedsSigns says that the checks compare numbers with 0, besides those of the constants.
	NeedsSigns bool
}

// A result is a certificate of a pair or of a group.
type result interface {
	Variables() []string
	Parameters() []string
	RotationsOnly() bool
}

// newQuestion translates f and g, of which g may be nil. Its t is that of a proof's own field or, if the
// proof has none, one that the constants generate. It also returns Q(t), if there are constants.
func newQuestion(ctx context.Context, r result, f, g *poly.Poly, own field) (q question, k algnum.Field, err error) {
	names := new(translator)
	q = question{Proper: r.RotationsOnly(), field: own}
	q.Variables, q.Parameters = names.declare(r.Variables()), names.declare(r.Parameters())
	lines := func(p *poly.Poly) []string {
		power, rest := p.SplitPi() // f and g have one power, unless one of them is 0
		if power.Sign() != 0 {
			q.Pi = power.RatString()
		}
		return names.lines(rest.String())
	}
	if q.F = lines(f); g != nil {
		q.G = lines(g)
	}
	q.Renamed, q.Constants = names.renamed, names.constants
	if len(q.Constants) > 0 {
		k, err = q.placeConstants(ctx)
	}
	return q, k, err
}

// placeConstants writes each constant in t, and returns Q(t).
func (q *question) placeConstants(ctx context.Context) (k algnum.Field, err error) {
	values := make([]algnum.Number, len(q.Constants))
	for i, c := range q.Constants {
		if values[i], err = algnum.Parse(c.Text); err != nil {
			return k, err
		}
	}
	if q.Minpoly == "" {
		q.field, k, err = fieldOf(ctx, values)
	} else {
		k, err = q.field.numbers(ctx) // a proof that has a t has the constants in its field
	}
	if err != nil {
		return k, err
	}
	for i, c := range q.Constants {
		var errValue, errInterval error
		c.Value, errValue = inT(ctx, k, values[i])
		if c.Position > 0 {
			c.Interval, errInterval = isolate(ctx, values[i])
		}
		if err := cmp.Or(errValue, errInterval); err != nil {
			return k, err
		}
	}
	return k, nil
}

// ErrNone is matched by the error for a result that has no script.
var ErrNone = errors.New("there is nothing for a script to check")

// Names lists all that f and g may have as variables.
func (q question) Names() []string {
	names := slices.Concat(q.Variables, q.Parameters)
	if q.Minpoly != "" {
		names = append(names, "t")
	}
	return names
}
