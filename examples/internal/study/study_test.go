package study

import (
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/orthocert/orthocert/internal/testkit/cases"
)

func TestUsersTextStaysText(t *testing.T) {
	const text = `=cmd<script>&"` + "\x01"
	folder := t.TempDir()
	if err := Run(t.Context(), func(s *Study) error {
		return errors.Join(s.Parse(), s.Table("t", []string{"a", "b"}, [][]string{{text, "-1e-5"}}),
			s.Plot("t", Figure{Title: text, Series: []Series{{Name: "one", X: []float64{1, 2}, Y: []float64{math.Inf(-1), 0}}}}))
	}, io.Discard, "--csv", "--out", folder); err != nil {
		t.Fatal(err)
	}
	rows := cases.Must(csv.NewReader(bytes.NewReader(cases.Must(os.ReadFile(filepath.Join(folder, "t.csv"))))).ReadAll())
	if !slices.Equal(rows[1], []string{"'" + text, "-1e-5"}) {
		t.Errorf("the cells are %q", rows[1])
	}
	var svg struct {
		Text []string `xml:"g>text"`
	}
	if err := xml.Unmarshal(cases.Must(os.ReadFile(filepath.Join(folder, "t.svg"))), &svg); err != nil || !slices.Contains(svg.Text, printable(text)) {
		t.Errorf("the plot has the texts %q, %v", svg.Text, err)
	}
}
