package main

import (
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/examples/internal/study"
	"github.com/orthocert/orthocert/internal/testkit/cases"
)

func TestMissingPeersAreSkipped(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	var out strings.Builder
	if err := study.Run(t.Context(), compare, &out, "-sizes", "3,3", "-pairs", "1"); err != nil {
		t.Fatal(err)
	}
	if strings.Count(out.String(), "is skipped") != 4 || !regexp.MustCompile(`3 +3 +10 +[\d.]+ +[\d.]+ +[\d.]+( +-){6}`).MatchString(out.String()) {
		t.Error(out.String())
	}
	cases.Refused(t, study.Run(t.Context(), compare, io.Discard, "-sizes", "3x3"), "not n,d")
}
