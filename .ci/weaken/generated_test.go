package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const sampleSource = `package sample

import "errors"

func check(values []int, strict bool) error {
	for _, x := range values {
		if x == 0 {
			continue
		}
		if x < 0 || x > 9 && strict {
			return errors.New("out of range")
		}
	}
	return length(values)
}

func length(values []int) error {
	switch {
	case len(values) > 3:
		return errors.New("too long")
	}
	return nil
}
`

// These tests never try a large value, and would not miss the shortcut for zero.
const sampleTest = `package sample

import "testing"

func TestCheck(t *testing.T) {
	if check([]int{0, 1}, true) != nil || check([]int{1, -1}, true) == nil || check([]int{1, 1, 1, 1}, true) == nil {
		t.Fail()
	}
}
`

// inSample makes a small module the working folder.
func inSample(t *testing.T, reasons string) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"go.mod": "module sample\n\ngo 1.26\n", "p/a.go": sampleSource, "p/a_test.go": sampleTest, "reasons": reasons,
	} {
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func all(string) bool { return true }

func TestEveryKindOfWeakeningIsGenerated(t *testing.T) {
	inSample(t, "")
	packages, err := load([]string{"p/*.go"})
	if err != nil {
		t.Fatal(err)
	}
	titles, _ := generate(packages)
	want := []string{
		"p/a.go check: once values",
		"p/a.go check: never x == 0",
		"p/a.go check: always x == 0",
		"p/a.go check: never x < 0 || x > 9 && strict",
		"p/a.go check: never x < 0",
		"p/a.go check: never x > 9 && strict",
		"p/a.go check: always x > 9",
		"p/a.go check: always strict",
		"p/a.go check: ignore length(values)",
		"p/a.go length: never len(values) > 3",
	}
	if !slices.Equal(titles, want) {
		t.Errorf("the titles are\n%s", strings.Join(titles, "\n"))
	}
}

func TestSurvivorsAndStaleReasonsAreReported(t *testing.T) {
	inSample(t, "It is only a guess.\n  p/a.go check: always str*\n  p/a.go gone: never x\n")
	const want = "no such weakening: p/a.go gone: never x\n" +
		"survives:  p/a.go check: never x == 0\n" +
		"unreached: p/a.go check: never x > 9 && strict"
	if err := tryGenerated([]string{"p/*.go"}, "reasons", all); err == nil || err.Error() != want {
		t.Errorf("the error is\n%v", err)
	}
}

func TestATitleNeedsAReason(t *testing.T) {
	inSample(t, "A reason.\n  one\n\n# A heading\n  two\n")
	if _, err := readExcuses("reasons"); err == nil || !strings.Contains(err.Error(), "no reason for two") {
		t.Errorf("the error is %v", err)
	}
}
