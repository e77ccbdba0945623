package main

import (
	"context"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/plural"
	"github.com/orthocert/orthocert/internal/text/table"
	"github.com/orthocert/orthocert/poly"
)

// explainedDigits is how many digits of the axes and the canonical forms are shown. certify.Steps holds more.
const explainedDigits = 6

var sideNames = [2]string{"f", "g"}

// explained writes what --explain shows.
func explained(ctx context.Context, c *certify.Certificate, method certify.Method) (string, error) {
	e, err := c.Explain(ctx)
	if err != nil {
		return "", err
	}
	var b strings.Builder
	b.WriteString("Routes:\n")
	for _, f := range e.Findings {
		fmt.Fprintf(&b, "  %s: %s\n", f.Route, f.Found)
	}
	if e.Proof != "" {
		fmt.Fprintf(&b, "\nThe proof in the certificate, of kind %s:\n%s\n", c.Kind(), e.Proof)
	}
	if e.Steps == nil {
		b.WriteString("\nThe paper's steps did not run.")
		if method != certify.MethodPCA {
			b.WriteString(" To see them, add --method pca.")
		}
		b.WriteString("\n")
		return b.String(), nil
	}
	if c.UpTo() != 0 {
		b.WriteString("\nBelow, f and g are centred and scaled as far as --up-to allows, " +
			"so that only R is left to find.\n")
	}
	writePCA(&b, e.Steps)
	if len(e.Steps.Trials) > 0 {
		writeForms(&b, e.Steps)
		writeSignflip(&b, e.Steps)
	}
	if e.Steps.Sigma != nil && c.Verdict() == certify.Equivalent {
		b.WriteString("\nStep 4: R = V_f·diag(σ)·V_gᵀ, recognised in exact numbers and then checked\n")
	}
	return b.String(), nil
}

func writePCA(b *strings.Builder, s *certify.Steps) {
	b.WriteString("\nStep 1: PW-PCA. The covariances and their eigenvalues are divided by a factor with π in it.\n")
	for side, name := range sideNames {
		fmt.Fprintf(b, "Covariance of %s:\n%s\n", name, table.Matrix(shortNumbers(s.Covariance[side]), "  "))
		first := 1
		for _, v := range s.Variances[side] {
			fmt.Fprintf(b, "  %s\n", varianceLine(first, v))
			first += v.Multiplicity
		}
		if s.Axes[side] != nil {
			fmt.Fprintf(b, "V_%s ≈\n%s\n", name, table.Matrix(floatDecimals(s.Axes[side], explainedDigits), "  "))
		}
	}
	if s.SturmLength > 0 {
		fmt.Fprintf(b, "A Sturm sequence of %s isolated the eigenvalues.\n", plural.Count(s.SturmLength, "polynomial"))
	}
}

// varianceLine writes an eigenvalue whose first index is given: exactly if it is a short fraction, and else
// with its interval.
func varianceLine(first int, v certify.Variance) string {
	names := fmt.Sprintf("λ%d", first)
	if v.Multiplicity == 2 {
		names += fmt.Sprintf(" = λ%d", first+1)
	} else if v.Multiplicity > 2 {
		names += fmt.Sprintf(" = … = λ%d", first+v.Multiplicity-1)
	}
	x, isRational := v.Value.Rat()
	switch {
	case isRational && len(x.RatString()) <= longestInTable:
		return names + " = " + x.RatString()
	case isRational, len(v.Lo.RatString()) > longestInTable:
		return fmt.Sprintf("%s ≈ %.12g", names, v.Value)
	}
	return fmt.Sprintf("%s ≈ %.12g, the only one in [%s, %s]", names, v.Value, v.Lo.RatString(), v.Hi.RatString())
}

func writeForms(b *strings.Builder, s *certify.Steps) {
	if s.Forms[0] == nil {
		b.WriteString("\nStep 2: the canonical forms and the axes are not shown, " +
			"since that would pass a limit (see --limit).\n")
		return
	}
	b.WriteString("\nStep 2: canonical forms, without any terms that 256 bits do not resolve\n")
	for side, name := range sideNames {
		fmt.Fprintf(b, "  %[1]s(V_%[1]s·x) ≈ %[2]s\n", name, roundedForm(s.Forms[side]))
	}
}

var withoutOnes = strings.NewReplacer(" 1*", " ", " -1*", " -")

// roundedForm writes a rational polynomial in significant digits, and cuts a long one short.
func roundedForm(p *poly.Poly) string {
	exact := (*sparse.Poly)(p)
	first := exact.Terms()[:min(p.Len(), shortTerms)]
	text := sparse.New(exact.Names(), first, sparse.Blur{}).Decimals(func(t sparse.Term) string {
		return new(big.Float).SetRat(t.Coef).Text('g', explainedDigits)
	})
	text = strings.TrimSpace(withoutOnes.Replace(" " + text))
	if p.Len() > len(first) {
		text += fmt.Sprintf(" + … (%d terms)", p.Len())
	}
	return text
}

func writeSignflip(b *strings.Builder, s *certify.Steps) {
	b.WriteString("\nStep 3: signflip\n")
	for _, t := range s.Trials {
		outcome := "some signs fit"
		if t.Refutes {
			outcome = "no signs fit"
		}
		fmt.Fprintf(b, "  At %d bits the sizes of like coefficients differ by at most %s, "+
			"and rounding explains up to %s: %s.\n",
			t.Precision, integer.Above(t.Difference), integer.Above(t.Tolerance), outcome)
	}
	if s.Sigma == nil {
		return
	}
	signs := make([]string, len(s.Sigma))
	for i, sign := range s.Sigma {
		signs[i] = strconv.Itoa(sign)
	}
	fmt.Fprintf(b, "  σ = %s\n", tuple(signs))
	for _, axes := range s.FreeSigns {
		var names []string
		for _, axis := range axes {
			names = append(names, "σ"+strconv.Itoa(axis+1))
		}
		fmt.Fprintf(b, "  The forms also fit with %s negated.\n", strings.Join(names, " and "))
	}
}
