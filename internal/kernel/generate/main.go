// Command generate writes package kernel's assembly. It describes each kernel
// once, and emits it for AVX2 and for AVX-512. Each kernel has a Go twin of
// the same name in that package, where the formulas are documented.
package main

import (
	"slices"

	"github.com/mmcloughlin/avo/build"
)

func main() {
	build.ConstraintExpr("amd64,!purego")
	for _, set := range instructionSets {
		for _, k := range slices.Concat(variationKernels, fluxKernels, generalKernels()) {
			set.emit(k)
		}
	}
	rayDot()
	rayAdd()
	build.Generate()
}
