package proof

import "testing"

func TestWhatNeedsFormatThree(t *testing.T) {
	matrix, quadric := Record{Kind: "matrix"}, Record{Kind: "quadric", Weight: "1"}
	linear := Record{Kind: "frame", Operator: "linear"}
	for _, c := range []struct {
		record GroupRecord
		want   int
	}{
		{GroupRecord{Generators: []Record{matrix, {Kind: "mirrors"}}, Bound: &quadric}, 2},
		{GroupRecord{Generators: []Record{matrix, {Kind: "mirrors", Weight: "1"}}}, 3},
		{GroupRecord{Bound: &linear}, 3},
		{GroupRecord{Negation: &linear}, 3},
		{GroupRecord{Used: &Record{Kind: "basis"}}, 3},
	} {
		if got := c.record.Format(); got != c.want {
			t.Errorf("%+v needs format %d; want %d", c.record, got, c.want)
		}
	}
}
