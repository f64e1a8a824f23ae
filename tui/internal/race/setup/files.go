package setup

import (
	"fmt"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/tui/internal/picker"
	"github.com/saddle/saddle/tui/internal/screen"
)

func (p *Pane) canOpenFiles() bool {
	return p.Guest == nil && !p.Saved() && p.Spec().Kind().Files != nil
}

// pick asks for a file, starting beside the given paths.
func (p *Pane) pick(title string, beside []string, then func(path string)) {
	start := ""
	if len(beside) > 0 {
		start = beside[len(beside)-1]
	}
	p.Open(picker.New(p.Theme, p.Spec().Kind().Title+": "+title, start, func(path string) tea.Cmd {
		p.Dismiss()
		then(path)
		return nil
	}, p.Dismiss))
}

// pickFiles asks for each of the problem's files that is not chosen yet, then races on them.
func (p *Pane) pickFiles(chosen []string) {
	wanted := p.Spec().Kind().Files
	if len(chosen) == len(wanted) {
		p.openFiles(p.Spec().WithFiles(chosen...))
		return
	}
	title := "open the " + strings.ToLower(wanted[len(chosen)])
	if len(wanted) > 1 {
		title = fmt.Sprintf("open file %d of %d, %s", len(chosen)+1, len(wanted), wanted[len(chosen)])
	}
	p.pick(title, slices.Concat(p.Spec().Paths(), chosen), func(path string) { p.pickFiles(append(chosen, path)) })
}

// openFiles races on a spec's files, once it has any other that the problem needs.
func (p *Pane) openFiles(spec problem.Spec) {
	key := spec.Kind().Needs
	if key == "" || spec.Validate() == nil {
		p.Fail(p.chooseInput(spec))
		return
	}
	p.pick("open its "+key, spec.Paths(), func(path string) {
		spec, err := spec.With(key, path)
		if err == nil {
			err = p.chooseInput(spec)
		}
		p.Fail(err)
	})
}

// stepPath asks for the file of a setting such as the sinogram (+1), or clears it (−1).
func (p *Pane) stepPath(setting problem.Setting, direction int) {
	set := func(path string) {
		spec := p.Spec()
		if setting.Key == problem.KeySinogram {
			spec = spec.WithFiles() // it replaces the input, and with it any matrix
		}
		spec, err := spec.With(setting.Key, path)
		if err == nil {
			err = p.chooseInput(spec)
		}
		p.Fail(err)
	}
	switch {
	case direction > 0:
		p.pick("open the "+strings.ToLower(setting.Label), p.Spec().Paths(), set)
	case p.Spec().Value(setting.Key) != "":
		set("")
	}
}

func (p *Pane) reduced() bool { return p.Snapshot.Instance != nil && p.Snapshot.Instance.Reduced }

func (p *Pane) toggleFullSize() {
	p.Fail(p.reload(func(s *lab.Setup) {
		if s.MaxSide == 0 {
			s.MaxSide = screen.InteractiveSide
		} else {
			s.MaxSide = 0
		}
	}))
}
