package proof

import (
	"context"
	"fmt"
)

// Degrees proves inequivalence by a degree in which a member of only one of f and g has terms.
type Degrees struct{ Member, Degree int }

// Kind is "degree".
func (Degrees) Kind() string { return "degree" }

func (d Degrees) check(_ context.Context, p *Pair) error {
	if p.Has(0, d.Member, d.Degree) == p.Has(1, d.Member, d.Degree) {
		return fmt.Errorf("both or neither of f and g have terms of degree %d", d.Degree)
	}
	return nil
}

// Reason names the degree.
func (d Degrees) Reason(p *Pair) string {
	has, lacks := "f", "g"
	if p.Has(1, d.Member, d.Degree) {
		has, lacks = lacks, has
	}
	where := ""
	if p.Members() > 1 {
		where = " at one monomial in the parameters"
	}
	return fmt.Sprintf("%s has terms of degree %d%s and %s has none, and an orthogonal map keeps each degree apart.",
		has, d.Degree, where, lacks)
}
