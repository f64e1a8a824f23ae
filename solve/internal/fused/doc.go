// Package fused takes the steps of package solve on grids, a whole iteration in
// one pass over the rows, and certifies bounds on their optima.
//
// Sums are kept per row and added in order, so threads change no result.
package fused
