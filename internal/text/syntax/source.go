// Package syntax reads polynomials as people and computer algebra systems write them.
//
// Text is decoded, brought to one dimension, and scanned twice: a survey learns
// its style and its names, and the parser then evaluates it. Wherever the text
// has two plausible readings, the parser refuses it. Where the one reading loses
// part of the text, it comes with a warning: see losses.go.
package syntax

import (
	"fmt"
	"regexp"
	"slices"
	"sort"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/orthocert/orthocert/internal/run/task"
)

// An Error says where and why a text could not be read.
type Error struct {
	Line, Column int    // counted from 1, in characters
	Reason       string // the cause, and how to settle it
	Excerpt      string // two lines: the text around the place, and a caret under it
	Err          error  // the limit that was passed, or the sentinel for an irrational coefficient; often nil
}

// Error gives the place and the reason.
func (e *Error) Error() string {
	return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Reason)
}

// Unwrap returns Err.
func (e *Error) Unwrap() error { return e.Err }

// A source is the text to scan, with the way back to places in the original.
type source struct {
	original, text string
	marks          []mark // by increasing offset in text

	flattened bool     // whether the original is laid out in two dimensions
	variables []string // what the file declares, or nil
	defaults  int      // up to this offset, the text holds a file's values for its parameters

	warnings []string // each with its place
	losses   []loss   // of which there is a warning
}

// isDefault reports whether the definition at an offset is a file's value for a parameter.
func (s *source) isDefault(at int) bool { return at < s.defaults }

// A rewriter builds the text to scan from pieces of the original.
type rewriter struct {
	*source
	built strings.Builder
	made  []mark
}

// keep appends a stretch of the original.
func (r *rewriter) keep(from, to int) { r.put(r.original[from:to], from) }

// put appends text that stands for the original at an offset.
func (r *rewriter) put(text string, from int) {
	r.made = append(r.made, mark{r.built.Len(), from})
	r.built.WriteString(text)
}

// finish makes what has been built the text to scan.
func (r *rewriter) finish() { r.text, r.marks = r.built.String(), r.made }

// A mark says that text[at:] continues as original[from:] until the next mark.
type mark struct{ at, from int }

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\u2028", "\n", "\u2029", "\n", "\u0085", "\n")

func newSource(text string) *source {
	text = strings.TrimPrefix(text, "\ufeff")
	// strings.ContainsAny is far slower for letters outside ASCII.
	if slices.ContainsFunc([]string{"\r", "\u2028", "\u2029", "\u0085"}, func(end string) bool { return strings.Contains(text, end) }) {
		text = lineEnds.Replace(text)
	}
	s := &source{original: text, text: text}
	if s.readMsolve() || s.readBertini() || s.readSurfer() || s.readCounted() || s.readHTML() {
		return s
	}
	s.flattened = s.flatten()
	switch {
	case s.flattened:
	case strings.Contains(text, macaulayRule) && macaulayResult.MatchString(text):
		s.joinAtRules()
	case strings.Contains(text, "\\\n"):
		s.joinLines()
	default:
		s.checkNotPrefix()
	}
	return s
}

// macaulayRule starts the row of dashes that Macaulay2 draws where it wraps a result.
const macaulayRule = "--------------------"

var ruleBetweenLines = regexp.MustCompile(` *\n *` + macaulayRule + `+ *\n *`)

// joinAtRules removes each such row. The lines are joined, since the cut may be inside a number or a name.
func (s *source) joinAtRules() {
	r, from := rewriter{source: s}, 0
	for _, m := range ruleBetweenLines.FindAllStringIndex(s.original, -1) {
		r.keep(from, m[0])
		from = m[1]
	}
	r.keep(from, len(s.original))
	r.finish()
}

var continuation = regexp.MustCompile(`\\+\n[ \t]*`)

// joinLines removes each backslash that continues a line, as Maple, Maxima and
// Magma put inside long numbers.
func (s *source) joinLines() {
	r, from := rewriter{source: s}, 0
	for _, m := range continuation.FindAllStringIndex(s.original, -1) {
		if s.original[m[0]+1] == '\\' {
			continue // a line break of LaTeX
		}
		end := m[0] + 2
		if m[0] > 0 && isDigit(s.original[m[0]-1]) && m[1] < len(s.original) && isDigit(s.original[m[1]]) {
			end = m[1]
		}
		r.keep(from, m[0])
		from = end
	}
	r.keep(from, len(s.original))
	r.finish()
}

// errorAt returns the error for an offset in the scanned text.
func (s *source) errorAt(at int, cause error, reason string) *Error {
	if i := sort.Search(len(s.marks), func(i int) bool { return s.marks[i].at > at }); i > 0 {
		at += s.marks[i-1].from - s.marks[i-1].at
	}
	at = min(at, len(s.original))
	start := strings.LastIndexByte(s.original[:at], '\n') + 1
	after, _, _ := strings.Cut(s.original[at:min(len(s.original), at+120)], "\n")
	left, right := []rune(s.original[max(start, at-200):at]), []rune(after)
	left, right = left[max(0, len(left)-45):], right[:min(len(right), 30)]
	shown := strings.Map(func(r rune) rune {
		if r < ' ' || 0x7f <= r && r < 0xa0 {
			return ' '
		}
		return r
	}, string(left)+string(right))
	return &Error{
		Line: strings.Count(s.original[:at], "\n") + 1, Column: utf8.RuneCountInString(s.original[start:at]) + 1,
		Reason: reason, Excerpt: shown + "\n" + strings.Repeat(" ", len(left)) + "^", Err: cause,
	}
}

// fail stops the task with an error at an offset in the scanned text.
func (s *source) fail(at int, reason string) { task.Stop(s.errorAt(at, nil, reason)) }

// failWith is fail for an error of arithmetic. It wraps that error.
func (s *source) failWith(at int, err error) {
	task.Stop(s.errorAt(at, err, err.Error()))
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

// quote shows a piece of the user's text in a message.
func quote(text string) string {
	if runes := []rune(text); len(runes) > 30 {
		text = string(runes[:27]) + "..."
	}
	return strings.ReplaceAll(strconv.Quote(text), `\\`, `\`) // a backslash is shown as it was typed
}
