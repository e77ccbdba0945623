package main

import (
	"os"
	"regexp"
	"testing"

	"github.com/orthocert/orthocert/internal/testkit/cases"
)

func TestWorkedProblems(t *testing.T) {
	t.Chdir("../..")
	const path = "docs/problems.md"
	page, block := string(cases.Must(os.ReadFile(path))), regexp.MustCompile("(?s)```console\n\\$ (.*?)\n.*?```")
	if len(block.FindAllString(page, -1)) < 5 {
		t.Fatal("the commands were not found")
	}
	played := block.ReplaceAllStringFunc(page, func(want string) string {
		line := block.FindStringSubmatch(want)[1]
		got := "```console\n$ " + line + "\n" + play(t.Context(), line) + "```"
		if got != want && !*update {
			t.Errorf("%s\nwant:\n%s", got, want)
		}
		return got
	})
	if *update {
		if err := os.WriteFile(path, []byte(played), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}
