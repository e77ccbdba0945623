package poly_test

import (
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/poly"
)

// These three types are aliases of internal ones, whose moves the API check cannot
// tell from a change. A released program may use each field, by name or by position.
func TestAliasedTypesKeepTheirFields(t *testing.T) {
	for _, c := range []struct {
		kind reflect.Type
		want string
	}{
		{reflect.TypeFor[poly.Limits](), "Text int; Nesting int; Number int; Degree int; Variables int; Terms int; Work int64; "},
		{reflect.TypeFor[poly.LimitError](), "Limit string; Need float64; Max float64; "},
		{reflect.TypeFor[poly.SyntaxError](), "Line int; Column int; Reason string; Excerpt string; Err error; "},
	} {
		got := ""
		for field := range c.kind.Fields() {
			got += fmt.Sprintf("%s %v; ", field.Name, field.Type)
		}
		if got != c.want {
			t.Errorf("%v has the fields %s", c.kind, got)
		}
	}

	limits := cases.Must(poly.Limits{Text: 99, Nesting: 9, Number: 99, Degree: 2, Variables: 9, Terms: 99, Work: 1e6}.Filled())
	_, err := poly.Parse("x^3", poly.WithLimits(limits))
	var place *poly.SyntaxError
	var size *poly.LimitError
	if !errors.As(err, &place) || place.Line != 1 || place.Column != 3 || place.Excerpt != "x^3\n  ^" || place.Reason != place.Err.Error() ||
		!errors.As(place.Unwrap(), &size) || size.Limit != "degree" || size.Need != 3 || size.Max != 2 || !size.Is(poly.ErrLimit) {
		t.Errorf("the error is %#v", err)
	}
	if limits.Dense(2, 3) == nil || limits.Proof(1e9, 0) == nil || string(cases.Must(limits.ReadAll(strings.NewReader("x")))) != "x" {
		t.Error("a method of Limits has changed")
	}
}
