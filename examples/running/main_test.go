package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestShowsThePapersValues(t *testing.T) {
	var out strings.Builder
	folder := t.TempDir()
	if err := run(t.Context(), &out, "--csv", "--out", folder); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		"-27*x1^3 + 27*x2^2*x3 - 9*x3*x4^2", "c = π^2/960", "[ 78489       0   -2916       0 ]",
		"47628 + 243*sqrt(16273)", "47628 - 243*sqrt(16273)", "808.346", "212.351", "170.966",
		"g(V_g x) ≈ " + paper.form + "\n", "σ = [1 -1 1], which makes R a rotation", "σ = [1 1 1], which makes R a reflection",
		"  [ 2/3 -1/3  2/3]\n  [ 2/3  2/3 -1/3]\n  [-1/3  2/3  2/3]", "certify.Exact: equivalent",
		"Variance 1 is printed as 808.346 for f and 808.345 for g",
		"Entry (2, 2) of V_f is printed as 1 in exact form, and as -1.000 in decimals", "[-2/3 -2/3  1/3]",
	} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("the output lacks %q", want)
		}
	}
	// Only the variances of g differ from what the paper prints in decimals, and only one exact entry.
	if strings.Count(out.String(), ": the same\n") != 7 || strings.Count(out.String(), "Entry (") != 1 {
		t.Errorf("the comparison is wrong:\n%s", &out)
	}
	if table, err := os.ReadFile(filepath.Join(folder, "canonical.csv")); err != nil || !strings.Contains(string(table), "x1^3,-26.910,-26.910,") {
		t.Errorf("the table is %q, %v", table, err)
	}
}
