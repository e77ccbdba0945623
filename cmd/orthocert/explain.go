package main

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/text/table"
)

// explained writes what --explain shows.
func explained(e certify.Explanation) string {
	var b strings.Builder
	b.WriteString("Routes:\n")
	for _, f := range e.Findings {
		fmt.Fprintf(&b, "  %s: %s\n", f.Route, f.Found)
	}
	if e.Steps != nil {
		writeSteps(&b, e.Steps)
	}
	return b.String()
}

func writeSteps(b *strings.Builder, s *certify.Steps) {
	b.WriteString("\nStep 1: PW-PCA, without the factor in π\n")
	for side, name := range []string{"f", "g"} {
		fmt.Fprintf(b, "Covariance of %s:\n%s\n", name, table.Matrix(shortNumbers(s.Covariance[side]), "  "))
		for i, v := range s.Variances[side] {
			fmt.Fprintf(b, "  λ%d ≈ %.12g, alone in [%s, %s]", i+1, v.Value, v.Lo.RatString(), v.Hi.RatString())
			if v.Multiplicity > 1 {
				fmt.Fprintf(b, ", %d times", v.Multiplicity)
			}
			b.WriteString("\n")
		}
	}
	if s.SturmLength > 0 {
		fmt.Fprintf(b, "A Sturm sequence of %d polynomials isolated the variances.\n", s.SturmLength)
	}
	if len(s.Trials) > 0 {
		b.WriteString("\nSteps 2 and 3: canonical forms and signflip\n")
	}
	for _, t := range s.Trials {
		outcome := "signs fit"
		if t.Refutes {
			outcome = "no signs fit"
		}
		fmt.Fprintf(b, "  %d bits: tolerance %s (2^%d), largest difference %s; %s\n",
			t.Precision, integer.Above(t.Tolerance), t.Tolerance.MantExp(nil), integer.Above(t.Difference), outcome)
	}
	if s.Sigma == nil {
		return
	}
	fmt.Fprintf(b, "\nStep 4: R = V_f·diag(σ)·V_gᵀ\n  σ = %v\n", s.Sigma)
	var sets []string
	for _, axes := range s.FreeSigns {
		var names []string
		for _, axis := range axes {
			names = append(names, "σ"+strconv.Itoa(axis+1))
		}
		sets = append(sets, strings.Join(names, " with "))
	}
	fmt.Fprintf(b, "  free signs: %s\n", cmp.Or(strings.Join(sets, "; "), "none"))
}

// shortNumbers writes each number exactly, or to twelve digits if that is long.
func shortNumbers(rows [][]algnum.Number) [][]string {
	const longest = 40
	texts := spelledRows(rows, numfield.Plain)
	for i, row := range texts {
		for j, text := range row {
			if len(text) > longest {
				row[j] = fmt.Sprintf("≈%.12g", rows[i][j])
			}
		}
	}
	return texts
}
