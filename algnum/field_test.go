package algnum_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/tasks"
)

func TestNumbersStayInTheirField(t *testing.T) {
	x := tasks.Trinomial(40, 1)
	next := cases.Must(x.Add(algnum.FromInt(1)))
	if one := cases.Must(next.Sub(x)); one.String() != "1" {
		t.Errorf("(x + 1) - x is %v", one)
	}
	product := cases.Must(next.Mul(x))
	if product.Degree() != 40 || product.MinPoly().Eval(product).Sign() != 0 {
		t.Errorf("(x + 1)·x has the polynomial %v", product.MinPoly())
	}
	for _, task := range tasks.All {
		if degree := task.Run().Degree(); degree != task.Degree {
			t.Errorf("%s has degree %d", task.Name, degree)
		}
	}
}

func TestExpressAndCommonField(t *testing.T) {
	ctx, numbers := t.Context(), []algnum.Number{number("sqrt(2)"), number("sqrt(6)"), number("1/2"), number("sqrt(3) - 1")}
	field, elements, err := algnum.CommonField(ctx, numbers...)
	if err != nil || field.Degree() != 4 {
		t.Fatalf("the field is %v, %v", field, err)
	}
	for i, x := range numbers {
		if e := cases.Must(field.Express(ctx, x)); !e.Equal(elements[i]) || !e.Number().Equal(x) {
			t.Errorf("%v is expressed as %v and as %v", x, e, elements[i])
		}
	}
	if _, err := field.Express(ctx, number("sqrt(5)")); !errors.Is(err, algnum.ErrNotInField) {
		t.Errorf("√5 gives %v", err)
	}
}

func TestCosinesConjugatesAndFloats(t *testing.T) {
	ctx := t.Context()
	for k := int64(-8); k < 20; k++ {
		cos, sin := cases.Must(algnum.CosPi(ctx, big.NewRat(k, 7))), cases.Must(algnum.SinPi(ctx, big.NewRat(k, 7)))
		if angle := float64(k) * math.Pi / 7; math.Hypot(cos.Float64()-math.Cos(angle), sin.Float64()-math.Sin(angle)) > 1e-14 {
			t.Errorf("at %d·π/7 they are %g and %g", k, cos, sin)
		}
	}
	for _, c := range [][2]string{
		{fmt.Sprint(cases.Must(number("1 + sqrt(2)").Conjugates(ctx))), "[1 - sqrt(2) 1 + sqrt(2)]"},
		{cases.Must(algnum.FromFloat64(0.1)).String(), "3602879701896397/36028797018963968"},
		{number(`\sqrt[3]{8} Cos[Pi/5]`).String(), "1/2 + 1/2*sqrt(5)"},
		{fmt.Sprintf("%.5f %+8.2f %.3e %v %g", number("sqrt(2)"), number("1/8"), number("1000/3"), number("1/8"), number("1/8")), "1.41421    +0.12 3.333e+02 1/8 0.125"},
		{fmt.Sprint(algnum.NewField(number("sqrt(2)"))), "Q(sqrt(2))"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s; want %s", c[0], c[1])
		}
	}
	cases.Refused(t, cases.Err(algnum.FromFloat64(math.Inf(1))), "infinite")
	stopped, cancel := context.WithCancel(ctx)
	cancel()
	cases.Refused(t, cases.Err(number("sqrt(2)").AddContext(stopped, number("sqrt(3)"))), "canceled")
}

func TestValuesSurviveJSON(t *testing.T) {
	type values struct {
		P algnum.Poly
		F algnum.Field
		E algnum.Element
	}
	field := algnum.NewField(number("2^(1/3)"))
	for _, want := range []values{{}, {algnum.PolyFromInts(1, 0, -3), field, cases.Must(field.Element(big.NewRat(1, 2), big.NewRat(3, 1)))}} {
		var got values
		err := json.Unmarshal(cases.Must(json.Marshal(want)), &got)
		if err != nil || fmt.Sprint(got) != fmt.Sprint(want) || !got.E.Equal(want.E) {
			t.Errorf("%v comes back as %v, %v", want, got, err)
		}
	}
	cases.Refused(t, json.Unmarshal([]byte("{}"), new(algnum.Element)), "generator")
}
