package script

import (
	"slices"
	"testing"
)

func TestNamesAreDistinct(t *testing.T) {
	got := new(translator).declare([]string{"x", "x1_2", "x'", "xp", "I", "const1", "α", "t"})
	if want := []string{"x", "x1_2", "xp_", "xp__", "I_", "const1_", "u03b1_", "t_"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
