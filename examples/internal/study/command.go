package study

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// ErrTimeLimit is the error of a program that was stopped.
var ErrTimeLimit = errors.New("stopped at the time limit")

// Command runs another program under a time limit, with more environment
// variables, and returns its standard output.
func Command(ctx context.Context, limit time.Duration, env []string, name string, args ...string) (string, error) {
	limited, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	c := exec.CommandContext(limited, name, args...)
	var complaint bytes.Buffer
	c.Env, c.Stderr, c.WaitDelay = append(os.Environ(), env...), &complaint, time.Second
	stopWithChildren(c)
	out, err := c.Output()
	switch {
	case ctx.Err() != nil:
		return "", ctx.Err()
	case limited.Err() != nil:
		return "", ErrTimeLimit
	case err != nil:
		return "", fmt.Errorf("%s: %w: %.200s", filepath.Base(name), err, strings.Join(strings.Fields(complaint.String()), " "))
	}
	return string(out), nil
}
