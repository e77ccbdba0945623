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
	"unicode"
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
	occurs := func(end string) bool { return strings.Contains(text, end) }
	if slices.ContainsFunc([]string{"\r", "\u2028", "\u2029", "\u0085"}, occurs) {
		text = lineEnds.Replace(text)
	}
	s := &source{original: text, text: text}
	if s.readMsolve() || s.readBertini() || s.readSurfer() || s.readCounted() || s.readHTML() {
		return s
	}
	s.flattened = s.flatten()
	switch {
	case s.flattened:
	case strings.Contains(text, macaulayRule) && isByMacaulay(text):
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

var (
	macaulayResult   = regexp.MustCompile(`(?m)^o\d+ = `)
	ruleBetweenLines = regexp.MustCompile(` *\n *` + macaulayRule + `+ *\n *`)
	ruleAfterSign    = regexp.MustCompile(`\S [-+]` + ruleBetweenLines.String())
)

// isByMacaulay reports whether a text has that system's label, or a row of dashes under a line that ends
// in a sign. No numerator does, so that row is no fraction bar.
func isByMacaulay(text string) bool {
	return macaulayResult.MatchString(text) || ruleAfterSign.MatchString(text)
}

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
		end := m[0] + len("\\\n")
		if isInNumber := isDigit(s.byteAt(m[0]-1)) && isDigit(s.byteAt(m[1])); isInNumber {
			end = m[1] // the indentation goes too
		}
		r.keep(from, m[0])
		from = end
	}
	r.keep(from, len(s.original))
	r.finish()
}

// errorAt returns the error for an offset in the scanned text.
func (s *source) errorAt(at int, cause error, reason string) *Error {
	at = s.inOriginal(at)
	lineStart := strings.LastIndexByte(s.original[:at], '\n') + 1
	return &Error{
		Line:    strings.Count(s.original[:at], "\n") + 1,
		Column:  utf8.RuneCountInString(s.original[lineStart:at]) + 1,
		Reason:  reason,
		Excerpt: excerpt(s.original[lineStart:at], s.original[at:]),
		Err:     cause,
	}
}

// inOriginal turns an offset in the scanned text into one in the original.
func (s *source) inOriginal(at int) int {
	if next := sort.Search(len(s.marks), func(i int) bool { return s.marks[i].at > at }); next > 0 {
		at += s.marks[next-1].from - s.marks[next-1].at
	}
	return min(at, len(s.original))
}

// excerpt shows the end of what is before a place on its line and the start of what is after it, over a caret.
func excerpt(before, after string) string {
	const shownBefore, shownAfter = 45, 30 // characters, so that both fit a terminal
	// A line may have megabytes, so it is cut in bytes before it is decoded.
	left := []rune(before[max(0, len(before)-utf8.UTFMax*shownBefore):])
	left = left[max(0, len(left)-shownBefore):]
	after, _, _ = strings.Cut(after[:min(len(after), utf8.UTFMax*shownAfter)], "\n")
	right := []rune(after)
	right = right[:min(len(right), shownAfter)]
	blankIfControl := func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}
	return strings.Map(blankIfControl, string(left)+string(right)) + "\n" + strings.Repeat(" ", len(left)) + "^"
}

// fail stops the task with an error at an offset in the scanned text.
func (s *source) fail(at int, reason string) { task.Stop(s.errorAt(at, nil, reason)) }

// failWith is fail for an error of arithmetic. It wraps that error.
func (s *source) failWith(at int, err error) {
	task.Stop(s.errorAt(at, err, err.Error()))
}

// byteAt returns the byte at an offset in the scanned text, or 0 outside it.
func (s *source) byteAt(i int) byte {
	if i < 0 || i >= len(s.text) {
		return 0
	}
	return s.text[i]
}

func oneOf(b byte, set string) bool { return strings.IndexByte(set, b) >= 0 }

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

// quote shows a piece of the user's text in a message.
func quote(text string) string {
	const longest = 30
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest-len("...")]) + "..."
	}
	return strings.ReplaceAll(strconv.Quote(text), `\\`, `\`) // a backslash is shown as it was typed
}
