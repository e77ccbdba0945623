package eigen_test

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/eigen"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/rational"
)

func TestValuesAgreeWithPARI(t *testing.T) {
	for _, c := range cases.Load[cases.Roots](t, "../algnum/testdata/roots.jsonl") {
		if c.Matrix == nil {
			continue
		}
		got := cases.Must(cases.Must(eigen.Decompose(t.Context(), cases.Must(rational.ParseMatrix(c.Matrix)))).Floats(t.Context(), 300))
		for _, want := range slices.Backward(c.Roots) {
			for range want.Multiplicity {
				value := cases.Rat(want.Value)
				if !cases.Near(cases.Exactly(got[0]), value, new(big.Rat).Mul(new(big.Rat).Abs(value), cases.Rat("1e-78"))) {
					t.Errorf("%s: an eigenvalue is %v; want %s", c.Name, got[0], want.Value)
				}
				got = got[1:]
			}
		}
	}
}

// planted returns R·diag(values)·Rᵀ and R.
func planted(s sample.Source, values ...string) (a, r *rational.Matrix) {
	rows := rational.Identity(len(values)).Rows()
	for i, text := range values {
		rows[i][i] = cases.Rat(text)
	}
	r = s.Orthogonal(len(values), 6)
	return cases.Must(cases.Must(r.Mul(cases.Must(rational.NewMatrix(rows)))).Mul(r.Transpose())), r
}

func TestVectorsAreWithinTheirBound(t *testing.T) {
	ctx, s := t.Context(), sample.New(1)
	for _, values := range [][]string{{"5"}, {"3", "-1"}, {"1e40", "2", "1", "-1e-40"}, {"2", "1.000000000000000000000000000001", "1"}, {"4", "3", "2", "1", "0", "-7"}} {
		a, r := planted(s, values...)
		for _, prec := range []uint{8, 53, 300} {
			v, bound, err := cases.Must(eigen.Decompose(ctx, a)).Vectors(ctx, prec)
			if err != nil || bound.Cmp(new(big.Float).SetMantExp(big.NewFloat(1), -int(prec))) > 0 {
				t.Fatal(bound, err)
			}
			for i, row := range v {
				for j, x := range row {
					if want := r.At(i, j); !cases.Near(cases.Exactly(new(big.Float).Abs(x)), want.Abs(want), cases.Exactly(bound)) {
						t.Errorf("%v at %d bits: V[%d][%d] = %v; want ±%v", values, prec, i, j, x, want)
					}
				}
			}
		}
	}
}

func TestEnclosuresHoldTheFinerValue(t *testing.T) {
	ctx, s := t.Context(), sample.New(2)
	for i := range 25 {
		n := 2 + i%6
		rows := make([][]int, n)
		for i := range rows {
			rows[i] = make([]int, n)
			for j := range i + 1 {
				rows[i][j] = s.IntN(3) - 1
				rows[j][i] = rows[i][j]
			}
		}
		a := cases.Must(rational.MatrixFromInts(rows))
		coarse, bound, _ := cases.Must(eigen.Decompose(ctx, a)).Vectors(ctx, 40)
		fine, rest, _ := cases.Must(eigen.Decompose(ctx, a)).Vectors(ctx, 160)
		if !slices.EqualFunc(slices.Concat(coarse...), slices.Concat(fine...), func(x, y *big.Float) bool {
			return cases.Near(cases.Exactly(x), cases.Exactly(y), new(big.Rat).Add(cases.Exactly(bound), cases.Exactly(rest)))
		}) || len(fine) != n {
			t.Errorf("the vectors of %v move by more than their bound", rows)
		}
	}
}

func dot(x, y []algnum.Number) (sum algnum.Number) {
	for i := range x {
		sum = cases.Must(sum.Add(cases.Must(x[i].Mul(y[i]))))
	}
	return sum
}

func column(v [][]algnum.Number, j int) (out []algnum.Number) {
	for _, row := range v {
		out = append(out, row[j])
	}
	return out
}

func TestExactVectorsWithRepeats(t *testing.T) {
	for _, rows := range [][][]int{
		{{1, 1, 1}, {1, 1, 1}, {1, 1, 1}},
		{{1, 1, 0, 0}, {1, 0, 0, 0}, {0, 0, 1, 1}, {0, 0, 1, 0}},
		{{0, 1, 0}, {1, 0, 1}, {0, 1, 0}},
	} {
		d := cases.Must(eigen.Decompose(t.Context(), cases.Must(rational.MatrixFromInts(rows))))
		v := cases.Must(d.ExactVectors(t.Context()))
		for j, value := range d.Values() {
			for i, row := range rows {
				entries, want := make([]algnum.Number, len(row)), 0
				for k, x := range row {
					entries[k] = algnum.FromInt(x)
				}
				if i == j {
					want = 1
				}
				if !dot(entries, column(v, j)).Equal(cases.Must(value.Mul(v[i][j]))) || !dot(column(v, i), column(v, j)).Equal(algnum.FromInt(want)) {
					t.Errorf("%v: the vectors %v are not orthonormal eigenvectors", rows, v)
				}
			}
		}
	}
}

func TestThePapersAxes(t *testing.T) {
	number := func(text string) algnum.Number {
		return cases.Must(algnum.Parse(strings.ReplaceAll(text, "S", "sqrt(16273)")))
	}
	want := [][]algnum.Number{
		{number("sqrt(32546 - 254*S)/24 + 127*sqrt(32546 - 254*S)*S/390552"), {}, number("sqrt(32546 + 254*S)/24 - 127*sqrt(32546 + 254*S)*S/390552")},
		{{}, algnum.FromInt(1), {}},
		{number("-sqrt(32546 - 254*S)*S/32546"), {}, number("sqrt(32546 + 254*S)*S/32546")},
	}
	a := cases.Must(rational.MatrixFromInts([][]int{{78489, 0, -2916}, {0, 20655, 0}, {-2916, 0, 16767}}))
	got := cases.Must(cases.Must(eigen.Decompose(t.Context(), a)).ExactVectors(t.Context()))
	for j := range 3 {
		opposite := func(x, y algnum.Number) bool { return x.Equal(y.Neg()) }
		if !slices.EqualFunc(column(got, j), column(want, j), algnum.Number.Equal) && !slices.EqualFunc(column(got, j), column(want, j), opposite) {
			t.Errorf("axis %d is %v; want ±%v", j+1, column(got, j), column(want, j))
		}
	}
}

func TestBadInput(t *testing.T) {
	cases.Refused(t, cases.Err(eigen.Decompose(t.Context(), nil)), "nil")
	cases.Refused(t, cases.Err(eigen.Decompose(t.Context(), cases.Must(rational.MatrixFromInts([][]int{{0, 1}, {2, 0}})))), "not symmetric")
}
