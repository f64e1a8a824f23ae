// Command generate writes package kernel's assembly. It describes each kernel
// once, and emits it for AVX2 and for AVX-512.
package main

import (
	"github.com/mmcloughlin/avo/build"
)

func main() {
	build.ConstraintExpr("amd64,!purego")
	for _, set := range instructionSets {
		for _, k := range kernels {
			set.emit(k)
		}
	}
	build.Generate()
}
