package certify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/plural"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/route/motion"
	"github.com/orthocert/orthocert/internal/route/recognize"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/poly"
)

// A Classification is a collection of polynomials, sorted into classes of equivalent ones.
// A nil or zero one is of no polynomials.
type Classification struct {
	options   options
	polys     []*poly.Poly
	classes   [][]int
	undecided [][2]int
	moved     []string // the reader's parameters that R moves all the same
}

// A MemberError says which polynomial of a collection an error is about.
type MemberError struct {
	Index int
	Err   error
}

// Error gives the index, counted from 0, and the cause.
func (e *MemberError) Error() string { return fmt.Sprintf("polynomial %d: %v", e.Index, e.Err) }

// Unwrap returns the cause.
func (e *MemberError) Unwrap() error { return e.Err }

// Classify sorts polynomials into classes, with the options of [Exact], on all cores.
//
// Exact invariants put them into buckets, so that the time grows with their number and not with
// its square. Within a bucket each is proven equivalent to the first of its class, and inequivalent to
// the first of each earlier one. Without [WithVariables], the variables are all that occur in any of them.
func Classify(ctx context.Context, polys []*poly.Poly, options ...Option) (*Classification, error) {
	o, err := configure(options)
	if err != nil {
		return nil, err
	}
	return run(ctx, o, func(ctx context.Context, report func(Progress)) (*Classification, error) {
		c := &Classification{options: o, polys: slices.Clone(polys)}
		c.options.progress = nil
		for _, p := range polys {
			c.moved = sparse.Union(c.moved, o.readOnlyAsParameters((*sparse.Poly)(p)))
		}
		if o.variables == nil {
			c.options.variables = []string{}
			for _, p := range polys {
				c.options.variables = sparse.Union(c.options.variables, o.moving((*sparse.Poly)(p)))
			}
		}
		counter := func(stage string) func() {
			var done atomic.Int64
			return func() { report(Progress{Stage: fmt.Sprintf("%s: %d of %d", stage, done.Add(1), len(polys))}) }
		}
		buckets, err := c.buckets(ctx, counter("invariants"))
		if err != nil {
			return nil, err
		}
		return c, c.split(ctx, buckets, counter("proofs"))
	})
}

// onEach runs f for each index on all cores, and returns the error of the first that has one.
func onEach(ctx context.Context, count int, f func(ctx context.Context, i int) error) error {
	inner, errs := ctx, make([]error, count)
	if count >= 4*runtime.GOMAXPROCS(0) {
		inner = task.WithWorkers(ctx, 1)
	}
	task.Each(ctx, count, math.Inf(1), func(i int) {
		stopped := task.Try(func() { errs[i] = f(inner, i) })
		errs[i] = cmp.Or(stopped, errs[i])
	})
	return cmp.Or(errs...)
}

// buckets returns the indices of the polynomials with each fingerprint.
func (c *Classification) buckets(ctx context.Context, tick func()) (buckets [][]int, err error) {
	keys := make([]string, len(c.polys))
	nonZero := slices.IndexFunc(c.polys, func(p *poly.Poly) bool { return p.Len() > 0 })
	if err := onEach(ctx, len(keys), func(ctx context.Context, i int) error {
		defer tick()
		key, err := task.Get(context.WithoutCancel(ctx), func() (string, error) { return c.fingerprint(ctx, i, nonZero) })
		if err != nil && ctx.Err() == nil {
			return &MemberError{i, err}
		}
		keys[i] = key
		return err
	}); err != nil {
		return nil, err
	}
	index := map[string]int{}
	for i, key := range keys {
		if _, seen := index[key]; !seen {
			index[key], buckets = len(buckets), append(buckets, nil)
		}
		buckets[index[key]] = append(buckets[index[key]], i)
	}
	return buckets, nil
}

// fingerprint returns that of a polynomial, which must have the power of π of a reference one.
func (c *Classification) fingerprint(ctx context.Context, i, reference int) (string, error) {
	q, err := exactQuestion(ctx, c.polys[i], new(poly.Poly), c.options)
	if err != nil {
		return "", err
	}
	if reference >= 0 && !sparse.SamePi(q.f, (*sparse.Poly)(c.polys[reference])) {
		return "", fmt.Errorf("certify: its power of π is not that of the first polynomial: %w", poly.ErrIrrational)
	}
	_, monomials := sparse.ByParameters(q.parameters, q.f)
	return fmt.Sprintf("%q", monomials) + proof.Fingerprint(ctx, q.pair()), nil
}

// split takes one class from each bucket in each round: its first polynomial, and all that are equivalent to that.
func (c *Classification) split(ctx context.Context, buckets [][]int, tick func()) error {
	doubts := make([][]int, len(c.polys)) // for each polynomial, the firsts against which it was undecided
	for len(buckets) > 0 {
		var pairs [][2]int
		for _, bucket := range buckets {
			for _, member := range bucket[1:] {
				pairs = append(pairs, [2]int{bucket[0], member})
			}
		}
		verdicts := make([]Verdict, len(c.polys))
		if err := onEach(ctx, len(pairs), func(ctx context.Context, i int) error {
			first, member := pairs[i][0], pairs[i][1]
			found, err := c.compare(ctx, first, member)
			verdicts[member] = found.Verdict()
			switch found.Verdict() {
			case Equivalent:
				tick()
			case Undecided:
				doubts[member] = append(doubts[member], first)
			}
			if errors.Is(err, limit.Err) { // the pair stays undecided, and the rest is still of use
				return nil
			}
			return err
		}); err != nil {
			return err
		}
		var rest [][]int
		for _, bucket := range buckets {
			tick()
			joins := func(i int) bool { return i == bucket[0] || verdicts[i] == Equivalent }
			c.classes = append(c.classes, slices.DeleteFunc(slices.Clone(bucket), func(i int) bool { return !joins(i) }))
			if others := slices.DeleteFunc(slices.Clone(bucket), joins); len(others) > 0 {
				rest = append(rest, others)
			}
		}
		buckets = rest
	}
	c.settle(doubts)
	return nil
}

// settle sorts the classes. Two are undecided if no member of the later was refuted against the first of the earlier.
func (c *Classification) settle(doubts [][]int) {
	byFirst := func(class []int, first int) int { return class[0] - first }
	slices.SortFunc(c.classes, func(a, b []int) int { return byFirst(a, b[0]) })
	for later, class := range c.classes {
		for _, first := range doubts[class[0]] {
			if !slices.ContainsFunc(class, func(member int) bool { return !slices.Contains(doubts[member], first) }) {
				earlier, _ := slices.BinarySearchFunc(c.classes, first, byFirst)
				c.undecided = append(c.undecided, [2]int{earlier, later})
			}
		}
	}
}

func (c *Classification) compare(ctx context.Context, i, j int) (*Certificate, error) {
	var found *Certificate
	err := task.Try(func() {
		q, err := exactQuestion(ctx, c.polys[i], c.polys[j], c.options)
		task.Require(err)
		found = c.options.decide(ctx, q, func(Progress) {})
	})
	return found, err
}

// Classes returns the indices of the polynomials in each class. Both levels are in increasing order.
func (c *Classification) Classes() [][]int {
	classes := [][]int{}
	for _, class := range cmp.Or(c, new(Classification)).classes {
		classes = append(classes, slices.Clone(class))
	}
	return classes
}

// Undecided returns the pairs of classes, by their indices, that were neither joined nor told apart.
// Any other two are proven inequivalent.
func (c *Classification) Undecided() [][2]int {
	return append([][2]int{}, cmp.Or(c, new(Classification)).undecided...)
}

// Certificate returns that of the i-th polynomial against the j-th. It is computed on request.
func (c *Classification) Certificate(ctx context.Context, i, j int) (*Certificate, error) {
	if c == nil || min(i, j) < 0 || max(i, j) >= len(c.polys) {
		return nil, fmt.Errorf("certify: the collection has no polynomials %d and %d", i, j)
	}
	return run(ctx, c.options, func(ctx context.Context, _ func(Progress)) (*Certificate, error) {
		found, err := c.compare(ctx, i, j)
		class := c.classes[slices.IndexFunc(c.classes, func(class []int) bool { return slices.Contains(class, i) })]
		if err == nil && found.Verdict() == Undecided && slices.Contains(class, j) {
			return cmp.Or(c.through(ctx, found.question, class[0], i, j), found), nil
		}
		return found, err
	})
}

// through composes the matrices that take the first of a class to two of its members, for when
// the search has less luck with those two. It returns nil if that gives no proof.
func (c *Classification) through(ctx context.Context, q question, first, i, j int) *Certificate {
	a, _ := c.compare(ctx, first, i)
	b, _ := c.compare(ctx, first, j)
	if a.Verdict() != Equivalent || b.Verdict() != Equivalent {
		return nil
	}
	r, err := inOneTower(ctx, q.field(), a.proof().(proof.Witness), b.proof().(proof.Witness))
	if err != nil {
		return nil
	}
	known := func(s *route.Solver) {
		over := recognize.Over{Ctx: ctx, Field: s.Pair.Field, MaxDegree: algnum.MaxDegree}
		if m, ok := over.Rebased(r[0].T().Mul(ctx, r[1])); ok {
			s.Prove(proof.Matrix{R: m})
		}
	}
	s := c.options.solver(ctx, q.pair(), func(Progress) {})
	if q.group.UpTo != 0 {
		known = motion.Route(known, false)
	}
	s.Run("through the first of the class", known)
	if s.Proof() == nil {
		return nil
	}
	return conclude(s, q)
}

// Variables returns those in which every polynomial was taken. They can change the classes:
// x and -x differ by no rotation of the line, but by one of the plane.
func (c *Classification) Variables() []string {
	return append([]string{}, cmp.Or(c, new(Classification)).options.variables...)
}

// String counts the polynomials and the classes, and gives the variables and any warnings.
func (c *Classification) String() string {
	c = cmp.Or(c, new(Classification))
	text := plural.Count(len(c.polys), "polynomial") + " in " + plural.Count(len(c.classes), "class")
	if count := len(c.undecided); count > 0 {
		text += ", of which " + plural.Count(count, "pair") + plural.Choose(count, " is", " are") + " undecided"
	}
	if names := c.options.variables; len(names) > 0 {
		text += ", with the " + namesOf("variable", names)
	} else if len(c.polys) > 0 {
		text += ", with no variables"
	}
	if names := c.options.parameters; len(names) > 0 {
		text += " and the " + namesOf("parameter", names)
	}
	return text + warningLines(c.Warnings())
}

var errClassesNotSaved = errors.New("certify: a classification has no JSON form; save Classes and Undecided")

// MarshalJSON returns an error: save Classes and Undecided, or certificates.
func (Classification) MarshalJSON() ([]byte, error) { return nil, errClassesNotSaved }

// UnmarshalJSON returns an error.
func (*Classification) UnmarshalJSON([]byte) error { return errClassesNotSaved }
