package certify_test

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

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

// verify reads and checks the certificate of a pair or of a group.
func verify(ctx context.Context, data []byte, options ...certify.Option) error {
	c, err := certify.Read(ctx, bytes.NewReader(data), options...)
	if errors.Is(err, certify.ErrGroup) {
		g, err := certify.ReadGroup(ctx, bytes.NewReader(data), options...)
		if err != nil {
			return err
		}
		return g.Verify(ctx)
	}
	if err != nil {
		return err
	}
	return c.Verify(ctx)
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
		`"G" is unknown`:     certificate("O", "x", "y", `"G": "x", `+yes(`"kind": "matrix", "entries": [["1", "0"], ["0", "1"]]`)),
		`"g" is repeated`:    certificate("O", "x", "y", `"g": "x", `+yes(`"kind": "matrix", "entries": [["1", "0"], ["0", "1"]]`)),
		"format 4 is unkn":   []byte(`{"format": 4, "news": true}`),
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

type forgery struct {
	Name, Fault string
	Certificate json.RawMessage
}

// Each of these is false, and most are stopped by one guard alone.
func TestForgeriesFail(t *testing.T) {
	for _, c := range cases.Load[forgery](t, "testdata/forged.jsonl") {
		err := verify(t.Context(), c.Certificate)
		if !errors.Is(err, certify.ErrNotProven) || !strings.HasSuffix(err.Error(), c.Fault) {
			t.Errorf("%s: the error is %v; want %q", c.Name, err, c.Fault)
		}
	}
}

// An edit replaces a text in a certificate, which then verifies if want is "", or else gets an error with those words.
type edit struct{ old, new, want string }

func checkEdits(t *testing.T, text string, edits ...edit) {
	t.Helper()
	for _, e := range append(edits, edit{}) {
		if !strings.Contains(text, e.old) {
			t.Fatalf("%s is not in %s", e.old, text)
		}
		err := verify(t.Context(), []byte(strings.Replace(text, e.old, e.new, 1)))
		if (err == nil) != (e.want == "") || err != nil && !strings.Contains(err.Error(), e.want) {
			t.Errorf("with %s for %s, the error is %v; want %q", e.new, e.old, err, e.want)
		}
	}
}

// f(2Rx + b) = 3g(x), with all its decimals.
const movedPair = `{"format": 2, "verdict": "equivalent", "group": "O", "up_to": ["translation", "scale", "factor"],
	"variables": ["x", "y"], "f": "x^2 + y", "g": "((2*y + 1)^2 + 2*x)/3",
	"decimal": [["0.0", "1.0"], ["1.0", "0.0"]], "translation": ["1.0", "0.0"], "scale": "2.0", "factor": "3.0",
	"proof": {"kind": "matrix", "entries": [["0", "1"], ["1", "0"]], "translation": ["1", "0"], "scale": "2", "factor": "3"}}`

func TestDecimalsMustBeThoseOfTheProof(t *testing.T) {
	checkEdits(t, movedPair,
		edit{`"decimal": [["0.0", "1.0"], ["1.0", "0.0"]],`, "", ""},
		edit{`"translation": ["1.0", "0.0"], "scale": "2.0", "factor": "3.0",`, "", ""},
		edit{`["1.0", "0.0"]],`, `["1.0", "0.1"]],`, "row 2, column 2 is not the entry of the matrix"},
		edit{`"translation": ["1.0", "0.0"]`, `"translation": ["1.0", "0.1"]`, "not the entry of the translation"},
		edit{`"scale": "2.0"`, `"scale": "2.1"`, "not the entry of the scale"},
		edit{`"factor": "3.0"`, `"factor": "-3.0"`, "not the entry of the factor"})
}

func TestAGroupClaimsJustWhatItsProofShows(t *testing.T) {
	const head = `{"format": 2, "group": "O", "variables": ["x", "y"], `
	const flips = `{"kind": "matrix", "entries": [["-1", "0"], ["0", "1"]]}, {"kind": "matrix", "entries": [["1", "0"], ["0", "-1"]]}`
	const decimals = `"generators": [[["-1", "0"], ["0", "1"]], [["1", "0"], ["0", "-1"]]], `
	checkEdits(t, head+`"f": "(x - 1)^2 + 2*y^2", "up_to": ["translation"], "dimension": "0", "components": "4", "complete": true, `+
		`"name": "D2", "centre": ["1", "0"], `+decimals+
		`"proof": {"kind": "group", "bound": {"kind": "quadric", "precision": "64"}, "generators": [`+flips+`]}}`,
		edit{`"name": "D2", `, "", ""},
		edit{decimals, "", ""},
		edit{`"centre": ["1", "0"], `, "", ""},
		edit{`"dimension": "0"`, `"dimension": "1"`, "the dimension is 0"},
		edit{`"components": "4"`, `"components": "2"`, "the generators reach is 4"},
		edit{`"components": "4", `, "", "the generators reach is 4"},
		edit{`"complete": true`, `"complete": false`, "its proof shows that it is"},
		edit{`"bound": {"kind": "quadric", "precision": "64"}, `, "", "nothing shows"},
		edit{`"D2"`, `"C4"`, `the name is not "C4"`},
		edit{`"centre": ["1"`, `"centre": ["0"`, "not the entry of the centre"},
		edit{`["0", "-1"]]], `, `["0", "1"]]], `, "not the entry of the generator 2"},
		edit{`, [["1", "0"], ["0", "-1"]]], `, "], ", "shows 1 generator,"},
		edit{`2*y^2"`, `2*y^2 + y^3"`, "generator 2"})

	// With no bound the count is a lower one, and still must be the very number that the generators reach.
	const unbounded = `"complete": false, "proof": {"kind": "group", "generators": [` + flips + `]}}`
	checkEdits(t, head+`"f": "x^4 + y^4", "dimension": "0", "components": "4", `+unbounded,
		edit{`"components": "4"`, `"components": "0"`, "the generators reach is 4"},
		edit{`"components": "4"`, `"components": "2"`, "the generators reach is 4"},
		edit{`"components": "4"`, `"components": "8"`, "the generators reach is 4"},
		edit{`"complete"`, `"name": "D2", "complete"`, "the name is not"})
	checkEdits(t, head+`"f": "x^2 + y^2", "dimension": "1", `+unbounded,
		edit{`"complete"`, `"components": "1", "complete"`, "nothing counts the components"},
		edit{`"complete"`, `"name": "O(2)", "complete"`, "the name is not"})
}

func TestOnlyASuccessfulCheckMarksACertificate(t *testing.T) {
	ctx := t.Context()
	for text, want := range map[string]bool{movedPair: true, strings.Replace(movedPair, `"3.0"`, `"4.0"`, 1): false} {
		c := cases.Must(certify.Read(ctx, strings.NewReader(text)))
		if before, err := c.Verified(), c.Verify(ctx); before || c.Verified() != want || (err == nil) != want {
			t.Errorf("verified is %v and then %v, with %v", before, c.Verified(), err)
		}
	}
	cases.Refused(t, new(certify.Certificate).Verify(ctx), "it is undecided")
	cases.Refused(t, new(certify.Group).Verify(ctx), "it is empty")
}

// What was made here has no claim to check, and is checked all the same.
func TestVerifyOfWhatWasNotRead(t *testing.T) {
	c := cases.Must(certify.Exact(t.Context(), parse("x^3 + y"), parse("y^3 - x")))
	g := cases.Must(certify.Symmetry(t.Context(), parse("x^3 + y^3")))
	if err := errors.Join(c.Verify(t.Context()), g.Verify(t.Context())); err != nil {
		t.Error(err)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for _, err := range []error{c.Verify(ended), g.Verify(ended)} {
		if !errors.Is(err, context.Canceled) || errors.Is(err, certify.ErrNotProven) {
			t.Errorf("the error is %v", err)
		}
	}
}
