package proof

import (
	"encoding/json"
	"testing"

	"github.com/orthocert/orthocert/internal/testkit/cases"
)

// The exact check is right, so only texts that are not those of the pair can show that the second check is run.
func TestTheSecondCheckReadsTheTextsAgain(t *testing.T) {
	ctx := t.Context()
	for _, w := range []written{
		{"x y", "x^2 - y^2", "-2*x*y", matrixOf(eighth, overRoot2), "second check"},
		{"x y", "sqrt(2)*x", "sqrt(2)*y", matrixOf(exchange), "second check"},
		{"x y", "x^2", "y^2", polarOf("0 t; 1 0", overRoot2), "second check"},
		{"x y", "x", "y", matrixOf(exchange), holdsTrue}, // nothing here is irrational
	} {
		var r Record
		if err := json.Unmarshal([]byte(w.json), &r); err != nil {
			t.Fatal(err)
		}
		p, decoder, err := w.setting.read(ctx, w.f, w.g, &r)
		decoder.texts.G += " + 1"
		expect(t, w.json, "", cases.Err(cases.Must(decoder.Decode(r)).Check(ctx, cases.Must(p, err))), w.want)
	}
}

func TestTheSecondCheckCoversEveryPartOfAGroup(t *testing.T) {
	ctx := t.Context()
	w := writtenGroup{setting: "x y factor", f: "sqrt(2)*x*y", json: groupOf(generators(exchange, halfTurn), "'negation': "+matrixOf(flipX))}
	for i, want := range []string{"generator 1: the second check", "generator 2: the second check", "the negation: the second check"} {
		claim, p, err := w.read(ctx)
		append(cases.Must(claim, err).generators, claim.negation)[i].ofMap.texts.G += " + 1"
		expect(t, w.json, "", cases.Err(claim.Check(ctx, p)), want)
	}
}

// Only then are they in one tower, so that a large group can be counted.
func TestLikeFieldsOfAGroupAreOne(t *testing.T) {
	byEighth := matrixOf(eighth, overRoot2)
	claim, p, err := writtenGroup{setting: "x y", f: "1", json: groupOf(generators(byEighth, byEighth))}.read(t.Context())
	s := cases.Must(cases.Must(claim, err).build(t.Context(), p))
	if s.Generators[0].(Matrix).R.Field != s.Generators[1].(Matrix).R.Field {
		t.Error("the fields differ")
	}
}
