package certify_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"github.com/orthocert/orthocert/internal/testkit/cases"
)

// An object is JSON, opened by one level.
type object map[string]json.RawMessage

func opened(data []byte) (o object) {
	if json.Unmarshal(data, &o) != nil || o == nil {
		return object{}
	}
	return o
}

func (o object) closed() []byte { return cases.Must(json.Marshal(o)) }

func quoted(text string) json.RawMessage { return cases.Must(json.Marshal(text)) }

// An editor damages certificates, often with parts of others.
type editor struct {
	*rand.Rand
	donors [][]byte
}

func oneOf[T string | []byte | []int](e editor, all ...T) T { return all[e.IntN(len(all))] }

var (
	// A value is a string in JSON that is no key.
	jsonValue  = regexp.MustCompile(`"([^"]*)"[,\]}]`)
	nameInText = regexp.MustCompile(`root\([^)]*\)|[a-z]\w*`)
)

func (e editor) edit(data []byte) []byte {
	own, donor := opened(data), opened(oneOf(e, e.donors...))
	switch e.IntN(7) {
	case 0:
		e.graft(own, donor)
	case 1:
		proof := opened(own["proof"])
		e.graft(proof, opened(donor["proof"]))
		own["proof"] = proof.closed()
	case 2:
		own["proof"], own["verdict"] = donor["proof"], donor["verdict"]
	case 3:
		own["group"] = quoted(oneOf(e, "O", "SO"))
		own["up_to"] = json.RawMessage(oneOf(e, `[]`, `[]`, `["translation"]`, `["factor"]`, `["scale","factor"]`))
	case 4:
		turnPolynomial(own)
	default:
		at := oneOf(e, jsonValue.FindAllSubmatchIndex(data, -1)...)
		return slices.Concat(data[:at[2]], []byte(e.changed(string(data[at[2]:at[3]]))), data[at[3]:])
	}
	return own.closed()
}

// graft gives one key the value that it has in a donor, or takes it away if the donor lacks it.
func (e editor) graft(own, donor object) {
	key := oneOf(e, slices.Concat([]string{"kind"}, slices.Sorted(maps.Keys(own)), slices.Sorted(maps.Keys(donor)))...)
	if own[key] = donor[key]; donor[key] == nil {
		delete(own, key)
	}
}

func (e editor) changed(value string) string {
	if number, err := strconv.Atoi(value); err == nil && e.IntN(2) == 0 {
		return strconv.Itoa(number + 1 - 2*e.IntN(2))
	}
	return oneOf(e, "-("+value+")", value+" + 1", "2*("+value+")", value+" + t", value+" + x", value+" + sqrt(2)", "0", "1")
}

// turnPolynomial makes g the image of f under [planeTurn], so that no refutation can be true.
func turnPolynomial(own object) {
	var q floatQuestion
	if json.Unmarshal(own.closed(), &q) != nil || len(q.Variables) < 2 || q.G == "" {
		return
	}
	x, y := q.Variables[0], q.Variables[1]
	images := map[string]string{x: fmt.Sprintf("((3*%s + 4*%s)/5)", x, y), y: fmt.Sprintf("((3*%s - 4*%s)/5)", y, x)}
	own["g"] = quoted(nameInText.ReplaceAllStringFunc(q.F, func(word string) string {
		if image, ok := images[word]; ok {
			return image
		}
		return word
	}))
}

// withoutDecimals leaves the proof alone to refuse an edit.
func withoutDecimals(data []byte) []byte {
	o := opened(data)
	for _, key := range []string{"reason", "decimal", "translation", "scale", "factor", "generators", "centre"} {
		delete(o, key)
	}
	o["format"] = json.RawMessage("2")
	return o.closed()
}

// Whatever verifies after some edits and grafts must also be true in floats.
func TestEditedCertificatesAgreeWithFloats(t *testing.T) {
	t.Parallel()
	e := editor{Rand: rand.New(rand.NewPCG(1, 1))}
	for _, data := range everySaved(t) {
		hasVariables := string(opened(data)["variables"]) != "[]" // the floats have no empty matrix
		if data = withoutDecimals(data); hasVariables && verify(t.Context(), data, smallLimits) == nil {
			e.donors = append(e.donors, data)
		}
	}
	const trials = 4000
	accepted := map[string]bool{}
	for range trials {
		data := oneOf(e, e.donors...)
		for range 1 + e.IntN(2) {
			data = e.edit(data)
		}
		if accepted[string(data)] || verify(t.Context(), data, smallLimits) != nil {
			continue
		}
		accepted[string(data)] = true
		if fault := doubt(data); fault != "" {
			t.Errorf("%s verifies, but %s", data, fault)
		}
	}
	if len(accepted) < 4*len(e.donors) {
		t.Errorf("only %d different certificates verify, from %d", len(accepted), len(e.donors))
	}
}

// The test above is only as good as its doubts.
func TestFloatsDoubtForgeries(t *testing.T) {
	// These are false in ways that floats do not look for.
	unseen := []string{
		"axes-counted-only", "gram-undefined", "mirror-of-a-paraboloid", "odd-mirrors-proper",
		"quadric-bound-on-a-cubic", "short-basis", "named-but-incomplete",
	}
	for _, c := range cases.Load[forgery](t, "testdata/forged.jsonl") {
		if fault := doubt(c.Certificate); (fault == "") != slices.Contains(unseen, c.Name) {
			t.Errorf("%s: the doubt is %q", c.Name, fault)
		}
	}
}
