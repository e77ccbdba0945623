//go:build !unix

package study

import "os/exec"

// stopWithChildren leaves the default, which stops only the program itself.
func stopWithChildren(*exec.Cmd) {}
