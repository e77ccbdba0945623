package proof

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/internal/testkit/cases"
)

// productsOf returns the record for rows of weights such as "2 3; 5".
func productsOf(obstacle string, prime uint64, rows string) string {
	weights := strings.Replace(entries(rows), "entries", "weights", 1)
	return record("products", fmt.Sprintf("'prime': '%d'", prime), "'obstacle': '"+obstacle+"'", weights)
}

func TestProofsByProducts(t *testing.T) {
	const (
		left, right = "x^2 + a*x*y", "x^2 - a*x*y" // mirror images
		turned      = "y^2 - a*x*y"                // left, after a quarter of a turn
		same        = "the same value"
	)
	prime := modular.Prime(0).P
	trace, pfaffian := productsOf("trace", prime, "2 3"), productsOf("pfaffian", prime, "2 3 5")
	overPrime := fmt.Sprintf("x^2/%d", prime)
	checkAll(t, []written{
		{"x y a", "x^2 + a*x^2", "x^2 + a*y^2", trace, "holds: different traces"},
		{"x y a", "x^2 + a*x", "x^2 + a*y", productsOf("trace", prime, "2 3 5"), "holds"},
		{"x a", "x + a", "x + 2*a", trace, "holds"},
		{"x y", "x^2", "2*y^2", productsOf("trace", prime, "0; 1"), "holds"},
		{"x y", "x^2", "2*y^2", productsOf("trace", prime, "1; 0"), "holds"},
		{"x y", "x^2", "2*y^2", productsOf("trace", prime, "1"), "holds"},
		{"SO x y a", left, right, pfaffian, "holds: different Pfaffians"},
		{"SO x", "x", "-x", pfaffian, "holds"},
		// Without the mark of the border, the exchange of x and 1 would keep all traces.
		{"x", "x^2", "2", trace, "holds"},

		{"x y a", left, right, trace, same},
		{"x y a", left, right, pfaffian, "only under rotations"},
		{"SO x y a", left, turned, pfaffian, same},
		{"SO x y z a", left + " + a*z^2", right + " + a*z^2", pfaffian, same},
		{"SO x y a", left + " + x", turned + " + y", pfaffian, same},
		{"x y", "x^2", "2*y^2", productsOf("trace", prime, "1 0"), same},
		{"x y", "x^2", "2*y^2", productsOf("trace", prime, ""), same},
		{"x y", "x^2*y", "x*y^2", trace, "only for degree at most 2"},
		{"x y", "x^2", "2*y^2", productsOf("trace", prime+1, "1"), "not a prime"},
		{"x y", overPrime, "y^2", trace, "none at that prime"},
		{"x y", "y^2", overPrime, trace, "none at that prime"},
		{"x y scale", "x^2", "2*y^2", trace, "the question allows more"},
		{"x y", "x^2", "2*y^2", productsOf("signs", prime, "1"), "the obstacle"},
		{"x y", "x^2", "2*y^2", productsOf("trace", prime, "1 -1"), "the weight"},
	})
}

// f and g agree at one place of their field, and differ at the other.
func TestProductsTryEachPlace(t *testing.T) {
	k := setting("x").pair(t, "sqrt(2)*x^2", "x^2").Field
	first, _ := k.FirstPlace(t.Context(), 0)
	for _, place := range k.Places(t.Context(), first.Field) {
		g := fmt.Sprintf("%d*x^2", place.Lift(place.T))
		checkAll(t, []written{{"x", "sqrt(2)*x^2", g, productsOf("trace", place.P, "2"), "holds"}})
	}
}

// The bordered matrices of x² + 3x + 5 are [[2, 3], [3, 5]] and [[0, 0], [0, 1]].
// So L(1) = [[3, 3], [3, 7]] and L(2) = [[10, 12], [12, 30]], whose product is [[66, 126], [114, 246]].
func TestProductsHaveTheValuesThatTheFormatDefines(t *testing.T) {
	ctx := t.Context()
	p := setting("x").pair(t, "x^2 + 3*x + 5", "x")
	place, _ := p.Field.FirstPlace(ctx, 0)
	for byPfaffian, want := range map[bool]uint64{false: 66 + 246 + 3 + 7, true: 126 - 114} {
		v := Products{Weights: [][]int{{1, 2}, {1}}, ByPfaffian: byPfaffian}
		if got, _ := v.value(ctx, p.Bordered(ctx)[0], place); place.Lift(got) != want {
			t.Errorf("%+v has the value %d; want %d", v, place.Lift(got), want)
		}
	}
}

func TestProductsAreCharged(t *testing.T) {
	var members []string
	for k := range 300 {
		members = append(members, fmt.Sprintf("a^%d*x", k))
	}
	const many = 100_000
	for name, c := range map[string]struct {
		setting setting
		f       string
		weights [][]int
	}{
		"a long row":   {"x y work=1000", "x", [][]int{make([]int, many)}},
		"empty rows":   {"x y work=1000", "x", slices.Repeat([][]int{{}}, many)},
		"many members": {"x y a terms=100", strings.Join(members, " + "), nil},
	} {
		p := c.setting.pair(t, c.f, "2*y")
		v := Products{Prime: modular.Prime(0).P, Weights: c.weights}
		err := task.Try(func() { _ = Verify(limit.ForCheck(t.Context(), p.Limits), v, p) })
		if !errors.Is(err, limit.Err) {
			t.Errorf("%s: the error is %v; want a limit", name, err)
		}
	}
}

func TestProductsNeedFormatThree(t *testing.T) {
	products, degree := productsOf("trace", 1, "1"), record("degree", "'degree': '1'")
	reduced := func(each ...string) string { return record("reduced", "'cases': ["+strings.Join(each, ", ")+"]") }
	for text, want := range map[string]int{products: 3, reduced(degree, products): 3, reduced(degree): 2} {
		var r Record
		if got := cases.Must(&r, json.Unmarshal([]byte(text), &r)).Format(); got != want {
			t.Errorf("%s has format %d; want %d", text, got, want)
		}
		for _, group := range []GroupRecord{{Negation: &r}, {Bound: &r}} {
			if got := group.Format(); got != want {
				t.Errorf("a group that holds %s has format %d; want %d", text, got, want)
			}
		}
	}
}
