package uitest

import (
	"regexp"
	"strings"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"github.com/saddle/saddle/internal/testing/testenv"
)

// Driver runs a model as Bubble Tea would, but on the test's own goroutine.
type Driver struct {
	Model tea.Model
	Quit  bool // the model has asked to end

	t       testing.TB
	results chan tea.Msg
	pending int
}

// Drive starts model in a window of w×h.
func Drive(t testing.TB, model tea.Model, w, h int) *Driver {
	d := &Driver{Model: model, t: t, results: make(chan tea.Msg)}
	d.start(model.Init())
	d.Resize(w, h)
	return d
}

func (d *Driver) start(cmd tea.Cmd) {
	if cmd == nil {
		return
	}
	d.pending++
	done := d.t.Context().Done()
	go func() {
		select {
		case d.results <- cmd():
		case <-done:
		}
	}()
}

// Send delivers one message.
func (d *Driver) Send(msg tea.Msg) {
	switch msg := msg.(type) {
	case nil:
	case tea.QuitMsg:
		d.Quit = true
	case tea.BatchMsg:
		for _, cmd := range msg {
			d.start(cmd)
		}
	default:
		_, cmd := d.Model.Update(msg)
		d.start(cmd)
	}
}

// Resize changes the size of the window.
func (d *Driver) Resize(w, h int) { d.Send(tea.WindowSizeMsg{Width: w, Height: h}) }

// Press presses keys, given as names or text with spaces between; the space bar is "space".
func (d *Driver) Press(keys string) {
	for name := range strings.FieldsSeq(keys) {
		if name == "space" {
			name = " "
		}
		d.Send(Key(name))
	}
}

// Mouse presses a button on the first place where the screen shows text.
func (d *Driver) Mouse(button tea.MouseButton, text string) {
	d.t.Helper()
	for y, line := range strings.Split(d.Text(), "\n") {
		if before, _, found := strings.Cut(line, text); found {
			d.Send(tea.MouseMsg{X: ansi.StringWidth(before), Y: y, Button: button, Action: tea.MouseActionPress})
			return
		}
	}
	d.t.Fatalf("%q is not on the screen:\n%s", text, d.Text())
}

// Text returns the screen without its styles.
func (d *Driver) Text() string { return ansi.Strip(d.Model.View()) }

// Until runs the model until done holds. It fails if the model goes idle first.
func (d *Driver) Until(what string, done func() bool) {
	d.t.Helper()
	deadline := time.After(testenv.Patience)
	for !done() {
		if d.pending == 0 {
			d.t.Fatalf("went idle while waiting for %s:\n%s", what, d.Text())
		}
		select {
		case msg := <-d.results:
			d.pending--
			d.Send(msg)
		case <-deadline:
			d.t.Fatalf("timed out waiting for %s:\n%s", what, d.Text())
		}
	}
}

// Await runs the model until the screen matches a regular expression, and returns the submatches.
func (d *Driver) Await(pattern string) []string {
	d.t.Helper()
	re := regexp.MustCompile(pattern)
	d.Until(pattern, func() bool { return re.MatchString(d.Text()) })
	return re.FindStringSubmatch(d.Text())
}

// Settle runs the model until it is idle: no tick and no other command is on its way.
func (d *Driver) Settle() {
	d.t.Helper()
	d.Until("the model to go idle", func() bool { return d.pending == 0 })
}

// Lacks fails if the screen matches a regular expression.
func (d *Driver) Lacks(pattern string) {
	d.t.Helper()
	if regexp.MustCompile(pattern).MatchString(d.Text()) {
		d.t.Fatalf("the screen should not show %s:\n%s", pattern, d.Text())
	}
}
