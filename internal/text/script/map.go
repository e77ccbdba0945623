package script

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/orthocert/orthocert/certify"
)

// A witness has the keys of a proof of kind matrix or polar that a script needs.
type witness struct {
	Kind string
	field
	Entries             [][]string
	Translation, Origin []string
	Scale, Factor       string
}

// A mapScript checks that f and g are equivalent.
type mapScript struct {
	question
	Identity string // in words
	Proof    witness
}

// identity writes the claim of a question in the names of a script.
func identity(c *certify.Certificate) string {
	if c.UpTo() != 0 {
		return "f(s*R*X + b) = c*g(X)"
	}
	return "f(R*X) = g(X)"
}

// Map returns the script of an equivalent pair.
func Map(ctx context.Context, system System, c *certify.Certificate) (string, error) {
	if c.Verdict() != certify.Equivalent {
		return "", fmt.Errorf("%w: the pair is %v", ErrNone, c.Verdict())
	}
	data, err := c.MarshalJSON()
	if err != nil {
		return "", err
	}
	var document struct{ Proof witness }
	if err := json.Unmarshal(data, &document); err != nil {
		return "", err
	}
	s := &mapScript{Identity: identity(c), Proof: document.Proof}
	f, g := c.Pair()
	if s.question, _, err = newQuestion(ctx, c, f, g, s.Proof.field); err != nil {
		return "", err
	}
	s.NeedsSigns = s.Proof.Scale != "" || s.Proof.Kind == "polar" && s.Proper
	return write(system, s.Proof.Kind, s)
}
