package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
)

// excuses are the titles of the weakenings that may survive. One that ends in * stands for all that start so.
type excuses []string

// readExcuses reads paragraphs of this form, with blank lines and # comments between them:
//
//	Why these change nothing, on one line or more.
//	  a title
//	  another title
func readExcuses(path string) (all excuses, err error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	hasReason := false
	for line := range strings.SplitSeq(string(text), "\n") {
		title, isTitle := strings.CutPrefix(line, "  ")
		switch {
		case !isTitle:
			hasReason = line != "" && line[0] != '#'
		case !hasReason:
			return nil, fmt.Errorf("%s gives no reason for %s", path, title)
		default:
			all = append(all, title)
		}
	}
	return all, nil
}

func matches(excuse, title string) bool {
	start, isPattern := strings.CutSuffix(excuse, "*")
	return excuse == title || isPattern && strings.HasPrefix(title, start)
}

// cover reports whether a weakening may survive.
func (e excuses) cover(title string) bool {
	return slices.ContainsFunc(e, func(excuse string) bool { return matches(excuse, title) })
}

// name reports whether a weakening is excused by its whole title.
func (e excuses) name(title string) bool { return slices.Contains(e, title) }

// checkUsed returns an error for each excuse whose guard has gone or changed.
func (e excuses) checkUsed(titles []string) (err error) {
	for _, excuse := range e {
		if !slices.ContainsFunc(titles, func(title string) bool { return matches(excuse, title) }) {
			err = errors.Join(err, fmt.Errorf("no such weakening: %s", excuse))
		}
	}
	return err
}
