// Package setup is the Race screen's pane of settings: the problem and its
// input, the selected run's method, and when to stop.
package setup

import (
	"cmp"
	"strconv"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/form"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/race/roster"
	"github.com/saddle/saddle/tui/internal/runform"
	"github.com/saddle/saddle/tui/internal/screen"
)

// Look is how the settings are being looked at, which a follower copies.
type Look struct {
	unfolded   bool // the form has every setting
	explaining bool
	focus      string // the label of the setting in focus
}

// Pane draws and changes the settings.
type Pane struct {
	*roster.Roster
	Run *runform.Form

	form       *form.Form
	unfolded   bool
	explaining bool             // a setting has just been chosen, so its words matter more than the pictures
	list       layout.Rect      // where the form was last drawn
	posed      func()           // called when another problem is raced
	visited    map[string]visit // by problem name
	inputs     []problem.Spec   // the files opened so far
	announced  string           // the notes on the input that were last shown
	refused    int              // runs that are known to have no memory
}

// New returns the settings of a race. It calls posed when they go to another problem or formula.
func New(r *roster.Roster, posed func()) *Pane {
	return &Pane{Roster: r, Run: runform.New(r.State), form: form.New(r.Theme, runform.LabelTau), posed: posed, visited: map[string]visit{}}
}

// Look returns how the settings are being looked at.
func (p *Pane) Look() Look { return Look{p.unfolded, p.explaining, p.form.Focused(p.fields()).Label} }

// SetLook looks at them as another pane does. The zero Look folds them.
func (p *Pane) SetLook(l Look) {
	p.unfolded, p.explaining = l.unfolded, l.explaining
	p.form.Focus(cmp.Or(l.focus, runform.LabelTau))
}

// Unfolded reports whether the form has every setting.
func (p *Pane) Unfolded() bool { return p.unfolded }

// Announce says, once each, what is to be said of the input and of memory.
func (p *Pane) Announce() {
	p.announceNotes()
	p.announceRefusals()
}

// visit is how a problem was left, so that coming back to it loses nothing.
type visit struct {
	setup   lab.Setup
	methods []solve.Method
}

// Defaults returns the set-up and the runs that a race on spec starts with.
func Defaults(s *screen.State, spec problem.Spec) (lab.Setup, []solve.Method) {
	kind := spec.Kind()
	methods := kind.Methods(solve.Problem{})
	if g := s.Guest; g != nil && g.MaxRuns > 0 && len(methods) > g.MaxRuns {
		// The last is the fastest, which is the one to keep.
		methods = append(methods[:g.MaxRuns-1], methods[len(methods)-1])
	}
	return lab.Setup{Problem: withinLimit(s.Guest, spec), MaxSide: screen.InteractiveSide, Tol: kind.Tol}, methods
}

// withinLimit shrinks a sample whose default size is more than a guest may have.
func withinLimit(g *screen.Guest, spec problem.Spec) problem.Spec {
	if g != nil && g.MaxSize > 0 && spec.Set[problem.KeySize] == "" && spec.Size() > g.MaxSize {
		spec, _ = spec.With(problem.KeySize, strconv.Itoa(g.MaxSize)) // on an error, Load refuses the size
	}
	return spec
}
