package solve

import (
	"fmt"
	"math"

	"github.com/saddle/saddle/solve/internal/terms"
)

// Theorem is a set of the paper's results.
type Theorem uint

// The results that a [Study] follows.
const (
	// ErgodicTheorem keeps the gap of the averages under a bound that falls as 1/N.
	ErgodicTheorem Theorem = 1 << iota
	// InnerTheorem keeps the inner error ‖ε‖ under c(p)·‖Δz‖.
	InnerTheorem
	// DescentTheorem makes the Lyapunov function fall, and so the iterates converge.
	DescentTheorem
)

// Verdict says whether an assumption is met.
type Verdict string

// The verdicts.
const (
	Holds   Verdict = "holds"
	Fails   Verdict = "fails"
	Unknown Verdict = "unknown"
)

// Assumption is one condition of the theorems, judged for one run.
type Assumption struct {
	Claim    string // what must be true, in a few words
	Verdict  Verdict
	Evidence string  // why, in a few words
	NeededBy Theorem // every theorem that rests on it
}

// Checklist is every assumption of the theorems, in a fixed order.
type Checklist []Assumption

// Missing returns the assumptions of t that fail or are not known to hold.
func (c Checklist) Missing(t Theorem) Checklist {
	var missing Checklist
	for _, a := range c {
		if a.NeededBy&t != 0 && a.Verdict != Holds {
			missing = append(missing, a)
		}
	}
	return missing
}

// Proves reports whether every assumption of t holds.
func (c Checklist) Proves(t Theorem) bool { return len(c.Missing(t)) == 0 }

type finding struct {
	verdict  Verdict
	evidence string
}

func judge(holds bool, yes, no string) finding {
	if holds {
		return finding{Holds, yes}
	}
	return finding{Fails, no}
}

func (s *Study) checklist(m Method, o *Observation) (Checklist, error) {
	saddle, coercive, err := s.wellPosed()
	if err != nil {
		return nil, err
	}
	tame := finding{Holds, "it is semi-algebraic"}
	if !s.termTraits().known {
		tame = finding{Unknown, "not known for this g"}
	}
	const all, inexact = ErgodicTheorem | InnerTheorem | DescentTheorem, InnerTheorem | DescentTheorem
	var list Checklist
	add := func(claim string, neededBy Theorem, f finding) {
		list = append(list, Assumption{claim, f.verdict, f.evidence, neededBy})
	}
	add("A saddle point exists", all, saddle)
	departure := m.departure(s.terms)
	if departure != "" {
		add("The steps are Algorithm 1's", all, finding{Fails, departure})
	}
	moving := "tau"
	if m.Balance == AutoBalance {
		moving = "balance"
	}
	add("M₁ and M₂ stay fixed", all, judge(!m.tunesTau(), "they are set once", moving+"=auto keeps moving τ"))
	add("M₂ ≽ AM₁⁻¹Aᵀ", ErgodicTheorem, judgeSlack(o.Slack))
	add("The z-step is exact", ErgodicTheorem, judgeExactness(m.Inner == "" && departure == "", o))
	add("M₂ ≻ 0", inexact, judge(o.Inner.Min > 0, "λmin = "+figure(o.Inner.Min), "M₂ is singular without a ridge"))
	add("Inner step γ in range", inexact, judgeInnerStep(m, departure == "", o.Constants))
	add("f is strongly convex", DescentTheorem, judgeModulus(o.Modulus))
	add("The dual is coercive", DescentTheorem, coercive)
	add("g* is a KŁ function", DescentTheorem, tame)
	add("C₁ ≻ 0", DescentTheorem, judgeC1(o.Constants))
	add("C₂ ≻ 0", DescentTheorem, judgeC2(o))
	return list, nil
}

func judgeSlack(slack float64) finding {
	if slack == 0 {
		return finding{Holds, "tight: no slack is left"}
	}
	return judge(slack > 0, "with "+figure(100*slack)+"% slack", "M₂ is "+figure(1-slack)+" times too small")
}

func judgeExactness(closedForm bool, o *Observation) finding {
	if closedForm {
		return finding{Holds, "M₂ is diagonal: closed form"}
	}
	if len(o.InnerError) == 0 {
		return finding{Unknown, "no step could be measured"}
	}
	worst := o.WorstInnerError()
	return judge(worst == 0, fmt.Sprintf("ε = 0 in all %d steps seen", len(o.InnerError)), "‖ε‖/‖Δz‖ reaches "+figure(worst))
}

func judgeInnerStep(m Method, standard bool, k Constants) finding {
	step, limit := figure(k.Inner.Step), figure(k.Inner.StepLimit())
	switch {
	case !standard:
		return finding{Unknown, "no c(p) is given for these steps"}
	case m.Inner == "":
		return finding{Holds, "no inner steps, so c = 0"}
	case k.Inner.Min == 0:
		return finding{Fails, "the range is empty"}
	case k.Inner.Step == 0:
		return finding{Unknown, "no c(p) is given for " + string(m.Inner)}
	}
	return judge(terms.Finite(k.C), "γ = "+step+" is under "+limit, "γ = "+step+" is over "+limit)
}

func judgeModulus(modulus float64) finding {
	if math.IsNaN(modulus) {
		return finding{Unknown, "not known for this f"}
	}
	return judge(modulus > 0, "μ = "+figure(modulus), "f is flat in places: μ = 0")
}

func judgeC1(k Constants) finding {
	if mu := judgeModulus(k.Modulus); mu.verdict != Holds {
		return finding{mu.verdict, "it needs μ > 0"}
	}
	limit := "μ/√2 = " + figure(k.Modulus/math.Sqrt2)
	return judge(k.C1 > 0, "‖M₁‖ is under "+limit, "‖M₁‖ is over "+limit)
}

func judgeC2(o *Observation) finding {
	c, room := figure(o.C), figure(o.Room)
	switch worst := o.WorstInnerError(); {
	case o.Room <= 0:
		return finding{Fails, "M₂ − ½AM₁⁻¹Aᵀ is not ≻ 0"}
	case terms.Finite(o.C):
		return judge(o.C < o.Room, "c(p) = "+c+" is under "+room, "c(p) = "+c+" is over "+room)
	case worst < o.Room:
		return finding{Unknown, "only with the measured c = " + figure(worst)}
	default:
		return finding{Fails, "measured c = " + figure(worst) + " is over " + room}
	}
}

// figure writes three digits, and an exponent with no padding.
func figure(v float64) string {
	return shortExponent.Replace(fmt.Sprintf("%.3g", v))
}
