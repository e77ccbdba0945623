package main

import (
	"strings"
	"testing"

	"github.com/orthocert/orthocert/examples/internal/study"
)

func TestShowsThePapersValues(t *testing.T) {
	var out strings.Builder
	if err := study.Run(t.Context(), running, &out); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		"-27*x1^3 + 27*x2^2*x3 - 9*x3*x4^2", "π^2/960", "[ 78489       0   -2916       0 ]",
		"47628 + 243*sqrt(16273)", "47628 - 243*sqrt(16273)", "808.346", "212.351", "170.966", "-26.910", "σ = [1 -1 1]",
		"ĝ(σx) ≈ -26.910*x1^3 - 3.806*x1^2*x3 - 1.271*x1*x2^2 - 0.179*x1*x3^2 + 26.970*x2^2*x3 - 0.003*x3^3 + 0.424*x1 - 8.990*x3",
		"  [  2/3   -1/3    2/3 ]\n  [  2/3    2/3   -1/3 ]\n  [ -1/3    2/3    2/3 ]", "certify.Exact: equivalent",
	} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("the output lacks %q", want)
		}
	}
}
