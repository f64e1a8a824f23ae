package outer

import (
	"math"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/engine"
	"github.com/saddle/saddle/solve/internal/terms"
)

// A run restarts when ‖w − Tw‖ has fallen to sufficientFall of its first value; or to
// necessaryFall, and has begun to rise; or when it has lasted longestShare of all
// iterations. These are PDLP's values.
const (
	sufficientFall = 0.2
	necessaryFall  = 0.8
	longestShare   = 0.36
	measureEvery   = 4
	rounding       = 1e-9 // small problems meet these limits exactly
)

// tauRange keeps τ within this factor of its start. On a problem with no solution one side
// runs away, and a τ that followed it would leave the other as rounding alone.
const tauRange = 1e8

// halpern is reflected Halpern iteration with restarts (Lu and Yang, 2024):
//
//	w ← (k+1)/(k+2)·(2Tw − w) + w₀/(k+2)
type halpern struct {
	plain
	m            *compute.Machine
	meter        engine.Meter
	w, anchor    [][]float64
	steps, total int // since the restart, and in all
	first, last  float64
	sinceRestart engine.Meter // nil unless it rebalances
	firstTau     float64
}

// Halpern returns the step. If it rebalances, it sets its own τ at each restart.
func Halpern(e engine.Engine, m *compute.Machine, tau float64, rebalances bool) Step {
	h := &halpern{plain: plain{e, tau}, m: m, firstTau: tau, meter: e.NewMeter(), w: copyOf(e.State()), anchor: copyOf(e.State())}
	if rebalances {
		h.sinceRestart = e.NewMeter()
		h.sinceRestart()
	}
	return h
}

// Tunable is true only at a restart.
func (h *halpern) Tunable() bool { return h.steps == 0 }

func (h *halpern) Step() float64 {
	if h.steps == 0 && h.total > 0 && h.sinceRestart != nil {
		h.rebalance()
	}
	share := float64(h.steps) / float64(h.steps+1)
	for k, tw := range h.State() {
		if h.steps == 0 {
			h.m.Copy(h.anchor[k], tw)
		}
		h.m.CombineInto(2*share, tw, -share, h.w[k], 1-share, h.anchor[k])
	}
	measured := h.steps%measureEvery == 0
	if measured {
		h.meter()
	}
	passes := h.Engine.Step()
	h.steps, h.total = h.steps+1, h.total+1
	if measured {
		h.review(math.Hypot(h.meter()))
	}
	return passes
}

func (h *halpern) review(residual float64) {
	switch {
	case h.steps == 1:
		h.first = residual
	case residual <= sufficientFall*h.first*(1+rounding),
		residual <= necessaryFall*h.first && residual > h.last*(1+rounding),
		float64(h.steps) >= longestShare*float64(h.total):
		h.steps = 0
	}
	h.last = residual
}

// rebalance takes PDLP's primal weight: the geometric mean of τ and of the τ under
// which the two sides would have moved equally far since the last restart.
func (h *halpern) rebalance() {
	primal, dual := h.sinceRestart()
	if e, ok := h.Engine.(engine.Reweigher); ok {
		e.Reweigh()
	}
	if factor := math.Sqrt(primal / dual); terms.InRange(factor) {
		h.tau = kernel.Clip(h.tau*factor, h.firstTau/tauRange, h.firstTau*tauRange)
	}
	h.SetTau(h.tau)
}
