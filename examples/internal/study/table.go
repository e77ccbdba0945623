package study

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"strconv"
	"strings"
	"text/tabwriter"
)

// Table prints rows under a header, and with --csv saves them as name.csv.
func (s *Study) Table(name string, header []string, rows [][]string) error {
	rows = append([][]string{header}, rows...)
	w := tabwriter.NewWriter(s.Out, 0, 0, 3, ' ', tabwriter.AlignRight)
	for _, row := range rows {
		fmt.Fprintln(w, strings.Join(row, "\t")+"\t")
	}
	if err := w.Flush(); err != nil || !s.csv {
		return err
	}
	var data bytes.Buffer
	out := csv.NewWriter(&data)
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			cells[i] = inert(cell)
		}
		if err := out.Write(cells); err != nil {
			return err
		}
	}
	out.Flush()
	_, err := s.Write(name+".csv", data.Bytes())
	return err
}

// inert keeps a spreadsheet from running a cell as a formula.
func inert(cell string) string {
	if _, err := strconv.ParseFloat(cell, 64); err == nil || cell == "-" || strings.IndexAny(strings.TrimLeft(cell, " "), "=+-@\t\r\n") != 0 {
		return cell
	}
	return "'" + cell
}
