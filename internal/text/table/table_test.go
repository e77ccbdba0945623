package table

import "testing"

func TestColumnsAlignByCharacters(t *testing.T) {
	if got, want := Matrix([][]string{{"√2", "1"}, {"0", "-10"}}, " "), " [ √2     1 ]\n [  0   -10 ]"; got != want {
		t.Errorf("the table is\n%s", got)
	}
}
