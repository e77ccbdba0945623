package small

import (
	"strings"
	"testing"

	"github.com/orthocert/orthocert/poly"
)

// The first seeds are answered in full. The benchmark takes the others.
func TestQuestionsAreAnswered(t *testing.T) {
	count := uint64(120)
	if testing.Short() {
		count = 12
	}
	for seed := range count {
		q := New(seed)
		if _, err := q.Ask(t.Context()); err != nil {
			t.Errorf("seed %d, %v: %v", seed, q, err)
		}
	}
}

func TestQuestionsAreSmallAndTakeEveryOption(t *testing.T) {
	var all strings.Builder
	for seed := range uint64(150) {
		q := New(seed)
		all.WriteString(q.String())
		f, err := q.read(q.F, poly.WithAlgebraic())
		if err != nil || len(q.Variables) > 3 || f.Degree() > maxDegree+len(q.Parameters) {
			t.Errorf("seed %d, %v: the degree is %d, and the error %v", seed, q, f.Degree(), err)
		}
	}
	for _, word := range strings.Fields("equiv symmetry proper translation scale factor parameters pca approx") {
		if !strings.Contains(all.String(), word) {
			t.Errorf("no question has %q", word)
		}
	}
}
