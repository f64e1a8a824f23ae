package lesson

import (
	"math"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/study"
	"github.com/saddle/saddle/internal/lab/syntax"
	"github.com/saddle/saddle/solve"
)

// depth is what a measure needs, besides the end of the run.
type depth int

const (
	traceDepth depth = 1 << iota
	spectrumDepth
	theoremDepth
	pathDepth
	travelDepth
	fadingDepth
)

// outcome is what one run did in one trial.
type outcome struct {
	lab.Result
	tol         float64
	spectrum    solve.Spectrum // as the run gets it, under its inner iterations
	observation solve.Observation
	travel      study.Travel
	fading      study.Fading
	worstError  float64 // the largest ‖ε‖/‖Δz‖
	z, lag      float64 // of z's first entry
}

// measure is something that a lesson can say of a run, as RUN.name.
type measure struct {
	name  string
	truth bool
	needs depth
	only  string // the one problem that has it; empty for any
	of    func(*outcome) float64
	at    func(lab.Point) float64 // for RUN.name(ITERATION); may be nil
}

var measures = []measure{
	{name: "iterations", of: (*outcome).iterations},
	{name: "seconds", of: func(o *outcome) float64 { return o.Seconds }},
	{name: "passes", of: func(o *outcome) float64 { return o.ifConverged(o.Passes) }},
	{name: "objective", of: func(o *outcome) float64 { return o.Objective }, at: func(p lab.Point) float64 { return p.Objective }},
	{name: "gap", of: func(o *outcome) float64 { return o.Gap }, at: func(p lab.Point) float64 { return p.Gap }},
	{name: "violation", of: func(o *outcome) float64 { return o.Violation }, at: func(p lab.Point) float64 { return p.Violation }},
	{name: "converged", truth: true, of: func(o *outcome) float64 { return truth(o.Status == solve.Converged) }},
	{name: "diverged", truth: true, of: func(o *outcome) float64 { return truth(o.Status == solve.Diverged) }},
	{name: "first", needs: traceDepth, of: (*outcome).first},
	{name: "kappa", needs: spectrumDepth, of: func(o *outcome) float64 { return o.spectrum.Condition() }},
	{name: "proved", truth: true, needs: theoremDepth, of: func(o *outcome) float64 {
		return truth(o.observation.Checklist.Proves(solve.DescentTheorem))
	}},
	{name: "rises", needs: theoremDepth, of: (*outcome).rises},
	{name: "error", needs: fadingDepth, of: func(o *outcome) float64 { return o.worstError }},
	{name: "fade", needs: fadingDepth, of: (*outcome).fade},
	{name: "leap", needs: fadingDepth, of: (*outcome).leap},
	{name: "xnear", needs: travelDepth, of: func(o *outcome) float64 { return o.ifConverged(float64(o.travel.X)) }},
	{name: "znear", needs: travelDepth, of: func(o *outcome) float64 { return o.ifConverged(float64(o.travel.Z)) }},
	{name: "lag", only: "toy", needs: pathDepth, of: func(o *outcome) float64 { return o.lag }},
	{name: "z", only: "kink", needs: pathDepth, of: func(o *outcome) float64 { return o.z }},
	{name: "descent", only: "kink", of: (*outcome).descent},
}

// descent is the largest gap that gradient descent, with the run's τ, still has in its steps 9000 to 10000.
func (o *outcome) descent() float64 {
	worst := 0.0
	for _, x := range study.KinkDescent(o.Tau, 10_000)[9000:] {
		worst = max(worst, solve.Gap(study.KinkObjective(x), study.KinkObjective(problem.KinkAt)))
	}
	return worst
}

// ifConverged makes a cost infinite for a run that did not converge, so that it
// loses every comparison and is never quoted as a count.
func (o *outcome) ifConverged(cost float64) float64 {
	if o.Status != solve.Converged {
		return math.Inf(1)
	}
	return cost
}

func (o *outcome) iterations() float64 { return o.ifConverged(float64(o.Iterations)) }

// first is the first iteration with a gap under the tolerance, feasible or not.
func (o *outcome) first() float64 {
	if at := slices.IndexFunc(o.Trace, func(p lab.Point) bool { return p.Gap < o.tol }); at >= 0 {
		return float64(o.Trace[at].Iteration)
	}
	return math.Inf(1)
}

// read measures the run at an iteration, and gives NaN if its trace lacks that one.
func (o *outcome) read(m measure, iteration float64) float64 {
	if at := slices.IndexFunc(o.Trace, func(p lab.Point) bool { return float64(p.Iteration) == iteration }); at >= 0 {
		return m.at(o.Trace[at])
	}
	return math.NaN()
}

// rises counts the steps in which the Lyapunov function went up.
func (o *outcome) rises() float64 {
	return float64(len(slices.DeleteFunc(slices.Clone(o.observation.Descent), func(fall float64) bool { return !(fall < 0) })))
}

// fade is the last inner error over the largest.
func (o *outcome) fade() float64 {
	if len(o.fading.Error) == 0 {
		return 0
	}
	return o.fading.Error[len(o.fading.Error)-1] / slices.Max(o.fading.Error)
}

// leap is the most that a step of z exceeds an earlier one by, as a factor. A step of the size of rounding is no leap.
func (o *outcome) leap() float64 {
	const rounding = 1e-11
	most, least := 1.0, math.Inf(1)
	for _, step := range o.fading.Step {
		if step > least && step > rounding*o.fading.Step[0] {
			most = max(most, step/least)
		}
		least = min(least, step)
	}
	return most
}

// measure compiles a measure of the run with that index, at the iteration that argument gives unless it is nil.
func (c *compiler) measure(run int, name string, argument *syntax.Node) expression {
	at := slices.IndexFunc(measures, func(m measure) bool { return m.name == name })
	if at < 0 {
		var names []string
		for _, m := range measures {
			names = append(names, "."+m.name)
		}
		return c.fail("say what to measure of %s: %s", c.Runs[run], strings.Join(names, " "))
	}
	m := measures[at]
	if m.only != "" && m.only != c.problemName {
		return c.fail("only %s has the measure %s: change the problem, or measure something else", m.only, m.name)
	}
	if m.at == nil && argument != nil {
		return c.fail("%s is of the whole run: leave out the brackets after it", name)
	}
	c.studied[run] |= m.needs
	if argument == nil {
		return expression{eval: func(s scope) float64 { return m.of(&s.trials[s.at].runs[run]) }, truth: m.truth}
	}
	c.studied[run] |= traceDepth
	iteration := c.operand(argument, false, name)
	return expression{eval: func(s scope) float64 { return s.trials[s.at].runs[run].read(m, iteration.eval(s)) }}
}
