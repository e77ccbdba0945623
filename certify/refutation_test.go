package certify_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/poly"
)

func exactOfTexts(t *testing.T, f, g string, options ...certify.Option) *certify.Certificate {
	read := func(text string) *poly.Poly { return cases.Must(poly.Parse(text, poly.WithAlgebraic())) }
	return cases.Must(certify.Exact(t.Context(), read(f), read(g), options...))
}

func TestARefutationHasValuesAndCentresAndChangesNoCertificate(t *testing.T) {
	c := exactOfTexts(t, "(x - 1)^2 + 2*y^2 - 1", "x^2 + 3*(y + sqrt(2))^2 - 1", certify.UpTo(certify.Translation|certify.Factor))
	before := cases.Must(json.Marshal(c))
	r := cases.Must(c.Refutation(t.Context()))
	onF, onG, ok := r.Values()
	ofF, ofG := r.Centres()
	if got := fmt.Sprint(onF, onG, ok, ofF, ofG); got != "-6 -8 true [1 0] [0 -sqrt(2)]" {
		t.Errorf("got %s from\n%v", got, r)
	}
	if !strings.Contains(r.String(), "(ΔF₂)/F(0) = -6 but") || !strings.Contains(r.LaTeX(), `\frac{(\Delta F_{2})}{F(0)} = -6`) {
		t.Errorf("the statement is\n%s\n%s", r, r.LaTeX())
	}
	if !bytes.Equal(before, cases.Must(json.Marshal(c))) {
		t.Error("the certificate has changed")
	}
}

func TestOnlyAProvenRefutationIsStated(t *testing.T) {
	for _, c := range []*certify.Certificate{nil, new(certify.Certificate), exactOfTexts(t, "x", "-x")} {
		if _, err := c.Refutation(t.Context()); !errors.Is(err, certify.ErrNoRefutation) {
			t.Errorf("for %v the error is %v", c, err)
		}
	}
	c := exactOfTexts(t, "x^2", "2*x^2")
	forged := bytes.Replace(cases.Must(json.Marshal(c)), []byte("2*x^2"), []byte("x^2"), 1)
	if _, err := cases.Must(certify.Read(t.Context(), bytes.NewReader(forged))).Refutation(t.Context()); !errors.Is(err, certify.ErrNotProven) {
		t.Errorf("for a forgery the error is %v", err)
	}
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := c.Refutation(stopped); !errors.Is(err, context.Canceled) {
		t.Errorf("after a cancellation the error is %v", err)
	}
	cases.Refused(t, cases.Err(c.Refutation(t.Context(), certify.WithEffort(0))), "effort")
	for _, r := range []*certify.Refutation{nil, new(certify.Refutation)} {
		_, _, ok := r.Values()
		if ofF, _ := r.Centres(); ok || ofF != nil || r.String()+r.LaTeX() != "" {
			t.Error("an empty refutation says something")
		}
	}
}

// Between them the saved certificates have every kind of refutation.
func TestEachSavedRefutationIsStatedWithAndWithoutEffort(t *testing.T) {
	for _, path := range cases.Must(filepath.Glob("testdata/format*/*.json")) {
		c, err := certify.Read(t.Context(), bytes.NewReader(cases.Must(os.ReadFile(path))))
		if err != nil || c.Verdict() != certify.Inequivalent {
			continue // a group, or a map
		}
		r := cases.Must(c.Refutation(t.Context()))
		// These differ only in the trace of a product of five matrices, and no short invariant tells them apart.
		name := filepath.Base(path)
		needsProducts := name == "products-trace.json" || name == "products-reduced.json"
		if onF, onG, ok := r.Values(); ok == needsProducts || ok && onF.Equal(onG) {
			t.Errorf("%s: %v", path, r)
		}
		r = cases.Must(c.Refutation(t.Context(), certify.WithEffort(1)))
		if _, _, ok := r.Values(); ok || !strings.Contains(r.String(), "what the proof holds") || strings.Contains(r.String(), "too long") {
			t.Errorf("%s with no effort: %v", path, r)
		}
	}
}

func TestExplainNamesTheCoefficientOfASignflip(t *testing.T) {
	c := exactOfTexts(t, "x^2 + 2*y^2", "-x^2 - 2*y^2", certify.WithMethod(certify.MethodPCA))
	e := cases.Must(c.Explain(t.Context()))
	if c.Kind() != "signflip" || !strings.Contains(e.Proof, "of x^2 is in [1.99999, 2.00001] for f and in [-2.00001, -1.99999] for g.") {
		t.Errorf("a proof of kind %s holds: %s", c.Kind(), e.Proof)
	}
}

// Symmetric polynomials are the hard ones, since most of their invariants of low order vanish or agree.
func TestRefutedFamiliesHaveShortInvariants(t *testing.T) {
	t.Parallel()
	most := 60.0
	if *allFamilies {
		most = 350
	} else if testing.Short() {
		most = 10
	}
	asked := 0
	for n := 2; n <= 6; n++ {
		for d := 3; d <= 8 && limit.Binomial(n+d-1, d) <= most; d++ {
			for name, group := range sample.Groups(n) {
				for seed := range uint64(2) {
					s := sample.New(seed<<16 | uint64(n<<8|d))
					f, _ := s.Invariant(group, [][]int{{d}, {d, d - 1, 2}}[seed]...)
					if f == nil {
						continue
					}
					for change, c := range refutedImages(t, s, f) {
						asked++
						if r := cases.Must(c.Refutation(t.Context())); strings.Contains(r.String(), "what the proof holds") {
							t.Errorf("%s, n = %d, d = %d, seed %d, %s: %v", name, n, d, seed, change, r)
						}
					}
				}
			}
		}
	}
	t.Logf("%d pairs were refuted", asked)
	if asked == 0 {
		t.Error("no pair was refuted")
	}
}

// refutedImages sets f against some changes of it that keep its norms, and returns those that are inequivalent.
func refutedImages(t *testing.T, s sample.Source, f *poly.Poly) map[string]*certify.Certificate {
	half := s.Orthogonal(len(f.Variables()), 2)
	rotated := func(p *poly.Poly) *poly.Poly { return cases.Must(p.Act(t.Context(), cases.Must(half.Mul(half)))) }
	mirrored := withNegated(f, func(_ int, exponents []int) bool { return exponents[0]%2 == 1 })
	oneSign := withNegated(f, func(i int, _ []int) bool { return i == f.Len()/2 })
	free := certify.UpTo(certify.Translation | certify.Scale | certify.Factor)
	refuted := map[string]*certify.Certificate{}
	ask := func(change string, g *poly.Poly, options ...certify.Option) {
		if c := cases.Must(certify.Exact(t.Context(), f, rotated(g), options...)); c.Verdict() == certify.Inequivalent {
			refuted[change] = c
		}
	}
	ask("top negated", withTopNegated(f))
	ask("one sign", oneSign)
	ask("one sign, with freedoms", cases.Must(oneSign.Scale(big.NewRat(-3, 2))), free)
	ask("mirrored", mirrored, certify.RotationsOnly())
	ask("mirrored, with freedoms", mirrored, certify.RotationsOnly(), free)
	return refuted
}

func withNegated(f *poly.Poly, isNegated func(i int, exponents []int) bool) *poly.Poly {
	terms := f.Terms()
	for i, t := range terms {
		if isNegated(i, t.Exponents) {
			t.Coefficient.Neg(t.Coefficient)
		}
	}
	return cases.Must(poly.New(f.Variables(), terms...))
}
