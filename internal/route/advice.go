package route

import (
	"errors"
	"fmt"
	"strings"

	"github.com/orthocert/orthocert/internal/route/recognize"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// Where a setting stops an answer, the reason names it and its flag.
const (
	MoreEffort        = "more effort (--effort)"
	HigherPrecision   = "a higher maximum precision (--max-precision)"
	HigherFieldDegree = "a higher maximum field degree (--max-field-degree)"
)

// NotExact says why R was not made exact, and what may help. err is from package recognize.
func NotExact(err error, maxDegree, maxPrecision int) string {
	if recognize.IsTooLarge(err) {
		return fmt.Sprintf("%v, and the limit is degree %d; %s may help.", err, maxDegree, HigherFieldDegree)
	}
	return fmt.Sprintf("R was not recognised at %d bits; %s may help.", maxPrecision, HigherPrecision)
}

// Limited records that a size limit has kept the running route from doing something, which is given
// as the start of a sentence. If the pair stays undecided, its reason says so too.
func (s *Solver) Limited(what string, stop error) {
	sentence := what + "."
	if e, ok := errors.AsType[*limit.Error](stop); ok {
		sentence = fmt.Sprintf("%s, since that passes the %s limit of %.0f (--limit %[2]s=N).", what, e.Limit, e.Max)
	}
	s.limits = append(s.limits, sentence)
	s.Note(strings.ToLower(sentence[:1]) + strings.TrimSuffix(sentence[1:], "."))
}

// Limits returns the sentences of [Solver.Limited].
func (s *Solver) Limits() []string { return s.limits }
