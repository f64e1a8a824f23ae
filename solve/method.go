package solve

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/saddle/saddle/solve/internal/terms"
)

// AutoTau is the Tau of a [Method] that chooses τ and adapts it as it runs.
const AutoTau = 0

// Form chooses the variables that the iteration is written in.
type Form string

// The two forms give the same iterates, up to rounding.
const (
	FormPDHG Form = "pdhg" // Algorithm 1, in x and z
	FormADMM Form = "admm" // Algorithm 2, in z, y and u
)

// Method is a preconditioner pair and its settings. Only Preconditioner must be
// set; a setting that does not apply to it is ignored.
type Method struct {
	Preconditioner Preconditioner
	Inner          Inner   // "" means BCD
	Tau            float64 // positive, or AutoTau
	P              int     // inner iterations per step; 0 means 1
	InnerTol       float64 // where Exact stops; 0 means the paper's 1e-5
	Ridge          float64 // times I is added to M₂
	Overstep       float64 // divides M₂, so over 1 breaks the step condition; 0 means 1
	Form           Form    // "" means FormPDHG

	// M2 designs the M₂ of Block: "scalar", "diagonal" or "gram" for each term, joined
	// by "+", or one word for all. "" gives its Gram matrix to each term on a grid.
	M2      string
	Balance float64 // Diagonal's stand-in for τ: positive, or AutoBalance; 0 means 1
	Alpha   float64 // the power in Diagonal's sums: up to 2, or ZeroAlpha; 0 means 1
	Scale   Scaling // "" means on for Direct with AutoTau, and otherwise off
	Order   Order   // of BCD; "" means ByColour on a grid, and otherwise Natural
	Cold    bool    // the inner iterations start from 0, and not from z
	Start   Start   // "" means x = 0
	Seed    int     // of a method's random choices

	// At most one of these replaces the plain outer step; see [OuterSteps].
	Relax   float64 // ρ, between 0 and 2; 0 means 1
	Accel   float64 // γ, at most f's modulus of strong convexity
	Restart Restart
}

// The values of a [Method]'s Balance and Alpha that 0 cannot stand for.
const (
	AutoBalance = -1
	ZeroAlpha   = math.SmallestNonzeroFloat64
)

// Scaling says whether a method equilibrates A. Its x and z stay in the problem's units.
type Scaling string

// The scalings.
const (
	ScaleOn  Scaling = "on"
	ScaleOff Scaling = "off"
)

// Order is the order in which [BCD] visits its blocks.
type Order string

// The orders.
const (
	ByColour  Order = "colours"   // sets that share no entry of the other side, one after another
	Natural   Order = "natural"   // as they are stored
	Shuffled  Order = "shuffled"  // in a new random order each epoch
	Symmetric Order = "symmetric" // forward and then back, which is two passes
)

// Start names a starting point.
type Start string

// StartData starts x at the data that the problem compares it with.
const StartData Start = "data"

// Restart names an outer step with restarts.
type Restart string

// Halpern is reflected Halpern iteration.
const Halpern Restart = "halpern"

// Choice describes a preconditioner, an inner iterator or an outer step, for menus and help.
type Choice struct {
	Name      string   // as a method's name spells it
	Title     string   // for a menu
	Summary   string   // a line of plain words
	Formula   []string // short lines
	Source    string   // who published it, if not FromPaper
	FromPaper bool
	HasTau    bool // a preconditioner that takes Tau
	HasInner  bool // a preconditioner that takes Inner
	HasP      bool // a preconditioner or inner iterator that takes P
	OnDual    bool // a preconditioner of x in place of z, whose Tau is a pure number
}

func (c Choice) clone() Choice {
	c.Formula = slices.Clone(c.Formula)
	return c
}

const (
	maxP          = 1_000_000
	maxSeed       = math.MaxInt32
	paperInnerTol = 1e-5
)

// Normalized returns m with Inner, P and Form filled in where they apply, and
// every setting that has no effect cleared. Equal methods then compare equal.
func (m Method) Normalized() Method {
	m.Form = cmp.Or(m.Form, FormPDHG)
	for _, factor := range []*float64{&m.Overstep, &m.Relax, &m.Balance, &m.Alpha} {
		if *factor == 1 {
			*factor = 0
		}
	}
	if _, known := findPreconditioner(m.Preconditioner); !known {
		return m
	}
	if m.InnerTol == paperInnerTol {
		m.InnerTol = 0
	}
	m.Inner, m.P = cmp.Or(m.Inner, BCD), cmp.Or(m.P, 1)
	// Whether a key has an effect depends only on those before it.
	for _, key := range methodKeys {
		if key.isIdle(m) {
			key.clear(&m)
		}
	}
	if m.Scale == m.usualScaling() {
		m.Scale = ""
	}
	return m
}

// Validate says why m cannot run on p, or returns nil. It reads none of A's entries.
func (m Method) Validate(p Problem) error {
	_, err := m.splitFor(p)
	return err
}

// splitFor returns p's terms, if m can run on them.
func (m Method) splitFor(p Problem) (*terms.Problem, error) {
	m = m.Normalized()
	if err := cmp.Or(m.checkSettings(), m.checkCombination()); err != nil {
		return nil, err
	}
	split, err := p.split()
	if err != nil {
		return nil, err
	}
	if err := m.appliesTo(split); err != nil {
		return nil, err
	}
	return split, nil
}

// appliesTo asks the method's rows whether p has what they need.
func (m Method) appliesTo(p *terms.Problem) error {
	if applies := m.pair().applies; applies != nil {
		if err := applies(p, m); err != nil {
			return fmt.Errorf("%s %w", m.Preconditioner, err)
		}
	}
	if applies := m.iterator().applies; applies != nil {
		if err := applies(p, m.blocks(p), m); err != nil {
			return fmt.Errorf("inner=%s %w", m.Inner, err)
		}
	}
	if m.scales() || m.Alpha != 0 {
		if err := hasEntries(p); err != nil {
			return fmt.Errorf("%s %w", m, err)
		}
	}
	return m.checkAccel(p)
}

func (m Method) checkSettings() error {
	if _, known := findPreconditioner(m.Preconditioner); !known {
		return fmt.Errorf("unknown preconditioner %q: use %s", m.Preconditioner, alternatives(choiceNames(Preconditioners())))
	}
	var scratch Method
	for _, key := range methodKeys {
		if value := key.get(&m); value != "" {
			if err := key.parse(&scratch, value); err != nil {
				return err
			}
		}
	}
	return nil
}

func (m Method) overstep() float64 { return cmp.Or(m.Overstep, 1) }

// tunesTau reports whether the solver chooses τ, or the balance that stands in for it.
func (m Method) tunesTau() bool {
	return m.pair().HasTau && m.Tau == AutoTau || m.Balance == AutoBalance
}

// hasStep is false of a method that takes all its steps from A.
func (m Method) hasStep() bool { return m.pair().HasTau || m.Balance != 0 }

func (m Method) scales() bool { return cmp.Or(m.Scale, m.usualScaling()) == ScaleOn }

// usualScaling leaves a fixed τ in the problem's own units.
func (m Method) usualScaling() Scaling {
	if m.iterator().scales && m.tunesTau() {
		return ScaleOn
	}
	return ScaleOff
}
