package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// A listed weakening replaces the only occurrence of a text in a file.
type listed struct{ title, file, tests, run, old, new string }

// parseList reads entries of this form, with blank lines and # comments between them:
//
//	title
//	  in FILE [PACKAGE whose tests must fail; by default the file's own] [PATTERN for their names]
//	  - the text
//	  + its replacement
func parseList(text string) (all []listed, err error) {
	lines := slices.DeleteFunc(strings.Split(text, "\n"), func(line string) bool { return line == "" || line[0] == '#' })
	for entry := range slices.Chunk(lines, 4) {
		if len(entry) < 4 || !strings.HasPrefix(entry[1], "  in ") || !strings.HasPrefix(entry[2], "  - ") || !strings.HasPrefix(entry[3], "  +") {
			return nil, fmt.Errorf("the entry %q is malformed", entry[0])
		}
		file, tests, _ := strings.Cut(entry[1][len("  in "):], " ")
		tests, run, _ := strings.Cut(tests, " ")
		all = append(all, listed{
			title: entry[0], file: file, tests: "./" + cmp.Or(tests, filepath.Dir(file)), run: run,
			old: entry[2][len("  - "):], new: strings.TrimSpace(entry[3][len("  +"):]),
		})
	}
	return all, nil
}

// try returns an error unless the weakened code compiles and fails its tests.
func (w listed) try() error {
	source, err := os.ReadFile(w.file)
	if err != nil {
		return err
	}
	if count := strings.Count(string(source), w.old); count != 1 {
		return fmt.Errorf("its text occurs %d times in %s", count, w.file)
	}
	folder, err := os.MkdirTemp("", "weaken")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	overlay, err := writeOverlay(folder, map[string]string{w.file: strings.Replace(string(source), w.old, w.new, 1)})
	if err != nil {
		return err
	}
	output, err := exec.Command("go", "test", "-overlay", overlay, "-vet=off", "-short", "-failfast", "-timeout=60s", "-run", w.run, w.tests).CombinedOutput()
	switch {
	case err == nil:
		return errors.New("it survives the tests")
	case !bytes.Contains(output, []byte("--- FAIL")):
		return fmt.Errorf("no test ran to a failure:\n%.600s", output)
	}
	return nil
}

// tryListed tries the entries of a file whose titles are wanted.
func tryListed(path string, isWanted func(title string) bool) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	all, err := parseList(string(text))
	if err != nil {
		return err
	}
	all = slices.DeleteFunc(all, func(w listed) bool { return !isWanted(w.title) })
	err = onAllCores(len(all), func(i int) error {
		if err := all[i].try(); err != nil {
			return fmt.Errorf("%s: %w", all[i].title, err)
		}
		return nil
	})
	if err == nil {
		fmt.Printf("all %d listed weakenings fail the tests\n", len(all))
	}
	return err
}
