// Package samples builds saddle's problems from arrays, and generates inputs
// for them.
//
// Each constructor checks its input and returns a solve.Problem in the form
// that the solver's fused kernels and certificates recognise. The problem
// keeps the arrays that it is given, so leave them unchanged while it is in
// use.
//
// Generated inputs are drawn at any size from a description of the scene, and
// one seed always gives the same input.
package samples
