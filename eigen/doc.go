// Package eigen finds the eigenvalues and eigenvectors of a symmetric rational
// matrix, exactly or to any precision with a proven bound.
//
// Eigenvalues are isolated on the characteristic polynomial: by its signs at
// points that float64 suggests when those separate all of them, and otherwise
// by a Sturm sequence.
package eigen
