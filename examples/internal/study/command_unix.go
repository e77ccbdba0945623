//go:build unix

package study

import (
	"os/exec"
	"syscall"
)

// stopWithChildren makes the time limit reach the workers that a solver forks.
func stopWithChildren(c *exec.Cmd) {
	c.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	c.Cancel = func() error { return syscall.Kill(-c.Process.Pid, syscall.SIGKILL) }
}
