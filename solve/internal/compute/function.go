package compute

import (
	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/terms"
)

// Function is a function of n coordinates, cut into shards where it allows that.
// A step is a value for each coordinate, or one for all.
type Function struct {
	m       *Machine
	shards  []Shard
	n, size int

	dst, x, step                          []float64
	value, conjugate, prox, proxConjugate Body

	// A group norm in planes is cut by groups, where its shards are not used.
	groups, planes   int
	weight           float64
	lengths, project Body
}

// Shard is the terms of a function for one range of coordinates.
type Shard struct {
	prox.Function
	kernels         *kernel.Set
	steps, inverses []float64 // made on first need
}

// Function prepares f, which must be canonical.
func (m *Machine) Function(f prox.Function, n int) *Function {
	s := &Function{m: m, n: n, size: RangeSize}
	for from := 0; from < n; from += RangeSize {
		part := terms.Slice(f, from, min(from+RangeSize, n))
		if part == nil {
			s.size, s.shards = n, []Shard{{Function: f, kernels: m.Kernels}}
			break
		}
		s.shards = append(s.shards, Shard{Function: part, kernels: m.Kernels})
	}
	s.value = func(from, to int) Sums { return Sums{s.At(from).Value(s.x[from:to])} }
	s.conjugate = func(from, to int) Sums { return Sums{s.At(from).Conjugate(s.x[from:to])} }
	if g, ok := prox.GroupedOf(f); ok && g.GroupWeight() > 0 && g.Groups().Planes() > 0 {
		s.groups, s.planes, s.weight = g.Groups().Count(n), g.Groups().Planes(), g.GroupWeight()
		s.lengths = func(from, to int) Sums { return Sums{m.Kernels.GroupLengths(s.x[from:], to-from, s.groups, s.planes)} }
		s.project = func(from, to int) (none Sums) {
			m.Kernels.ProjectGroups(s.dst[from:], to-from, s.groups, s.planes, s.weight)
			return none
		}
	}
	s.prox = func(from, to int) (none Sums) {
		s.At(from).Prox(s.dst[from:to], s.x[from:to], Part(s.step, from, to))
		return none
	}
	s.proxConjugate = func(from, to int) (none Sums) {
		s.At(from).ProxConjugate(s.dst[from:to], Part(s.step, from, to))
		return none
	}
	return s
}

// Each runs body on the range of each shard.
func (f *Function) Each(body Body) Sums { return f.m.Ranges(f.n, f.size, 2*f.n, body) }

// At returns the shard whose range starts at from.
func (f *Function) At(from int) *Shard { return &f.shards[from/f.size] }

// Value returns f(x).
func (f *Function) Value(x []float64) float64 {
	if f.x = x; f.groups > 0 {
		return f.weight * f.m.Ranges(f.groups, RangeSize, 2*f.n, f.lengths)[0]
	}
	return f.Each(f.value)[0]
}

// ValueAtZero returns f(0), with no vector of zeros as long as x.
func (f *Function) ValueAtZero() (sum float64) {
	zeros := make([]float64, min(f.size, f.n))
	for k, shard := range f.shards {
		sum += shard.Value(zeros[:min(f.size, f.n-k*f.size)])
	}
	return sum
}

// Conjugate returns f*(y).
func (f *Function) Conjugate(y []float64) float64 {
	f.x = y
	return f.Each(f.conjugate)[0]
}

// Prox sets dst to the proximal map of f at x.
func (f *Function) Prox(dst, x, step []float64) {
	f.dst, f.x, f.step = dst, x, step
	f.Each(f.prox)
}

// ProxConjugate replaces y by the proximal map of f* at y.
func (f *Function) ProxConjugate(y, step []float64) {
	if f.dst, f.step = y, step; f.groups > 0 && len(step) == 1 {
		f.m.Ranges(f.groups, RangeSize, 2*f.n, f.project)
		return
	}
	f.Each(f.proxConjugate)
}

// expand returns a step for each of n coordinates, unless the shard takes one for all.
func (s *Shard) expand(step []float64, n int) []float64 {
	if _, takesOne := s.Function.(prox.Piecewise); takesOne || len(step) == n {
		return step
	}
	if s.steps == nil {
		s.steps = make([]float64, n)
	}
	if s.steps[0] != step[0] {
		for i := range s.steps {
			s.steps[i] = step[0]
		}
	}
	return s.steps
}

// Prox sets dst to the shard's proximal map at x.
func (s *Shard) Prox(dst, x, step []float64) { s.Function.Prox(dst, x, s.expand(step, len(x))) }

// ProxConjugate replaces y by the proximal map of the shard's conjugate at y.
func (s *Shard) ProxConjugate(y, step []float64) {
	if f, ok := s.Function.(prox.Separable); ok {
		f.ProxConjugate(y, y, s.expand(step, len(y)), 0)
		return
	}
	// Moreau's identity: prox_σf*(y) = y − σ·prox_f/σ(y/σ).
	if step = s.expand(step, len(y)); s.inverses == nil {
		s.inverses = make([]float64, 2*len(y))
	}
	scaled, inverse := s.inverses[:len(y)], s.inverses[len(y):]
	for i, v := range y {
		scaled[i], inverse[i] = v/step[i], 1/step[i]
	}
	s.Function.Prox(scaled, scaled, inverse)
	s.kernels.MulAdd(y, y, scaled, step, -1)
}
