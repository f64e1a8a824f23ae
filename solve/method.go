package solve

import (
	"cmp"
	"fmt"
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

	// At most one of these replaces the plain outer step; see [OuterSteps].
	Relax   float64 // ρ, between 0 and 2; 0 means 1
	Accel   float64 // γ, at most f's modulus of strong convexity
	Restart Restart
}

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
}

func (c Choice) clone() Choice {
	c.Formula = slices.Clone(c.Formula)
	return c
}

const (
	maxP          = 1_000_000
	paperInnerTol = 1e-5
)

// Normalized returns m with Inner, P and Form filled in where they apply, and
// every setting that has no effect cleared. Equal methods then compare equal.
func (m Method) Normalized() Method {
	m.Form = cmp.Or(m.Form, FormPDHG)
	if m.Overstep == 1 {
		m.Overstep = 0
	}
	if m.Relax == 1 {
		m.Relax = 0
	}
	pair, known := findPreconditioner(m.Preconditioner)
	if !known {
		return m
	}
	if !pair.HasTau {
		m.Tau = 0
	}
	m.Inner, m.P = cmp.Or(m.Inner, BCD), cmp.Or(m.P, 1)
	if !pair.HasInner {
		m.Inner = ""
	}
	if m.Inner == Exact || !pair.HasP {
		m.P = 0
	}
	if m.Inner != Exact || m.InnerTol == paperInnerTol {
		m.InnerTol = 0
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
	if pair, _ := findPreconditioner(m.Preconditioner); pair.applies != nil {
		if err := pair.applies(split); err != nil {
			return nil, fmt.Errorf("%s %w", m.Preconditioner, err)
		}
	}
	if iterator, _ := findInner(m.Inner); iterator.applies != nil {
		if err := iterator.applies(split, m); err != nil {
			return nil, fmt.Errorf("inner=%s %w", m.Inner, err)
		}
	}
	return split, m.checkAccel(split)
}

func (m Method) checkSettings() error {
	if _, known := findPreconditioner(m.Preconditioner); !known {
		return fmt.Errorf("unknown preconditioner %q: use %s", m.Preconditioner, names(Preconditioners()))
	}
	if _, known := findInner(m.Inner); !known && m.Inner != "" {
		return fmt.Errorf("unknown inner iterator %q: use %s", m.Inner, names(Inners()))
	}
	if m.Form != "" && m.Form != FormPDHG && m.Form != FormADMM {
		return fmt.Errorf("unknown form %q: use pdhg or admm", m.Form)
	}
	if m.Restart != "" && m.Restart != Halpern {
		return fmt.Errorf("unknown restart %q: use halpern or none", m.Restart)
	}
	if m.P < 0 || m.P > maxP {
		return fmt.Errorf("p=%d is not allowed: use %s", m.P, wantP)
	}
	for _, key := range numberKeys {
		if v := *key.field(&m); v != 0 && !key.allows(v) {
			return fmt.Errorf("%s=%g is not allowed: use %s", key.name, v, key.want)
		}
	}
	return nil
}

func (m Method) overstep() float64 { return cmp.Or(m.Overstep, 1) }

func (m Method) tunesTau() bool {
	pair, _ := findPreconditioner(m.Preconditioner)
	return pair.HasTau && m.Tau == AutoTau
}
