package effort

import "testing"

func TestAffordSpendsOnlyWhatIsLeft(t *testing.T) {
	b := Budget{Total: 10}
	if !b.Afford(6) || b.Afford(5) || b.Left() != 4 {
		t.Errorf("the budget is %+v", b)
	}
}
