package engine

import (
	"math"
	"slices"

	"github.com/saddle/saddle/solve/internal/compute"
)

// side is variables that take a proximal step, each of length τ times its own weight.
type side struct {
	value, slope []float64 // the step goes from the value, along its slope
	// A variable that is left out has a weight and an inverse of 0, but still a step.
	weight, inverse, step []float64
	base                  []float64 // the weights at the start
	mark                  *mark     // of the last reweighing
}

func newSide(value, slope, weight []float64) side {
	s := side{value: value, slope: slope, weight: weight, base: slices.Clone(weight), inverse: slices.Clone(weight), step: slices.Clone(weight)}
	for i, w := range weight {
		s.inverse[i] = 1 / w
	}
	return s
}

func (s *side) leaveOut(i int) { s.weight[i], s.inverse[i] = 0, 0 }

func (s *side) setTau(tau float64) {
	for i, w := range s.weight {
		if w == 0 {
			w = s.base[i]
		}
		s.step[i] = tau * w
	}
}

// mark is where a side once stood.
type mark struct{ value, slope []float64 }

func (s *side) newMark() *mark {
	return &mark{make([]float64, len(s.value)), make([]float64, len(s.value))}
}

// meterOf measures the values by 1/(τ·weight), and the slopes by τ·weight.
func meterOf(m *compute.Machine, tau *float64, sides ...*side) Meter {
	var marks []*mark
	for _, s := range sides {
		marks = append(marks, s.newMark())
	}
	return func() (values, slopes float64) {
		for k, s := range sides {
			values += m.Distance(s.value, marks[k].value, s.inverse)
			slopes += m.Distance(s.slope, marks[k].slope, s.weight)
			m.Copy(marks[k].value, s.value)
			m.Copy(marks[k].slope, s.slope)
		}
		return math.Sqrt(values / *tau), math.Sqrt(slopes * *tau)
	}
}

const (
	// A move under this share of the typical one counts as none.
	stillShare = 0.1
	// A weight keeps this power of its past changes, so that a wrong one fades,
	retention = 0.8
	// and stays within this factor of where it started.
	widestShare = 1e4
)

// reweigh is PDLP's rule for τ, taken variable by variable: a weight is multiplied by
// √(|Δvalue|/|Δslope|), each over its root mean square. So a variable that rests on a
// bound gets a short step and a free one a long step, and the linear system comes near
// to that of the constraints that hold at the solution.
func reweigh(sides []*side) {
	var values, slopes, count float64
	for _, s := range sides {
		if s.mark == nil {
			s.mark = s.newMark()
		}
		for i, w := range s.weight {
			if w > 0 {
				value, slope := s.moves(i)
				values, slopes, count = values+value*value, slopes+slope*slope, count+1
			}
		}
	}
	values, slopes = math.Sqrt(values/count), math.Sqrt(slopes/count)
	for _, s := range sides {
		for i, w := range s.weight {
			if w == 0 {
				continue
			}
			value, slope := s.moves(i)
			if ratio := (value/values + stillShare) / (slope/slopes + stillShare); ratio > 0 { // and not NaN
				share := math.Pow(w/s.base[i], retention) * math.Sqrt(ratio)
				s.weight[i] = s.base[i] * min(max(share, 1/widestShare), widestShare)
				s.inverse[i] = 1 / s.weight[i]
			}
		}
		copy(s.mark.value, s.value)
		copy(s.mark.slope, s.slope)
	}
}

// moves returns how far a value and its slope are from the mark, in the weight's units.
func (s *side) moves(i int) (value, slope float64) {
	root := math.Sqrt(s.weight[i])
	return math.Abs(s.value[i]-s.mark.value[i]) / root, math.Abs(s.slope[i]-s.mark.slope[i]) * root
}
