package compute

import "math"

type operation int

const (
	copyVector operation = iota
	combine
	combine3
	combineTwice
	mulAdd
	dot
	distance
	progress
)

// vectors holds the arguments of the operation under way.
type vectors struct {
	operation          operation
	dst, a, b, c       []float64
	alpha, beta, gamma float64
}

func (m *Machine) run(v vectors) Sums {
	m.vectors = v
	return m.Ranges(len(v.dst), 2*RangeSize, len(v.dst), m.vectorBody)
}

func (m *Machine) runVectors(from, to int) (sums Sums) {
	k, v := m.Kernels, &m.vectors
	dst, a := v.dst[from:to], Part(v.a, from, to)
	switch v.operation {
	case copyVector:
		copy(dst, a)
	case combine:
		k.Combine(dst, a, v.b[from:to], v.alpha, v.beta)
	case combine3:
		k.Combine3(dst, a, v.b[from:to], v.c[from:to], v.alpha, v.beta, v.gamma)
	case combineTwice:
		k.Combine3(dst, dst, a, v.b[from:to], v.alpha, v.beta, v.gamma)
		copy(a, dst)
	case mulAdd:
		k.MulAdd(dst, a, v.b[from:to], Part(v.c, from, to), v.alpha)
	case dot:
		sums[0] = k.Dot(dst, a)
	case distance:
		sums[0] = k.Distance(dst, a, Part(v.b, from, to))
	case progress:
		sums[0], sums[1], sums[2] = k.Progress(dst, a, v.b[from:to])
	}
	return sums
}

// Copy sets dst = a.
func (m *Machine) Copy(dst, a []float64) { m.run(vectors{operation: copyVector, dst: dst, a: a}) }

// Combine sets dst = alpha·a + beta·b.
func (m *Machine) Combine(dst []float64, alpha float64, a []float64, beta float64, b []float64) {
	m.run(vectors{operation: combine, dst: dst, a: a, b: b, alpha: alpha, beta: beta})
}

// Combine3 sets dst = alpha·a + beta·b + gamma·c.
func (m *Machine) Combine3(dst []float64, alpha float64, a []float64, beta float64, b []float64, gamma float64, c []float64) {
	m.run(vectors{operation: combine3, dst: dst, a: a, b: b, c: c, alpha: alpha, beta: beta, gamma: gamma})
}

// CombineInto sets both dst and a to alpha·dst + beta·a + gamma·b.
func (m *Machine) CombineInto(alpha float64, dst []float64, beta float64, a []float64, gamma float64, b []float64) {
	m.run(vectors{operation: combineTwice, dst: dst, a: a, b: b, alpha: alpha, beta: beta, gamma: gamma})
}

// MulAdd sets dst = base + alpha·a∘b. base and b may be one value for all.
func (m *Machine) MulAdd(dst, base []float64, alpha float64, a, b []float64) {
	m.run(vectors{operation: mulAdd, dst: dst, a: base, b: a, c: b, alpha: alpha})
}

// Scale sets v = alpha·v.
func (m *Machine) Scale(alpha float64, v []float64) { m.MulAdd(v, Zero, alpha, v, One) }

// Dot returns ⟨a, b⟩.
func (m *Machine) Dot(a, b []float64) float64 { return m.run(vectors{operation: dot, dst: a, a: b})[0] }

// Norm returns ‖v‖₂.
func (m *Machine) Norm(v []float64) float64 { return math.Sqrt(m.Dot(v, v)) }

// Distance returns Σ weight·(a − b)². b and weight may be one value for all.
func (m *Machine) Distance(a, b, weight []float64) float64 {
	return m.run(vectors{operation: distance, dst: a, a: b, b: weight})[0]
}

// Progress returns ⟨ahead − next, next − z⟩, ‖next − z‖² and ‖next‖².
func (m *Machine) Progress(next, z, ahead []float64) Sums {
	return m.run(vectors{operation: progress, dst: next, a: z, b: ahead})
}
