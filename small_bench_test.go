package orthocert_test

import (
	"cmp"
	"flag"
	"slices"
	"testing"
	"time"

	"github.com/orthocert/orthocert/internal/testkit/small"
)

var smallQuestions = flag.Int("small-questions", 1000, "how many seeds BenchmarkSmallQuestions takes")

// BenchmarkSmallQuestions reports the tail of the times of seeded questions in at most three variables. A time
// runs from the texts to the verified certificate. It logs the slowest questions with their seeds.
func BenchmarkSmallQuestions(b *testing.B) {
	questions := make([]small.Question, *smallQuestions)
	for seed := range questions {
		questions[seed] = small.New(uint64(seed))
	}
	type timed struct {
		seed int
		ms   float64
	}
	var all []timed
	for b.Loop() {
		for seed, q := range questions {
			start := time.Now()
			if _, err := q.Ask(b.Context()); err != nil {
				b.Fatalf("seed %d, %v: %v", seed, q, err)
			}
			all = append(all, timed{seed, 1000 * time.Since(start).Seconds()})
		}
	}
	slices.SortFunc(all, func(x, y timed) int { return cmp.Compare(x.ms, y.ms) })
	b.ReportMetric(all[len(all)/2].ms, "median-ms")
	b.ReportMetric(all[len(all)*99/100].ms, "p99-ms")
	b.ReportMetric(all[len(all)-1].ms, "longest-ms")
	const logged = 5
	for _, t := range all[max(0, len(all)-logged):] {
		b.Logf("%.0f ms: seed %d, %v", t.ms, t.seed, questions[t.seed])
	}
}
