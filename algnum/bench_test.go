package algnum_test

import (
	"testing"

	"github.com/orthocert/orthocert/internal/testkit/tasks"
)

// BenchmarkTasks is the six tasks of examples/compare/peers/qqbar_tasks.c, each with its minimal polynomial.
func BenchmarkTasks(b *testing.B) {
	for _, task := range tasks.All {
		b.Run(task.Name, func(b *testing.B) {
			for b.Loop() {
				if degree := task.Run().Degree(); degree != task.Degree {
					b.Fatalf("the degree is %d", degree)
				}
			}
		})
	}
}
