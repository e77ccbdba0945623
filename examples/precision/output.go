package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"text/tabwriter"
)

// An output is where the tables and the plots go.
type output struct {
	io.Writer
	folder string
	csv    bool
	inputs []string // files that must not be replaced
}

// table prints rows under a header, and with -csv saves them as name.csv. No cell holds text of the user's.
func (o *output) table(name string, header []string, rows [][]string) error {
	rows = append([][]string{header}, rows...)
	columns := tabwriter.NewWriter(o, 0, 0, 3, ' ', tabwriter.AlignRight)
	for _, row := range rows {
		fmt.Fprintf(columns, "%s\t\n", strings.Join(row, "\t"))
	}
	if err := columns.Flush(); err != nil || !o.csv {
		return err
	}
	var data bytes.Buffer
	if err := csv.NewWriter(&data).WriteAll(rows); err != nil {
		return err
	}
	return o.save(name+".csv", data.Bytes())
}

// save writes a file in the folder.
func (o *output) save(name string, data []byte) error {
	path := filepath.Join(o.folder, name)
	target, _ := os.Stat(path) // nil if there is none, which is the same as no other file
	for _, input := range o.inputs {
		if source, err := os.Stat(input); err == nil && os.SameFile(source, target) {
			return fmt.Errorf("%s is an input and would be overwritten; choose another -out", path)
		}
	}
	if err := os.MkdirAll(o.folder, 0o777); err != nil {
		return err
	}
	if err := os.WriteFile(path, data, 0o666); err != nil {
		return err
	}
	_, err := fmt.Fprintln(o, "wrote", path)
	return err
}
