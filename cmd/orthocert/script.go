package main

import (
	"cmp"
	"context"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"text/template"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/certify"
)

var (
	//go:embed scripts/*.tmpl
	scriptFiles embed.FS
	scripts     = template.Must(template.New("").Funcs(template.FuncMap{"join": strings.Join}).ParseFS(scriptFiles, "scripts/*.tmpl"))
)

func isScript(format string) bool { return format == "gp" || format == "sympy" }

// A claim is what a script defines and checks. Numbers are polynomials in t.
type claim struct {
	Identity string // in words
	Proper   bool
	Pi       string // the power that is left out of f and g, if any

	Variables, Parameters []string
	Renamed               []string // as in "I is I_"
	Constants             []*constant
	F, G                  []string // lines, to be summed

	exactMap
}

// An exactMap is the keys of a matrix proof that a script needs.
type exactMap struct {
	Minpoly       string
	Interval      []string
	Entries       [][]string
	Translation   []string
	Scale, Factor string
}

// script writes a program for another system that checks a certificate with none of our code.
func script(ctx context.Context, format string, c *certify.Certificate) (string, error) {
	if c.Kind() != "matrix" {
		return "", fmt.Errorf("the pair is equivalent, but a script needs the exact entries of R, and their field is too large; --json gives a proof of kind %s", c.Kind())
	}
	data, err := c.MarshalJSON()
	if err != nil {
		return "", err
	}
	var document struct{ Proof exactMap }
	if err := json.Unmarshal(data, &document); err != nil {
		return "", err
	}
	s := &claim{exactMap: document.Proof}
	s.Proper, s.Identity = c.RotationsOnly(), "f(R*X) = g(X)"
	if c.UpTo() != 0 {
		s.Identity = "f(s*R*X + b) = c*g(X)"
	}

	names := new(translator)
	s.Variables, s.Parameters = names.declare(c.Variables()), names.declare(c.Parameters())
	f, g := c.Pair()
	power, f := f.SplitPi()
	_, g = g.SplitPi() // an equivalent pair has one power
	if power != nil && power.Sign() != 0 {
		s.Pi = power.RatString()
	}
	s.F, s.G = names.lines(f.String()), names.lines(g.String())
	s.Renamed, s.Constants = names.renamed, names.constants
	if err := s.placeConstants(ctx); err != nil {
		return "", err
	}

	var out strings.Builder
	err = scripts.ExecuteTemplate(&out, format+".tmpl", s)
	return out.String(), err
}

// placeConstants writes each constant in t. If the map is rational, it first chooses a t.
func (s *claim) placeConstants(ctx context.Context) error {
	if len(s.Constants) == 0 {
		return nil
	}
	values := make([]algnum.Number, len(s.Constants))
	for i, k := range s.Constants {
		var err error
		if values[i], err = algnum.Parse(k.Text); err != nil {
			return err
		}
	}
	field, err := s.field(ctx, values)
	if err != nil {
		return err
	}
	for i, k := range s.Constants {
		value, err := field.Express(ctx, values[i])
		if err != nil {
			return err
		}
		k.Value = value.String()
		if k.Position > 0 {
			if k.Interval, err = isolate(ctx, values[i]); err != nil {
				return err
			}
		}
	}
	return nil
}

// field returns Q(t). A proof that has a t has the constants in its field.
func (s *claim) field(ctx context.Context, constants []algnum.Number) (algnum.Field, error) {
	if s.Minpoly == "" {
		field, _, err := algnum.CommonField(ctx, constants...)
		if err != nil {
			return field, err
		}
		t := field.Generator().Number()
		s.Minpoly = strings.ReplaceAll(t.MinPoly().String(), "x", "t")
		s.Interval, err = isolate(ctx, t)
		return field, err
	}
	least, err := algnum.Parse("root(" + s.Minpoly + ", 1)")
	if err != nil {
		return algnum.Field{}, err
	}
	lo, err := algnum.Parse(s.Interval[0])
	if err != nil {
		return algnum.Field{}, err
	}
	roots, err := least.Conjugates(ctx)
	for _, root := range roots { // in increasing order
		if root.Cmp(lo) > 0 {
			return algnum.NewField(root), nil
		}
	}
	return algnum.Field{}, cmp.Or(err, errors.New("the interval of t holds no root"))
}

// isolate returns the ends of an interval that holds x and none of its conjugates.
func isolate(ctx context.Context, x algnum.Number) ([]string, error) {
	// The cosines of multiples of π/q are over 4/q² apart, and the limit on fields keeps q far
	// below 2^16. So this width also parts one from those that are not its conjugates.
	const firstBits = 32
	conjugates, err := x.Conjugates(ctx)
	for prec := uint(firstBits); err == nil; prec *= 2 {
		lo, hi := x.Interval(prec)
		intrudes := func(y algnum.Number) bool {
			below, above := y.Interval(prec)
			return below.Cmp(hi) <= 0 && above.Cmp(lo) >= 0 && !y.Equal(x)
		}
		if !slices.ContainsFunc(conjugates, intrudes) {
			return []string{lo.RatString(), hi.RatString()}, nil
		}
	}
	return nil, err
}
