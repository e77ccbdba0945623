package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A test is one test function, in a build that has all the switches.
type test struct {
	folder, binary, name string

	// Of its run with every switch off: how long it took, and which switches it asked.
	duration time.Duration
	asks     map[int]bool
}

const (
	// A weakened test that takes so many times as long, and that much more, is taken never to end.
	slowdown, patience = 10, 5 * time.Second
	// maxKilobytes caps the memory of a test, since a weakened limit is no limit.
	maxKilobytes = 3_000_000
)

// buildTests builds the tests of the packages over other texts, runs each once, and returns the quickest first.
func buildTests(folder string, packages []guardedPackage, texts map[string]string) (tests []test, err error) {
	overlay, err := writeOverlay(folder, texts)
	if err != nil {
		return nil, err
	}
	for i, p := range packages {
		binary := filepath.Join(folder, fmt.Sprintf("%d.test", i))
		build := exec.Command("go", "test", "-c", "-overlay", overlay, "-vet=off", "-o", binary, p.folder)
		if output, err := build.CombinedOutput(); err != nil {
			return nil, fmt.Errorf("%s does not build with the switches:\n%s", p.folder, output)
		}
		for _, name := range p.tests {
			tests = append(tests, test{folder: p.folder, binary: binary, name: name})
		}
	}
	err = onAllCores(len(tests), func(i int) error { return tests[i].observe() })
	slices.SortStableFunc(tests, func(a, b test) int { return cmp.Compare(a.duration, b.duration) })
	return tests, err
}

// observe runs the test with every switch off.
func (t *test) observe() error {
	start := time.Now()
	output, err := t.command(context.Background(), "").CombinedOutput()
	t.duration, t.asks = time.Since(start), map[int]bool{}
	var messages strings.Builder
	for line := range strings.Lines(string(output)) {
		var id int
		if _, err := fmt.Sscanf(line, "asked switch %d", &id); err == nil {
			t.asks[id] = true
		} else if line != "\n" {
			messages.WriteString(line)
		}
	}
	if err != nil {
		return fmt.Errorf("%s in %s fails with no weakening:\n%s", t.name, t.folder, &messages)
	}
	return nil
}

// command returns the test with the switch of an id on, or none for "".
func (t *test) command(ctx context.Context, id string) *exec.Cmd {
	capped := fmt.Sprintf(`ulimit -d %d; exec "$0" "$@"`, maxKilobytes)
	onlyThis := "-test.run=^" + t.name + "$"
	c := exec.CommandContext(ctx, "sh", "-c", capped, t.binary, "-test.short", "-test.failfast", onlyThis)
	c.Dir, c.Env = t.folder, append(os.Environ(), "WEAKENING="+id)
	return c
}

// try reports whether some test asks the switch of a weakening, and whether one fails, or never ends, with it on.
func try(tests []test, id int) (isReached, isNoticed bool) {
	for _, t := range tests {
		if !t.asks[id] {
			continue
		}
		isReached = true
		ctx, cancel := context.WithTimeout(context.Background(), slowdown*t.duration+patience)
		err := t.command(ctx, strconv.Itoa(id)).Run()
		cancel()
		if err != nil {
			return true, true
		}
	}
	return isReached, false
}
