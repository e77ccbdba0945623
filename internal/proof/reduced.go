package proof

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/orthocert/orthocert/internal/plural"
)

// Reduced proves inequivalence under freedoms by a refutation of each case of the [Reduction].
type Reduced struct{ Cases []Proof }

// Kind is "reduced".
func (Reduced) Kind() string { return "reduced" }

func (r Reduced) check(ctx context.Context, p *Pair) error {
	cases := Reduce(ctx, p, 0).Cases
	if len(cases) != len(r.Cases) {
		return fmt.Errorf("the question reduces to %s, and the proof has %d",
			plural.Count(len(cases), "case"), len(r.Cases))
	}
	for i, refutation := range r.Cases {
		if _, isWitness := refutation.(Witness); isWitness {
			return errors.New("a case has a matrix, and no refutation")
		}
		if err := Verify(ctx, refutation, cases[i]); err != nil {
			return fmt.Errorf("case %d: %w", i+1, err)
		}
	}
	return nil
}

// Reason describes the reduction. The cases have reasons of their own.
func (r Reduced) Reason(p *Pair) string {
	if len(r.Cases) == 0 {
		subject := "The Bombieri norms of the parts of f and g"
		if p.UpTo.Has(Translation) {
			subject += ", moved to their centres,"
		}
		return subject + " are not in the ratios that " + p.UpTo.Claim() + " needs."
	}
	if p.UpTo == 0 {
		return "The question has no freedoms, which leaves only R to choose."
	}
	var steps []string
	if p.UpTo.Has(Translation) {
		steps = append(steps, "moved to their centres")
	}
	if p.UpTo.Has(Scale | Factor) {
		steps = append(steps, "scaled to equal norms")
	}
	choices := "only R to choose"
	if len(r.Cases) > 1 {
		choices += ", and the sign of c"
	}
	return "f and g were " + strings.Join(steps, " and ") + ", which leaves " + choices + "."
}
