// Running works the paper's running example exactly, and prints each step. It then compares the
// numbers that the paper prints with the exact ones.
//
// It uses only public packages, so the folder can be copied into another module.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"math/big"
	"os"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/cov"
	"github.com/orthocert/orthocert/poly"
)

func main() {
	if err := run(context.Background(), os.Stdout, os.Args[1:]...); err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "error:", err)
		os.Exit(2)
	}
}

// places is how many the paper prints after the point.
const places = 3

// A side is f or g, with what the first two steps make of it.
type side struct {
	name      string
	p         *poly.Poly
	variances []string          // with the factor in π, in decimals
	axes      [][]algnum.Number // V, with the signs of the paper's decimals
	form      *poly.Poly        // p(Vx)
}

func run(ctx context.Context, w io.Writer, args ...string) error {
	out := &output{Writer: w}
	flags := flag.NewFlagSet("running", flag.ContinueOnError)
	flags.SetOutput(w)
	flags.StringVar(&out.folder, "out", ".", "`folder` for the files that are written")
	flags.BoolVar(&out.csv, "csv", false, "also write each table as a CSV file")
	if err := flags.Parse(args); err != nil {
		return err
	}
	if flags.NArg() > 0 {
		return fmt.Errorf("the argument %q is not a flag", flags.Arg(0))
	}

	f, g := &side{name: "f"}, &side{name: "g"}
	var errF, errG error
	f.p, errF = poly.Parse(paper.f)
	g.p, errG = poly.Parse(paper.g)
	if err := errors.Join(errF, errG); err != nil {
		return err
	}
	fmt.Fprintf(out, "f = %v\ng = %v\n", f.p, g.p)
	for _, s := range []*side{f, g} {
		if err := s.analyse(ctx, out); err != nil {
			return err
		}
	}
	fmt.Fprintln(out, "The sign of each axis is a free choice, "+
		"which changes σ and the forms but not R. These are those of the paper's decimals.")
	if err := canonicalForms(ctx, out, f, g); err != nil {
		return err
	}
	sigma, err := signflip(ctx, out, f, g)
	if err != nil {
		return err
	}
	r, err := product(f.axes, sigma, g.axes)
	if err != nil {
		return err
	}
	fmt.Fprintln(out, "\nStep 4: R = V_f diag(σ) V_gᵀ, in exact arithmetic")
	out.matrix(r, algnum.Number.String)
	if err := showProof(ctx, out, f, g); err != nil {
		return err
	}
	return compareWithThePaper(out, f, g, sigma, r)
}

// analyse is step 1.
func (s *side) analyse(ctx context.Context, out *output) error {
	fmt.Fprintf(out, "\nStep 1: PW-PCA of %s\n", s.name)
	homogeneous, err := s.p.Homogenize()
	if err != nil {
		return err
	}
	covariance, errCovariance := cov.Of(ctx, homogeneous)
	components, errComponents := certify.PCA(ctx, s.p)
	if err := errors.Join(errCovariance, errComponents); err != nil {
		return err
	}
	factor := covariance.Factor.Float(64)
	fmt.Fprintf(out, "Homogenised: %v\nIts covariance is c·C, with c = %v ≈ %.6f and C =\n%v\n",
		homogeneous, covariance.Factor, factor, covariance.Matrix)

	fmt.Fprintln(out, "The principal variances are c·λ, for the eigenvalues λ of C's top left 3×3 block:")
	rows := [][]string{{"λ", "λ in decimals", "c·λ"}}
	for _, value := range components.Axes().Values() {
		variance := new(big.Float).Mul(value.Float(64), factor).Text('f', places)
		s.variances = append(s.variances, variance)
		rows = append(rows, []string{value.String(), rounded(value), variance})
	}
	if err := out.table("variances-"+s.name, rows); err != nil {
		return err
	}

	if s.axes, err = components.Axes().ExactVectors(ctx); err != nil {
		return err
	}
	takeSigns(s.axes, paper.axes[s.name])
	fmt.Fprintf(out, "Principal axes, the columns of V_%s:\n", s.name)
	for j := range s.axes {
		for i, row := range s.axes {
			fmt.Fprintf(out, "  V[%d,%d] = %v ≈ %s\n", i+1, j+1, row[j], rounded(row[j]))
		}
	}
	return nil
}

// canonicalForms is step 2.
func canonicalForms(ctx context.Context, out *output, f, g *side) (err error) {
	fmt.Fprintln(out, "\nStep 2: canonical forms, in exact arithmetic")
	for _, s := range []*side{f, g} {
		if s.form, err = s.p.ActAlgebraic(ctx, s.axes); err != nil {
			return err
		}
		fmt.Fprintf(out, "%[1]s(V_%[1]s x) ≈ %[2]s\n", s.name, s.form.Decimal(places))
	}
	terms, err := f.form.AlgebraicTerms()
	if err != nil {
		return err
	}
	rows := [][]string{{"monomial", "for f", "for g", "for f, exactly"}}
	for _, t := range terms {
		ofG, err := g.form.AlgebraicCoefficient(t.Exponents...)
		if err != nil {
			return err
		}
		name := monomial(f.p.Variables(), t.Exponents)
		rows = append(rows, []string{name, rounded(t.Coefficient), rounded(ofG), t.Coefficient.String()})
	}
	return out.table("canonical", rows)
}

// signflip is step 3. It returns the signs σ with f̂(σx) = ĝ(x) that make R a rotation.
func signflip(ctx context.Context, out *output, f, g *side) (chosen []int, err error) {
	fmt.Fprintln(out, "\nStep 3: signflip. Of the eight choices of signs, "+
		"these take the one form exactly to the other:")
	for _, sigma := range allSigns(len(f.axes)) {
		flipped, err := f.form.ActAlgebraic(ctx, diagonal(sigma))
		if err != nil {
			return nil, err
		}
		if !flipped.Equal(g.form) {
			continue
		}
		r, err := product(f.axes, sigma, g.axes)
		if err != nil {
			return nil, err
		}
		kind := "a reflection"
		if keepsOrientation(r) {
			kind, chosen = "a rotation", sigma
		}
		fmt.Fprintf(out, "  σ = %v, which makes R %s\n", sigma, kind)
	}
	if chosen == nil {
		return nil, errors.New("no signs give a rotation")
	}
	fmt.Fprintln(out, "We take the rotation. In more variables, certify.Signflip finds σ without trying them all.")
	return chosen, nil
}

// showProof does all four steps in one call, and checks the certificate.
func showProof(ctx context.Context, out *output, f, g *side) error {
	c, err := certify.Exact(ctx, f.p, g.p, certify.WithMethod(certify.MethodPCA))
	if err != nil {
		return err
	}
	if err := c.Verify(ctx); err != nil {
		return err
	}
	r, _ := c.Rational()
	fmt.Fprintf(out, "\ncertify.Exact: %v\n%v\n%s\n", c.Verdict(), r, c.Reason())
	return nil
}
