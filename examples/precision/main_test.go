package main

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/examples/internal/study"
	"github.com/orthocert/orthocert/internal/testkit/cases"
)

func table(t *testing.T, folder, name string) [][]string {
	t.Helper()
	return cases.Must(csv.NewReader(bytes.NewReader(cases.Must(os.ReadFile(filepath.Join(folder, name))))).ReadAll())[1:]
}

func TestStudy(t *testing.T) {
	folder := t.TempDir()
	if err := study.Run(t.Context(), precision, io.Discard, "--csv", "--out", folder); err != nil {
		t.Fatal(err)
	}
	rows := table(t, folder, "precision.csv")
	for _, row := range rows {
		if cases.Rat(row[2]).Cmp(cases.Rat(row[1])) > 0 {
			t.Errorf("the difference exceeds the tolerance: %v", row)
		}
	}
	if last := rows[len(rows)-1]; last[0] != "4096" || cases.Rat(last[3]).Cmp(cases.Rat("1e-1200")) > 0 {
		t.Errorf("the last row is %v", last)
	}
	if gaps := table(t, folder, "gap.csv"); cases.Must(strconv.Atoi(gaps[len(gaps)-1][2])) < 265 {
		t.Errorf("a gap of 1e-80 needs too few bits: %v", gaps)
	}
	if nudged := table(t, folder, "nudged.csv"); !strings.HasSuffix(nudged[0][1], "true") || nudged[1][1] != "inequivalent" {
		t.Errorf("the nudged pair gives %v", nudged)
	}
	if !bytes.Contains(cases.Must(os.ReadFile(filepath.Join(folder, "precision.svg"))), []byte(published.Name)) {
		t.Error("the plot lacks the paper's figures")
	}
}

func TestOwnFiles(t *testing.T) {
	folder := t.TempDir()
	f, g := filepath.Join(folder, "f.txt"), filepath.Join(folder, "precision.csv")
	if err := errors.Join(os.WriteFile(f, []byte("x^3 + 2y"), 0o666), os.WriteFile(g, []byte("y^3 - 2x"), 0o666)); err != nil {
		t.Fatal(err)
	}
	args := []string{"-f", f, "-g", g, "-bits", "53", "--out", folder}
	if err := study.Run(t.Context(), precision, io.Discard, args...); err != nil {
		t.Error(err)
	}
	cases.Refused(t, study.Run(t.Context(), precision, io.Discard, append(args, "--csv")...), "would be overwritten")
}
