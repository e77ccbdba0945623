package lattice

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
)

func ints(rows ...[]int64) zmat.Matrix {
	m := zmat.New(len(rows), len(rows[0]))
	for i, x := range slices.Concat(rows...) {
		m.A[i].SetInt64(x)
	}
	return m
}

func TestReduceUndoesAUnimodularMix(t *testing.T) {
	ctx, random := t.Context(), rand.New(rand.NewPCG(1, 1))
	for n := 2; n <= 8; n++ {
		b := zmat.Scalar(n, integer.One)
		for range 40 * n {
			i, step := random.IntN(n), 1+random.IntN(n-1)
			zmat.Column(b.Row(i)).AddScaled(big.NewInt(random.Int64N(19)-9), zmat.Column(b.Row((i+step)%n)))
		}
		if short := Reduce(ctx, b); integer.MaxBits(short.A) > 2 || short.Det(ctx).CmpAbs(integer.One) != 0 {
			t.Errorf("n = %d: the basis is %v", n, short.A)
		}
	}
}

func TestRelationFindsAMinimalPolynomial(t *testing.T) {
	const prec = 300
	xs := make([]big.Int, 4)
	for k := range xs {
		root, _ := integer.Root(integer.Pow2(k+3*prec), 3) // 2^(k/3)
		xs[k].Set(root)
	}
	if got := fmt.Sprint(zmat.Column(Relation(t.Context(), xs, prec)).Map((*big.Int).Abs).Floats(0)); got != "[2 0 0 1]" {
		t.Errorf("the relation is %s", got)
	}
	if got := Relation(t.Context(), xs[:3], prec); got != nil {
		t.Errorf("independent numbers have the relation %v", got)
	}
}

func TestSaturateFindsTheIntegerPoints(t *testing.T) {
	// Half of the sum of these rows is an integer vector, so the saturated lattice has half their volume.
	got := Saturate(t.Context(), ints([]int64{2, 0, 1}, []int64{0, 2, 1}))
	if volume := got.Gram(t.Context()).Det(t.Context()); volume.Int64() != 24/4 {
		t.Errorf("the basis %v has the squared volume %v", got.A, volume)
	}
}

func TestNeededKeepsEveryShortVector(t *testing.T) {
	rows := [][]int64{{1, 0, 0}, {7, 3, 0}, {9, 9, 10}}
	for bound, want := range map[int64]int{0: 0, 1: 1, 8: 1, 9: 2, 99: 2, 100: 3} {
		if got := Needed(t.Context(), rows, big.NewInt(bound)); got != want {
			t.Errorf("squared length %d needs %d rows; want %d", bound, got, want)
		}
	}
}

func TestNearZeroSharesTheBitsAmongAWholeBasis(t *testing.T) {
	ctx := t.Context()
	const prec, bits, count = 600, 480, 4
	xs := make([]big.Int, count)
	for k := range xs {
		root, _ := integer.Root(integer.Pow2(k+count*prec), count) // 2^(k/4)
		xs[k].Set(root)
	}
	b := NearZero(ctx, xs, prec, bits)
	if b.Det(ctx).CmpAbs(integer.One) != 0 {
		t.Errorf("the rows are no basis: %v", b.A)
	}
	const share, slack = bits / count, 32
	if size := integer.MaxBits(b.A); size > share+slack {
		t.Errorf("the coefficients have %d bits", size)
	}
	if size := integer.MaxBits(b.Apply(ctx, xs)); size > prec-bits+share+slack {
		t.Errorf("the values have %d bits", size)
	}
}
