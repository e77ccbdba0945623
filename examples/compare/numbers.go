package main

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"time"

	"github.com/orthocert/orthocert/examples/internal/study"
	"github.com/orthocert/orthocert/internal/testkit/tasks"
)

// compareNumbers times package algnum beside FLINT's qqbar. Each takes the best of three runs.
func compareNumbers(s *study.Study, folder, prefix string, limit time.Duration) error {
	program, theirs := filepath.Join(folder, "qqbar_tasks"), map[string]float64{}
	out, err := "", compile(s.Ctx, program, qqbarSource, prefix)
	if err == nil {
		out, err = study.Command(s.Ctx, limit, nil, program)
	}
	if err != nil {
		fmt.Fprintf(s.Out, "qqbar is skipped; it needs FLINT 3 and a C compiler (%.200v)\n", err)
	}
	for line := range strings.Lines(out) {
		var name string
		var degree int
		var seconds float64
		if _, err := fmt.Sscan(line, &name, &degree, &seconds); err == nil {
			theirs[name] = seconds
		}
	}
	var rows [][]string
	for _, task := range tasks.All {
		ours := math.Inf(1)
		for range 3 {
			start := time.Now()
			task.Run().MinPoly()
			ours = min(ours, time.Since(start).Seconds())
		}
		peer := cmp.Or(theirs[task.Name], math.NaN())
		rows = append(rows, []string{task.Name, study.Milliseconds(ours), study.Milliseconds(peer), study.Number(peer / ours)})
	}
	fmt.Fprintln(s.Out, "Milliseconds, with the minimal polynomial of the result.")
	return s.Table("numbers", []string{"task", "algnum", "qqbar", "ratio"}, rows)
}
