// Package cases is what the tests share: files of cases, and ways to fail.
package cases

import (
	"bytes"
	"encoding/json"
	"math/big"
	"os"
	"strings"
	"testing"
)

// Load reads a file with one JSON value on each line.
func Load[T any](t testing.TB, path string) (all []T) {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for line := range bytes.Lines(data) {
		var c T
		if err := json.Unmarshal(line, &c); err != nil {
			t.Fatal(err)
		}
		all = append(all, c)
	}
	return all
}

// Must returns x, and panics on an error, which fails the test at that line.
func Must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

// Err returns only the error of a call.
func Err[T any](_ T, err error) error { return err }

// Refused fails the test unless err is an error whose text has the given words.
func Refused(t testing.TB, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("the error is %v; want one with %q", err, words)
	}
}

// Rat reads a fraction or a decimal.
func Rat(text string) *big.Rat {
	x, ok := new(big.Rat).SetString(text)
	if !ok {
		panic("not a number: " + text)
	}
	return x
}

// Exactly returns a float as a fraction.
func Exactly(x *big.Float) *big.Rat {
	r, _ := x.Rat(nil)
	return r
}

// Near reports whether |x - y| ≤ distance.
func Near(x, y, distance *big.Rat) bool {
	gap := new(big.Rat).Sub(x, y)
	return gap.Abs(gap).Cmp(distance) <= 0
}

// A Roots is a polynomial, and perhaps a matrix that has it, with PARI/GP's real roots to 80 digits.
type Roots struct {
	Name      string
	Ascending []string
	Matrix    [][]string
	Roots     []struct {
		Value                string
		Multiplicity, Degree int
	}
}
