// Package certify decides whether two polynomials differ only by an orthogonal
// change of variables, f(Rx) = g(x), and proves its answer.
//
// The coefficients may be real algebraic numbers. [UpTo] also allows a translation, a
// scale and a factor, and [WithParameters] names variables that do not move. [Symmetry]
// finds the group of one polynomial, and [Classify] sorts many into classes.
//
// [Exact] returns a [Certificate]. Its verdict is [Equivalent], with R in exact
// arithmetic, or [Inequivalent], with a proof, or else [Undecided], with the
// reason. A certificate can be saved as JSON and checked by [Certificate.Verify],
// which repeats none of the search. [Certificate.Refutation] states an invariant that
// tells an inequivalent pair apart, for quoting. [Approx] is for rounded or noisy
// coefficients. [PCA], [Components.Canonical] and [Signflip] are the steps of the
// method, polynomial-weighted principal component analysis, on their own.
//
// A verdict is an answer, not an error. Errors are for bad input, for limits,
// which match [poly.ErrLimit], and for a context that has ended.
//
// A verdict is about the question as it was put. [Certificate.Warnings] and its like list the signs
// that this is not the one that was meant, such as a doubtful text or a misspelt parameter.
//
// Results are immutable and safe to share between goroutines, and inputs are
// never changed. The same input gives the same output on any number of cores.
//
// # Variables
//
// [WithVariables] fixes the variables and their order. Otherwise they are those
// of f and g: one's list if it holds the other's, or else all names in natural
// order. If f and g share no name and have equally many, they are paired in order.
//
// # Which R
//
// Among several, Exact prefers the smallest field, then determinant 1, then the
// largest trace. Beyond 4096 matrices, or with repeated variances, it makes a
// cheaper choice, the same one each time.
package certify
