package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
)

// tryGenerated weakens each wanted guard in the files that some patterns match. It fails for each
// weakening that passes the tests in those files and has no reason, and for each reason that has no weakening.
func tryGenerated(patterns []string, reasonsPath string, isWanted func(title string) bool) error {
	packages, err := load(patterns)
	if err != nil {
		return err
	}
	titles, texts := generate(packages)
	excuses, err := readExcuses(reasonsPath)
	if err != nil {
		return err
	}
	errUnused := excuses.checkUsed(titles)
	if !slices.ContainsFunc(titles, isWanted) {
		return errUnused
	}

	folder, err := os.MkdirTemp("", "weaken")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	tests, err := buildTests(folder, packages, texts)
	if err != nil {
		return err
	}

	outcomes := make([]outcome, len(titles))
	errSurvivors := onAllCores(len(titles), func(id int) error {
		title := titles[id]
		if !isWanted(title) {
			return nil
		}
		isReached, isNoticed := try(tests, id)
		switch {
		case isNoticed:
			outcomes[id] = noticed
		case excuses.cover(title):
			outcomes[id] = explained
		case isReached:
			outcomes[id] = unexplained
			return fmt.Errorf("survives:  %s", title)
		default:
			outcomes[id] = unexplained
			return fmt.Errorf("unreached: %s", title)
		}
		return nil
	})

	counts := map[outcome]int{}
	for id, o := range outcomes {
		counts[o]++
		if o == noticed && excuses.name(titles[id]) {
			fmt.Printf("needs no reason, as a test fails: %s\n", titles[id])
		}
	}
	fmt.Printf("of %d generated weakenings, %d fail the tests, %d have a reason and %d have none\n",
		len(titles)-counts[untried], counts[noticed], counts[explained], counts[unexplained])
	return errors.Join(errUnused, errSurvivors)
}

// An outcome is what became of a generated weakening.
type outcome int

const (
	untried outcome = iota
	noticed
	explained
	unexplained
)
