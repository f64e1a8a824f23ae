package theory

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/study"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/number"
	"github.com/saddle/saddle/tui/internal/screen"
)

var spectrumView = View{
	Name: "spectrum", Title: "Eigenvalues: each direction's share of a step",
	Formula: []string{"λ: an eigenvalue of M₂⁻¹AM₁⁻¹Aᵀ", "M₂ ≽ AM₁⁻¹Aᵀ means every λ ≤ 1", "slack = 1 − λmax", "κ = λmax/λmin"},
	More: "A direction with eigenvalue λ gets the fraction λ of the longest safe step. PDHG has one step size, set by the stiffest direction, " +
		"so smooth ones barely move. ADMM's M₂ gives each its full step, if solved exactly; a few inner iterations get part of the way. " +
		"The eigenvalues see only the product of the steps of x and z, not their balance τ, so a better κ can still lose the race.",
	foot:  "bars count the nonzero eigenvalues, on a log scale",
	ready: func(r study.Report) bool { return r.Spectra != nil },
	draw:  drawSpectra, explain: explainSpectra,
}

// band is one row of the picture: a spectrum, and whose it is.
type band struct {
	values      solve.Spectrum
	run         int // −1 if no run has it
	name, how   string
	swept       bool // under inner iterations, where the step condition does not speak
	theRunsView bool // it is what the run really gets, so the race's outcome goes with it
}

func (s Scene) bands() []band {
	var bands []band
	for _, spectra := range s.Report.Spectra {
		if spectra.Run < 0 && s.Names != nil {
			continue
		}
		m := spectra.Method
		pair, _ := screen.Choose(solve.Preconditioners(), m.Preconditioner)
		b := band{values: spectra.Exact, run: spectra.Run, name: "  " + pair.Title, theRunsView: spectra.Swept == nil}
		if b.run >= 0 && s.Names != nil {
			b.name = strconv.Itoa(b.run+1) + " " + s.Names[b.run]
		} else if b.run >= 0 {
			b.name = strconv.Itoa(b.run+1) + " " + pair.Title
		}
		switch {
		case m.Overstep != 0:
			b.how = "overstep " + number.Short(m.Overstep)
		case m.Ridge != 0:
			b.how = "ridge " + number.Short(m.Ridge)
		case b.run < 0:
			b.how = "not racing"
		case inexact(m):
			b.how = "if exact"
		}
		bands = append(bands, b)
		if spectra.Swept != nil {
			name := fmt.Sprintf("%d %s, p=%d", b.run+1, innerTitle(m.Inner), m.P)
			bands = append(bands, band{spectra.Swept, b.run, name, "as it runs", true, true})
		}
	}
	return bands
}

// inexact reports whether m gets only part of its M₂, by a few inner steps.
func inexact(m solve.Method) bool { return m.Value("p") != "" || m.Value("innertol") != "" }

// visible keeps as many bands as there are lines, the selected run's among them.
func (s Scene) visible(bands []band, lines int) []band {
	if len(bands) <= lines {
		return bands
	}
	selected := slices.IndexFunc(bands, func(b band) bool { return b.run == s.Report.Selected })
	first := min(max(selected+2-lines, 0), max(selected, 0), len(bands)-lines)
	return bands[first : first+lines]
}

// outcome says how the band's run is doing in the race.
func (s Scene) outcome(b band) string {
	run, ok := s.run(b.run)
	switch {
	case !ok || !b.theRunsView || run.Iterations == 0:
		return ""
	case run.Status == solve.Converged:
		return strconv.Itoa(run.Iterations)
	case lab.Unreachable(run.Status):
		return string(run.Status)
	}
	return "> " + strconv.Itoa(run.Iterations)
}

func slackText(values solve.Spectrum) string {
	switch slack := values.Slack(); {
	case slack < 0:
		return "broken"
	case slack == 0:
		return "none"
	case slack < 0.001:
		return "<0.1%"
	default:
		return percent(slack)
	}
}

func percent(fraction float64) string { return number.Short(rounded(100*fraction, 2)) + "%" }

// rounded keeps the leading digits of a positive v.
func rounded(v float64, digits int) float64 {
	unit := math.Pow10(int(math.Floor(math.Log10(v))) + 1 - digits)
	return math.Round(v/unit) * unit
}

// explainSpectra says what the selected run's bars mean, and why a better κ may have lost.
func explainSpectra(s Scene) string {
	if why := s.whyDiagonalLoses(); why != "" {
		return describeSpectrum(s) + "\n\n" + why
	}
	return describeSpectrum(s)
}

// whyDiagonalLoses is empty unless diagonal scaling has a better κ than a PDHG run that beat it.
func (s Scene) whyDiagonalLoses() string {
	find := func(pair solve.Preconditioner) (spectrum solve.Spectrum, run lab.RunState, found bool) {
		for _, c := range s.Report.Spectra {
			if run, racing := s.run(c.Run); racing && c.Method.Preconditioner == pair && c.Method.Overstep == 0 && c.Method.Balance == 0 {
				return c.Exact, run, true
			}
		}
		return nil, lab.RunState{}, false
	}
	scaled, diagonal, hasDiagonal := find(solve.Diagonal)
	plain, pdhg, hasPDHG := find(solve.PDHG)
	if !hasDiagonal || !hasPDHG || scaled.Condition() >= plain.Condition() || pdhg.Status != solve.Converged || diagonal.Iterations <= pdhg.Iterations {
		return ""
	}
	return "Diagonal has a better κ than PDHG, yet loses. κ sees only the product of the steps of x and z, not their balance: A fixes Diagonal's at about τ = " +
		number.Short(rounded(s.Report.DiagonalTau, 2)) + ", while PDHG takes τ = " + number.Short(pdhg.Tau) + ". diagonal:balance=auto frees it."
}

func describeSpectrum(s Scene) string {
	const key = "Each eigenvalue is the share of a full step that one direction gets: far left crawls, past 1 is unsafe. "
	at := slices.IndexFunc(s.Report.Spectra, func(c study.Spectra) bool { return c.Run == s.Report.Selected })
	if at < 0 || len(s.Report.Spectra[at].Exact) == 0 {
		return key
	}
	selected := s.Report.Spectra[at]
	name, got := fmt.Sprintf("Run %d", selected.Run+1), selected.Exact
	if selected.Exact.Slack() < 0 {
		return key + name + " breaks M₂ ≽ AM₁⁻¹Aᵀ: it reaches " + number.Short(1-selected.Exact.Slack()) + ", so it may diverge."
	}
	if len(selected.Swept) > 0 {
		got = selected.Swept
	}
	text := key + name + " meets M₂ ≽ AM₁⁻¹Aᵀ, and its slowest direction gets " + percent(got[0])
	if len(selected.Swept) == 0 && inexact(selected.Method) {
		text += " if solved exactly"
	}
	for _, other := range s.Report.Spectra {
		if plain := other.Method.Preconditioner == solve.PDHG && other.Exact.Slack() >= 0; plain && len(other.Exact) > 0 && selected.Method.Preconditioner != solve.PDHG {
			return text + ", where PDHG's gets " + percent(other.Exact[0]) + "."
		}
	}
	return text + "."
}
