package main

import (
	"bytes"
	"encoding/csv"
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/orthocert/orthocert/examples/internal/study"
	"github.com/orthocert/orthocert/internal/testkit/cases"
)

func TestTableAndFigures(t *testing.T) {
	folder := t.TempDir()
	if err := study.Run(t.Context(), scaling, io.Discard, "-max-n", "4", "-max-d", "8", "-pairs", "1", "--csv", "--out", folder); err != nil {
		t.Fatal(err)
	}
	rows := cases.Must(csv.NewReader(bytes.NewReader(cases.Must(os.ReadFile(filepath.Join(folder, "scaling.csv"))))).ReadAll())
	if len(rows) != 5 || !slices.Equal(rows[4][:3], []string{"4", "8", "165"}) || rows[4][8] != "72.0" {
		t.Errorf("the table is %v", rows)
	}
	for _, name := range []string{"scaling-n.svg", "scaling-d.svg"} {
		if !bytes.Contains(cases.Must(os.ReadFile(filepath.Join(folder, name))), []byte("canonical forms")) {
			t.Errorf("%s lacks a step", name)
		}
	}
	cases.Refused(t, study.Run(t.Context(), scaling, io.Discard, "-max-n", "500"), "terms limit")
}
