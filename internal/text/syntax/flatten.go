package syntax

import (
	"regexp"
	"strings"
	"unicode"
)

// A grid is text laid out in two dimensions, as Maxima, Macaulay2, Maple and
// SymPy print by default: exponents above, subscripts below, fractions with bars.
type grid struct {
	source *source
	cells  [][]cell
}

type cell struct {
	r    rune
	from int // offset in the original
	used bool
}

// macaulayNoise matches a line of Macaulay2's that is no part of the result: a rule, or its type.
var macaulayNoise = regexp.MustCompile(`^( *` + macaulayRule + `+ *|o\d+ : .*)$`)

// flatten rewrites a two-dimensional layout on one line for each row of terms,
// and reports whether the text is one.
func (s *source) flatten() bool {
	text := s.original
	const longestLayout = 1 << 24 // bytes
	if len(text) > longestLayout {
		return false
	}
	isOneLine := !strings.Contains(strings.TrimSpace(text), "\n")
	isLinearSyntax := strings.ContainsAny(text, "^\\#") || strings.Contains(text, "**") || strings.Contains(text, ";\n")
	if isOneLine || isLinearSyntax {
		return false
	}
	g := newGrid(s)
	hasBar, isLayout := g.findBars()
	if !isLayout {
		return false
	}
	lines := g.readRows(hasBar)
	var b strings.Builder
	for _, line := range lines {
		for _, c := range line {
			s.marks = append(s.marks, mark{b.Len(), c.from})
			b.WriteRune(c.r)
		}
		if line != nil {
			b.WriteString("\n ")
		}
	}
	s.text = b.String()
	return true
}

func newGrid(s *source) grid {
	g := grid{source: s}
	isMacaulay := isByMacaulay(s.original)
	from := 0
	for line := range strings.SplitSeq(s.original, "\n") {
		var row []cell
		if !isMacaulay || !macaulayNoise.MatchString(line) {
			for i, r := range line {
				if marksWrappedLine := i == 0 && r == '>' || r == '↪' || r == '\u00a0'; marksWrappedLine {
					r = ' '
				}
				row = append(row, cell{r: r, from: from + i})
			}
		}
		g.cells = append(g.cells, row)
		from += len(line) + len("\n")
	}
	return g
}

// findBars says which rows have a fraction bar, and whether anything at all is raised, lowered or over a bar.
func (g grid) findBars() (hasBar []bool, isLayout bool) {
	hasBar = make([]bool, len(g.cells))
	for y, row := range g.cells {
		for x := range row {
			hasBar[y] = hasBar[y] || g.bar(y, x) > 0
			isLayout = isLayout || hasBar[y] || g.script(y, x, above) > 0 || g.script(y, x, below) > 0
		}
	}
	return hasBar, isLayout
}

// readRows returns each row of terms in one dimension, and refuses a character that none of them claims.
func (g grid) readRows(hasBar []bool) [][]cell {
	lines := make([][]cell, len(g.cells))
	// Rows with bars claim their numerators and denominators first.
	for _, withBar := range []bool{true, false} {
		for y, row := range g.cells {
			if hasBar[y] == withBar && g.hasBase(y, 0, len(row)) {
				lines[y] = g.read(y, 0, len(row))
			}
		}
	}
	for y, row := range g.cells {
		for x, c := range row {
			if g.free(y, x) != ' ' {
				g.source.fail(c.from, "the text is laid out in two dimensions, and this belongs to no term; "+
					"print it on one line (display2d:false in Maxima, toString in Macaulay2, lprint in Maple)")
			}
		}
	}
	return lines
}

// The steps from a row to its neighbours.
const above, below = -1, 1

// at returns the character in row y and column x, or a blank outside the text.
func (g grid) at(y, x int) rune {
	if y < 0 || y >= len(g.cells) || x < 0 || x >= len(g.cells[y]) {
		return ' '
	}
	return g.cells[y][x].r
}

// free is at, with a blank for what a term has claimed.
func (g grid) free(y, x int) rune {
	if g.at(y, x) == ' ' || g.cells[y][x].used {
		return ' '
	}
	return g.at(y, x)
}

func (g grid) blank(y, from, to int) bool {
	for x := from; x < to; x++ {
		if g.at(y, x) != ' ' {
			return false
		}
	}
	return true
}

// hasBase reports whether a stretch holds something free that is no script.
func (g grid) hasBase(y, from, to int) bool {
	for x := from; x < to; x++ {
		if r := g.free(y, x); r != ' ' && !unicode.IsDigit(r) && r != ',' {
			return true
		}
	}
	return false
}

// bar returns the length of the fraction bar that starts at a cell, or 0.
func (g grid) bar(y, x int) (n int) {
	r := g.at(y, x)
	if r != '-' && r != '─' || g.at(y, x-1) == r {
		return 0
	}
	for g.at(y, x+n) == r {
		n++
	}
	if g.blank(y-1, x, x+n) || g.blank(y+1, x, x+n) {
		return 0
	}
	// A single dash is a bar only between two single characters that stand alone.
	if n == 1 && r == '-' {
		for _, row := range []int{y - 1, y + 1} {
			isOperand := unicode.IsLetter(g.at(row, x)) || unicode.IsDigit(g.at(row, x))
			isAlone := g.at(row, x-1) == ' ' && g.at(row, x+1) == ' '
			if !isOperand || !isAlone {
				return 0
			}
		}
	}
	return n
}

// script returns the length of the exponent (dy = above) or subscript (dy = below)
// that follows the cell: digits over or under a gap in the cell's own row.
func (g grid) script(y, x, dy int) (n int) {
	if r := g.at(y, x); !unicode.IsLetter(r) && !unicode.IsNumber(r) && r != ')' {
		return 0
	}
	x++
	if dy == above && g.at(y+above, x) == ' ' { // Mathematica puts the exponent after the subscript
		x += g.script(y, x-1, below)
	}
	for unicode.IsDigit(g.at(y+dy, x+n)) || n > 0 && g.at(y+dy, x+n) == ',' {
		n++
	}
	isAlone := g.at(y+dy, x-1) == ' ' && g.at(y+dy, x+n) == ' '
	fitsBase := dy == above || unicode.IsLetter(g.at(y, x-1)) // only a name takes a subscript
	if !isAlone || !fitsBase || !g.blank(y, x, x+n) {
		return 0
	}
	// Scripts share their row only with other scripts and parts of fractions.
	for _, side := range []int{x - 2, x + n + 1} {
		if r := g.at(y+dy, side); r == '+' || r == '-' || r == '*' {
			return 0
		}
	}
	return n
}

// read claims a stretch of a row, and returns it in one dimension.
func (g grid) read(y, from, to int) (line []cell) {
	put := func(text string, x int) {
		for _, r := range text {
			line = append(line, cell{r: r, from: g.cells[y][x].from})
		}
	}
	claim := func(y, x int) {
		g.cells[y][x].used = true
		line = append(line, g.cells[y][x])
	}
	for x := from; x < min(to, len(g.cells[y])); x++ {
		if g.free(y, x) == ' ' {
			put(" ", x)
			continue
		}
		if n := g.bar(y, x); n > 0 {
			g.checkNotRule(y, x, n)
			for i := range n {
				g.cells[y][x+i].used = true
			}
			put("((", x)
			line = append(line, g.operand(y, x, x+n, above)...)
			put(")/(", x)
			line = append(line, g.operand(y, x, x+n, below)...)
			put("))", x)
			continue
		}
		claim(y, x)
		for _, dy := range []int{below, above} {
			n, start := g.script(y, x, dy), x+1
			if n == 0 {
				continue
			}
			for g.at(y+dy, start) == ' ' {
				start++
			}
			if g.cells[y+dy][start].used {
				g.source.fail(g.cells[y+dy][start].from, "the text is laid out in two dimensions, "+
					"and this could belong to the row above or below; print it on one line")
			}
			if dy == below {
				put("_(", x)
			} else {
				put("^(", x)
			}
			for i := start; i < start+n; i++ {
				claim(y+dy, i)
			}
			put(")", x)
		}
	}
	return line
}

// checkNotRule refuses a long bar of length n that has a short text at its very start below it.
// A denominator is centred, so that is more likely the rest of a wrapped line.
func (g grid) checkNotRule(y, x, n int) {
	const margin = 3
	if n >= len(macaulayRule) && g.at(y+1, x) != ' ' && g.blank(y+1, x+n-margin, x+n) {
		g.source.fail(g.cells[y][x].from, rowOfDashes)
	}
}

// operand reads the numerator (dy = above) or denominator (dy = below) of a bar. It
// is one row further out if scripts lie between.
func (g grid) operand(y, from, to, dy int) []cell {
	row := y + dy
	for x := from; x < to && !g.hasBase(row, from, to); x++ {
		if unicode.IsLetter(g.free(row+dy, x)) && g.script(row+dy, x, -dy) > 0 {
			return g.read(row+dy, from, to)
		}
	}
	return g.read(row, from, to)
}
