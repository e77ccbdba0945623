package main

import (
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/orthocert/orthocert/internal/testkit/cases"
)

func TestWrittenTextsInEachEncoding(t *testing.T) {
	const document = `{"format": 2, "f": "sqrt(2)*α", "g": "α"}`
	wide := cases.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(document))
	for _, data := range []string{document, "\ufeff" + document, wide} {
		if texts, err := writtenTexts([]byte(data)); err != nil || texts.F != "sqrt(2)*α" || texts.G != "α" {
			t.Errorf("%q holds %+v, %v", data, texts, err)
		}
	}
}
