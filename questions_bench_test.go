package orthocert_test

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/poly"
	"github.com/orthocert/orthocert/rational"
)

// BenchmarkQuestions sets wider questions at n = 5, d = 10 beside the plain ones.
func BenchmarkQuestions(b *testing.B) {
	ctx, source, p := b.Context(), sample.New(1), sample.Benchmark(5, 10, 1)
	number := func(text string) algnum.Number { return cases.Must(algnum.Parse(text)) }
	act := func(f *poly.Poly, m *rational.Matrix) *poly.Poly { return cases.Must(f.Act(ctx, m)) }
	run := func(name string, f, g *poly.Poly, options ...certify.Option) {
		b.Run(name, func(b *testing.B) { exact(b, f, g, certify.Equivalent, options...) })
	}
	run("plain", p.F, p.G)
	run("paper's route", p.F, p.G, certify.WithMethod(certify.MethodPCA))

	surd := cases.Must(p.F.Add(cases.Must(source.Dense(5, 10).ScaleAlgebraic(ctx, number("sqrt(2)")))))
	run("sqrt(2) in f and g", surd, act(surd, p.R))
	eighth := make([][]algnum.Number, 5)
	for i := range eighth {
		eighth[i] = make([]algnum.Number, 5)
		eighth[i][i] = number("1")
	}
	half := number("sqrt(1/2)")
	eighth[0][0], eighth[0][1], eighth[1][0], eighth[1][1] = half, half.Neg(), half, half
	run("sqrt(2) in R too", surd, act(cases.Must(surd.ActAlgebraic(ctx, eighth)), p.R))

	shift := []algnum.Number{number("1/2"), number("-3"), number("2/3"), number("5"), number("-7/4")}
	moved := func(f *poly.Poly) *poly.Poly {
		return cases.Must(act(cases.Must(f.Translate(ctx, shift)), cases.Must(p.R.Scale(big.NewRat(3, 2)))).Scale(big.NewRat(-5, 7)))
	}
	all, full := certify.UpTo(certify.Translation|certify.Scale|certify.Factor), source.Dense(5, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0)
	run("all freedoms", p.F, moved(p.F), all)
	run("every degree, plain", full, act(full, p.R))
	run("every degree, all freedoms", full, moved(full), all)
}

// BenchmarkRelabelled is a sparse quartic with 3n terms against itself with the variables renamed and negated.
func BenchmarkRelabelled(b *testing.B) {
	for _, n := range []int{100, 1000} {
		b.Run(fmt.Sprintf("n=%d", n), func(b *testing.B) {
			source := sample.New(1)
			f := source.Sparse(n)
			exact(b, f, source.Relabelled(f), certify.Equivalent)
		})
	}
}

// BenchmarkLinear is a linear form against one of the same length, whose R is two dense reflections.
func BenchmarkLinear(b *testing.B) {
	for _, n := range []int{250, 500, 1000} {
		b.Run(fmt.Sprintf("n=%d", n), func(b *testing.B) {
			var f, g strings.Builder
			for i := 0; i < n; i += 2 {
				fmt.Fprintf(&f, " + %d*x%d + 0*x%d", 5*(i+1), i+1, i+2)
				fmt.Fprintf(&g, " + %d*x%d + %d*x%d", 3*(i+1), i+1, 4*(i+1), i+2)
			}
			exact(b, cases.Must(poly.Parse(f.String())), cases.Must(poly.Parse(g.String())), certify.Equivalent)
		})
	}
}

// BenchmarkPointGroups reports the median and the longest time over rotated polynomials of degree at most 6.
func BenchmarkPointGroups(b *testing.B) {
	var polys []*poly.Poly
	for _, g := range slices.Concat(sample.Polyhedral(), sample.Axial(2), sample.Axial(3), sample.Axial(4), sample.Axial(5), sample.Axial(6)) {
		if f := g.Poly(); f.Degree() <= 6 && len(f.Variables()) == 3 {
			polys = append(polys, sample.New(1).Rotated(f))
		}
	}
	var times []float64
	for b.Loop() {
		for _, f := range polys {
			start := time.Now()
			if !cases.Must(certify.Symmetry(b.Context(), f)).Complete() {
				b.Fatalf("the group of %v is not complete", f)
			}
			times = append(times, 1000*time.Since(start).Seconds())
		}
	}
	slices.Sort(times)
	b.ReportMetric(times[len(times)/2], "median-ms")
	b.ReportMetric(times[len(times)-1], "longest-ms")
}

// BenchmarkClassify sorts ternary quartics, ten to a class.
func BenchmarkClassify(b *testing.B) {
	for _, count := range []int{1000, 10_000} {
		b.Run(strconv.Itoa(count), func(b *testing.B) {
			source, polys := sample.New(1), make([]*poly.Poly, count)
			for i := range polys {
				if i < count/10 {
					polys[i] = source.Dense(3, 4)
				} else {
					polys[i], _ = source.Turn(polys[i%(count/10)], 10)
				}
			}
			for b.Loop() {
				if c := cases.Must(certify.Classify(b.Context(), polys)); len(c.Classes()) != count/10 {
					b.Fatal(c)
				}
			}
		})
	}
}

// BenchmarkRefutation times the statement alone, after the verdict. It reports whether that has an invariant.
func BenchmarkRefutation(b *testing.B) {
	source := sample.New(1)
	negated := func(f *poly.Poly, which func(i int, t poly.Term) bool) *poly.Poly {
		terms := f.Terms()
		for i, t := range terms {
			if which(i, t) {
				t.Coefficient.Neg(t.Coefficient)
			}
		}
		return cases.Must(poly.New(f.Variables(), terms...))
	}
	run := func(name string, pair func() (f, g *poly.Poly), options ...certify.Option) {
		b.Run(name, func(b *testing.B) {
			f, g := pair()
			c := cases.Must(certify.Exact(b.Context(), f, g, options...))
			var r *certify.Refutation
			for b.Loop() {
				r = cases.Must(c.Refutation(b.Context()))
			}
			invariants := 0.0
			if _, _, ok := r.Values(); ok {
				invariants = 1
			}
			b.ReportMetric(invariants, "invariants")
		})
	}
	for _, size := range [][2]int{{3, 4}, {5, 10}, {20, 4}, {50, 3}} {
		dense := func(change func(f *poly.Poly) *poly.Poly) func() (f, g *poly.Poly) {
			return func() (f, g *poly.Poly) {
				f = source.Dense(size[0], size[1], size[1]-1)
				half := source.Orthogonal(size[0], 1)
				return f, cases.Must(change(f).Act(b.Context(), cases.Must(half.Mul(half))))
			}
		}
		name := fmt.Sprintf("n=%d,d=%d/", size[0], size[1])
		run(name+"one sign", dense(func(f *poly.Poly) *poly.Poly {
			return negated(f, func(i int, _ poly.Term) bool { return i == f.Len()/3 })
		}))
		run(name+"mirror image", dense(func(f *poly.Poly) *poly.Poly {
			return negated(f, func(_ int, t poly.Term) bool { return t.Exponents[0]%2 == 1 })
		}), certify.RotationsOnly())
	}
	run("rook and Shrikhande", func() (f, g *poly.Poly) {
		return sample.Graph(16, sample.Rook), sample.Graph(16, sample.Shrikhande)
	})
	run("sparse, n=1000", func() (f, g *poly.Poly) {
		f = source.Sparse(1000)
		return f, negated(f, func(i int, _ poly.Term) bool { return i%2 == 0 })
	})
}
