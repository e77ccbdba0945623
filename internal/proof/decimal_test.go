package proof

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/internal/testkit/cases"
)

func TestDecimalsOfWitnesses(t *testing.T) {
	for want, w := range map[string]written{
		"[[0.6 0.8] [-0.8 0.6]]": {setting: "x y", f: "1", g: "1", json: matrixOf(turn)},
		"[[0.0 1.0] [1.0 0.0]]":  {setting: "x y", f: "1", g: "1", json: polarOf("0 2; 3 0")},
	} {
		proof, _, err := w.check(t.Context())
		if got := fmt.Sprint(Decimals(t.Context(), cases.Must(proof, err).(Witness), 1)); got != want {
			t.Errorf("%s is %s", w.json, got)
		}
	}
	// Exact entries are rounded the right way, however near a half they are.
	for _, sign := range []int64{1, -1} {
		nearHalf := new(big.Rat).Add(big.NewRat(1, 20), integer.Scaled(big.NewInt(sign), -200))
		r := Matrix{numfield.Identity(1).Scale(t.Context(), numfield.Rat(nearHalf))}
		if got := Decimals(t.Context(), r, 1)[0][0]; (got == "0.1") != (sign > 0) {
			t.Errorf("0.05 + %d/2^200 is %s", sign, got)
		}
	}
}

func TestCheckDecimals(t *testing.T) {
	ctx, limits := t.Context(), limit.Default()
	limits.Number = 1000
	thirds := numfield.Identity(2).Scale(ctx, numfield.Rat(big.NewRat(1, 3)))
	long := "0." + strings.Repeat("3", 60)
	for rows, want := range map[string]string{
		"0.3 0; -0.00 " + long:   holdsTrue,
		"0.3 0; 0 " + long + "4": "row 2, column 2 is not the entry",
		"0.3 0.1; 0 0.3":         "row 1, column 2 is not the entry",
		"0.3 0":                  "not 2 by 2",
		"0.3 0; 0":               "not 2 by 2",
		".3 0; 0 0.3":            "malformed",
		"0.3 0.; 0 0.3":          "malformed",
		"0.3 0; 0 " + long + strings.Repeat("3", 300): "number limit",
	} {
		var decimals [][]string
		for row := range strings.SplitSeq(rows, ";") {
			decimals = append(decimals, strings.Fields(row))
		}
		fixed := func(prec int) zmat.Matrix { return thirds.Fixed(ctx, prec) }
		err := task.Run(ctx, func() { task.Require(CheckDecimals(ctx, "matrix", decimals, 2, 2, limits, fixed)) })
		expect(t, rows, "", err, want)
	}
}
