//go:build !purego

package floats

import "golang.org/x/sys/cpu"

// vectorised reports whether [TransposeMul] uses vector instructions.
var vectorised = cpu.X86.HasAVX2 && cpu.X86.HasFMA

// tileAVX2 sets rows×cols entries of aᵀ·b, at least one and at most a tile, for a and b with n ≥ 1 rows.
// Each matrix is given by its first entry and its stride. It touches no entry outside them.
//
//go:noescape
func tileAVX2(out, a, b *float64, outStride, aStride, bStride, rows, cols, n int)
