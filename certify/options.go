package certify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/internal/text/syntax"
	"github.com/orthocert/orthocert/poly"
)

// An Option changes how a function of this package works. A function ignores
// the options that do not concern it.
type Option func(*options) error

const (
	defaultPrecision    = 64
	defaultMaxPrecision = 1 << 17
	defaultFieldDegree  = 64
	defaultEffort       = 4e9
	defaultTolerance    = 1e-9
	defaultPlaces       = 20
)

type options struct {
	variables      []string
	parameters     []string
	group          proof.Group
	method         Method
	startPrecision int // 0 for the function's default
	maxPrecision   int
	fieldDegree    int
	effort         float64
	digits         int // -1 for the default
	tolerance      float64
	limits         limit.Set
	progress       func(Progress)
}

// WithVariables declares the variables and their order, and so the dimension.
func WithVariables(names ...string) Option {
	declared, err := syntax.Declare(names)
	return func(o *options) error {
		o.variables = declared
		return err
	}
}

// RotationsOnly restricts R to determinant 1.
func RotationsOnly() Option {
	return func(o *options) error {
		o.group.Proper = true
		return nil
	}
}

// A Freedom is a set of the numbers in f(s·R·x + b) = c·g(x) that may vary. Combine them with |.
type Freedom uint

// The freedoms.
const (
	Translation = Freedom(proof.Translation) // any vector b, and not only 0
	Scale       = Freedom(proof.Scale)       // any s > 0, and not only 1
	Factor      = Freedom(proof.Factor)      // any c ≠ 0, and not only 1
)

// String lists the freedoms, as in "translation,factor".
func (f Freedom) String() string { return strings.Join(proof.Freedom(f).Names(), ",") }

// UpTo widens the question to f(s·R·x + b) = c·g(x), with the given freedoms and those of earlier options.
func UpTo(freedoms Freedom) Option {
	return func(o *options) error {
		o.group.UpTo |= proof.Freedom(freedoms)
		if freedoms&^Freedom(proof.AllFreedoms) != 0 {
			return fmt.Errorf("Freedom(%d) is no combination of Translation, Scale and Factor", uint(freedoms))
		}
		return nil
	}
}

// WithParameters names variables that do not move. One map must then serve for all their
// values. They are not among those of [WithVariables].
//
// Only this option keeps a name still: [poly.WithParameters] just helps to read it. A name that is given
// there and not here moves, and one that occurs in no polynomial does nothing. Each is among the
// result's warnings, such as [Certificate.Warnings].
func WithParameters(names ...string) Option {
	declared, err := syntax.Declare(names)
	return func(o *options) error {
		o.parameters = declared
		return err
	}
}

// A Method is the way in which [Exact] looks for a proof.
type Method int

const (
	// MethodAuto takes the fastest route that applies. It is the default.
	MethodAuto Method = iota
	// MethodPCA takes exactly the paper's four steps, with Sturm sequences, from the precision
	// of [WithPrecision], and then the exact check. With repeated variances it is [Undecided].
	MethodPCA
)

// WithMethod chooses the method.
func WithMethod(method Method) Option {
	return func(o *options) error {
		o.method = method
		if method != MethodAuto && method != MethodPCA {
			return fmt.Errorf("Method(%d) is neither MethodAuto nor MethodPCA", int(method))
		}
		return nil
	}
}

func within[T int | int64 | uint | float64](name string, x, least, greatest T) error {
	if x >= least && x <= greatest {
		return nil
	}
	return fmt.Errorf("the %s must be from %v to %v, not %v", name, least, greatest, x)
}

// WithPrecision sets the bits at which [Exact] starts, by default 64, or at
// which [Approx] works, by default 53. Exact needs at least 32, and Approx 53.
func WithPrecision(bits uint) Option {
	return func(o *options) error {
		o.startPrecision = int(bits)
		return within("precision", bits, canonical.MinPrecision, 1<<24)
	}
}

// WithMaxPrecision sets the bits at which [Exact] stops doubling its precision
// and answers [Undecided]. The default is 2^17. A generic pair needs no floating
// point under [MethodAuto], and is decided whatever the maximum.
func WithMaxPrecision(bits uint) Option {
	return func(o *options) error {
		o.maxPrecision = int(bits)
		return within("maximum precision", bits, canonical.MinPrecision, 1<<24)
	}
}

// WithMaxFieldDegree bounds the degree of the number field of R, over that of the
// coefficients. The default is 64.
func WithMaxFieldDegree(degree int) Option {
	return func(o *options) error {
		o.fieldDegree = degree
		return within("field degree", degree, 1, algnum.MaxDegree)
	}
}

// WithEffort sets the work that the searches for symmetric polynomials may take.
// It is counted in word operations, not in seconds. The default is 4e9.
func WithEffort(work int64) Option {
	return func(o *options) error {
		o.effort = float64(work)
		return within("effort", work, 1, math.MaxInt64)
	}
}

// WithDigits sets the places after the point of the decimals in JSON. The default
// is 20 for a [Certificate], and what the precision holds for an [Approximation].
func WithDigits(places int) Option {
	return func(o *options) error {
		o.digits = places
		return checkPlaces(places)
	}
}

func checkPlaces(places int) error { return within("number of digits", places, 0, 300_000) }

// WithTolerance sets the residual that [Approx] accepts, relative to the norm of
// the coefficients of g. The default is 1e-9.
func WithTolerance(relative float64) Option {
	return func(o *options) error {
		o.tolerance = relative
		return within("tolerance", relative, 0, 1)
	}
}

// WithLimits replaces the default limits on size. A certificate keeps the limits
// with which it was made or read.
func WithLimits(limits poly.Limits) Option {
	return func(o *options) (err error) {
		o.limits, err = limits.Filled()
		return err
	}
}

// Progress says what a long computation is doing.
type Progress struct {
	Stage     string  // for a person to read
	Precision uint    // bits in use, or 0
	Effort    float64 // the share of the effort that is spent, from 0 to 1
}

// WithProgress has report called as each stage starts. Calls do not overlap,
// may come from another goroutine, and end before the function returns.
func WithProgress(report func(Progress)) Option {
	return func(o *options) error {
		o.progress = report
		return nil
	}
}

func configure(list []Option) (options, error) {
	o := options{fieldDegree: defaultFieldDegree, effort: defaultEffort, digits: -1, tolerance: defaultTolerance, limits: limit.Default()}
	for _, option := range list {
		if option == nil {
			return o, errors.New("certify: an option is nil")
		}
		if err := option(&o); err != nil {
			return o, fmt.Errorf("certify: %w", err)
		}
	}
	if o.maxPrecision > 0 && o.startPrecision > o.maxPrecision {
		return o, fmt.Errorf("certify: the precision %d is above the maximum precision %d", o.startPrecision, o.maxPrecision)
	}
	for _, name := range o.parameters {
		if slices.Contains(o.variables, name) {
			return o, fmt.Errorf("certify: %s is both a variable and a parameter", name)
		}
	}
	o.maxPrecision = cmp.Or(o.maxPrecision, max(o.startPrecision, defaultMaxPrecision))
	return o, nil
}

// places returns the places after the point of a certificate's decimals.
func (o options) places() int {
	if o.digits < 0 {
		return defaultPlaces
	}
	return o.digits
}

// run runs f as a task within the limits, with a function for reports of progress.
func run[T *Certificate | *Approximation | *Components | *Group | *Classification](ctx context.Context, o options, f func(context.Context, func(Progress)) (T, error)) (T, error) {
	// A cancelled task winds down in the background, and must not report after run has returned.
	var mu sync.Mutex
	listening := o.progress != nil
	defer func() {
		mu.Lock()
		defer mu.Unlock()
		listening = false
	}()
	report := func(p Progress) {
		mu.Lock()
		defer mu.Unlock()
		if listening {
			o.progress(p)
		}
	}
	ctx = limit.ForSearch(ctx, o.limits)
	return task.Get(ctx, func() (T, error) { return f(ctx, report) })
}
