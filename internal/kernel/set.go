package kernel

// Lanes is the widest vector, in float64s.
const Lanes = 8

// Set is every row kernel for one instruction set. The formulas stand with the
// Go versions.
//
// A kernel with the argument half takes a stretch of rows that hold their even columns
// first: as many cells from the start as lie from half on. The odd cell before the
// stretch, at half − 1, is its left neighbour. The argument uniform promises that step,
// metric and the bounds are each constant on so many leading cells of each half. The
// assembly then need not read them all; 0 is always right.
type Set struct {
	Name string

	StepL1        func(x, bar, data, step, metric, up, down, right, bound []float64, weight float64, half, uniform int) (value, residual, variation float64)
	StepQuadratic func(x, bar, data, step, metric, up, down, right, bound []float64, weight, theta float64, half, uniform int) (value, residual, variation float64)
	StepBox       func(x, bar, data, step, metric, up, down, right, bound []float64, lower, upper float64, half, uniform int) (value, residual, variation float64)
	Variation     func(tail, head, bound []float64, half, uniform int) float64
	BCDDown       func(z, tail, head, bound []float64, gain, tau float64, half, uniform int)
	// BCDLast is BCDBetween, but may leave upper and lower as they were.
	BCDBetween, BCDLast func(down, upperRight, lowerRight, upper, lower, downBound, upperBound, lowerBound []float64, gain, tau float64, half, uniform int)
	Ascend              func(down, right, bar, below, downBound, rightBound []float64, linear, quadratic float64, half, uniform int)

	BCDPixels          func(down, right, here, beside, below, downShare, rightShare []float64, rate, tau, radius float64)
	IsotropicVariation func(here, beside, below, downBound, rightBound []float64) float64

	AddChanges func(now, before, total []float64, half int)
	Track      func(mark, weight, up, down, left, right []float64) float64

	DualL1        func(data, up, down, left, right []float64, weight, lower, upper float64) float64
	DualQuadratic func(data, up, down, left, right []float64, curvature float64) float64
	DualBox       func(data, up, down, left, right []float64, lower, upper float64) float64

	Shrink     func(down, right, z, below, beside, hasDown, hasRight []float64, gain, tau float64) float64
	Balance    func(residual, rhs, supply, up, down, left, right []float64, h, gain float64) float64
	Smooth     func(u, source, up, down, left, right, width, toLeft, toRight, inverse []float64, toUp, toDown, height float64)
	Blend      func(dst, near, far, nearSide, farSide, toFar []float64, toSide float64)
	AddProduct func(dst, a, b []float64)

	// The kernels from here on take any length. Those rows that the Go version
	// reads with at may also be a single value, which then holds throughout.
	Combine  func(dst, a, b []float64, alpha, beta float64)
	Combine3 func(dst, a, b, c []float64, alpha, beta, gamma float64)
	MulAdd   func(dst, base, a, b []float64, alpha float64)
	Dot      func(a, b []float64) float64
	Distance func(a, b, weight []float64) float64
	Progress func(next, z, extrapolated []float64) (uphill, step, size float64)

	ScaleAndAdd  func(y, step, z []float64)
	AcceptMasked func(y, z, mask []float64)
	Exchange     func(y, z []float64)
	ClipAll      func(y []float64, bound float64)
	NegativeSum  func(a []float64) float64
	PositivePart func(a []float64)

	PiecewiseValue         func(x, center, smoothing, minSlope, maxSlope []float64, tiny float64) float64
	PiecewiseProx          func(dst, x, step, center, smoothing, minSlope, maxSlope, lower, upper []float64)
	PiecewiseProxConjugate func(dst, y, step, center, smoothing, minSlope, maxSlope, lower, upper []float64, one float64)
	PiecewiseConjugate     func(y, center, smoothing, minSlope, maxSlope, lower, upper []float64, tiny float64) float64
	PairLengths            func(a, b []float64) float64
	ProjectPairs           func(a, b []float64, radius float64)

	GridAdjoint         func(dst, base, up, down, left, right, upWeight, downWeight, leftWeight, rightWeight []float64, scale float64)
	BCDEdges            func(tail, head, z, start, weight []float64, tau, ridge, bound float64)
	BCDAlternate        func(v, z, start, weight []float64, tau, ridge, bound float64)
	BCDPlainEdges       func(tail, head, z []float64, gain, tau, bound float64)
	BCDPlainAlternate   func(v, z []float64, gain, tau, bound float64)
	BCDPairs            func(v, below, down, right, downWeight, rightWeight []float64, tau, radius, tiny float64)
	BCDPlainPairs       func(v, below, down, right []float64, gain, tau, radius float64)
	AscendEdges         func(extrapolated, z, tail, head, weight []float64, rate, bound float64) (uphill, step, size float64)
	AdjointExtrapolated func(dst, base, up, down, left, right, upBefore, downBefore, leftBefore, rightBefore []float64, scale, scaleBefore float64)
	AscendPixels        func(downBefore, rightBefore, down, right, v, beside, below []float64, momentum, rate, bound float64) (uphill, step, size float64)

	// The ray kernels take any length, and trust the slots to lie in cells.
	RayDot func(slots []int32, chords, cells []float64) float64
	RayAdd func(cells []float64, scale float64, slots []int32, chords []float64)

	// The stages of a Fourier transform, and the moves of its panels.
	Radix2, Radix3, Radix4, Radix5 func(panel, roots, twiddles []float64, stride int)
	GatherColumns                  func(panel, plane []float64, places []int32, stride int)
	GatherRows                     func(panel, plane []float64, starts, places []int32, first int)
	ScatterColumns                 func(plane, panel []float64, places []int32, stride int)
	ScatterRows                    func(plane, panel []float64, starts, places []int32, first, next int)
	MultiplyPoints                 func(dst, src, factors []float64, places []int32)

	GroupLengths  func(x []float64, n, stride, size int) float64
	ProjectGroups func(x []float64, n, stride, size int, radius float64)
	AddRuns       func(dst, src, weights []float64, to, from, counts []int32, scale float64)
	Taps          func(dst, src, weights []float64, offsets []int32)
}

// Sets lists what this processor can run, the fastest first and plain Go last.
func Sets() []*Set { return append(vectorSets(), &goSet) }

// Fastest is the first of [Sets].
var Fastest = Sets()[0]

var goSet = Set{
	Name:                   "go",
	StepL1:                 stepL1,
	StepQuadratic:          stepQuadratic,
	StepBox:                stepBox,
	Variation:              variation,
	BCDDown:                bcdDown,
	BCDPixels:              bcdPixels,
	IsotropicVariation:     isotropicVariation,
	BCDBetween:             bcdBetween,
	BCDLast:                bcdBetween,
	Ascend:                 ascend,
	AddChanges:             addChanges,
	Track:                  track,
	DualL1:                 dualL1,
	DualQuadratic:          dualQuadratic,
	DualBox:                dualBox,
	Shrink:                 shrink,
	Balance:                balance,
	Smooth:                 smooth,
	Blend:                  blend,
	AddProduct:             addProduct,
	Combine:                combine,
	Combine3:               combine3,
	MulAdd:                 mulAdd,
	Dot:                    dot,
	Distance:               distance,
	Progress:               progress,
	PiecewiseValue:         piecewiseValue,
	PiecewiseProx:          piecewiseProx,
	PiecewiseProxConjugate: piecewiseProxConjugate,
	PiecewiseConjugate:     piecewiseConjugate,
	PairLengths:            pairLengths,
	ProjectPairs:           projectPairs,
	GridAdjoint:            gridAdjoint,
	BCDEdges:               bcdEdges,
	BCDAlternate:           bcdAlternate,
	BCDPlainEdges:          bcdPlainEdges,
	BCDPlainAlternate:      bcdPlainAlternate,
	BCDPairs:               bcdPairs,
	BCDPlainPairs:          bcdPlainPairs,
	AscendEdges:            ascendEdges,
	AdjointExtrapolated:    adjointExtrapolated,
	AscendPixels:           ascendPixels,
	RayDot:                 SparseDot,
	RayAdd:                 SparseAdd,
	ScaleAndAdd:            scaleAndAdd,
	AcceptMasked:           acceptMasked,
	GroupLengths:           groupLengths,
	ProjectGroups:          projectGroups,
	AddRuns:                addRuns,
	Exchange:               exchange,
	ClipAll:                clipAll,
	Taps:                   taps,
	NegativeSum:            negativeSum,
	PositivePart:           positivePart,
	MultiplyPoints:         multiplyPoints,
	GatherColumns:          gatherColumns,
	GatherRows:             gatherRows,
	ScatterColumns:         scatterColumns,
	ScatterRows:            scatterRows,
	Radix2:                 butterflies,
	Radix3:                 butterflies,
	Radix4:                 butterflies,
	Radix5:                 butterflies,
}
