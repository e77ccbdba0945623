package certify_test

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/poly"
)

// everySaved returns the saved certificates of both formats, which have every kind of proof, without their spaces.
func everySaved(t testing.TB) (all [][]byte) {
	for _, path := range cases.Must(filepath.Glob("testdata/format*/*.json")) {
		var compact bytes.Buffer
		if err := json.Compact(&compact, cases.Must(os.ReadFile(path))); err != nil {
			t.Fatal(err)
		}
		all = append(all, compact.Bytes())
	}
	return all
}

// A posed is a certificate of a pair or of a group, as far as it says what was asked.
type posed interface {
	Variables() []string
	Parameters() []string
	RotationsOnly() bool
	UpTo() certify.Freedom
}

// smallLimits keep the check of a damaged certificate short.
var smallLimits = certify.WithLimits(poly.Limits{Number: 1 << 12, Degree: 30, Variables: 12, Terms: 20_000, Work: 1e6})

// asIn returns the options that ask the same again, with little effort.
func asIn(p posed) []certify.Option {
	options := []certify.Option{
		smallLimits, certify.WithEffort(1e6), certify.WithMaxPrecision(256), certify.WithMaxFieldDegree(8),
		certify.WithVariables(p.Variables()...), certify.WithParameters(p.Parameters()...), certify.UpTo(p.UpTo()),
	}
	if p.RotationsOnly() {
		return append(options, certify.RotationsOnly())
	}
	return options
}

// What verifies must verify again once it is saved, and must not contradict a fresh answer.
func FuzzCertificate(f *testing.F) {
	for _, data := range everySaved(f) {
		f.Add(data)
	}
	for _, c := range cases.Load[forgery](f, "testdata/forged.jsonl") {
		f.Add([]byte(c.Certificate))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		ctx := t.Context()
		var verified json.Marshaler
		if c, err := certify.Read(ctx, bytes.NewReader(data), smallLimits); err == nil && c.Verify(ctx) == nil {
			verified = c
			f, g := c.Pair()
			fresh, err := certify.Exact(ctx, f, g, asIn(c)...)
			if err == nil && fresh.Verdict() != certify.Undecided && fresh.Verdict() != c.Verdict() {
				t.Errorf("%s verifies, but the pair is %v", data, fresh.Verdict())
			}
		}
		if g, err := certify.ReadGroup(ctx, bytes.NewReader(data), smallLimits); err == nil && g.Verify(ctx) == nil {
			verified = g
			if fresh, err := certify.Symmetry(ctx, g.Polynomial(), asIn(g)...); err == nil && contradict(g, fresh) {
				t.Errorf("%s verifies, but the group is %v", data, fresh)
			}
		}
		if verified != nil {
			if err := verify(ctx, cases.Must(json.Marshal(verified))); err != nil {
				t.Errorf("%s verifies, but not once it is saved: %v", data, err)
			}
		}
	})
}

// contradict reports whether two groups cannot be one. The count of a group that is not complete is a lower bound.
func contradict(a, b *certify.Group) bool {
	exceeds := func(g, whole *certify.Group) bool {
		return whole.Complete() && g.Components() != nil && g.Components().Cmp(whole.Components()) > 0
	}
	areNamed := a.Name() != "" && b.Name() != ""
	return a.Dimension() != b.Dimension() || exceeds(a, b) || exceeds(b, a) || areNamed && a.Name() != b.Name()
}
