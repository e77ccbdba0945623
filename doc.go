// Package orthocert is the root of a library that decides, with a proof, whether
// two polynomials with real algebraic coefficients differ only by an orthogonal change
// of variables, or also by a translation, a scale and a factor. It finds symmetry groups too,
// and fits rounded data with a proven bound. The root holds the benchmarks and no code. The packages are:
//
//   - [github.com/orthocert/orthocert/certify]: the decisions, symmetry groups and certificates. Start here.
//   - [github.com/orthocert/orthocert/poly]: polynomials in several variables, read from text.
//   - [github.com/orthocert/orthocert/cov]: the polynomial-weighted covariance.
//   - [github.com/orthocert/orthocert/eigen]: certified eigenvalues and eigenvectors.
//   - [github.com/orthocert/orthocert/algnum]: real algebraic numbers.
//   - [github.com/orthocert/orthocert/rational]: exact vectors and matrices.
package orthocert
