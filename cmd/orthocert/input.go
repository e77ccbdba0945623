package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/orthocert/orthocert/poly"
)

// A source is a file, "-" for standard input, or the text of a flag.
type source struct {
	name string
	text *string
}

func (s *invocation) open(name string) (io.ReadCloser, error) {
	if name == "-" {
		return io.NopCloser(s.in), nil
	}
	return os.Open(name)
}

// addReading adds the flags that say how to read a polynomial.
func (s *invocation) addReading(c *cobra.Command) {
	c.Flags().StringArrayVar(&s.vars, "vars", nil, "the `NAMES` of the variables, in their order, as in x,y,z")
	c.Flags().StringArrayVar(&s.definitions, "let", nil,
		"a definition `NAME=TEXT`, such as 'tau=(1+sqrt(5))/2' or 'r^2=x^2+y^2'; may be repeated")
	if c.Name() != "pca" {
		c.Flags().StringArrayVar(&s.parameters, "parameters", nil,
			"`NAMES` that are coefficients and do not move, as in a,b")
	}
}

// names returns the names in the values of a flag, or nil. A comma within brackets, as in x[1,2], divides none.
func names(lists []string) (names []string) {
	for _, list := range lists {
		depth := 0
		names = append(names, strings.FieldsFunc(list, func(r rune) bool {
			depth += strings.Count("([{", string(r)) - strings.Count(")]}", string(r))
			return depth == 0 && (r == ',' || unicode.IsSpace(r))
		})...)
	}
	return names
}

// read reads a polynomial. constants says what becomes of irrational ones.
func (s *invocation) read(ctx context.Context, from source, constants poly.Option) (*poly.Poly, error) {
	options := []poly.Option{constants, poly.WithLimits(s.limits), poly.WithParameters(names(s.parameters)...), poly.WithDefinitions(s.definitions...)}
	if declared := names(s.vars); declared != nil {
		options = append(options, poly.WithVariables(declared...))
	}
	var r io.Reader
	if from.text != nil {
		r = strings.NewReader(*from.text)
	} else {
		file, err := s.open(from.name)
		if errors.Is(err, os.ErrNotExist) && strings.ContainsAny(from.name, "^*+") {
			return nil, fmt.Errorf("%w (an argument names a file, and is not read as a polynomial; see --help)", err)
		} else if err != nil {
			return nil, err
		}
		defer file.Close()
		r = file
	}
	p, err := poly.Read(ctx, r, options...)
	if errors.As(err, new(*poly.SyntaxError)) {
		return nil, fmt.Errorf("%s: %w", shownName(from.name), err)
	}
	return p, err
}

// shownName returns the name of a source for a message.
func shownName(name string) string {
	if name == "-" {
		return "standard input"
	}
	return name
}

// sources returns one source for each flag name, from the flag if it was given
// and otherwise from the next argument.
func sources(c *cobra.Command, args []string, flags ...string) ([]source, error) {
	var all []source
	for _, name := range flags {
		if c.Flags().Changed(name) {
			text, err := textOf(c, name)
			if err != nil {
				return nil, err
			}
			all = append(all, source{"-" + name, &text})
		} else if len(args) > 0 {
			all, args = append(all, source{name: args[0]}), args[1:]
		} else {
			return nil, fmt.Errorf("%s is missing: give a file, - for standard input, or -%s TEXT", name, name)
		}
	}
	if len(args) > 0 {
		return nil, fmt.Errorf("there is one argument too many: %q", args[0])
	}
	if len(all) == 2 && all[0].name == "-" && all[1].name == "-" {
		return nil, errors.New("only one of f and g can come from standard input")
	}
	return all, nil
}

// texts holds every value that a flag is given, so that a second is seen and does not replace the first.
type texts []string

func (t *texts) Set(text string) error {
	*t = append(*t, text)
	return nil
}

func (t *texts) String() string { return strings.Join(*t, " ") }

func (*texts) Type() string { return "TEXT" }

// aboutF is the help of a command that takes one polynomial.
const aboutF = "F is a file, and - is standard input. -f gives the polynomial itself."

// addText adds -f or -g, which gives a polynomial as text.
func addText(c *cobra.Command, name string) {
	usage := "the polynomial " + name + " itself, in place of the file " + strings.ToUpper(name)
	c.Flags().VarP(new(texts), name, name, usage)
}

// textOf returns the text of -f or -g.
// Other programs take a file after -f, and a file's name can pass for a polynomial.
func textOf(c *cobra.Command, name string) (string, error) {
	given := *c.Flags().Lookup(name).Value.(*texts)
	if len(given) > 1 {
		return "", fmt.Errorf("-%s is given %d times, and takes one polynomial", name, len(given))
	}
	text := given[0]
	if info, err := os.Stat(text); err == nil && !info.IsDir() {
		return "", fmt.Errorf("-%[1]s takes a polynomial, and %[2]q is the name of a file. "+
			"To read that file, leave out -%[1]s. If you mean the polynomial, write -%[1]s '(%[2]s)'", name, text)
	}
	return text, nil
}

// readOne reads the only polynomial of a command.
func (s *invocation) readOne(ctx context.Context, c *cobra.Command, args []string) (*poly.Poly, error) {
	from, err := sources(c, args, "f")
	if err != nil {
		return nil, err
	}
	return s.read(ctx, from[0], poly.WithAlgebraic())
}

func checkFormat(format string, allowed ...string) error {
	if !slices.Contains(allowed, format) {
		return fmt.Errorf("the format %q is not one of %s", format, strings.Join(allowed, ", "))
	}
	return nil
}
