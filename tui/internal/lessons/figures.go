package lessons

import (
	"slices"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/lesson"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/study"
	"github.com/saddle/saddle/tui/internal/diagram"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/portrait"
	"github.com/saddle/saddle/tui/internal/race"
	"github.com/saddle/saddle/tui/internal/screen"
	"github.com/saddle/saddle/tui/internal/theory"
)

// figures draws a lesson's race with the panels of the Race and Theory screens.
type figures struct {
	own      *screen.State
	session  *lesson.Session
	exhibit  race.Exhibit
	portrait portrait.Portrait
	worker   *study.Worker

	about   int // the run that views of one run show
	path    iterates
	first   int // of the page's views, the one in front
	presses int // of space, on this page
	step    int // of the figures that have steps
	shown   []string
	report  study.Report
	watched []lab.RunID

	forOthers bool // followers may have room for views that are not shown here
}

func newFigures(s *screen.State, session *lesson.Session) *figures {
	own := &screen.State{Theme: s.Theme, Share: s.Share, Race: session.Race}
	return &figures{own: own, session: session, exhibit: race.NewExhibit(own, session.Runs), worker: study.NewWorker(s.Share)}
}

func (f *figures) rotate()   { f.first++ }
func (f *figures) nextStep() { f.presses++ }

func (f *figures) busy() bool {
	return f.own.Snapshot.Busy || f.report.Busy || f.exhibit.Busy() || f.own.Race.Snapshot().Version != f.own.Snapshot.Version
}

func (f *figures) stop() {
	f.worker.Stop()
	f.report = study.Report{}
}

// order returns a page's views from the one in front.
func (f *figures) order(views []string) []string {
	at := f.first % len(views)
	return slices.Concat(views[at:], views[:at])
}

var subjects = map[string]problem.Subject{
	"pictures": problem.ShowX, "dual": problem.ShowZ, "error": problem.ShowError, "step": problem.ShowStep,
}

func isPicture(view string) bool {
	_, found := subjects[view]
	return found
}

// wide reports whether a view needs more width than half of a small window.
func wide(view string) bool {
	return isPicture(view) || slices.Contains([]string{"spectrum", "slow", "colours", "checklist"}, view)
}

// isDiagram reports whether a view needs no table as its legend.
func isDiagram(view string) bool {
	return slices.Contains([]string{"lines", "kink", "saddle", "plane", "prox", "conjugate", "hand", "pixels"}, view)
}

// hasSteps reports whether space takes a view on.
func hasSteps(view string) bool {
	return slices.Contains([]string{"colours", "prox", "conjugate", "hand", "pixels"}, view)
}

// showsPath reports whether a view follows x and z as the race goes.
func showsPath(view string) bool {
	return slices.Contains([]string{"lag", "kink", "saddle", "plane"}, view)
}

// view draws a view in each area. It starts only the work that they need, and that
// of the view that the next page will put in front. Where they may step, a click does it.
func (f *figures) view(views []string, coming string, areas []layout.Rect, mayStep bool) (parts []layout.Part, targets []target) {
	f.shown = views[:len(areas)]
	switch {
	case f.own.Feed != nil: // the presenter has asked
	case f.forOthers:
		f.ask(views, coming)
	default:
		f.ask(f.shown, coming)
	}
	f.exhibit.BeginFrame()
	for i, name := range f.shown {
		click := f.rotate
		if hasSteps(name) && mayStep {
			click = f.nextStep
		}
		parts = append(parts, layout.Part{Rect: areas[i], Draw: func(r layout.Rect) string { return f.draw(name, r.W, r.H) }})
		targets = append(targets, target{areas[i], click})
	}
	return parts, targets
}

func theoryView(name string) (theory.View, bool) {
	views := theory.Figures()
	if at := slices.IndexFunc(views, func(v theory.View) bool { return v.Name == name }); at >= 0 {
		return views[at], true
	}
	return theory.View{}, false
}

func needsReport(name string) bool {
	view, found := theoryView(name)
	return found && !view.Ready(theory.Scene{})
}

func (f *figures) ask(views []string, coming string) {
	if slices.Contains(views, "error") {
		f.exhibit.SeekOptima()
	}
	report := needsReport(coming) || slices.ContainsFunc(views, needsReport)
	snapshot := f.own.Snapshot
	var ids []lab.RunID
	for _, run := range snapshot.Runs {
		if slices.ContainsFunc(views, isPicture) {
			ids = append(ids, run.ID)
		}
	}
	if !slices.Equal(ids, f.watched) {
		f.watched = ids
		f.own.Race.Watch(ids...)
	}
	if !report || snapshot.Instance == nil || snapshot.Phase == lab.Building {
		f.stop()
		return
	}
	f.worker.Ask(study.Request{Instance: snapshot.Instance.Instance, Methods: f.own.Methods(), Selected: f.about})
	f.report = f.worker.Report()
}

func (f *figures) refresh() {
	f.own.Select(f.about)
	f.own.Refresh()
	f.report = f.worker.Report()
}

func (f *figures) draw(name string, w, h int) string {
	th, snapshot := f.own.Theme, f.own.Snapshot
	if view, found := theoryView(name); found {
		return view.Render(theory.Scene{Theme: th, Report: f.report, Presses: f.step, Names: f.session.Runs}, w, h)
	}
	if subject, found := subjects[name]; found {
		return f.exhibit.PicturesOf(subject, w, h)
	}
	if showsPath(name) {
		return f.drawPath(name, w, h)
	}
	switch name {
	case "portrait":
		return f.portrait.Render(th, snapshot, f.about, w, h)
	case "balance":
		return f.balance(w, h)
	case "lines":
		return diagram.Lines(th, w, h)
	case "prox":
		return diagram.Prox(th, f.step, w, h)
	case "conjugate":
		return diagram.Conjugate(th, f.step, w, h)
	case "hand":
		return diagram.Hand(th, f.step, w, h)
	case "pixels":
		return diagram.Pixels(th, f.step, w, h)
	case "ellipse":
		return f.ellipse(w, h)
	case "passes":
		return f.exhibit.Passes(w, h)
	case "violation":
		return f.exhibit.Violation(w, h)
	}
	return f.exhibit.Gap(w, h)
}

func (f *figures) drawPath(name string, w, h int) string {
	th, snapshot := f.own.Theme, f.own.Snapshot
	track := diagram.Track{Path: f.path.upTo(snapshot, f.about), Color: th.Series(f.about)}
	switch {
	case len(track.Path) == 0:
		return f.waiting(layout.Panel{}, w, h)
	case name == "lag":
		return f.lag(track.Path, w, h)
	case name == "kink":
		return diagram.Kink(th, snapshot.Runs[f.about].Method.Tau, len(track.Path)-1, w, h)
	case name == "plane":
		return diagram.Plane(th, track, w, h)
	}
	return diagram.Saddle(th, track, w, h)
}
