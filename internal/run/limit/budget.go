package limit

import (
	"context"
	"errors"
	"math"

	"github.com/orthocert/orthocert/internal/run/task"
)

// A Budget is what reading or checking a certificate may take under the default limits.
//
// It comes from the length of the certificate and from the size of its question, with its constants.
// So no precision, count or recipe that a proof states, of today's kinds or of later ones, can buy more.
type Budget struct {
	Work  float64 // word operations in all
	Words float64 // of memory for one step, as it is predicted
	Heap  float64 // bytes that the heap may grow by, as it is measured
}

const (
	// Any certificate gets about a second of work, and 400 MB.
	freeWork, freeBytes = 1e9, 4e8
	// Greatest common divisors and Sturm sequences are quadratic in the length of their
	// numbers, so the work grows with the square of the length. At 700 bytes it has grown by half.
	workPerSquaredByte = 1000
	// A digit of text may stand for a term, with a coefficient in several arrays.
	memoryPerByte = 4000

	// A short text can ask a large question, as x^200 + y^200 + z^200 does. These
	// factors leave room above all that the checks of such questions were seen to take.
	workPerAction, heapPerCoefficient = 200, 200
	// The limits allow no more than this for the dense forms of f and g, however many members they have.
	mostHeapOfQuestion = 8e8

	bytesPerWord = 8
)

// OfText returns the budget that the length of a certificate earns.
func OfText(bytes int) Budget {
	length := float64(bytes)
	memory := freeBytes + memoryPerByte*length
	return Budget{Work: freeWork + workPerSquaredByte*length*length, Words: memory / bytesPerWord, Heap: memory}
}

// OfQuestion returns the further budget of a question with some members, each of which can have the
// given monomials, in n variables and of degree d over a field of a degree.
//
// Acting on a form takes n·d products for each monomial and each prime, and the primes, or the
// candidates that are tried, grow like n·d again. Arithmetic in the field is up to cubic in its degree.
func OfQuestion(members int, monomials float64, n, d, fieldDegree int) Budget {
	coefficients := float64(members) * monomials
	actions := coefficients * math.Pow(float64(n)*float64(d), 2) * math.Pow(float64(fieldDegree), 3)
	heap := min(heapPerCoefficient*coefficients, mostHeapOfQuestion)
	return Budget{Work: workPerAction * actions, Words: wordsPerTerm * coefficients, Heap: heap}
}

// account returns a running account with the budget. It never allows more than [ForCheck] does.
// A limit above its default raises the budget in proportion, and one below does not lower it.
func (b Budget) account(s Set) *account {
	defaults := Default()
	work := min(b.Work/float64(min(s.Work, defaults.Work)), stepsPerCheck*stepFactor)
	memory := min(b.Words/float64(min(s.Terms, defaults.Terms)), wordsPerTerm)
	return &account{limits: s, perStep: min(work, stepFactor), inTotal: work, memory: memory}
}

// Within runs f as a task, on the budgets of a certificate's text and of its question. Behind the
// charges stands a watch on the heap, which stops the task if it holds memory that nothing has charged.
// As with [task.Run], the caller must not read what f writes after an error.
func Within(ctx context.Context, s Set, ofText, ofQuestion Budget, f func(context.Context)) error {
	total := Budget{ofText.Work + ofQuestion.Work, ofText.Words + ofQuestion.Words, ofText.Heap + ofQuestion.Heap}
	a := total.account(s)
	a.ofText = &ofText
	raised := max(1, float64(s.Terms)/float64(Default().Terms))
	return withinGrowth(open(ctx, a), s, raised*total.Heap, f)
}

// largeFieldWork is what joining the constants of one text may take, beyond its budget. A few bytes, such as
// 2^(1/64)*x + 2^(1/4)*y, can need much. The default limit lets f and g each take 4·10⁹ to be parsed, and a saved
// text lists their constants in another order, which was seen to cost several times as much.
const largeFieldWork = 3.2e10

type largeFieldKey struct{}

// Reading is [Within] for reading a saved text of some bytes. Its question is not known yet,
// and earns only a second account, for [ForLargeField].
func Reading(ctx context.Context, s Set, bytes int, f func(context.Context)) error {
	ofText, ofFields := OfText(bytes), OfText(bytes)
	ofFields.Work += largeFieldWork
	return Within(ctx, s, ofText, Budget{}, func(ctx context.Context) {
		f(context.WithValue(ctx, largeFieldKey{}, ofFields.account(s)))
	})
}

// ForLargeField returns the context for extending a field to a high degree. It differs from ctx only within [Reading].
func ForLargeField(ctx context.Context) context.Context {
	if a, ok := ctx.Value(largeFieldKey{}).(*account); ok {
		return open(ctx, a)
	}
	return ctx
}

// OnTextAlone returns a context for work that the question does not explain, such as
// a precision far beyond its numbers. Within a certificate's budget it has only that of the text.
func OnTextAlone(ctx context.Context) context.Context {
	a, ok := ctx.Value(accountKey{}).(*account)
	if !ok || a.ofText == nil {
		return ctx
	}
	return open(ctx, a.ofText.account(a.limits))
}

// Optional runs f, which no verdict needs, on an account of its own with some word operations.
// If they run out, f ends there and the task goes on. It returns what was charged, and whether f finished.
func Optional(ctx context.Context, work float64, f func(context.Context)) (spent float64, finished bool) {
	own := Budget{Work: work, Words: freeBytes / bytesPerWord}.account(Default())
	err := task.Try(func() { f(open(ctx, own)) })
	if !errors.Is(err, Err) {
		task.Require(err)
	}
	return own.spent, err == nil
}
