// Orthocert decides whether two polynomials differ only by an orthogonal change
// of variables, and proves its answer.
//
//	orthocert equiv F G           find R with f(Rx) = g(x), or prove that there is none
//	orthocert symmetry F          find the group of the R with f(Rx) = f(x)
//	orthocert classify FILE...    sort polynomials into classes
//	orthocert verify CERT.json    check a saved certificate
//	orthocert pca F               show the principal variances and axes
//	orthocert parse F             show a polynomial as it is read
//
// See docs/command.md for the flags and exit statuses.
package main
