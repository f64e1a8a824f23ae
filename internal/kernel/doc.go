// Package kernel holds the inner loops of the solvers.
package kernel
