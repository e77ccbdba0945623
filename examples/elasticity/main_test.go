package main

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/examples/internal/study"
	"github.com/orthocert/orthocert/internal/testkit/cases"
)

func TestAllEightClasses(t *testing.T) {
	folder := t.TempDir()
	if err := study.Run(t.Context(), elasticity, io.Discard, "--csv", "--out", folder); err != nil {
		t.Fatal(err)
	}
	rows := cases.Must(csv.NewReader(bytes.NewReader(cases.Must(os.ReadFile(filepath.Join(folder, "elasticity.csv"))))).ReadAll())[1:]
	if len(rows) != 8 || slices.ContainsFunc(rows, func(row []string) bool { return row[0] != row[1] || row[3] != "equivalent" }) {
		t.Errorf("the table is %v", rows)
	}
}

// This tensor's quartic is isotropic, and only its quadratic form shows the axis.
func TestTheQuarticAloneLosesPartOfTheTensor(t *testing.T) {
	folder := t.TempDir()
	a, b := filepath.Join(folder, "a"), filepath.Join(folder, "b")
	if err := errors.Join(
		os.WriteFile(a, []byte("9 3 1 0 0 0  3 9 1 0 0 0  1 1 9 0 0 0  0 0 0 4 0 0  0 0 0 0 4 0  0 0 0 0 0 3"), 0o666),
		os.WriteFile(b, []byte("9 1 1 0 0 0  1 9 3 0 0 0  1 3 9 0 0 0  0 0 0 3 0 0  0 0 0 0 4 0  0 0 0 0 0 4"), 0o666),
	); err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if err := study.Run(t.Context(), elasticity, &out, "-a", a, "-b", b); err != nil || !strings.Contains(out.String(), "transversely isotropic") || !strings.Contains(out.String(), "\nequivalent") {
		t.Errorf("%s, %v", &out, err)
	}
	cases.Refused(t, cases.Err(polynomial(t.Context(), "1 2 3")), "36 entries")
}
