package display

import "testing"

func TestPiPower(t *testing.T) {
	if got := PiPower(2, 100).Text('f', 20); got != "9.86960440108935861883" {
		t.Errorf("π² is %s", got)
	}
}
