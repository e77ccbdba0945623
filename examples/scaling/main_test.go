package main

import (
	"bytes"
	"encoding/csv"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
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
	if len(rows) != 5 || !slices.Equal(rows[4][:3], []string{"4", "8", "165"}) || rows[4][10] != "72.0" {
		t.Errorf("the table is %v", rows)
	}
	sum := 0.0
	for _, cell := range rows[4][3:8] {
		sum += cases.Must(strconv.ParseFloat(cell, 64))
	}
	if whole := cases.Must(strconv.ParseFloat(rows[4][8], 64)); math.Abs(sum/whole-1) > 0.02 {
		t.Errorf("the steps sum to %v, and the route takes %v", sum, whole)
	}
	for _, name := range []string{"scaling-n.svg", "scaling-d.svg"} {
		if !bytes.Contains(cases.Must(os.ReadFile(filepath.Join(folder, name))), []byte("canonical forms")) {
			t.Errorf("%s lacks a step", name)
		}
	}
	cases.Refused(t, study.Run(t.Context(), scaling, io.Discard, "-max-n", "500"), "terms limit")
}
