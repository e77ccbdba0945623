package display

import (
	"math"
	"math/big"
	"testing"
)

func TestValuesBeyondFloats(t *testing.T) {
	if got, want := Log10(new(big.Float).SetMantExp(big.NewFloat(1), -10000)), -10000*math.Log10(2); math.Abs(got-want) > 1e-9 {
		t.Errorf("log10 of 2^-10000 is %v, want %v", got, want)
	}
	if got := PiPower(2, 120).Text('f', 25); got != "9.8696044010893586188344910" {
		t.Errorf("π² is %s", got)
	}
}
