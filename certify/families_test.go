package certify_test

import (
	"flag"
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/poly"
)

var allFamilies = flag.Bool("all-families", false, "run TestFamilies on every size, with three seeds")

// A random polynomial that a group fixes is equivalent to its image, and not to
// the image of one with a coefficient changed. A third pair has the sign of one
// part changed: its answer is not known, so any verified verdict counts.
func TestFamilies(t *testing.T) {
	t.Parallel()
	most, seeds := 350.0, uint64(1)
	if *allFamilies {
		most, seeds = math.Inf(1), 3
	} else if testing.Short() {
		most = 30
	}
	asked, decided := map[string]int{}, map[string]int{}
	for n := 2; n <= 8; n++ {
		for d := 3; d <= 8 && limit.Binomial(n+d-1, d) <= most; d++ {
			for name, group := range sample.Groups(n) {
				for seed := range 2 * seeds {
					s := sample.New(seed<<16 | uint64(n<<8|d))
					f, changed := s.Invariant(group, [][]int{{d}, {d, d - 1, 2}}[seed%2]...)
					if f == nil {
						continue
					}
					for want, p := range map[certify.Verdict]*poly.Poly{certify.Equivalent: f, certify.Inequivalent: changed, certify.Undecided: withTopNegated(f)} {
						g, _ := sample.New(seed).Turn(p, 5)
						c := cases.Must(certify.Exact(t.Context(), f, g))
						if asked[name]++; c.Verdict() == certify.Undecided {
							t.Logf("%s, n = %d, d = %d, seed %d: %s", name, n, d, seed, c.Reason())
						} else if decided[name]++; want != certify.Undecided && c.Verdict() != want || c.Verify(t.Context()) != nil {
							t.Errorf("%s, n = %d, d = %d, seed %d: %v; want %v", name, n, d, seed, c.Verdict(), want)
						}
					}
				}
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(asked)) {
		if t.Logf("%s: %d of %d decided", name, decided[name], asked[name]); 100*decided[name] < 98*asked[name] {
			t.Error("that is under 98%")
		}
	}
}

func withTopNegated(f *poly.Poly) *poly.Poly {
	terms := f.Terms()
	for _, t := range terms {
		degree := 0
		for _, e := range t.Exponents {
			degree += e
		}
		if degree == f.Degree() {
			t.Coefficient.Neg(t.Coefficient)
		}
	}
	return cases.Must(poly.New(f.Variables(), terms...))
}
