package floats

// A tile is the part of a product that the vector registers hold: eight sums of four lanes each, which
// is as many as keep two multipliers busy.
const (
	tileRows = 4
	tileCols = 8
)

// TransposeMul sets out to aᵀ·b, for a and b with n ≥ 1 rows. So entry i,j is the sum of the n products of
// column i of a with column j of b. out must share no entry with them.
func TransposeMul(out, a, b Matrix) { transposeMul(out, a, b, false) }

// TransposeMulUpper is [TransposeMul] for the entries on and above the diagonal. It may set others too.
func TransposeMulUpper(out, a, b Matrix) { transposeMul(out, a, b, true) }

// transposeMul finds the product by tiles, if the processor has the instructions.
func transposeMul(out, a, b Matrix, onlyUpper bool) {
	// The assembly checks no index, so it relies on this, and on each view lying within its entries.
	if a.rows < 1 || a.rows != b.rows || out.rows != a.cols || out.cols != b.cols {
		panic("floats: the shapes do not match")
	}
	if !vectorised {
		transposeMulGo(out, a, b, onlyUpper)
		return
	}
	// A strip of b stays in the cache while all of a passes.
	for j := 0; j < out.cols; j += tileCols {
		cols := min(tileCols, out.cols-j)
		height := out.rows
		if onlyUpper {
			height = min(height, j+cols)
		}
		for i := 0; i < height; i += tileRows {
			rows := min(tileRows, height-i)
			corner := &out.entries[i*out.stride+j]
			tileAVX2(corner, &a.entries[i], &b.entries[j], out.stride, a.stride, b.stride, rows, cols, a.rows)
		}
	}
}

// transposeMulGo is the portable twin of the assembly. It adds the same products in the same order.
func transposeMulGo(out, a, b Matrix, onlyUpper bool) {
	for i := range out.rows {
		row := out.Row(i)
		j := 0
		if onlyUpper {
			j = i
		}
		// Four sums that do not wait for each other keep the processor busy.
		for ; j+4 <= len(row); j += 4 {
			row[j], row[j+1], row[j+2], row[j+3] = fourSums(a.entries[i:], b.entries[j:], a.stride, b.stride, a.rows)
		}
		for ; j < len(row); j++ {
			sum := 0.0
			for k := range a.rows {
				sum += a.entries[k*a.stride+i] * b.entries[k*b.stride+j]
			}
			row[j] = sum
		}
	}
}

// fourSums returns the products of the first column of a with the first four of b, over n rows.
func fourSums(a, b []float64, aStride, bStride, n int) (s0, s1, s2, s3 float64) {
	inA, inB := 0, 0
	for range n {
		x := a[inA]
		y := b[inB : inB+4 : inB+4]
		s0 += x * y[0]
		s1 += x * y[1]
		s2 += x * y[2]
		s3 += x * y[3]
		inA += aStride
		inB += bStride
	}
	return s0, s1, s2, s3
}
