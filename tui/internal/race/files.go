package race

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/tui/internal/exporter"
	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/picker"
	"github.com/saddle/saddle/tui/internal/screen"
)

func (m *Model) fileKeys() keys.Table {
	const group = "Files"
	save := keys.Binding{Keys: []string{"e"}, Short: "save", Help: "save the results, or export a plot, a table or the picture",
		Group: group, Off: !m.hasResults(), Do: keys.Run(m.export)}
	if m.Guest != nil {
		if !exporter.CanDownload(m.State) {
			save.Short, save.Help = "command", "show the command that reproduces this race"
		}
		return keys.Table{save}
	}
	return keys.Table{
		{Keys: []string{"o"}, Short: "open", Help: "open a file of your own for this problem", Group: group,
			Off: !m.canOpenFiles(), Do: keys.Run(func() { m.pickFiles(nil) })},
		save,
		{Keys: []string{"F"}, Help: "solve a large picture at full size, or reduced", Group: group,
			Off: !m.reduced() && m.Snapshot.Setup.MaxSide != 0 || m.Saved(), Do: keys.Run(m.toggleFullSize)},
	}
}

func (m *Model) canOpenFiles() bool {
	return m.Guest == nil && !m.Saved() && m.Spec().Kind().Files != nil
}

// pick asks for a file, starting beside the given paths.
func (m *Model) pick(title string, beside []string, then func(path string)) {
	start := ""
	if len(beside) > 0 {
		start = beside[len(beside)-1]
	}
	m.Open(picker.New(m.Theme, m.Spec().Kind().Title+": "+title, start, func(path string) tea.Cmd {
		m.Dismiss()
		then(path)
		return nil
	}, m.Dismiss))
}

// pickFiles asks for each of the problem's files that is not chosen yet, then races on them.
func (m *Model) pickFiles(chosen []string) {
	wanted := m.Spec().Kind().Files
	if len(chosen) == len(wanted) {
		m.openFiles(m.Spec().WithFiles(chosen...))
		return
	}
	title := "open the " + strings.ToLower(wanted[len(chosen)])
	if len(wanted) > 1 {
		title = fmt.Sprintf("open file %d of %d, %s", len(chosen)+1, len(wanted), wanted[len(chosen)])
	}
	m.pick(title, slices.Concat(m.Spec().Paths(), chosen), func(path string) { m.pickFiles(append(chosen, path)) })
}

// openFiles races on a spec's files, once it has any other that the problem needs.
func (m *Model) openFiles(spec problem.Spec) {
	key := spec.Kind().Needs
	if key == "" || spec.Validate() == nil {
		m.Fail(m.chooseInput(spec))
		return
	}
	m.pick("open its "+key, spec.Paths(), func(path string) {
		spec, err := spec.With(key, path)
		if err == nil {
			err = m.chooseInput(spec)
		}
		m.Fail(err)
	})
}

// stepPath asks for the file of a setting such as the sinogram (+1), or clears it (−1).
func (m *Model) stepPath(setting problem.Setting, direction int) {
	set := func(path string) {
		spec := m.Spec()
		if setting.Key == problem.KeySinogram {
			spec = spec.WithFiles() // it replaces the input, and with it any matrix
		}
		spec, err := spec.With(setting.Key, path)
		if err == nil {
			err = m.chooseInput(spec)
		}
		m.Fail(err)
	}
	switch {
	case direction > 0:
		m.pick("open the "+strings.ToLower(setting.Label), m.Spec().Paths(), set)
	case m.Spec().Value(setting.Key) != "":
		set("")
	}
}

func (m *Model) reduced() bool { return m.Snapshot.Instance != nil && m.Snapshot.Instance.Reduced }

func (m *Model) toggleFullSize() {
	m.Fail(m.reload(func(s *lab.Setup) {
		if s.MaxSide == 0 {
			s.MaxSide = screen.InteractiveSide
		} else {
			s.MaxSide = 0
		}
	}))
}

// announceNotes shows what reading the input had to say, once.
func (m *Model) announceNotes() {
	in := m.Snapshot.Instance
	if in == nil || m.Notice.Failed {
		return
	}
	notes := strings.Join(in.Notes, ". ")
	for _, path := range in.Spec.Paths() {
		notes = strings.ReplaceAll(notes, path, filepath.Base(path))
	}
	if in.Reduced && m.Guest == nil {
		notes += ". F solves it at full size"
	}
	if notes != m.announced && notes != "" {
		m.Notify(strings.TrimPrefix(notes, ". ") + ".")
	}
	m.announced = notes
}
