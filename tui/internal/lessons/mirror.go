package lessons

import (
	"slices"

	"github.com/saddle/saddle/internal/lab/lesson"
	"github.com/saddle/saddle/internal/lab/study"
	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/race"
	"github.com/saddle/saddle/tui/internal/screen"
)

// Scene is a presenter's page as others may see it. Only its feed, study and polls change.
type Scene struct {
	session *lesson.Session // frozen
	feed    screen.Feed
	study   *study.Worker
	path    iterates
	polls   polls

	prediction []string // the presenter's, for this page

	number, page, furthest int
	focus, first, presses  int
	zoomed                 bool
}

// Present says whether others are shown this screen. If so, the open lesson takes
// votes, and works out every figure of its page, since a larger window shows more.
func (m *Model) Present(presenting bool) {
	c := m.class
	if c == nil {
		return
	}
	if c.figures.forOthers = presenting; !presenting {
		c.polls, c.revealing = nil, false
		return
	}
	if c.polls == nil {
		c.polls = polls{}
	}
	c.openPoll()
	c.settlePolls()
}

// Scene returns the open lesson, or nil if there is none. Present must have been called.
func (m *Model) Scene() *Scene {
	c := m.class
	if c == nil {
		return nil
	}
	f := c.figures
	if c.poll(); slices.ContainsFunc(c.current().Show, showsPath) {
		f.path.upTo(f.own.Snapshot, f.about)
	}
	return &Scene{
		session: c.Frozen(), feed: c.Race, study: f.worker, path: f.path, polls: c.polls,
		prediction: slices.Clone(c.given[c.Prediction(c.page)]), number: c.number, page: c.page, furthest: c.furthest,
		focus: c.focus, first: f.first, presses: f.presses, zoomed: c.zoomed,
	}
}

// Mirror draws a presenter's lesson for this terminal, and takes this guest's votes.
type Mirror struct {
	state   *screen.State
	voter   Voter
	class   *class
	targets []target
}

// NewMirror returns a mirror for the terminal of s. Call Show before anything else.
func NewMirror(s *screen.State, v Voter) *Mirror { return &Mirror{state: s, voter: v} }

// Show brings the mirror up to date with a scene.
func (m *Mirror) Show(s *Scene) {
	if m.class == nil || m.class.figures.worker != s.study {
		own := m.state.Mirror()
		own.Feed = s.feed
		f := &figures{own: own, exhibit: race.NewExhibit(own, s.session.Runs), worker: s.study}
		m.class = &class{state: m.state, figures: f, number: s.number, voter: &m.voter}
	}
	c, f := m.class, m.class.figures
	if c.page != s.page {
		c.scroll, c.typed = 0, ""
	}
	c.Session, c.page, c.furthest, c.focus, c.zoomed, c.polls = s.session, s.page, s.furthest, s.focus, s.zoomed, s.polls
	f.session, f.first, f.presses, f.about, f.path = s.session, s.first, s.presses, c.current().About, s.path
	c.answerByVote(s.prediction)
	f.refresh()
}

// View draws the scene at exactly w×h.
func (m *Mirror) View(w, h int) (view string) {
	view, m.targets = m.class.view(w, h)
	return view
}

// Status says which page it is.
func (m *Mirror) Status() string { return m.class.status() }

// Busy reports whether the next frame may differ though the scene does not.
func (m *Mirror) Busy() bool {
	f := m.class.figures
	return f.own.Snapshot.Busy || f.report.Busy || f.exhibit.Busy()
}

// Scroll moves the text by so many lines.
func (m *Mirror) Scroll(lines int) { m.class.scroll += lines }

// Click votes for the option at (x, y), if there is one.
func (m *Mirror) Click(x, y int) {
	if at := slices.IndexFunc(m.targets, func(t target) bool { return t.area.Contains(x, y) }); at >= 0 {
		m.targets[at].do()
	}
}

// Keys vote and scroll.
func (m *Mirror) Keys() keys.Table {
	const group = "Following a lesson"
	c := m.class
	options := len(c.question().Texts())
	return slices.Concat(c.numberKeys(group, c.voting()), keys.Table{
		{Keys: []string{"enter"}, Short: "vote", Help: "vote for the number that you typed", Group: group,
			Off: !c.voting() || options > 0, Do: keys.Run(c.voteNumber)},
		keys.Binding{Short: "vote", Help: "vote for that answer, or change your vote", Group: group, Off: !c.voting() || options == 0}.Digits(max(options, 2), c.vote),
		{Keys: []string{"up", "down"}, Label: "↑/↓", Short: "scroll", Help: "scroll the text", Group: group,
			Off: c.below == 0 && c.scroll == 0, Do: keys.Step(m.Scroll, "up")},
	})
}

// Copy opens the mirror's lesson on this screen, at its page and knob. The
// guest's vote is their prediction; without one they are asked for it first.
func (m *Model) Copy(from *Mirror) error {
	theirs := from.class
	m.entries[theirs.number].Lesson = theirs.Lesson // its file may have changed between the two logins
	if err := m.begin(theirs.number, false); err != nil {
		return err
	}
	c := m.class
	for page := range theirs.page {
		if vote := theirs.tally(page).MyAnswer; vote != "" && c.Pages[page].Stage == lesson.Predicting {
			c.given[page] = []string{vote}
		}
	}
	if c.goTo(theirs.page); c.page == theirs.page {
		c.Turn(theirs.At)
	}
	m.state.Show(screen.Lessons)
	return nil
}
