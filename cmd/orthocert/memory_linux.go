package main

import (
	"math"
	"syscall"
)

// memoryCap returns the bytes of data that the process may have, as "ulimit -d" sets them, or +Inf.
func memoryCap() float64 {
	const unlimited = 1 << 62
	var data syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_DATA, &data); err != nil || data.Cur >= unlimited {
		return math.Inf(1)
	}
	return float64(data.Cur)
}
