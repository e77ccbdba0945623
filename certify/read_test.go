package certify_test

import (
	"encoding/binary"
	"errors"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/testkit/cases"
)

// Windows editors and shells save text with a mark, or in UTF-16.
func TestEncodings(t *testing.T) {
	text := "\ufeff" + string(saved(t)["matrix-rational.json"])
	var wide []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		wide = binary.LittleEndian.AppendUint16(wide, unit)
	}
	unmarked := wide[2:] // which is valid UTF-8 too
	if err := errors.Join(verify(t.Context(), []byte(text)), verify(t.Context(), wide), verify(t.Context(), unmarked)); err != nil {
		t.Error(err)
	}
	western := strings.Replace(movedPair, `"f"`, "\"reason\": \"caf\xe9\", \"f\"", 1)
	if c := cases.Must(certify.Read(t.Context(), strings.NewReader(western))); c.Reason() != "café" {
		t.Errorf("the reason is %q", c.Reason())
	}
}

func TestMalformedCertificates(t *testing.T) {
	const proof = `, "proof": {"kind": "degree", "degree": "1"}`
	const refuted = `{"format": 1, "verdict": "inequivalent", "group": "O", "variables": ["x"], "f": "x", "g": "x^2"` + proof + `}`
	const notInFormat1, notTaken = "that format 1 does not have", "which the verdict inequivalent does not take"
	checkEdits(t, refuted,
		edit{`"format": 1, `, "", `it has no "format"`},
		edit{`"f"`, `"dimension": "0", "f"`, `"dimension" is unknown`},
		edit{`"format": 1`, `"format": "1"`, `its format "1" is unknown`},
		edit{`"f": "x"`, `"f": 1`, "cannot unmarshal"},
		edit{`"inequivalent"`, `"approximate"`, "approximate mode"},
		edit{`"f"`, `"orthogonality": "0", "f"`, "approximate mode"},
		edit{`"f"`, `"at_least": "1", "f"`, "approximate mode"},
		edit{`"f"`, `"up_to": [], "f"`, notInFormat1},
		edit{`"f"`, `"parameters": [], "f"`, notInFormat1},
		edit{`"degree": "1"`, `"degree": "1", "member": "0"`, notInFormat1},
		edit{`"f": "x"`, `"f": "sqrt(2)*x"`, "f: at byte"},
		edit{`"degree": "1"`, `"degree": "x"`, "the proof: the degree"},
		edit{`"inequivalent"`, `"different"`, `the verdict "different" is unknown`},
		edit{`"inequivalent"`, `"equivalent"`, "the proof is for inequivalent"},
		edit{proof, "", "the proof is for undecided"},
		edit{`"f"`, `"decimal": [["1"]], "f"`, notTaken},
		edit{`"f"`, `"residual": "0", "f"`, notTaken},
		edit{`"group": "O"`, `"group": "U"`, `the group "U" is not`},
		edit{`"variables": ["x"], `, "", `it has no "variables"`},
		edit{`"format": 1`, `"format": 2, "up_to": ["shear"]`, "the freedom"},
		edit{`"format": 1`, `"format": 2, "up_to": ["scale"], "scale": "1"`, "its verdict does not take"},
		edit{`"inequivalent", "group": "O", "variables": ["x"], "f": "x", "g": "x^2"` + proof,
			`"undecided", "group": "O", "variables": ["x"], "f": "x", "g": "x^2", "residual": "1", "decimal": [["1"]]`, "it is undecided"})
	checkEdits(t, movedPair, edit{`"scale", "factor"]`, `"scale"]`, "its question or its verdict does not take"})
}

const trivialGroup = `{"format": 2, "group": "O", "variables": ["x"], "f": "x", "dimension": "0", "components": "1", "complete": false` +
	`, "proof": {"kind": "group", "generators": []}}`

func TestMalformedGroups(t *testing.T) {
	const notWhole = "is not a whole number"
	checkEdits(t, trivialGroup,
		edit{`"f": "x"`, `"f": 1`, "cannot unmarshal"},
		edit{`"complete"`, `"note": "", "complete"`, `"note" is unknown`},
		edit{`"complete"`, `"verdict": "equivalent", "complete"`, `"verdict" is unknown`},
		edit{`"format": 2`, `"format": 1`, "needs format 2 and a proof"},
		edit{`, "proof": {"kind": "group", "generators": []}`, "", "needs format 2 and a proof"},
		edit{`"dimension": "0"`, `"dimension": "-1"`, notWhole},
		edit{`"components": "1"`, `"components": "1.0"`, notWhole},
		edit{`"components": "1"`, `"components": "` + strings.Repeat("1", 400_000) + `"`, notWhole},
		edit{`"f": "x"`, `"f": "y"`, "f: at byte"},
		edit{`"generators": []`, `"generators": [{"kind": "degree"}]`, "the proof: generator 1"})
	twice := strings.Replace(trivialGroup, `"f"`, `"F": "x^2", "f"`, 1)
	cases.Refused(t, cases.Err(certify.ReadGroup(t.Context(), strings.NewReader(twice))), `"F" is unknown`)
}

func TestBadReaders(t *testing.T) {
	ctx := t.Context()
	cases.Refused(t, cases.Err(certify.Read(ctx, nil)), "the reader is nil")
	cases.Refused(t, cases.Err(certify.Read(ctx, iotest.ErrReader(errors.New("the disk is gone")))), "the disk is gone")
	cases.Refused(t, cases.Err(certify.Read(ctx, strings.NewReader(movedPair), certify.WithDigits(-1))), "number of digits")
	cases.Refused(t, (*certify.Certificate)(nil).UnmarshalJSON([]byte(movedPair)), "is nil")
	cases.Refused(t, (*certify.Group)(nil).UnmarshalJSON([]byte(trivialGroup)), "is nil")
}

func TestAFailedUnmarshalChangesNothing(t *testing.T) {
	var c certify.Certificate
	var g certify.Group
	if err := errors.Join(c.UnmarshalJSON([]byte(movedPair)), g.UnmarshalJSON([]byte(trivialGroup))); err != nil {
		t.Fatal(err)
	}
	cases.Refused(t, c.UnmarshalJSON([]byte(trivialGroup)), "ReadGroup reads")
	cases.Refused(t, g.UnmarshalJSON([]byte(movedPair)), "of a pair, which Read reads")
	if err := errors.Join(c.Verify(t.Context()), g.Verify(t.Context())); err != nil {
		t.Error(err)
	}
}
