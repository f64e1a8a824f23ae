// Package lab runs solvers for the commands and the explorer alike.
//
// A [Run] steps one solver in slices of a few milliseconds, each in a core slot
// of a [Pool], and records a [Trace]. An [Instance] finds the [Reference]
// optimum that several runs are measured against. A [Race] keeps runs going in
// the background, in lock step, and publishes them as a [Snapshot].
package lab
