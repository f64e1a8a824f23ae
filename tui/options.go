package tui

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/charmbracelet/lipgloss"

	"github.com/saddle/saddle/internal/files/prefs"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/screen"
	sweepscreen "github.com/saddle/saddle/tui/internal/sweep"
	"github.com/saddle/saddle/tui/internal/theme"
)

// Options say how the explorer starts. The zero value races the paper's methods
// on a sample, on standard output.
type Options struct {
	Input   Input
	Own     *Own           // if not nil, it is raced in place of Input
	Methods []solve.Method // the runs; none means PDHG, diagonal and the paper's choice
	Tol     *float64       // nil means the problem's own; 0 runs to the limit
	MaxIter int            // 0 means the default limit
	Timeout time.Duration  // of each run's solver time; 0 means none

	Results []string // saved files to merge and show, in place of solving Input
	Watch   Watched  // a sweep that the caller is running, to show as it fills in place of solving Input
	Screen  string   // "race" (the default), "sweep", "theory" or "lessons"
	Lesson  string   // a lesson's number or file, to open at once
	Lessons []string // more lesson files for the list
	Answers string   // a Markdown file to keep the student's answers in

	Theme        string // "dark" or "light" for this run; "auto" follows the terminal, as empty does until the key T has chosen
	Chart        string // "lines", "dots" or "pixels", for this run; empty is as the key b last chose
	ASCII        bool   // send only ASCII
	LowBandwidth bool   // send fewer frames and at most 256 colours
	// Graphics is how pixels are sent: "kitty", "sixel", "off", or "auto" (the default) to ask the
	// terminal. It is off with ASCII, LowBandwidth or no colour. See [Model.Output].
	Graphics string

	// Renderer describes the terminal. If it is nil that is standard output, and
	// ASCII is also set by a locale that is not UTF-8.
	Renderer *lipgloss.Renderer
	Term     string // the terminal's TERM; if Renderer is nil, the default is this process's

	// StateFolder is where the theme, the chart style and the lessons' progress are
	// remembered. If it is empty, or for a guest, nothing is read or written.
	StateFolder string

	Cores *Cores // nil gives this explorer every core
	Guest *Guest // nil gives it the files of this machine too
	Seat  Seat   // in a class; only a Guest takes one
}

// Watched is a sweep that is running elsewhere in this program.
type Watched = sweepscreen.Watched

// Input names a problem and its data, as the command line does.
type Input struct {
	Problem  string            // "tvl1" if empty
	Files    []string          // none means a generated sample
	Settings map[string]string // by flag name, such as "lambda": "0.5"
}

func (in Input) spec() (problem.Spec, error) {
	return problem.Spec{Problem: cmp.Or(in.Problem, problem.Kinds()[0].Name), Files: in.Files, Set: in.Settings}.Expanded()
}

// Guest confines an explorer that someone uses from another machine. A guest
// cannot browse or write files, and reads only those in Inputs and in the
// Options that the explorer starts with. A limit of 0 is the usual one.
type Guest struct {
	Inputs     []Input
	MaxSize    int // the longest side of a problem
	MaxRuns    int
	RunTimeout time.Duration
}

// Cores is a set of processor cores that explorers share fairly.
type Cores struct{ pool *lab.Pool }

// NewCores returns n cores to share, or all of them if n is 0.
func NewCores(n int) *Cores { return &Cores{lab.NewPool(n)} }

// UTF8Locale reports whether the locale in an environment, given as KEY=value
// lines, uses UTF-8. With no locale set it reports true: SSH clients and
// containers often leave it out, on terminals that do show UTF-8.
func UTF8Locale(environ []string) bool {
	for _, key := range []string{"LC_ALL=", "LC_CTYPE=", "LANG="} {
		for _, entry := range environ {
			if locale, ok := strings.CutPrefix(entry, key); ok && locale != "" {
				return strings.Contains(strings.ReplaceAll(strings.ToLower(locale), "-", ""), "utf8")
			}
		}
	}
	return true
}

// state returns what the screens share, with nothing loaded yet.
func (o Options) state() (*screen.State, error) {
	store := o.Seat.progress()
	if o.Guest == nil {
		store = prefs.Open(o.StateFolder)
	}
	if remembered := store.Get(); o.Theme == "" && (remembered.Theme == "light" || remembered.Theme == "dark") {
		o.Theme = remembered.Theme
	}
	th, err := o.theme()
	if err != nil {
		return nil, err
	}
	terminal, err := o.terminal(th)
	if err != nil {
		return nil, err
	}
	s := &screen.State{Theme: th, Terminal: terminal, Prefs: store, Timeout: o.Timeout}
	s.NoBrailleFont, s.GivenChart = o.onConsole(), theme.Curves(o.Chart)
	if !slices.Contains([]theme.Curves{"", theme.Lines, theme.Dots, theme.Pixels}, s.GivenChart) {
		return nil, fmt.Errorf("unknown chart style %q: use lines, dots or pixels", o.Chart)
	}
	s.StyleCharts()
	s.Fail(store.Err())
	if o.Theme == "auto" && store.Get().Theme != "" { // the way to undo T
		s.Remember(func(p *prefs.Prefs) { p.Theme = "" })
	}
	maxRuns := lab.MaxRuns
	if g := o.Guest; g != nil {
		maxRuns = min(cmp.Or(g.MaxRuns, lab.MaxRuns), lab.MaxRuns)
		s.Timeout = min(cmp.Or(o.Timeout, g.RunTimeout), cmp.Or(g.RunTimeout, o.Timeout))
		s.Guest = &screen.Guest{MaxSize: g.MaxSize, MaxRuns: maxRuns}
		for _, input := range append(slices.Clip(g.Inputs), o.Input) {
			spec, err := input.spec()
			if err != nil {
				return nil, err
			}
			s.Guest.Inputs = append(s.Guest.Inputs, spec)
		}
	}
	if len(o.Methods) > maxRuns {
		return nil, fmt.Errorf("%d methods are too many for one race: give at most %d", len(o.Methods), maxRuns)
	}
	cores := o.Cores
	if cores == nil {
		cores = NewCores(0)
	}
	s.Share = cores.pool.Share() // last, so that a refusal leaves none open
	s.Race = lab.NewRace(lab.RaceOptions{Share: s.Share, MaxRuns: maxRuns, Timeout: s.Timeout})
	return s, nil
}
