// Package table lays out matrices as text.
package table

import (
	"strings"
	"unicode/utf8"
)

// Of returns rows with each entry turned into text.
func Of[T interface{ String() string }](rows [][]T) [][]string {
	out := make([][]string, len(rows))
	for i, row := range rows {
		for _, x := range row {
			out[i] = append(out[i], x.String())
		}
	}
	return out
}

// Matrix returns one line for each row, in brackets, with columns aligned on the right.
func Matrix(rows [][]string, indent string) string {
	var widths []int
	for _, row := range rows {
		for j, entry := range row {
			if j == len(widths) {
				widths = append(widths, 0)
			}
			widths[j] = max(widths[j], utf8.RuneCountInString(entry))
		}
	}
	lines := make([]string, len(rows))
	for i, row := range rows {
		cells := make([]string, len(row))
		for j, entry := range row {
			cells[j] = strings.Repeat(" ", widths[j]-utf8.RuneCountInString(entry)) + entry
		}
		lines[i] = indent + "[ " + strings.Join(cells, "   ") + " ]"
	}
	return strings.Join(lines, "\n")
}
