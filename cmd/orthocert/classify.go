package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/poly"
)

func (s *invocation) classifyCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "classify FILE...",
		Short: "Sort polynomials into classes of equivalent ones",
		Long: `Sort polynomials, one to a file, into classes of equivalent ones. equiv gives the certificate for any two.
Unless --vars is given, the variables are all that occur in any of the files.

Exit status: 0 the classes are proven, 3 some were neither joined nor told apart, 2 error.`,
		Example: "  orthocert classify --up-to translation,factor conics/*.txt",
	}
	q := s.addQuestion(c, "translation,scale,factor")
	q.addMethod(c)
	c.Flags().Lookup("digits").Hidden = true // it is accepted, but classify prints no decimals
	c.RunE = s.perform(func(ctx context.Context, files []string) (string, int, error) {
		options, err := s.options(q)
		if err != nil {
			return "", 0, err
		}
		polys, err := s.readAll(ctx, files)
		if err != nil {
			return "", 0, err
		}
		sorted, err := certify.Classify(ctx, polys, options...)
		if member, ok := errors.AsType[*certify.MemberError](err); ok {
			err = fmt.Errorf("%s: %w", files[member.Index], member.Err)
		}
		if err != nil {
			return "", 0, err
		}
		s.warn(withFileNames(sorted.Warnings(), files)...)
		return classesOutput(sorted, files, q.json)
	})
	return c
}

// withFileNames names the file in each warning that names a polynomial by its index.
func withFileNames(warnings, files []string) []string {
	for i, warning := range warnings {
		label, rest, _ := strings.Cut(warning, ": ")
		var index int
		if _, err := fmt.Sscanf(label, "polynomial %d", &index); err == nil {
			warnings[i] = shownName(files[index]) + ": " + rest
		}
	}
	return warnings
}

// readAll reads every file, or names each one that cannot be read.
func (s *invocation) readAll(ctx context.Context, files []string) ([]*poly.Poly, error) {
	if len(files) == 0 {
		return nil, errors.New("classify takes the files to sort")
	}
	if i := slices.Index(files, "-"); i >= 0 && slices.Contains(files[i+1:], "-") {
		return nil, errors.New("only one polynomial can come from standard input")
	}
	polys, errs := make([]*poly.Poly, len(files)), make([]error, len(files))
	task.Each(ctx, len(files), math.Inf(1), func(i int) {
		polys[i], errs[i] = s.read(ctx, source{name: files[i]}, poly.WithAlgebraic())
		if errs[i] != nil && files[i] != "-" && !strings.Contains(errs[i].Error(), files[i]) {
			errs[i] = fmt.Errorf("%s: %w", files[i], errs[i])
		}
	})
	return polys, errors.Join(errs...)
}

func classesOutput(sorted *certify.Classification, files []string, asJSON bool) (string, int, error) {
	result := struct {
		Classes   [][]string `json:"classes"`
		Undecided [][2]int   `json:"undecided"`
		Variables []string   `json:"variables"`
	}{Undecided: sorted.Undecided(), Variables: sorted.Variables()}
	var b strings.Builder
	fmt.Fprintf(&b, "%s\n\n", headline(sorted))
	for i, class := range sorted.Classes() {
		var members []string
		for _, member := range class {
			members = append(members, files[member])
		}
		result.Classes = append(result.Classes, members)
		fmt.Fprintf(&b, "%d: %s\n", i+1, strings.Join(members, " "))
	}
	status := exitYes
	for _, pair := range result.Undecided {
		fmt.Fprintf(&b, "Classes %d and %d were neither joined nor told apart.\n", pair[0]+1, pair[1]+1)
		status = exitUndecided
	}
	if !asJSON {
		return b.String(), status, nil
	}
	data, err := json.Marshal(result)
	return layOut(data), status, err
}
