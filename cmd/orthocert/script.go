package main

import (
	"context"
	"errors"

	"github.com/orthocert/orthocert/certify"
)

func isScript(format string) bool { return format == "gp" || format == "sympy" }

func script(ctx context.Context, format string, c *certify.Certificate) (string, error) {
	return "", errors.New("later")
}
