package orthocert_test

import (
	"bytes"
	"os"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/internal/testkit/cases"
)

func TestReadmeProgramIsACheckedExample(t *testing.T) {
	_, program, _ := strings.Cut(string(cases.Must(os.ReadFile("README.md"))), "func main() {")
	body, _, found := strings.Cut(program, "```")
	if !found || !bytes.Contains(cases.Must(os.ReadFile("certify/example_test.go")), []byte("func Example() {"+body)) {
		t.Error("the README's program differs from certify's Example")
	}
}
