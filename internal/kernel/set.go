package kernel

// Lanes is the widest vector, in float64s.
const Lanes = 8

// Set is every row kernel for one instruction set. The formulas stand with the
// Go versions.
//
// The argument uniform promises that step, metric and the bounds are each constant
// on so many leading cells: of the row for Relax, and of each half for the rest.
// The assembly then need not read them all; 0 is always right.
type Set struct {
	Name string

	StepL1        func(x, bar, data, step, metric, up, down, right, bound []float64, weight float64, uniform int) (value, residual, variation float64)
	StepQuadratic func(x, bar, data, step, metric, up, down, right, bound []float64, weight, theta float64, uniform int) (value, residual, variation float64)
	StepBox       func(x, bar, data, step, metric, up, down, right, bound []float64, lower, upper float64, uniform int) (value, residual, variation float64)
	Variation     func(tail, head, bound []float64, uniform int) float64
	Relax         func(z, tail, head, bound []float64, gain, tau float64, uniform int)
	// RelaxLast is RelaxBetween, but may leave upper and lower as they were.
	RelaxBetween, RelaxLast func(down, upperRight, lowerRight, upper, lower, downBound, upperBound, lowerBound []float64, gain, tau float64, uniform int)
	Ascend                  func(down, right, bar, below, downBound, rightBound []float64, linear, quadratic float64, uniform int)

	Track func(mark, weight, up, down, left, right []float64) float64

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
	Progress func(next, z, ahead []float64) (uphill, step, size float64)

	PiecewiseValue         func(x, center, smoothing, minSlope, maxSlope []float64, tiny float64) float64
	PiecewiseProx          func(dst, x, step, center, smoothing, minSlope, maxSlope, lower, upper []float64)
	PiecewiseProxConjugate func(dst, y, step, center, smoothing, minSlope, maxSlope, lower, upper []float64, one float64)
	PiecewiseConjugate     func(y, center, smoothing, minSlope, maxSlope, lower, upper []float64, tiny float64) float64
	PairLengths            func(a, b []float64) float64
	ProjectPairs           func(a, b []float64, radius float64)

	GridAdjoint         func(dst, base, up, down, left, right, upWeight, downWeight, leftWeight, rightWeight []float64, scale float64)
	RelaxEdges          func(tail, head, z, start, weight []float64, tau, ridge, bound float64)
	RelaxAlternate      func(v, z, start, weight []float64, tau, ridge, bound float64)
	RelaxPlainEdges     func(tail, head, z []float64, gain, tau, bound float64)
	RelaxPlainAlternate func(v, z []float64, gain, tau, bound float64)
	RelaxPairs          func(v, below, down, right, downWeight, rightWeight []float64, tau, radius, tiny float64)
	RelaxPlainPairs     func(v, below, down, right []float64, gain, tau, radius float64)
	AscendEdges         func(ahead, z, tail, head, weight []float64, rate, bound float64) (uphill, step, size float64)
	AdjointAhead        func(dst, base, up, down, left, right, upBefore, downBefore, leftBefore, rightBefore []float64, now, then float64)
	AscendPixels        func(downBefore, rightBefore, down, right, v, beside, below []float64, momentum, rate, bound float64) (uphill, step, size float64)

	// The ray kernels take any length, and trust the slots to lie in cells.
	RayDot func(slots []int32, chords, cells []float64) float64
	RayAdd func(cells []float64, scale float64, slots []int32, chords []float64)

	// The stages of a Fourier transform, by radix.
	Radix2, Radix3, Radix4, Radix5 func(panel, roots, twiddles []float64)
	MultiplyPoints                 func(dst, src, factors []float64, order []int32)

	Taps         func(dst, src []float64, offsets []int32, weights []float64)
	NegativeSum  func(a []float64) float64
	PositivePart func(a []float64)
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
	Relax:                  relax,
	RelaxBetween:           relaxBetween,
	RelaxLast:              relaxBetween,
	Ascend:                 ascend,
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
	RelaxEdges:             relaxEdges,
	RelaxAlternate:         relaxAlternate,
	RelaxPlainEdges:        relaxPlainEdges,
	RelaxPlainAlternate:    relaxPlainAlternate,
	RelaxPairs:             relaxPairs,
	RelaxPlainPairs:        relaxPlainPairs,
	AscendEdges:            ascendEdges,
	AdjointAhead:           adjointAhead,
	AscendPixels:           ascendPixels,
	RayDot:                 SparseDot,
	RayAdd:                 SparseAdd,
	Taps:                   taps,
	NegativeSum:            negativeSum,
	PositivePart:           positivePart,
	MultiplyPoints:         multiplyPoints,
	Radix2:                 butterflies,
	Radix3:                 butterflies,
	Radix4:                 butterflies,
	Radix5:                 butterflies,
}
