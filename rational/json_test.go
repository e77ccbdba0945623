package rational_test

import (
	"encoding/json"
	"testing"

	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/rational"
)

func TestValuesSurviveJSON(t *testing.T) {
	type values struct {
		M *rational.Matrix
		V rational.Vector
	}
	for _, want := range []values{
		{rational.Identity(0), *rational.VectorFromInts[int]()},
		{cases.Must(rational.ParseMatrix([][]string{{"1/2", "-3", "0"}})), *rational.VectorFromInts(1, -2)},
	} {
		var got values
		if err := json.Unmarshal(cases.Must(json.Marshal(want)), &got); err != nil || !got.M.Equal(want.M) || !got.V.Equal(&want.V) {
			t.Errorf("%v comes back as %v, %v", want, got, err)
		}
	}
	cases.Refused(t, json.Unmarshal([]byte("{}"), new(rational.Matrix)), "reading a matrix")
}
