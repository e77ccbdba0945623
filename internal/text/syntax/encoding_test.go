package syntax

import "testing"

func TestEncodings(t *testing.T) {
	for data, want := range map[string]string{
		"x² − y":                 "x² − y",
		"x\xb2 \x96 y":           "x² – y",
		"x\x00+\x00y\x00":        "x+y",
		"\xfe\xff\x00x\x00\xb2":  "x²",
		"# M\xfcller\nx² + y²":   "# M\ufffdller\nx² + y²",
		"α − y\xb2 # 20 \xb0C":   "α − y² # 20 °C",
		"\ufeff# M\xfcller\nx":   "\ufeff# M\ufffdller\nx",
		"2\xd7\xbdx\xb2 + y\xb2": "2×½x² + y²", // the first two of these bytes are also UTF-8
	} {
		if got, err := Decode([]byte(data)); err != nil || got != want {
			t.Errorf("%q is decoded as %q, %v; want %q", data, got, err, want)
		}
	}
}
