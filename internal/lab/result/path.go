package result

import (
	"bytes"
	"cmp"
	"image"
	"image/png"
	"maps"
	"math"
	"slices"
	"strconv"
)

// The keys of the extras that measure a solution.
const (
	PSNR    = "psnr"
	SSIM    = "ssim"
	Error   = "error"   // against the truth, relative
	Fit     = "fit"     // the terms of the data, without their weight
	Penalty = "penalty" // the other terms
)

// Extra returns one of the run's extras, or NaN.
func (r Run) Extra(key string) float64 {
	if value, ok := r.Extras[key]; ok {
		return float64(value)
	}
	return math.NaN()
}

// Has reports whether any run has an extra.
func (f File) Has(key string) bool {
	return slices.ContainsFunc(f.Runs, func(r Run) bool { return !math.IsNaN(r.Extra(key)) })
}

// Path is a problem's solutions as one weight varies: a regularisation path.
type Path struct {
	Name      Variant // what its solutions share
	Weight    Axis
	Solutions []Solution // by rising weight
	Best      int        // the nearest to the truth, or −1
}

// Solution is a variant with its cheapest run that converged, or else its closest.
type Solution struct {
	Run
	Instance Instance
	Weight   float64
	Missing  bool // no run has finished, and only the Run's Cell is set
}

// WeightOf returns the axis along which a sweep's solutions form paths: λ, or else
// its first --let number. It returns "" if the variant has neither.
func WeightOf(v Variant) Axis {
	axes := v.axes()
	if at := slices.IndexFunc(axes, func(a Axis) bool { return a == Lambda || a.IsLet() }); at >= 0 && v.Problem == "" {
		return axes[at]
	}
	return ""
}

// Paths returns a path for each combination of the problem's other changes.
func (f File) Paths() []Path {
	solutions := map[Variant]Solution{}
	for _, cell := range f.Missing() {
		solutions[cell.Variant] = Solution{Run: Run{Cell: cell}, Missing: true}
	}
	for _, group := range f.ByVariant() {
		best, _ := group.Best(Iterations)
		solutions[best.Variant] = Solution{Run: best}
	}
	var paths []Path
	for _, v := range slices.SortedFunc(maps.Keys(solutions), Variant.Compare) {
		weight, s := WeightOf(v), solutions[v]
		if weight == "" {
			continue
		}
		s.Weight, _ = strconv.ParseFloat(v.Value(weight), 64)
		s.Instance, _ = f.Instance(v)
		at := slices.IndexFunc(paths, func(p Path) bool { return p.Name == v.With(weight, "") })
		if at < 0 {
			at, paths = len(paths), append(paths, Path{Name: v.With(weight, ""), Weight: weight, Best: -1})
		}
		p := &paths[at]
		if !math.IsNaN(s.Extra(Error)) && (p.Best < 0 || s.Nearer(p.Solutions[p.Best].Run)) {
			p.Best = len(p.Solutions)
		}
		p.Solutions = append(p.Solutions, s)
	}
	for i, p := range paths {
		if slices.ContainsFunc(p.Solutions, func(s Solution) bool { return s.Converged() && math.IsNaN(s.Extra(Error)) }) {
			paths[i].Best = -1 // an earlier release measured none of its cells
		}
	}
	return slices.DeleteFunc(paths, func(p Path) bool { return len(p.Solutions) < 2 })
}

// Nearer reports whether r is the better answer: it converged and the other did
// not, or else it has the smaller error against the truth.
func (r Run) Nearer(other Run) bool {
	if math.IsNaN(r.Extra(Error)) || math.IsNaN(other.Extra(Error)) {
		return !math.IsNaN(r.Extra(Error))
	}
	if r.Converged() != other.Converged() {
		return r.Converged()
	}
	return r.Extra(Error) < other.Extra(Error)
}

// Logarithmic reports whether the weights suit a logarithmic axis.
func (p Path) Logarithmic() bool { return p.Solutions[0].Weight > 0 }

// PositiveTradeoff reports whether the L-curve suits logarithmic axes. They leave out a fit or a penalty of 0.
func (p Path) PositiveTradeoff() bool {
	return !slices.ContainsFunc(p.Solutions, func(s Solution) bool { return s.Extra(Fit) < 0 || s.Extra(Penalty) < 0 })
}

// Image decodes the instance's picture. It is nil if there is none, or none that saddle made.
func (in Instance) Image() image.Image {
	const largestSide = 1024
	if size, err := png.DecodeConfig(bytes.NewReader(in.Picture)); err != nil || max(size.Width, size.Height) > largestSide {
		return nil
	}
	picture, _ := png.Decode(bytes.NewReader(in.Picture))
	return picture
}

// Along returns a value for each solution, with NaN where there is none.
func (p Path) Along(value func(Solution) float64) []float64 {
	values := make([]float64, len(p.Solutions))
	for i, s := range p.Solutions {
		if values[i] = value(s); math.IsInf(values[i], 0) {
			values[i] = math.NaN()
		}
	}
	return values
}

// Weights returns each solution's weight.
func (p Path) Weights() []float64 { return p.Along(func(s Solution) float64 { return s.Weight }) }

// Extras returns one extra of each solution.
func (p Path) Extras(key string) []float64 {
	return p.Along(func(s Solution) float64 { return s.Extra(key) })
}

// Coefficient returns one coefficient of each solution.
func (p Path) Coefficient(name string) []float64 {
	return p.Along(func(s Solution) float64 {
		if s.Instance.Coefficients == nil {
			return math.NaN()
		}
		return float64(s.Instance.Coefficients[name])
	})
}

// Coefficients names those that are ever not zero, the largest first.
func (p Path) Coefficients() []string {
	largest := map[string]float64{}
	for _, s := range p.Solutions {
		for name, value := range s.Instance.Coefficients {
			largest[name] = max(largest[name], math.Abs(float64(value)))
		}
	}
	names := slices.Sorted(maps.Keys(largest))
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(largest[b], largest[a]) })
	return names
}

// IsPath reports whether the file is best shown by its paths: it has measured
// solutions, and one method to each.
func (f File) IsPath() bool {
	return len(f.Paths()) > 0 && len(f.ByVariant()) == len(f.Runs) && (f.Has(Error) || f.Has(Fit))
}
