package main

import (
	"strings"
	"testing"

	"github.com/orthocert/orthocert/certify"
)

func TestFormsThatPassedALimitAreNotShownAsZero(t *testing.T) {
	var b strings.Builder
	writeForms(&b, new(certify.Steps))
	if text := b.String(); !strings.Contains(text, "would pass a limit") || strings.Contains(text, "≈") {
		t.Errorf("the step is shown as %q", text)
	}
}
