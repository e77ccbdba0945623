package orthocert_test

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/cov"
	"github.com/orthocert/orthocert/eigen"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/poly"
	"github.com/orthocert/orthocert/rational"
)

func exact(b *testing.B, f, g *poly.Poly, want certify.Verdict, options ...certify.Option) {
	b.ReportAllocs()
	for b.Loop() {
		if got := cases.Must(certify.Exact(b.Context(), f, g, options...)).Verdict(); got != want {
			b.Fatalf("the verdict is %v", got)
		}
	}
}

func eachSize(b *testing.B, sizes [][2]int, run func(b *testing.B, p sample.Pair)) {
	for _, size := range sizes {
		b.Run(fmt.Sprintf("n=%d,d=%d", size[0], size[1]), func(b *testing.B) { run(b, sample.Benchmark(size[0], size[1], 1)) })
	}
}

func paperSizes() (sizes [][2]int) {
	for n := 3; n <= 5; n++ {
		for d := 7; d <= 10; d++ {
			sizes = append(sizes, [2]int{n, d})
		}
	}
	return sizes
}

var largeSizes = [][2]int{{10, 6}, {20, 3}, {20, 4}, {50, 3}}

// BenchmarkExact is the paper's benchmark, and some larger sizes.
func BenchmarkExact(b *testing.B) {
	eachSize(b, append(paperSizes(), largeSizes...), func(b *testing.B, p sample.Pair) { exact(b, p.F, p.G, certify.Equivalent) })
}

// BenchmarkSteps times the paper's steps on g, and the exact check.
func BenchmarkSteps(b *testing.B) {
	eachSize(b, paperSizes(), func(b *testing.B, p sample.Pair) {
		ctx := b.Context()
		components, c := cases.Must(certify.PCA(ctx, p.G)), cases.Must(certify.Exact(ctx, p.F, p.G))
		step := func(name string, run func() error) {
			b.Run(name, func(b *testing.B) {
				for b.Loop() {
					if err := run(); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
		step("covariance", func() error { _, err := cov.Principal(ctx, p.G); return err })
		step("axes", func() error {
			_, _, err := cases.Must(eigen.Decompose(ctx, components.Covariance().Matrix)).Vectors(ctx, 64)
			return err
		})
		step("canonical", func() error { _, _, err := components.Canonical(ctx, 64); return err })
		step("check", func() error { return c.Verify(ctx) })
	})
}

// BenchmarkRefute sets two refutations beside the two covariances of the same pair.
// The norms of the first pair differ. The second has equal norms, and different variances.
func BenchmarkRefute(b *testing.B) {
	eachSize(b, [][2]int{{5, 10}, {20, 4}, {50, 3}}, func(b *testing.B, p sample.Pair) {
		b.Run("norm", func(b *testing.B) { exact(b, cases.Must(p.F.Scale(big.NewRat(2, 1))), p.G, certify.Inequivalent) })
		terms := p.F.Terms()
		terms[1].Coefficient.Neg(terms[1].Coefficient)
		f := cases.Must(poly.New(p.F.Variables(), terms...))
		b.Run("variances", func(b *testing.B) { exact(b, f, p.G, certify.Inequivalent) })
		b.Run("covariances", func(b *testing.B) {
			for b.Loop() {
				for _, side := range []*poly.Poly{f, p.G} {
					if _, err := cov.Principal(b.Context(), side); err != nil {
						b.Fatal(err)
					}
				}
			}
		})
	})
}

// BenchmarkGrowth multiplies the terms, and then the length of the coefficients, by about ten at a time.
func BenchmarkGrowth(b *testing.B) {
	b.Run("terms", func(b *testing.B) {
		eachSize(b, [][2]int{{6, 4}, {6, 8}, {6, 14}}, func(b *testing.B, p sample.Pair) { exact(b, p.F, p.G, certify.Equivalent) })
	})
	for _, digits := range []int{100, 1000, 10000} {
		b.Run(fmt.Sprintf("digits=%d", digits), func(b *testing.B) {
			p, source := sample.Benchmark(5, 7, 1), sample.New(1)
			terms := p.F.Terms()
			for _, t := range terms {
				text := []byte{'1'}
				for len(text) < digits {
					text = append(text, byte('0'+source.IntN(10)))
				}
				t.Coefficient.SetString(string(text))
			}
			f := cases.Must(poly.New(p.F.Variables(), terms...))
			exact(b, f, cases.Must(f.Act(b.Context(), p.R)), certify.Equivalent)
		})
	}
}

// BenchmarkQuadric is a dense quadric in 50 variables, without and with a linear part.
func BenchmarkQuadric(b *testing.B) {
	for _, degrees := range [][]int{{2}, {2, 1}} {
		b.Run(fmt.Sprint(degrees), func(b *testing.B) {
			source := sample.New(1)
			f := source.Dense(50, degrees...)
			g, _ := source.Turn(f, 10)
			for b.Loop() {
				if _, err := cases.Must(certify.Exact(b.Context(), f, g)).Decimal(b.Context(), 20); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkApprox(b *testing.B) {
	eachSize(b, [][2]int{{5, 10}, {20, 4}, {50, 3}}, func(b *testing.B, p sample.Pair) {
		for b.Loop() {
			if a := cases.Must(certify.Approx(b.Context(), p.F, p.G)); !a.WithinTolerance() {
				b.Fatal(a.Reason())
			}
		}
	})
}

// BenchmarkEigenvalues finds those of a 20×20 matrix to 10,000 digits. Its entries
// are (i²j² + 7ij + 3i + 3j) mod 201 - 100, for i and j from 1.
func BenchmarkEigenvalues(b *testing.B) {
	rows := make([][]int, 20)
	for i := 1; i <= 20; i++ {
		for j := 1; j <= 20; j++ {
			rows[i-1] = append(rows[i-1], (i*i*j*j+7*i*j+3*i+3*j)%201-100)
		}
	}
	a := cases.Must(rational.MatrixFromInts(rows))
	for b.Loop() {
		if _, err := cases.Must(eigen.Decompose(b.Context(), a)).Floats(b.Context(), 33220); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkCharPoly(b *testing.B) {
	r := sample.New(1).Orthogonal(50, 10)
	for b.Loop() {
		if _, err := r.CharPoly(b.Context()); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkParse(b *testing.B) {
	eachSize(b, [][2]int{{20, 3}, {50, 3}}, func(b *testing.B, p sample.Pair) {
		text := p.G.String()
		b.SetBytes(int64(len(text)))
		for b.Loop() {
			cases.Must(poly.Parse(text))
		}
	})
}
