package certify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"sync"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/internal/text/syntax"
	"github.com/orthocert/orthocert/poly"
)

// An Option changes how a function of this package works. A function ignores
// the options that do not concern it.
type Option func(*options) error

type options struct {
	variables   []string
	proper      bool
	start, most int // precisions; a start of 0 is the function's default
	fieldDegree int
	effort      float64
	digits      int
	tolerance   float64
	limits      limit.Set
	progress    func(Progress)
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
		o.proper = true
		return nil
	}
}

func within[T int | int64 | uint | float64](name string, x, least, most T) error {
	if x >= least && x <= most {
		return nil
	}
	return fmt.Errorf("the %s must be from %v to %v, not %v", name, least, most, x)
}

// WithPrecision sets the bits at which [Exact] starts, by default 64, or at
// which [Approx] works, by default 53. Exact needs at least 32, and Approx 53.
func WithPrecision(bits uint) Option {
	return func(o *options) error {
		o.start = int(bits)
		return within("precision", bits, canonical.MinPrecision, 1<<24)
	}
}

// WithMaxPrecision sets the bits at which [Exact] stops doubling its precision
// and answers [Undecided]. The default is 2^17. A generic pair needs no floating
// point, and is decided whatever the maximum.
func WithMaxPrecision(bits uint) Option {
	return func(o *options) error {
		o.most = int(bits)
		return within("maximum precision", bits, canonical.MinPrecision, 1<<24)
	}
}

// WithMaxFieldDegree bounds the degree of the number field of R. The default is 64.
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
	o := options{fieldDegree: 64, effort: 4e9, digits: -1, tolerance: 1e-9, limits: limit.Default()}
	for _, option := range list {
		if option == nil {
			return o, errors.New("certify: an option is nil")
		}
		if err := option(&o); err != nil {
			return o, fmt.Errorf("certify: %w", err)
		}
	}
	if o.most > 0 && o.start > o.most {
		return o, fmt.Errorf("certify: the precision %d is above the maximum precision %d", o.start, o.most)
	}
	o.most = cmp.Or(o.most, max(o.start, 1<<17))
	return o, nil
}

// run is task.Run with a function for reports of progress.
func (o options) run(ctx context.Context, f func(report func(Progress))) error {
	var mu sync.Mutex
	listening := o.progress != nil
	defer func() {
		mu.Lock()
		defer mu.Unlock()
		listening = false
	}()
	return task.Run(ctx, func() {
		f(func(p Progress) {
			mu.Lock()
			defer mu.Unlock()
			if listening {
				o.progress(p)
			}
		})
	})
}
