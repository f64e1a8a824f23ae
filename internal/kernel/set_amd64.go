//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

func vectorSets() []*Set {
	var sets []*Set
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		if cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VL {
			sets = append(sets, &avx512Set)
		}
		sets = append(sets, &avx2Set)
	}
	return sets
}

var avx2Set = Set{
	Name:                   "avx2",
	StepL1:                 stepL1AVX2,
	StepQuadratic:          stepQuadraticAVX2,
	StepBox:                stepBoxAVX2,
	Variation:              variationAVX2,
	Relax:                  relaxAVX2,
	RelaxBetween:           relaxBetweenAVX2,
	RelaxLast:              relaxLastAVX2,
	Ascend:                 ascendAVX2,
	Track:                  trackAVX2,
	DualL1:                 dualL1AVX2,
	DualQuadratic:          dualQuadraticAVX2,
	DualBox:                dualBoxAVX2,
	Shrink:                 shrinkAVX2,
	Balance:                balanceAVX2,
	Smooth:                 smoothAVX2,
	Blend:                  blendAVX2,
	AddProduct:             addProductAVX2,
	Combine:                combineAVX2,
	Combine3:               combine3AVX2,
	MulAdd:                 mulAddAVX2,
	Dot:                    dotAVX2,
	Distance:               distanceAVX2,
	Progress:               progressAVX2,
	PiecewiseValue:         piecewiseValueAVX2,
	PiecewiseProx:          piecewiseProxAVX2,
	PiecewiseProxConjugate: piecewiseProxConjugateAVX2,
	PiecewiseConjugate:     piecewiseConjugateAVX2,
	PairLengths:            pairLengthsAVX2,
	ProjectPairs:           projectPairsAVX2,
	GridAdjoint:            gridAdjointAVX2,
	RelaxEdges:             relaxEdgesAVX2,
	RelaxAlternate:         relaxAlternateAVX2,
	RelaxPlainEdges:        relaxPlainEdgesAVX2,
	RelaxPlainAlternate:    relaxPlainAlternateAVX2,
	RelaxPairs:             relaxPairsAVX2,
	RelaxPlainPairs:        relaxPlainPairsAVX2,
	AscendEdges:            ascendEdgesAVX2,
	AdjointAhead:           adjointAheadAVX2,
	AscendPixels:           ascendPixelsAVX2,
	RayDot:                 rayDotAVX2,
	RayAdd:                 rayAddAVX2,
	Radix2:                 butterflies,
	Radix3:                 butterflies,
	Radix4:                 butterflies,
	Radix5:                 butterflies,
}

var avx512Set = Set{
	Name:                   "avx512",
	StepL1:                 stepL1AVX512,
	StepQuadratic:          stepQuadraticAVX512,
	StepBox:                stepBoxAVX512,
	Variation:              variationAVX512,
	Relax:                  relaxAVX512,
	RelaxBetween:           relaxBetweenAVX512,
	RelaxLast:              relaxLastAVX512,
	Ascend:                 ascendAVX512,
	Track:                  trackAVX512,
	DualL1:                 dualL1AVX512,
	DualQuadratic:          dualQuadraticAVX512,
	DualBox:                dualBoxAVX512,
	Shrink:                 shrinkAVX512,
	Balance:                balanceAVX512,
	Smooth:                 smoothAVX512,
	Blend:                  blendAVX512,
	AddProduct:             addProductAVX512,
	Combine:                combineAVX512,
	Combine3:               combine3AVX512,
	MulAdd:                 mulAddAVX512,
	Dot:                    dotAVX512,
	Distance:               distanceAVX512,
	Progress:               progressAVX512,
	PiecewiseValue:         piecewiseValueAVX512,
	PiecewiseProx:          piecewiseProxAVX512,
	PiecewiseProxConjugate: piecewiseProxConjugateAVX512,
	PiecewiseConjugate:     piecewiseConjugateAVX512,
	PairLengths:            pairLengthsAVX512,
	ProjectPairs:           projectPairsAVX512,
	GridAdjoint:            gridAdjointAVX512,
	RelaxEdges:             relaxEdgesAVX512,
	RelaxAlternate:         relaxAlternateAVX512,
	RelaxPlainEdges:        relaxPlainEdgesAVX512,
	RelaxPlainAlternate:    relaxPlainAlternateAVX512,
	RelaxPairs:             relaxPairsAVX512,
	RelaxPlainPairs:        relaxPlainPairsAVX512,
	AscendEdges:            ascendEdgesAVX512,
	AdjointAhead:           adjointAheadAVX512,
	AscendPixels:           ascendPixelsAVX512,
	RayDot:                 rayDotAVX2,
	RayAdd:                 rayAddAVX2,
	Radix2:                 butterflies,
	Radix3:                 butterflies,
	Radix4:                 butterflies,
	Radix5:                 butterflies,
}
