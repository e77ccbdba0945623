package main

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"text/tabwriter"

	"github.com/orthocert/orthocert/algnum"
)

// An output prints, and with -csv also saves each table.
type output struct {
	io.Writer
	folder string
	csv    bool
}

func rounded(x algnum.Number) string { return x.Decimal(places) }

// monomial writes a product of powers, such as x1^2*x3.
func monomial(variables []string, exponents []int) string {
	var factors []string
	for i, e := range exponents {
		if e == 1 {
			factors = append(factors, variables[i])
		} else if e > 1 {
			factors = append(factors, fmt.Sprintf("%s^%d", variables[i], e))
		}
	}
	return strings.Join(factors, "*")
}

// texts writes each entry of a matrix.
func texts(m [][]algnum.Number, write func(algnum.Number) string) [][]string {
	rows := make([][]string, len(m))
	for i, row := range m {
		for _, x := range row {
			rows[i] = append(rows[i], write(x))
		}
	}
	return rows
}

// matrix prints one with short entries.
func (o *output) matrix(m [][]algnum.Number, write func(algnum.Number) string) {
	for _, row := range texts(m, write) {
		fmt.Fprintf(o, "  %4s\n", row)
	}
}

// table prints rows, of which the first is the header.
func (o *output) table(name string, rows [][]string) error {
	aligned := tabwriter.NewWriter(o, 0, 0, 3, ' ', 0)
	for _, row := range rows {
		fmt.Fprintln(aligned, "  "+strings.Join(row, "\t"))
	}
	if err := aligned.Flush(); err != nil || !o.csv {
		return err
	}
	if err := os.MkdirAll(o.folder, 0o777); err != nil {
		return err
	}
	file, err := os.Create(filepath.Join(o.folder, name+".csv"))
	if err != nil {
		return err
	}
	defer fmt.Fprintln(o, "wrote", file.Name())
	return errors.Join(csv.NewWriter(file).WriteAll(rows), file.Close())
}
