package certify_test

import (
	"errors"
	"fmt"
	"strconv"
	"testing"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/poly"
)

func TestClassify(t *testing.T) {
	s := sample.New(1)
	// The last two have the same fingerprint, and so share a bucket.
	kinds := []*poly.Poly{s.Dense(3, 4, 2, 0), s.Dense(3, 3, 2), read("x1^4 + x2^4 + x3^4 - 1"), read("sqrt(2)*x1*x2*x3 + x1^2 + 1"), read("sqrt(2)*x1*x2*x3 - x1^2 + 1")}
	for _, free := range []certify.Freedom{0, certify.Scale, certify.Translation | certify.Factor, allFreedoms} {
		var polys []*poly.Poly
		for i := range 3 * len(kinds) {
			polys = append(polys, moved(t, s, kinds[i%len(kinds)], free, []string{"1", "sqrt(3)", "2"}[i%3], strconv.Itoa(2*i-7)))
		}
		var last certify.Progress
		c := cases.Must(certify.Classify(t.Context(), polys, certify.UpTo(free), certify.WithProgress(func(p certify.Progress) { last = p })))
		if got := fmt.Sprint(c.Classes(), c.Undecided()); got != "[[0 5 10] [1 6 11] [2 7 12] [3 8 13] [4 9 14]] []" || last.Stage != "proofs: 15 of 15" {
			t.Errorf("up to %v the classes are %s, after %q", free, got, last.Stage)
		}
		if cases.Must(c.Certificate(t.Context(), 8, 13)).Verdict() != certify.Equivalent || cases.Must(c.Certificate(t.Context(), 8, 9)).Verdict() != certify.Inequivalent {
			t.Error("the certificates do not agree with the classes")
		}
	}
}

func TestClassifySaysWhatItCannotDo(t *testing.T) {
	f := read("x^4 + y^4 + z^4")
	polys := []*poly.Poly{f, read("x*y*z"), sample.New(1).Rotated(f), f}
	c := cases.Must(certify.Classify(t.Context(), polys, byPCA))
	if got := fmt.Sprint(c.Classes(), c.Undecided()); got != "[[0] [1] [2] [3]] [[0 2] [0 3] [2 3]]" {
		t.Errorf("the classes are %s", got)
	}
	_, err := certify.Classify(t.Context(), append(polys, nil))
	if member, ok := errors.AsType[*certify.MemberError](err); !ok || member.Index != 4 {
		t.Errorf("a nil polynomial gives %v", err)
	}
	one := cases.Must(certify.Classify(t.Context(), []*poly.Poly{read("a*y + x")}, certify.WithParameters("a")))
	if got := fmt.Sprint(one, one.Variables()); got != "1 polynomial in 1 class, with the variables x, y and the parameter a [x y]" {
		t.Error(got)
	}
	if got := cases.Must(certify.Classify(t.Context(), nil)).String(); got != "0 polynomials in 0 classes" {
		t.Error(got)
	}
}
