//go:build !amd64 || purego

package floats

// vectorised reports whether [TransposeMul] uses vector instructions.
const vectorised = false

// tileAVX2 is never called.
func tileAVX2(out, a, b *float64, outStride, aStride, bStride, rows, cols, n int) {
	panic("floats: no vector instructions")
}
