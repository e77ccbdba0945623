package floats

// A Matrix is a view of entries that lie by rows. Views may share their entries.
type Matrix struct {
	rows, cols int
	stride     int // from the start of a row to that of the next
	entries    []float64
}

// View returns the matrix whose rows lie end to end at the start of entries.
func View(entries []float64, rows, cols int) Matrix {
	return Matrix{rows: rows, cols: cols, stride: cols, entries: entries[:rows*cols]}
}

// Row returns row i.
func (m Matrix) Row(i int) []float64 {
	start := i * m.stride
	return m.entries[start : start+m.cols]
}

// Columns returns the columns from low to below high, of a matrix that has rows.
func (m Matrix) Columns(low, high int) Matrix {
	if low < 0 || high < low || high > m.cols {
		panic("floats: columns outside the matrix")
	}
	return Matrix{rows: m.rows, cols: high - low, stride: m.stride, entries: m.entries[low:]}
}
