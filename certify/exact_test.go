package certify_test

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/big"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/poly"
	"github.com/orthocert/orthocert/rational"
)

type pairCase struct {
	Kind, Name, Group, Verdict, F, G string
	Variables                        []string
	Field                            int
}

func (c pairCase) exact(ctx context.Context, options ...certify.Option) *certify.Certificate {
	if c.Group == "SO" {
		options = append(options, certify.RotationsOnly())
	}
	declared := poly.WithVariables(c.Variables...)
	return cases.Must(certify.Exact(ctx, cases.Must(poly.Parse(c.F, declared)), cases.Must(poly.Parse(c.G, declared)), options...))
}

func pairs(t testing.TB) []pairCase {
	return slices.Concat(cases.Load[pairCase](t, "testdata/pairs.jsonl"), cases.Load[pairCase](t, "testdata/harder.jsonl"))
}

func named(t testing.TB, name string) pairCase {
	all := pairs(t)
	return all[slices.IndexFunc(all, func(c pairCase) bool { return c.Name == name })]
}

func parse(text string) *poly.Poly { return cases.Must(poly.Parse(text)) }

func reread(c *certify.Certificate) *certify.Certificate {
	return cases.Must(certify.Read(context.Background(), bytes.NewReader(cases.Must(json.Marshal(c)))))
}

// checkAtPoint tests R with nothing but evaluation, apart from the library's own check.
func checkAtPoint(t *testing.T, c *certify.Certificate) {
	t.Helper()
	const prec = 4000
	var rows [][]*big.Rat
	for _, row := range cases.Must(c.Float(t.Context(), prec)) {
		rows = append(rows, nil)
		for _, x := range row {
			rows[len(rows)-1] = append(rows[len(rows)-1], cases.Exactly(x))
		}
	}
	entries := make([]int, len(rows))
	for i := range entries {
		entries[i] = 2 + i*i
	}
	f, g := c.Pair()
	point := rational.VectorFromInts(entries...)
	image, tiny := cases.Must(cases.Must(rational.NewMatrix(rows)).MulVec(point)), cases.Rat("1e-700")
	if !cases.Near(cases.Must(f.Eval(image)), cases.Must(g.Eval(point)), tiny) || !cases.Near(cases.Must(image.Dot(image)), cases.Must(point.Dot(point)), tiny) {
		t.Error("R does not carry f to g at a point")
	}
}

func TestPairs(t *testing.T) {
	for i, want := range pairs(t) {
		if testing.Short() && i%4 != 0 {
			continue
		}
		t.Run(want.Name, func(t *testing.T) {
			t.Parallel()
			c := want.exact(t.Context())
			if c.Verdict().String() != want.Verdict || want.Field > 0 && (c.FieldDegree() > want.Field || c.FieldDegree() == 0) {
				t.Fatalf("%v in degree %d; want %s in degree %d. %s", c.Verdict(), c.FieldDegree(), want.Verdict, want.Field, c.Reason())
			}
			back := reread(c)
			if err := back.Verify(t.Context()); err != nil {
				t.Error(err)
			}
			if !bytes.Equal(cases.Must(json.Marshal(back)), cases.Must(json.Marshal(c))) {
				t.Error("the certificate changes when it is read and written")
			}
			if c.Verdict() == certify.Equivalent && len(want.Variables) <= 6 {
				checkAtPoint(t, c)
			}
		})
	}
}

func TestThePapersMatrices(t *testing.T) {
	f, g := sample.Running()
	r, _ := cases.Must(certify.Exact(t.Context(), f, g)).Rational()
	if want := cases.Must(rational.ParseMatrix([][]string{{"2/3", "-1/3", "2/3"}, {"2/3", "2/3", "-1/3"}, {"-1/3", "2/3", "2/3"}})); !r.Equal(want) {
		t.Errorf("R is\n%v", r)
	}
	c := cases.Must(certify.Exact(t.Context(), parse("4*x1^2 - 2*x2^2"), parse("x1^2 - 6*x1*x2 + x2^2")))
	if got := fmt.Sprint(cases.Must(c.Algebraic(t.Context()))); got != "[[1/2*sqrt(2) -1/2*sqrt(2)] [1/2*sqrt(2) 1/2*sqrt(2)]]" {
		t.Errorf("R is %s", got)
	}
}

func TestPlantedIsFoundAndNudgedIsRefuted(t *testing.T) {
	ctx, s := t.Context(), sample.New(1)
	for i := range 80 {
		n, d := 2+i%4, 3+i%5
		f := s.Dense(n, [][]int{{d}, {d, d - 2}, {d, d - 1, 0}}[i%3]...)
		g, r := s.Turn(f, 10)
		got, ok := cases.Must(certify.Exact(ctx, f, g)).Rational()
		if !ok || !got.Equal(r) && !got.Equal(r.Neg()) && n > 2 || !cases.Must(f.Act(ctx, got)).Equal(g) {
			t.Fatalf("for %v, R is\n%v\nand the planted one\n%v", f, got, r)
		}
		terms := g.Terms()
		nudged := terms[s.IntN(len(terms))].Coefficient
		nudged.Mul(nudged, cases.Rat("1.00000000000000000000000000000000000000000000000001"))
		if c := cases.Must(certify.Exact(ctx, f, cases.Must(poly.New(g.Variables(), terms...)))); c.Verdict() != certify.Inequivalent {
			t.Fatalf("%v against a nudged image is %v", f, c.Verdict())
		}
	}
}

// A change by a multiple of the first primes is invisible to the shortcut, and
// to a check that uses too few primes.
func TestChangesThatPrimesHide(t *testing.T) {
	for _, degrees := range [][]int{{2}, {2, 1}, {3}, {4}} {
		s, product := sample.New(2), big.NewInt(1)
		f := s.Dense(3, degrees...)
		g, _ := s.Turn(f, 3)
		for i := range 6 {
			product.Mul(product, new(big.Int).SetUint64(modular.Prime(i).P))
			for _, text := range []string{"%v*x1^%d", "1/%v*x1^%d"} {
				changed := cases.Must(g.Add(parse(fmt.Sprintf(text, product, degrees[0]))))
				if c := cases.Must(certify.Exact(t.Context(), f, changed)); c.Verdict() != certify.Inequivalent {
					t.Errorf("degrees %v, %d primes: %v", degrees, i+1, c.Verdict())
				}
			}
		}
	}
}

func TestSmallCases(t *testing.T) {
	for _, c := range []struct {
		f, g  string
		o, so certify.Verdict
	}{
		{"0", "0", certify.Equivalent, certify.Equivalent},
		{"0", "1", certify.Inequivalent, certify.Inequivalent},
		{"2", "3", certify.Inequivalent, certify.Inequivalent},
		{"0", "x", certify.Inequivalent, certify.Inequivalent},
		{"x", "-x", certify.Equivalent, certify.Inequivalent},
		{"x + 1", "x + 2", certify.Inequivalent, certify.Inequivalent},
		{"x^2", "-x^2", certify.Inequivalent, certify.Inequivalent},
		{"x^3", "-x^3", certify.Equivalent, certify.Inequivalent},
		{"x^4 + x^2", "x^4 - x^2", certify.Inequivalent, certify.Inequivalent},
		{"x^5 + x^3", "x^5 - x^3", certify.Inequivalent, certify.Inequivalent},
		{"x + y", "x - y", certify.Equivalent, certify.Equivalent},
		{"x^2 + y^2 + x", "x^2 + y^2 + y", certify.Equivalent, certify.Equivalent},
		{"x^2 + 2*y^2 + x + y", "x^2 + 2*y^2 + x - y", certify.Equivalent, certify.Inequivalent},
		{"(x^2 + y^2)^2", "-(x^2 + y^2)^2", certify.Inequivalent, certify.Inequivalent},
		{"x^3 + y", "x^3 + y^2", certify.Inequivalent, certify.Inequivalent},
	} {
		for i, options := range [][]certify.Option{nil, {certify.RotationsOnly()}} {
			got := cases.Must(certify.Exact(t.Context(), parse(c.f), parse(c.g), options...))
			if want := []certify.Verdict{c.o, c.so}[i]; got.Verdict() != want || reread(got).Verify(t.Context()) != nil {
				t.Errorf("%s against %s, with %d options: %v; want %v, verified", c.f, c.g, i, got.Verdict(), want)
			}
		}
	}
}

func TestQuadricsAreAlwaysDecided(t *testing.T) {
	t.Parallel()
	ctx, s := t.Context(), sample.New(3)
	for i := range 120 {
		n := 1 + i%7
		var terms []poly.Term
		for _, exponents := range slices.Concat(sample.Monomials(n, 2), sample.Monomials(n, 1)) {
			if slices.Contains(exponents, 2) || s.IntN(2+i%9) == 0 {
				terms = append(terms, poly.IntTerm(s.IntN(3)-1, exponents...))
			}
		}
		f := cases.Must(poly.New(sample.Names(n), terms...))
		g, r := s.Turn(f, 3)
		for _, degree := range []int{1, 64} {
			c := cases.Must(certify.Exact(ctx, f, g, certify.RotationsOnly(), certify.WithMaxFieldDegree(degree)))
			if err := reread(c).Verify(ctx); err != nil || cases.Must(r.Det(ctx)).Sign() > 0 && c.Verdict() != certify.Equivalent {
				t.Fatalf("%v is %v to its image: %v", f, c.Verdict(), err)
			}
		}
	}
}

func TestVariables(t *testing.T) {
	c := cases.Must(certify.Exact(t.Context(), parse("x^3 + 2*y"), parse("v^3 + 2*u")))
	if r, _ := c.Rational(); !slices.Equal(c.Variables(), []string{"x", "y"}) || r.At(0, 1).Sign() != 1 || !strings.Contains(c.Reason(), "u, v are read as x, y") {
		t.Errorf("%v\n%v\n%s", c.Variables(), r, c.Reason())
	}
	if got := cases.Must(certify.Exact(t.Context(), parse("x10^3 + x2"), parse("x_2^3 + x[1]"))).Variables(); !slices.Equal(got, []string{"x1", "x2", "x10"}) {
		t.Errorf("the variables are %v", got)
	}
	if c := cases.Must(certify.Exact(t.Context(), parse("x"), parse("-x"), certify.WithVariables("y", "x"), certify.RotationsOnly())); c.Verdict() != certify.Equivalent {
		t.Errorf("with room to turn, x and -x are %v", c.Verdict())
	}
}

func TestUndecidedSaysWhyAndBoundsItsMatrix(t *testing.T) {
	doublets := parse("(a*d - b*c)^2 + (a^2 + b^2)*(c^2 + d^2)")
	for words, c := range map[string]*certify.Certificate{
		"field degree":      named(t, "helmert-5").exact(t.Context(), certify.WithMaxFieldDegree(4)),
		"maximum precision": named(t, "commuting-quadrics-4").exact(t.Context(), certify.WithMaxPrecision(64)),
		"effort":            cases.Must(certify.Exact(t.Context(), doublets, sample.New(1).Rotated(doublets), certify.WithEffort(1))),
	} {
		decimals, bound := reread(c).Nearest()
		if c.Verdict() != certify.Undecided || !strings.Contains(c.Reason(), words) || !errors.Is(c.Verify(t.Context()), certify.ErrNotProven) {
			t.Fatalf("%v: %s", c.Verdict(), c.Reason())
		}
		f, g := c.Pair()
		checkBound(t, f, g, cases.Must(rational.ParseMatrix(decimals)), cases.Rat(bound))
	}
}

// checkBound tests that bound is at least the residual, and not far above it.
func checkBound(t *testing.T, f, g *poly.Poly, r *rational.Matrix, bound *big.Rat) {
	t.Helper()
	sum, square := new(big.Rat), new(big.Rat).Mul(bound, bound)
	for _, term := range cases.Must(cases.Must(f.Act(t.Context(), r)).Sub(g)).Terms() {
		sum.Add(sum, term.Coefficient.Mul(term.Coefficient, term.Coefficient))
	}
	// A residual in float64 adds its rounding, which is far below this share of g's squared norm.
	slack := new(big.Rat)
	for _, term := range g.Terms() {
		slack.Add(slack, term.Coefficient.Mul(term.Coefficient, term.Coefficient))
	}
	slack.Mul(slack, cases.Rat("1e-22"))
	if sum.Cmp(square) > 0 || slack.Add(slack, new(big.Rat).Mul(sum, big.NewRat(101, 100))).Cmp(square) < 0 {
		t.Errorf("the squared residual is %s, and its bound %s", sum.FloatString(50), square.FloatString(50))
	}
}

func TestSameOutputOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, name := range []string{"dense-12-3", "commuting-quadrics-4", "icosahedral-sextic", "two-spheres", "cospectral-6"} {
		var outputs []string
		for _, cores := range []int{1, 5} {
			runtime.GOMAXPROCS(cores)
			outputs = append(outputs, string(cases.Must(json.Marshal(named(t, name).exact(t.Context())))))
		}
		if outputs[0] != outputs[1] {
			t.Errorf("%s depends on the number of cores", name)
		}
	}
}

func TestSharingAndInputs(t *testing.T) {
	want := named(t, "helmert-3")
	f, g := parse(want.F), parse(want.G)
	c := cases.Must(certify.Exact(t.Context(), f, g))
	var group sync.WaitGroup
	for i := range 4 {
		group.Go(func() {
			if err := cmp.Or(cases.Err(certify.Exact(t.Context(), f, g)), c.Verify(t.Context()), cases.Err(c.Float(t.Context(), uint(100<<i))), cases.Err(c.Algebraic(t.Context()))); err != nil {
				t.Error(err)
			}
		})
	}
	if group.Wait(); f.String() != want.F || g.String() != want.G {
		t.Error("an input changed")
	}
}

func TestCancellation(t *testing.T) {
	c := named(t, "petersen-graph")
	for stop := 1; stop <= 6; stop++ {
		ctx, cancel := context.WithCancel(t.Context())
		stages := 0
		_, err := certify.Exact(ctx, parse(c.F), parse(c.G), certify.WithProgress(func(certify.Progress) {
			if stages++; stages == stop {
				cancel()
			}
		}))
		if cancel(); !errors.Is(err, context.Canceled) {
			t.Errorf("cancelled at stage %d of %d: %v", stop, stages, err)
		}
	}
}

func TestBadInput(t *testing.T) {
	ctx, x := t.Context(), parse("x^3")
	var none context.Context
	for words, err := range map[string]error{
		"polynomial is nil":  cases.Err(certify.Exact(ctx, nil, x)),
		"context is nil":     cases.Err(certify.Exact(none, x, x)),
		"option is nil":      cases.Err(certify.Exact(ctx, x, x, nil)),
		"not among":          cases.Err(certify.Exact(ctx, x, x, certify.WithVariables("y"))),
		"above the maximum":  cases.Err(certify.Exact(ctx, x, x, certify.WithPrecision(200), certify.WithMaxPrecision(100))),
		"only Approx":        cases.Err(certify.Exact(ctx, x, cases.Must(poly.Parse("sqrt(2)*x", poly.WithRounding(60))))),
		"tolerance must be":  cases.Err(certify.Approx(ctx, x, x, certify.WithTolerance(math.NaN()))),
		"precision of Appro": cases.Err(certify.Approx(ctx, x, x, certify.WithPrecision(40))),
		"no variables":       cases.Err(certify.PCA(ctx, parse("1"))),
		"no such matrix":     cases.Err(new(certify.Certificate).Float(ctx, 53)),
		"it is undecided":    (*certify.Certificate)(nil).Verify(ctx),
	} {
		cases.Refused(t, err, words)
	}
}

func TestSparseOfHighDegree(t *testing.T) {
	sum := "x1^100 + x2^100 + x3^100 + x4^100 + x5^100 + x6^100 + x7^100 + x8^100 + x9^100 + "
	if c := cases.Must(certify.Exact(t.Context(), parse(sum+"x10^100"), parse(sum+"2*x10^100"))); c.Kind() != "variances" || reread(c).Verify(t.Context()) != nil {
		t.Errorf("%v by %s", c.Verdict(), c.Kind())
	}
	decided(t, certify.Equivalent, parse(sum+"x10^99"), parse(sum+"-x10^99"))
	_, err := certify.Exact(t.Context(), parse(sum+"x10^100 + 5*x11"), parse(sum+"x10^100 + 3*x11 + 4*x12"))
	if !errors.Is(err, poly.ErrLimit) {
		t.Errorf("the error is %v; want a limit", err)
	}
}

func TestStepsAlone(t *testing.T) {
	ctx, s := t.Context(), sample.New(4)
	for i := range 20 {
		f := s.Dense(2+i%3, 3+i%4, i%3)
		g, _ := s.Turn(f, 10)
		prec := uint(32 + 7*i)
		var forms [2]*poly.Poly
		total := new(big.Float).SetMode(big.AwayFromZero)
		for side, p := range []*poly.Poly{f, g} {
			components := cases.Must(certify.PCA(ctx, p))
			form, tolerance, err := components.Canonical(ctx, prec)
			fine, _, _ := components.Canonical(ctx, 4*prec)
			for _, term := range cases.Must(cases.Must(form, err).Sub(fine)).Terms() {
				if !cases.Near(term.Coefficient, new(big.Rat), cases.Exactly(tolerance)) {
					t.Fatalf("a coefficient for %v is off by %s; the tolerance is %v", p, term.Coefficient.FloatString(40), tolerance)
				}
			}
			forms[side], total = form, total.Add(total, tolerance)
		}
		if cases.Must(certify.Signflip(ctx, forms[0], forms[1], total)) == nil || cases.Must(certify.Signflip(ctx, forms[0], cases.Must(forms[1].Scale(big.NewRat(1001, 1000))), total)) != nil {
			t.Errorf("the signflip is wrong for %v", f)
		}
	}
	if got := cases.Must(certify.Signflip(ctx, parse("x*y + y*z + x*z"), parse("x*y + y*z - x*z"), new(big.Float))); got != nil {
		t.Errorf("contradictory signs give %v", got)
	}
}
