package main

import (
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/poly"
)

func check(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func table(t *testing.T, folder, name string) [][]string {
	t.Helper()
	data, errFile := os.ReadFile(filepath.Join(folder, name))
	rows, errRows := csv.NewReader(bytes.NewReader(data)).ReadAll()
	check(t, errFile, errRows)
	return rows[1:]
}

// files saves f and g in a new folder, and returns that and the arguments for a short study of them.
func files(t *testing.T, nameOfF, f, g string) (folder string, args []string) {
	folder = t.TempDir()
	pathF, pathG := filepath.Join(folder, nameOfF), filepath.Join(folder, "g.txt")
	check(t, os.WriteFile(pathF, []byte(f), 0o666), os.WriteFile(pathG, []byte(g), 0o666))
	return folder, []string{"-f", pathF, "-g", pathG, "-bits", "100", "-csv", "-out", folder}
}

// checkBounds tests that each row has an error that is not 0, and at most a million times below its bound.
func checkBounds(t *testing.T, rows [][]string, count int) {
	t.Helper()
	for _, row := range rows {
		if looseness, err := strconv.ParseFloat(row[4], 64); err != nil || looseness < 1 || looseness > 1e6 {
			t.Errorf("the row is %v", row)
		}
	}
	if len(rows) != count {
		t.Errorf("there are %d rows, not %d", len(rows), count)
	}
}

func TestTheRunningExample(t *testing.T) {
	folder := t.TempDir()
	check(t, run(t.Context(), io.Discard, "--csv", "--out", folder))
	checkBounds(t, table(t, folder, "precision.csv"), 7*int(stepCount))
	gaps := table(t, folder, "gap.csv")
	if bits, _ := strconv.Atoi(gaps[len(gaps)-1][2]); bits < 265 {
		t.Errorf("a gap of 1e-80 needs too few bits: %v", gaps)
	}
	if nudged := table(t, folder, "nudged.csv"); !strings.HasSuffix(nudged[0][1], "true") || nudged[1][1] != "inequivalent" {
		t.Errorf("the nudged pair gives %v", nudged)
	}
}

// The enclosures give the errors that the exact algebraic numbers do.
func TestErrorsAreThoseAgainstTheExactAnswer(t *testing.T) {
	ctx := t.Context()
	p, err := new(choice).pair(ctx)
	check(t, err)
	c, err := certify.Exact(ctx, p.f, p.g, certify.WithMethod(certify.MethodPCA))
	check(t, err)
	s, err := newStudy(ctx, c)
	check(t, err)
	measured, err := s.measure(ctx, 53)
	check(t, err)

	var worst [stepCount]float64
	for i, components := range s.components {
		found, errFound := firstSteps(ctx, components, 53)
		v, errAxes := components.Axes().ExactVectors(ctx)
		form, errForm := s.sides[i].ActAlgebraic(ctx, v)
		errorsOfForm, errDifference := coefficientsOfDifference(found.form, form)
		check(t, errFound, errAxes, errForm, errDifference)
		var exactAxes []*big.Float
		for _, x := range slices.Concat(v...) {
			exactAxes = append(exactAxes, x.Float(200))
		}
		ofAxes, _ := distance([][]*big.Float{slices.Concat(found.axes...)}, [][]*big.Float{exactAxes}).Float64()
		ofForm, _ := greater(errorsOfForm...).Float64()
		worst[axes], worst[forms] = max(worst[axes], ofAxes), max(worst[forms], ofForm)
	}
	for _, step := range []step{axes, forms} {
		if got, _ := measured[step].error.Float64(); math.Abs(got/worst[step]-1) > 1e-9 {
			t.Errorf("the error of the %v is measured as %g, and is %g", step, got, worst[step])
		}
	}
}

// Each value is √(Σ (kδ(1 + δ)ᵏ)²·‖p‖²·M) over the parts p, where M is the greatest multinomial of degree k.
func TestTheBoundOnTheResidual(t *testing.T) {
	for _, c := range []struct {
		f           string
		delta, want float64
	}{
		{"x^5", 1e-9, 5e-9},
		{"x^2", 1, 8},
		{"3*x^4 + 0*y", 1e-9, 4e-9 * 3 * math.Sqrt(6)},
		{"x^2*y^2 + sqrt(20)*x", 1e-9, 6e-9},
	} {
		f, errF := poly.Parse(c.f, poly.WithAlgebraic())
		bound, errBound := residualBound(f, big.NewFloat(c.delta))
		check(t, errF, errBound)
		if got, _ := bound.Float64(); got < c.want || got > c.want*(1+1e-6) {
			t.Errorf("the bound for %s is %g; want %g", c.f, got, c.want)
		}
	}
}

func TestOtherPairs(t *testing.T) {
	folder, args := files(t, "<f>&\x01.txt", "sqrt(2/pi)*(x^3 + sqrt(3)*x*y + y)", "sqrt(2/pi)*((x + y)^3/sqrt(8) + sqrt(3)/2*(y^2 - x^2) + (y - x)/sqrt(2))")
	check(t, run(t.Context(), io.Discard, args...))
	checkBounds(t, table(t, folder, "precision.csv"), 2*int(stepCount))
	var svg struct {
		Text []string `xml:"g>text"`
	}
	data, err := os.ReadFile(filepath.Join(folder, "precision.svg"))
	if check(t, err, xml.Unmarshal(data, &svg)); !slices.Contains(svg.Text, "Errors of each step, for <f>&?.txt and g.txt") {
		t.Errorf("the plot has the texts %q", svg.Text)
	}

	check(t, run(t.Context(), io.Discard, "-n", "3", "-d", "4", "-bits", "53", "-csv", "-out", folder))
	checkBounds(t, table(t, folder, "precision.csv"), int(stepCount))

	folder, args = files(t, "f.txt", "x^3 + x*y + y", "x^3 + x*y + 2*y") // with no R, three steps are left
	check(t, run(t.Context(), io.Discard, args...))
	checkBounds(t, table(t, folder, "precision.csv"), 2*3)

	// The axes are turned by 1e-80, which 100 bits do not resolve. The residuals are exact all the same.
	folder, args = files(t, "f.txt", "x^2 + 2*y^2 + 1e-80*x*y", "2*x^2 + y^2 + 1e-80*x*y")
	check(t, run(t.Context(), io.Discard, args...))
	rows := table(t, folder, "precision.csv")
	if ofAxes := rows[2*axes]; !strings.HasPrefix(ofAxes[2], "<") || ofAxes[4] != "-" {
		t.Errorf("the row is %v", ofAxes)
	}
	if slices.ContainsFunc(rows[2*residual:], func(row []string) bool { return strings.HasPrefix(row[2], "<") }) {
		t.Errorf("the residuals are %v", rows[2*residual:])
	}
}

func TestRefusals(t *testing.T) {
	_, overwrites := files(t, "precision.csv", "x^3 + 2y", "y^3 - 2x")
	_, repeated := files(t, "f.txt", "x*y*z", "x*y*z")
	for words, args := range map[string][]string{
		"would be overwritten": overwrites, "repeated principal variances": repeated, "give both": {"-f", "f.txt"},
		"must be from 53": {"-bits", "52"}, "more than 1000000 terms": {"-n", "100", "-d", "9"}, "is not a flag": {"f.txt"},
	} {
		if err := run(t.Context(), io.Discard, args...); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("%v gives %v; want %q", args, err, words)
		}
	}
}
