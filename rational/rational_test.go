package rational_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/rational"
)

func randomMatrix(s sample.Source, rows, cols int) *rational.Matrix {
	entries := make([][]*big.Rat, rows)
	for i := range entries {
		for range cols {
			x := big.NewRat(s.Int64N(19)-9, 1+s.Int64N(6))
			switch s.IntN(6) {
			case 0, 1:
				x.SetInt64(0)
			case 2:
				x.Mul(x, cases.Rat("1e30"))
			}
			entries[i] = append(entries[i], x)
		}
	}
	return cases.Must(rational.NewMatrix(entries))
}

// laplace is the determinant by cofactors.
func laplace(rows [][]*big.Rat) *big.Rat {
	if len(rows) == 0 {
		return big.NewRat(1, 1)
	}
	sum := new(big.Rat)
	for j, x := range rows[0] {
		var minor [][]*big.Rat
		for _, row := range rows[1:] {
			minor = append(minor, slices.Concat(row[:j], row[j+1:]))
		}
		term := laplace(minor)
		sum.Add(sum, term.Mul(term.Mul(term, x), big.NewRat(int64(1-j%2*2), 1)))
	}
	return sum
}

func TestDetCharPolyAndInverse(t *testing.T) {
	ctx, s := t.Context(), sample.New(1)
	for i := range 150 {
		n := 1 + i%5
		m := randomMatrix(s, n, n)
		det := cases.Must(m.Det(ctx))
		if want := laplace(m.Rows()); det.Cmp(want) != 0 {
			t.Fatalf("det of\n%v\nis %v; want %v", m, det, want)
		}
		at, value := big.NewRat(7, 3), new(big.Rat)
		for _, c := range slices.Backward(cases.Must(m.CharPoly(ctx))) {
			value.Add(value.Mul(value, at), c)
		}
		if want := laplace(cases.Must(cases.Must(rational.Identity(n).Scale(at)).Sub(m)).Rows()); value.Cmp(want) != 0 {
			t.Fatalf("the characteristic polynomial of\n%v\nis %v at 7/3; want %v", m, value, want)
		}
		inverse, err := m.Inverse(ctx)
		if (err != nil) != (det.Sign() == 0) || err == nil && !cases.Must(m.Mul(inverse)).Equal(rational.Identity(n)) {
			t.Fatalf("the inverse of\n%v\nis\n%v, %v", m, inverse, err)
		}
	}
}

func TestNullSpace(t *testing.T) {
	s := sample.New(2)
	for i := range 40 {
		n, rank := 3+i%4, 1+i%3
		signs := s.Orthogonal(n, 5).Rows()
		m := cases.Must(cases.Must(rational.NewMatrix(s.Orthogonal(n, 3).Rows()[:rank])).Transpose().Mul(cases.Must(rational.NewMatrix(signs[:rank]))))
		basis := cases.Must(m.NullSpace(t.Context()))
		if len(basis) != n-rank {
			t.Fatalf("the null space has dimension %d; want %d", len(basis), n-rank)
		}
		for _, v := range basis {
			if image := cases.Must(m.MulVec(v)); cases.Must(image.Dot(image)).Sign() != 0 || cases.Must(v.Dot(v)).Sign() == 0 {
				t.Fatalf("%v is not a null vector", v)
			}
		}
	}
}

func TestCayleyIsOrthogonal(t *testing.T) {
	for n := 1; n <= 12; n++ {
		r := sample.New(3).Orthogonal(n, 10)
		if !cases.Must(r.Transpose().Mul(r)).Equal(rational.Identity(n)) || !r.IsOrthogonal() || cases.Must(r.Scale(big.NewRat(2, 1))).IsOrthogonal() {
			t.Errorf("n = %d:\n%v", n, r)
		}
	}
}

func TestReconstruct(t *testing.T) {
	for _, c := range [][3]string{{"0.3333", "0.3334", "1/3"}, {"-3.1416", "-3.14159", "-355/113"}, {"-1", "1", "0"}, {"5/7", "5/7", "5/7"}} {
		if got := cases.Must(rational.Reconstruct(cases.Rat(c[0]), cases.Rat(c[1]))); got.RatString() != c[2] {
			t.Errorf("Reconstruct(%s, %s) = %v; want %s", c[0], c[1], got, c[2])
		}
	}
}

func TestParseIsDecimal(t *testing.T) {
	if got := cases.Must(rational.ParseMatrix([][]string{{"010/3"}})).At(0, 0).RatString(); got != "10/3" {
		t.Errorf("010/3 is read as %s", got)
	}
}

func TestValuesAreCopied(t *testing.T) {
	x := big.NewRat(1, 2)
	m := cases.Must(rational.NewMatrix([][]*big.Rat{{x}}))
	x.SetInt64(9)
	m.At(0, 0).SetInt64(8)
	m.Rows()[0][0].SetInt64(7)
	if got := m.At(0, 0).RatString(); got != "1/2" {
		t.Errorf("the entry became %s", got)
	}
}

func TestBadInput(t *testing.T) {
	ctx, wide := t.Context(), cases.Must(rational.MatrixFromInts([][]int{{1, 2}}))
	for i, err := range []error{
		cases.Err(rational.NewMatrix([][]*big.Rat{{nil}})),
		cases.Err(rational.MatrixFromInts([][]int{{1, 2}, {3}})),
		cases.Err(rational.ParseMatrix([][]string{{"1/0"}})),
		cases.Err(wide.Det(ctx)),
		cases.Err(wide.CharPoly(ctx)),
		cases.Err(wide.Mul(wide)),
		cases.Err(wide.Add(wide.Transpose())),
		cases.Err(wide.Scale(nil)),
		cases.Err(rational.Cayley(ctx, rational.Identity(2))),
		cases.Err(rational.Reconstruct(big.NewRat(2, 1), big.NewRat(1, 1))),
		cases.Err(rational.VectorFromInts(1).Dot(rational.VectorFromInts(1, 2))),
	} {
		if err == nil {
			t.Errorf("call %d gives no error", i)
		}
	}
}
