// Package cov computes the polynomial-weighted covariance of Helmer, Hong and
// Hong, exactly.
//
// For a homogeneous f of degree d in m variables, the covariance is the integral
// of f(x)²·x·xᵀ over the unit sphere. It is a rational matrix, E[f²·x·xᵀ] for a
// standard normal x, times a [Factor] that depends only on m and d. It is
// equivariant: the covariance of f(Rx) is RᵀCR for an orthogonal R.
//
// The functions here keep to the default [poly.Limits].
package cov
