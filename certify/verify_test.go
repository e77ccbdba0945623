package certify_test

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"unicode/utf16"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/poly"
)

func saved(t testing.TB) map[string][]byte {
	all := map[string][]byte{}
	for _, path := range cases.Must(filepath.Glob("testdata/format1/*.json")) {
		all[filepath.Base(path)] = cases.Must(os.ReadFile(path))
	}
	if len(all) == 0 {
		t.Fatal("no saved certificates")
	}
	return all
}

func verify(ctx context.Context, data []byte, options ...certify.Option) error {
	c, err := certify.Read(ctx, bytes.NewReader(data), options...)
	if err != nil {
		return err
	}
	return c.Verify(ctx)
}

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

// Windows editors and shells save text with a mark, or in UTF-16.
func TestEncodings(t *testing.T) {
	text := "\ufeff" + string(saved(t)["matrix-rational.json"])
	var wide []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		wide = binary.LittleEndian.AppendUint16(wide, unit)
	}
	if err := errors.Join(verify(t.Context(), []byte(text)), verify(t.Context(), wide)); err != nil {
		t.Error(err)
	}
}

type document struct {
	Format    int        `json:"format"`
	Verdict   string     `json:"verdict"`
	Group     string     `json:"group"`
	Variables []string   `json:"variables"`
	F         string     `json:"f"`
	G         string     `json:"g"`
	Decimal   [][]string `json:"decimal,omitempty"`
	Proof     struct {
		Kind      string     `json:"kind"`
		Minpoly   string     `json:"minpoly,omitempty"`
		Interval  []string   `json:"interval,omitempty"`
		Entries   [][]string `json:"entries,omitempty"`
		Degree    string     `json:"degree,omitempty"`
		Recipe    []string   `json:"recipe,omitempty"`
		Prime     string     `json:"prime,omitempty"`
		Values    []string   `json:"values,omitempty"`
		Precision string     `json:"precision,omitempty"`
		Obstacle  string     `json:"obstacle,omitempty"`
	} `json:"proof"`
}

func altered(data []byte, change func(*document)) []byte {
	var d document
	if err := json.Unmarshal(data, &d); err != nil {
		panic(err)
	}
	change(&d)
	return cases.Must(json.Marshal(d))
}

func TestAlteredCertificatesFail(t *testing.T) {
	for name, data := range saved(t) {
		var d document
		if err := cmp.Or(json.Unmarshal(data, &d), verify(t.Context(), altered(data, func(*document) {}))); err != nil {
			t.Fatal(name, err)
		}
		changes := map[string]func(*document){
			"undecided": func(d *document) { d.Verdict = "undecided" },
			"opposite": func(d *document) {
				d.Verdict = map[string]string{"equivalent": "inequivalent", "inequivalent": "equivalent"}[d.Verdict]
			},
			"a variable less": func(d *document) { d.Variables = d.Variables[1:] },
		}
		if d.Verdict == "inequivalent" {
			changes["g is f"] = func(d *document) { d.G = d.F }
			changes["g is an image of f"] = func(d *document) {
				d.Group = "O"
				g, _ := sample.New(1).Turn(cases.Must(poly.Parse(d.F, poly.WithVariables(d.Variables...))), 2)
				d.G = g.String()
			}
		} else {
			changes["order"] = func(d *document) { slices.Reverse(d.Variables) }
			changes["negated, with decimals"] = func(d *document) {
				for _, row := range d.Proof.Entries {
					row[0] = "-(" + row[0] + ")"
				}
			}
			for _, extra := range []string{"1", d.Variables[0], d.Variables[0] + "*" + d.Variables[1], d.Variables[1] + "^3", d.Variables[1] + "^4"} {
				changes["f + "+extra] = func(d *document) { d.F += " + " + extra + "/10^200" }
				changes["g + "+extra] = func(d *document) { d.G += " + " + extra + "/10^200" }
			}
			for at, n := 0, len(d.Variables); at < n*n; at++ {
				changes[fmt.Sprint("entry ", at)] = func(d *document) { d.Decimal = nil; d.Proof.Entries[at/n][at%n] += " + 1/10^90" }
				changes[fmt.Sprint("decimal ", at)] = func(d *document) {
					text := []byte(d.Decimal[at/n][at%n])
					text[len(text)-1] ^= 1
					d.Decimal[at/n][at%n] = string(text)
				}
			}
		}
		if d.Proof.Minpoly != "" {
			changes["minpoly"] = func(d *document) { d.Decimal = nil; d.Proof.Minpoly += " - 1/10^30" }
			changes["reducible"] = func(d *document) { d.Proof.Minpoly = "(" + d.Proof.Minpoly + ")*(t - 1000)" }
			changes["all roots"] = func(d *document) { d.Decimal = nil; d.Proof.Interval = []string{"-100000", "100000"} }
			changes["no root"] = func(d *document) { d.Decimal = nil; d.Proof.Interval = []string{"99999", "100000"} }
			changes["reversed"] = func(d *document) { slices.Reverse(d.Proof.Interval) }
		}
		if d.Proof.Kind == "invariant" {
			changes["value"] = func(d *document) { d.Proof.Values[0] = "1" }
			changes["composite"] = func(d *document) { d.Proof.Prime = "1152921504606846975" }
			changes["shorter"] = func(d *document) { d.Proof.Recipe = d.Proof.Recipe[:len(d.Proof.Recipe)-1] }
		}
		if d.Proof.Kind == "signflip" {
			changes["obstacle"] = func(d *document) { d.Proof.Obstacle = "" }
			changes["precision"] = func(d *document) { d.Proof.Precision = "3" }
			changes["repeated"] = func(d *document) { d.Proof.Recipe = []string{"radius"} }
		}
		if d.Group == "SO" && d.Verdict == "inequivalent" {
			changes["group"] = func(d *document) { d.Group = "O" }
		}
		for what, change := range changes {
			if verify(t.Context(), altered(data, change)) == nil {
				t.Errorf("%s verifies after the change %q", name, what)
			}
		}
	}
}

func certificate(group, f, g, rest string) []byte {
	return fmt.Appendf(nil, `{"format": 1, "group": %q, "variables": ["x", "y"], "f": %q, "g": %q, %s}`, group, f, g, rest)
}

func TestFalseProofsFail(t *testing.T) {
	proof := func(verdict, text string) string { return `"verdict": "` + verdict + `", "proof": {` + text + `}` }
	yes := func(text string) string { return proof("equivalent", text) }
	no := func(text string) string { return proof("inequivalent", text) }
	for words, data := range map[string][]byte{
		"not orthogonal":     certificate("O", "x", "2*x", yes(`"kind": "matrix", "entries": [["2", "0"], ["0", "1"]]`)),
		"R is not orth":      certificate("O", "x^2", "2*x^2", yes(`"kind": "matrix", "minpoly": "t^2 - 2", "interval": ["1", "2"], "entries": [["t", "0"], ["0", "1"]]`)),
		"exactly one root":   certificate("O", "x^2", "-x^2 + 2*y^2", yes(`"kind": "matrix", "minpoly": "t^2 + 2", "interval": ["-9", "9"], "entries": [["t", "0"], ["0", "1"]]`)),
		"not a rotation":     certificate("SO", "x", "y", yes(`"kind": "matrix", "entries": [["0", "1"], ["1", "0"]]`)),
		"determinant -1":     certificate("SO", "x*y", "x^2/2 - y^2/2", yes(`"kind": "matrix", "minpoly": "t^2 - 2", "interval": ["1", "2"], "entries": [["t/2", "t/2"], ["t/2", "-t/2"]]`)),
		"so it is not a rot": certificate("SO", "x^2", "y^2", yes(`"kind": "polar", "entries": [["0", "1"], ["1", "0"]]`)),
		"singular":           certificate("O", "x^2", "y^2 + x^2", yes(`"kind": "polar", "entries": [["0", "0"], ["0", "0"]]`)),
		"linear part":        certificate("O", "2*x", "x", yes(`"kind": "polar", "entries": [["2", "0"], ["0", "1"]]`)),
		"at most 2":          certificate("O", "x^3", "2*x^3", yes(`"kind": "polar", "entries": [["1", "0"], ["0", "1"]]`)),
		"end in a number":    certificate("O", "x", "y", no(`"kind": "invariant", "recipe": ["part 1"], "prime": "1152921504606846883", "values": ["1", "0"]`)),
		"not a valid":        certificate("O", "x", "y", no(`"kind": "invariant", "recipe": ["laplacian #0"], "prime": "1152921504606846883", "values": ["1", "0"]`)),
		"not distinct":       certificate("O", "x^3 - 3*x*y^2", "y^3 - 3*x^2*y", no(`"kind": "signflip", "precision": "64", "obstacle": "magnitudes"`)),
		"limit is exceeded":  certificate("O", "x^9", "y^9", no(`"kind": "invariant", "recipe": ["part 60000", "contract #0 #0 60000"], "prime": "1152921504606846883", "values": ["1", "0"]`)),
		"number limit":       certificate("O", "x^9", "y^9", no(`"kind": "signflip", "precision": "999999999", "obstacle": "signs"`)),
		"kind \"x\" is unkn": certificate("O", "x", "y", no(`"kind": "x"`)),
		"unknown or repeat":  certificate("O", "x", "y", `"G": "x", `+yes(`"kind": "matrix", "entries": [["1", "0"], ["0", "1"]]`)),
		"\"g\" is unknown":   certificate("O", "x", "y", `"g": "x", `+yes(`"kind": "matrix", "entries": [["1", "0"], ["0", "1"]]`)),
		"format 3 is unkn":   []byte(`{"format": 3, "news": true}`),
		"no minpoly":         certificate("O", "x", "y", yes(`"kind": "matrix", "entries": [["t", "1"], ["1", "0"]]`)),
		"has no field":       []byte(`{"format": 1, "group": "O", "variables": [], "f": "1", "g": "1", ` + yes(`"kind": "matrix", "minpoly": "t^2 - 2", "interval": ["1", "2"], "entries": []`) + `}`),
		"not a JSON object":  []byte(`[`),
	} {
		cases.Refused(t, verify(t.Context(), data), words)
	}
}

// Another program may choose another generator, and need not reduce its entries.
func TestForeignCertificate(t *testing.T) {
	data := certificate("SO", "x^2 - y^2", "2*x*y", `"verdict": "equivalent", "decimal": [["0.707", "0.7071"], ["-0.71", "1"]], "proof": {"kind": "matrix",
		"minpoly": "1/2 - t^2", "interval": ["-0.75", "-2/3"], "entries": [["-t", "-2*t^3"], ["t", "-4*t^5"]]}`)
	if err := verify(t.Context(), data); err != nil {
		t.Error(err)
	}
}

// A recipe that squares its result again and again has numbers too long to hold.
func TestCostlyRecipeIsRefused(t *testing.T) {
	recipe := []string{"part 2"}
	for i := range 200 {
		recipe = append(recipe, fmt.Sprintf("contract #%d #%d 1", i, i))
	}
	data := certificate("O", "x^2", "y^2", `"verdict": "inequivalent", "proof": {"kind": "variances", "recipe": `+string(cases.Must(json.Marshal(recipe)))+`}`)
	if err := verify(t.Context(), data); !errors.Is(err, poly.ErrLimit) || errors.Is(err, certify.ErrNotProven) {
		t.Errorf("the error is %v; want a limit", err)
	}
}

func FuzzCertificate(f *testing.F) {
	for _, data := range saved(f) {
		f.Add(data)
	}
	limits := certify.WithLimits(poly.Limits{Number: 1 << 12, Degree: 30, Terms: 3000, Work: 1e6})
	f.Fuzz(func(t *testing.T, data []byte) {
		c, err := certify.Read(t.Context(), bytes.NewReader(data), limits)
		if err != nil || c.Verify(t.Context()) != nil {
			return
		}
		// What verifies must not contradict Exact.
		options := []certify.Option{limits, certify.WithEffort(1e6), certify.WithMaxPrecision(256)}
		if c.RotationsOnly() {
			options = append(options, certify.RotationsOnly())
		}
		f, g := c.Pair()
		if again, err := certify.Exact(t.Context(), f, g, options...); err == nil && again.Verdict() != certify.Undecided && again.Verdict() != c.Verdict() {
			t.Errorf("%s verifies, but the pair is %v", data, again.Verdict())
		}
	})
}
