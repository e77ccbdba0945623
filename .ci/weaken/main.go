// Weaken shows that the tests guard the proofs. It applies each weakening in
// .ci/weakenings to a view of the source, runs the tests of the package that the
// entry names, and fails if they pass. The files themselves are never changed.
//
//	go run ./.ci/weaken [TEXT...]    only the entries whose title holds a TEXT
package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
)

// A weakening replaces the only occurrence of a text in a file.
type weakening struct{ title, file, tests, run, old, new string }

// parse reads entries of this form, with blank lines and # comments between them:
//
//	title
//	  in FILE [PACKAGE whose tests must fail; by default the file's own] [PATTERN for their names]
//	  - the text
//	  + its replacement
func parse(text string) (all []weakening, err error) {
	lines := slices.DeleteFunc(strings.Split(text, "\n"), func(line string) bool { return line == "" || line[0] == '#' })
	for entry := range slices.Chunk(lines, 4) {
		if len(entry) < 4 || !strings.HasPrefix(entry[1], "  in ") || !strings.HasPrefix(entry[2], "  - ") || !strings.HasPrefix(entry[3], "  +") {
			return nil, fmt.Errorf("the entry %q is malformed", entry[0])
		}
		file, tests, _ := strings.Cut(entry[1][len("  in "):], " ")
		tests, run, _ := strings.Cut(tests, " ")
		all = append(all, weakening{entry[0], file, "./" + cmp.Or(tests, filepath.Dir(file)), run, entry[2][len("  - "):], strings.TrimSpace(entry[3][len("  +"):])})
	}
	return all, nil
}

// try returns an error unless the weakened code compiles and fails its tests.
func (w weakening) try() error {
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
	changed, overlay := filepath.Join(folder, "changed.go"), filepath.Join(folder, "overlay.json")
	mapping, err := json.Marshal(map[string]map[string]string{"Replace": {w.file: changed}})
	if err := errors.Join(err, os.WriteFile(changed, []byte(strings.Replace(string(source), w.old, w.new, 1)), 0o666), os.WriteFile(overlay, mapping, 0o666)); err != nil {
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

func main() {
	text, err := os.ReadFile(".ci/weakenings")
	if err != nil {
		log.Fatal(err)
	}
	all, err := parse(string(text))
	if err != nil {
		log.Fatal(err)
	}
	if texts := os.Args[1:]; len(texts) > 0 {
		all = slices.DeleteFunc(all, func(w weakening) bool {
			return !slices.ContainsFunc(texts, func(text string) bool { return strings.Contains(w.title, text) })
		})
	}

	failures := make([]error, len(all))
	cores := make(chan struct{}, runtime.NumCPU())
	var group sync.WaitGroup
	for i, w := range all {
		cores <- struct{}{}
		group.Go(func() {
			defer func() { <-cores }()
			if err := w.try(); err != nil {
				failures[i] = fmt.Errorf("%s: %w", w.title, err)
			}
		})
	}
	group.Wait()
	if err := errors.Join(failures...); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("all %d weakenings fail the tests\n", len(all))
}
