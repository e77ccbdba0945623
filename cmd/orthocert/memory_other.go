//go:build !linux

package main

import "math"

// memoryCap returns +Inf: only Linux counts the heap against the limit on a process's data.
func memoryCap() float64 { return math.Inf(1) }
