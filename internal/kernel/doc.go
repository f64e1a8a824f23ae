// Package kernel holds the solvers' inner loops: each in plain Go, and in AVX2,
// AVX-512 and NEON assembly too, chosen when the program starts. The build tag
// purego leaves the assembly out.
//
// A kernel's first row sets the length; the assembly does not check the others.
// The fused engines' kernels need a multiple of [Lanes].
package kernel

//go:generate go -C generate run . -out ../vector_amd64.s
