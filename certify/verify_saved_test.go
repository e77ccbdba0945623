package certify_test

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
)

// These files are never regenerated: each must verify in every later release.
func TestSavedCertificatesVerify(t *testing.T) {
	kinds := map[string]bool{}
	for name, data := range saved(t) {
		var c certify.Certificate
		if err := cmp.Or(json.Unmarshal(data, &c), c.Verify(t.Context())); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		kinds[c.Kind()] = true
	}
	if got := fmt.Sprint(slices.Sorted(maps.Keys(kinds))); got != "[degree invariant matrix polar signflip variances]" {
		t.Errorf("the saved kinds are %s", got)
	}
}

// The files in testdata/format2 were saved by the release that brought that format. They must never be regenerated.
func TestSavedFormatTwoVerifies(t *testing.T) {
	kinds, kind := map[string]bool{}, regexp.MustCompile(`"kind": *"(\w+)"`)
	for _, path := range cases.Must(filepath.Glob("testdata/format2/*.json")) {
		data := cases.Must(os.ReadFile(path))
		var saved savedResult = new(certify.Certificate)
		if strings.HasPrefix(filepath.Base(path), "group-") {
			saved = new(certify.Group)
		}
		if err := cmp.Or(json.Unmarshal(data, saved), saved.Verify(t.Context())); err != nil || !bytes.Contains(data, []byte(`"format": 2`)) {
			t.Errorf("%s: %v", path, err)
		}
		for _, match := range kind.FindAllSubmatch(data, -1) {
			kinds[string(match[1])] = true
		}
	}
	want := "[algebra axes axis blocks degree frame gram group invariant matrix mirrors polar quadric reduced signflip variances]"
	if got := fmt.Sprint(slices.Sorted(maps.Keys(kinds))); got != want {
		t.Errorf("the saved kinds are %s", got)
	}
}

// A savedResult is a certificate of a pair or of a group.
type savedResult interface {
	json.Marshaler
	Verify(context.Context) error
}

// These files are never regenerated: each must verify in every later release.
func TestSavedFormatThreeVerifiesOnlyAsThat(t *testing.T) {
	paths := cases.Must(filepath.Glob("testdata/format3/*.json"))
	if len(paths) < 11 {
		t.Errorf("the saved files are %v", paths)
	}
	for _, path := range paths {
		var saved savedResult = new(certify.Certificate)
		if strings.Contains(path, "-group") {
			saved = new(certify.Group)
		}
		data := cases.Must(os.ReadFile(path))
		if err := cmp.Or(json.Unmarshal(data, saved), saved.Verify(t.Context())); err != nil {
			t.Errorf("%s: %v", path, err)
		}
		wantFormat(t, saved, 3)
		relabelled := func(format string) []byte {
			return bytes.Replace(data, []byte(`"format": 3`), []byte(`"format": `+format), 1)
		}
		cases.Refused(t, json.Unmarshal(relabelled("2"), saved), "format 2 does not have")
		cases.Refused(t, json.Unmarshal(relabelled("1"), saved), "format ")
	}
}

// The release of format 2 wrote these. They are short, and their checks take far more than their length would earn.
func TestSavedCostlyCertificatesVerify(t *testing.T) {
	for i, data := range cases.Load[json.RawMessage](t, "testdata/costly.jsonl") {
		if err := verify(t.Context(), data); err != nil {
			t.Errorf("line %d: %v", i+1, err)
		}
	}
}

// The release of format 2 wrote this for 400 members. Each is a few bytes of text, and a dense form of 8855 coefficients.
func TestSavedSystemOfManyMembersVerifies(t *testing.T) {
	const n, members = 20, 400
	var terms []string
	for k := members - 1; k > 0; k-- {
		terms = append(terms, fmt.Sprintf("x%d^4*a^%d", k%n+1, k))
	}
	data := fmt.Appendf(nil, `{"format": 2, "verdict": "inequivalent", "group": "O", "variables": %s, "parameters": ["a"],
		"f": "%[2]s + x1^4", "g": "%[2]s + 2*x1^4", "proof": {"kind": "invariant", "recipe": ["part 4", "contract #0 #0 4"],
		"prime": "1152921504606846883", "values": ["576", "2304"]}}`, cases.Must(json.Marshal(sample.Names(n))), strings.Join(terms, " + "))
	if err := verify(t.Context(), data); err != nil {
		t.Error(err)
	}
}
