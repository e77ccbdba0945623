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

var (
	macaulayResult = regexp.MustCompile(`(?m)^o\d+ = `)
	macaulayNoise  = regexp.MustCompile(`^( *` + macaulayRule + `+ *|o\d+ : .*)$`)
)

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
	g, from, macaulay := grid{source: s}, 0, macaulayResult.MatchString(text)
	for line := range strings.SplitSeq(text, "\n") {
		var row []cell
		for i, r := range line {
			if macaulay && i == 0 && macaulayNoise.MatchString(line) {
				break
			}
			if i == 0 && r == '>' || r == '↪' || r == '\u00a0' { // marks of a wrapped line
				r = ' '
			}
			row = append(row, cell{r: r, from: from + i})
		}
		g.cells, from = append(g.cells, row), from+len(line)+1
	}
	bars, scripts := make([]bool, len(g.cells)), false
	for y, row := range g.cells {
		for x := range row {
			bars[y] = bars[y] || g.bar(y, x) > 0
			scripts = scripts || bars[y] || g.script(y, x, -1) > 0 || g.script(y, x, 1) > 0
		}
	}
	if !scripts {
		return false
	}
	// Rows with bars claim their numerators and denominators first.
	lines := make([][]cell, len(g.cells))
	for _, first := range []bool{true, false} {
		for y, row := range g.cells {
			if bars[y] == first && g.hasBase(y, 0, len(row)) {
				lines[y] = g.read(y, 0, len(row))
			}
		}
	}
	for y, row := range g.cells {
		for x, c := range row {
			if g.free(y, x) != ' ' {
				s.fail(c.from, "the text is laid out in two dimensions, and this belongs to no term; print it on one line (display2d:false in Maxima, toString in Macaulay2, lprint in Maple)")
			}
		}
	}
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
			if c := g.at(row, x); !unicode.IsLetter(c) && !unicode.IsDigit(c) || g.at(row, x-1) != ' ' || g.at(row, x+1) != ' ' {
				return 0
			}
		}
	}
	return n
}

// script returns the length of the exponent (dy = -1) or subscript (dy = 1)
// that follows the cell: digits over or under a gap in the cell's own row.
func (g grid) script(y, x, dy int) (n int) {
	if r := g.at(y, x); !unicode.IsLetter(r) && !unicode.IsNumber(r) && r != ')' {
		return 0
	}
	x++
	if dy < 0 && g.at(y-1, x) == ' ' { // Mathematica puts the exponent after the subscript
		x += g.script(y, x-1, 1)
	}
	for unicode.IsDigit(g.at(y+dy, x+n)) || n > 0 && g.at(y+dy, x+n) == ',' {
		n++
	}
	if g.at(y+dy, x-1) != ' ' || g.at(y+dy, x+n) != ' ' || !g.blank(y, x, x+n) || dy > 0 && !unicode.IsLetter(g.at(y, x-1)) {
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
			line = append(line, g.operand(y, x, x+n, -1)...)
			put(")/(", x)
			line = append(line, g.operand(y, x, x+n, 1)...)
			put("))", x)
			continue
		}
		g.cells[y][x].used, line = true, append(line, g.cells[y][x])
		for _, dy := range []int{1, -1} {
			n, start := g.script(y, x, dy), x+1
			if n == 0 {
				continue
			}
			for g.at(y+dy, start) == ' ' {
				start++
			}
			if g.cells[y+dy][start].used {
				g.source.fail(g.cells[y+dy][start].from, "the text is laid out in two dimensions, and this could belong to the row above or below; print it on one line")
			}
			put(map[int]string{1: "_(", -1: "^("}[dy], x)
			for i := start; i < start+n; i++ {
				g.cells[y+dy][i].used, line = true, append(line, g.cells[y+dy][i])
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

// operand reads the numerator (dy = -1) or denominator (dy = 1) of a bar. It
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
