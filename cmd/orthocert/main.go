package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"os/signal"
	"regexp"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/poly"
)

// The exit statuses.
const (
	exitYes       = 0
	exitNo        = 1
	exitError     = 2
	exitUndecided = 3
)

func main() {
	debug.SetGCPercent(70) // a large pair is mostly digits, which cost the collector little
	if bytes := memoryCap(); !math.IsInf(bytes, 0) && os.Getenv("GOMEMLIMIT") == "" {
		const heapShare = 0.75 // the rest is for the runtime, and for what is allocated during a collection
		debug.SetMemoryLimit(int64(heapShare * bytes))
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	status := run(ctx, os.Args[1:], streams{os.Stdin, os.Stdout, os.Stderr, term.IsTerminal(int(os.Stderr.Fd()))})
	stop()
	os.Exit(status)
}

type streams struct {
	in       io.Reader
	out, err io.Writer
	terminal bool // whether err is one
}

// An invocation is one run of a command, with the flags that all commands have.
type invocation struct {
	streams
	vars, parameters, definitions []string
	limit                         map[string]string
	timeout                       time.Duration

	limits poly.Limits
	meter  *meter
	status int
	notes  []string // advice, for standard error
}

// An action returns a command's whole output and its exit status.
type action func(ctx context.Context, args []string) (output string, status int, err error)

func run(ctx context.Context, args []string, std streams) int {
	s := &invocation{streams: std}
	top := &cobra.Command{
		Use:   "orthocert",
		Short: "Decide, with a proof, whether f(Rx) = g(x) for an orthogonal matrix R",
		Long: "Decide, with a proof, whether two polynomials differ only by an orthogonal change of variables:\n" +
			"find a matrix R with f(Rx) = g(x), or prove that there is none.",
		Example:       "  orthocert equiv -f 'x^2 - y^2' -g '2*x*y'\n  orthocert symmetry -f 'x*y*z'",
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
		RunE: func(c *cobra.Command, _ []string) error {
			return errors.New("name a command: equiv, symmetry, classify, verify, pca or parse (see orthocert --help)")
		},
	}
	top.CompletionOptions.HiddenDefaultCmd = true
	top.PersistentFlags().DurationVar(&s.timeout, "timeout", 0, "stop after this `TIME`, such as 30s or 5m")
	top.PersistentFlags().StringToStringVar(&s.limit, "limit", nil,
		"change a size limit by `NAME=N`; the names are text, nesting, number, degree, variables, terms and work")
	top.PersistentFlags().Lookup("limit").DefValue = "" // the help would show an empty map
	top.AddCommand(s.equivCommand(), s.symmetryCommand(), s.classifyCommand(), s.verifyCommand(), s.pcaCommand(), s.parseCommand())
	top.SetArgs(append([]string{}, args...))
	top.SetOut(s.out)
	top.SetErr(s.err)
	if err := top.ExecuteContext(ctx); err != nil {
		fmt.Fprintln(s.err, "orthocert:", explain(err))
		return exitError
	}
	return s.status
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

// perform runs an action under the timeout and the progress meter. It prints
// nothing unless the action ends, so a stopped run leaves no half result.
func (s *invocation) perform(act action) func(*cobra.Command, []string) error {
	return func(c *cobra.Command, args []string) (err error) {
		if s.limits, err = parseLimits(s.limit); err != nil {
			return err
		}
		ctx := c.Context()
		if s.timeout < 0 {
			return errors.New("the timeout is negative")
		} else if s.timeout > 0 {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeout(ctx, s.timeout)
			defer cancel()
		}
		s.meter = newMeter(s.err, s.terminal)
		var output string
		var status int
		err = limit.UnderCap(ctx, memoryCap(), func(ctx context.Context) {
			var err error
			output, status, err = act(ctx, args)
			task.Require(err)
		})
		s.meter.stop()
		if err != nil {
			return err
		}
		s.status = status
		if _, err = io.WriteString(s.out, output); err != nil {
			return err
		}
		for _, note := range s.notes {
			fmt.Fprintln(s.err, note)
		}
		return nil
	}
}

// warn keeps warnings of the library for standard error.
func (s *invocation) warn(warnings ...string) {
	for _, warning := range warnings {
		s.notes = append(s.notes, "warning: "+warning)
	}
}

// headline returns a result's own summary, without the warnings that follow it.
func headline(result fmt.Stringer) string {
	line, _, _ := strings.Cut(result.String(), "\n")
	return line
}

var packagePrefix = regexp.MustCompile(`(^|: )(certify|poly|eigen): `)

// explain words an error for the command line, with the flag that would help.
func explain(err error) string {
	text := packagePrefix.ReplaceAllString(err.Error(), "$1")
	var syntaxError *poly.SyntaxError
	if errors.As(err, &syntaxError) && syntaxError.Excerpt != "" {
		text += "\n" + syntaxError.Excerpt
	}
	var limitError *poly.LimitError
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return "stopped at the timeout"
	case errors.Is(err, context.Canceled):
		return "interrupted"
	case errors.As(err, &limitError):
		return text + "\nRaise it with --limit " + limitError.Limit + "=N."
	}
	return text
}

// count reads a positive integer, which may be written as in 4e9.
func count(name, text string) (int64, error) {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || x < 1 || x > 1<<62 || x != math.Trunc(x) {
		return 0, fmt.Errorf("%s must be a positive integer, not %q", name, text)
	}
	return int64(x), nil
}

func parseLimits(given map[string]string) (limits poly.Limits, err error) {
	fields := map[string]*int{
		"text": &limits.Text, "nesting": &limits.Nesting, "number": &limits.Number,
		"degree": &limits.Degree, "variables": &limits.Variables, "terms": &limits.Terms,
	}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		value, err := count("the limit "+name, given[name])
		switch {
		case fields[name] == nil && name != "work":
			return limits, fmt.Errorf("%q is not a limit: they are text, nesting, number, degree, variables, terms and work", name)
		case err != nil:
			return limits, err
		case name == "work":
			limits.Work = value
		default:
			*fields[name] = int(min(value, math.MaxInt))
		}
	}
	return limits, nil
}
