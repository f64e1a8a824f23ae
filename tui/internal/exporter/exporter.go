// Package exporter is the dialog that saves and exports what is on screen, and
// shows the command that reproduces it. A guest downloads in place of saving.
package exporter

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/internal/files/atomicfile"
	"github.com/saddle/saddle/internal/lab/export"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/tui/internal/form"
	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/screen"
)

// Source is what a screen offers.
type Source struct {
	File        result.File
	Options     export.Options
	Instance    *problem.Instance
	Solution    []float64 // of Instance; nil if there is none
	Multipliers []float64 // the z that goes with Solution; may be nil
	// Iteration is the one that Solution is from, if its run has not converged.
	Iteration int
}

// item is one thing that can be written.
type item struct {
	title, suffix string
	formats       []export.Format
	check         func(path string) error
	write         func(w io.Writer, path string) error // in the format that path names
	result        *result.File                         // nil unless the item is the result itself
}

type stage int

const (
	choosing stage = iota
	confirming
	writing
)

// Model is the dialog.
type Model struct {
	state    *screen.State
	source   Source
	items    []item
	selected int
	first    int // the first item shown
	name     textinput.Model
	stem     string // what suggested names start with
	stage    stage
	err      error
}

// written is the outcome of writing a file.
type written struct {
	dialog *Model
	path   string
	err    error
}

// New returns the dialog, which dismisses itself.
func New(state *screen.State, source Source) *Model {
	m := &Model{state: state, source: source, name: form.Input(state.Theme), stem: "saddle"}
	if state.Guest != nil && !CanDownload(state) {
		return m
	}
	if _, err := problem.Lookup(source.File.Problem.Name); err == nil { // an opened file's may be a path
		m.stem = source.File.Problem.Name
	}
	if source.File.Sweep != nil {
		m.stem += "-sweep"
	}
	m.items = itemsOf(source)
	m.choose(0)
	return m
}

func itemsOf(s Source) []item {
	of := func(title, suffix string, kind export.Kind) item {
		return item{
			title: title, suffix: suffix, formats: kind.Formats,
			check: func(path string) error {
				_, err := kind.FormatOf(path)
				return err
			},
			write: func(w io.Writer, path string) error { return kind.Write(w, path, s.File, s.Options) },
		}
	}
	items := []item{of("Result, for saddle open", "", export.Result)}
	items[0].result = &s.File
	if s.File.Sweep != nil {
		kind := export.Overview(s.File)
		items = append(items, of(kind.Title, "-"+kind.Name, kind))
	}
	if s.File.Suite() == nil { // whose problems share no axis
		items = append(items, of("Convergence plot", "-plot", export.Convergence))
	}
	items = append(items, of("Table", "-table", export.Tables), of("Traces", "-trace", export.Traces))
	if s.Solution != nil {
		title := "Solution of the selected run"
		if s.Iteration > 0 {
			title = fmt.Sprintf("Solution at iteration %d", s.Iteration)
		}
		items = append(items, item{title, "-solution", []export.Format{export.PNG, "npy", "npz", export.CSV, "mat", "tif"}, problem.CheckSolutionPath,
			func(w io.Writer, path string) error { return s.Instance.EncodeRun(w, path, s.Solution, s.Multipliers) }, nil})
	}
	return items
}

// Keys implements screen.Dialog.
func (m *Model) Keys() keys.Table {
	dismiss := keys.Run(m.state.Dismiss)
	switch {
	case len(m.items) == 0:
		return keys.Table{{Keys: []string{"esc", "enter", "e", "q"}, Short: "close", Do: dismiss}}
	case m.stage == writing:
		return nil
	case m.stage == confirming:
		return keys.Table{
			{Keys: []string{"y", "Y"}, Short: "overwrite", Do: keys.Cmd(m.write)},
			{Keys: []string{"n", "N", "esc", "enter"}, Short: "keep it", Do: keys.Run(func() { m.stage = choosing })},
		}
	}
	guest := m.state.Guest != nil
	return keys.Table{
		{Keys: []string{"enter"}, Short: "download", Off: !guest, Do: keys.Cmd(func() tea.Cmd {
			return Download(m.state, m.name.Value(), m.items[m.selected].writer(m.name.Value()))
		})},
		{Keys: []string{"enter"}, Short: "write", Off: guest, Do: keys.Cmd(m.submit)},
		{Keys: []string{"up", "down"}, Label: "↑/↓", Short: "what", Do: keys.Step(func(d int) {
			m.choose(form.Cycle(m.selected, d, len(m.items)))
		}, "up")},
		{Keys: []string{"left", "right", "tab", "shift+tab"}, Label: "←/→", Short: "format", Do: keys.Pair(m.stepFormat, "left", "shift+tab")},
		{Keys: []string{"esc"}, Short: "close", Do: dismiss},
		{Label: "type", Short: "the name", Off: guest, Do: func(key tea.KeyMsg) tea.Cmd {
			if plain, ok := shiftedArrows[key.Type]; ok {
				key.Type = plain
			}
			m.name, _ = m.name.Update(key) // its only commands blink and paste
			m.err = nil
			return nil
		}},
	}
}

// shiftedArrows move within the name, since the plain ones change the format.
var shiftedArrows = map[tea.KeyType]tea.KeyType{tea.KeyShiftLeft: tea.KeyLeft, tea.KeyShiftRight: tea.KeyRight}

// choose selects an item and suggests a name for it, keeping what the user made of the last.
func (m *Model) choose(index int) {
	if typed := strings.TrimSuffix(m.bareName(), m.items[m.selected].suffix); typed != "" {
		m.stem = typed
	}
	m.selected = index
	m.rename(m.stem+m.items[index].suffix, m.items[index].formats[0])
}

func (m *Model) stepFormat(direction int) tea.Cmd {
	formats := m.items[m.selected].formats
	m.rename(m.bareName(), formats[form.Cycle(slices.Index(formats, m.format()), direction, len(formats))])
	return nil
}

func (m *Model) rename(bare string, format export.Format) {
	m.name.SetValue(bare + "." + string(format))
	m.name.CursorEnd()
	m.err = nil
}

func (m *Model) bareName() string {
	return strings.TrimSuffix(m.name.Value(), filepath.Ext(m.name.Value()))
}

func (m *Model) format() export.Format {
	return export.Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(m.name.Value()), ".")))
}

// path is the name with a leading ~ expanded, as a shell would.
func (m *Model) path() string {
	path := strings.TrimSpace(m.name.Value())
	if rest, ok := strings.CutPrefix(path, "~/"); ok {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	return path
}

func (m *Model) submit() tea.Cmd {
	path := m.path()
	if m.err = atomicfile.Check(path); m.err == nil {
		m.err = m.items[m.selected].check(path)
	}
	if m.err == nil {
		m.err = m.items[m.selected].checkReplace(path)
	}
	if m.err != nil {
		return nil
	}
	if _, err := os.Lstat(path); err == nil {
		m.stage = confirming
		return nil
	}
	return m.write()
}

func (m *Model) write() tea.Cmd {
	m.stage = writing
	path, item := m.path(), m.items[m.selected]
	return func() tea.Msg { return written{m, path, item.save(path)} }
}

func (i item) checkReplace(path string) error {
	if err := result.CheckReplace(path, i.result); err != nil {
		return fmt.Errorf("saving %w", err)
	}
	return nil
}

// save checks again, since a sweep may have taken the file while the user chose.
func (i item) save(path string) error {
	unlock, err := atomicfile.Lock(path)
	if err != nil {
		return err
	}
	defer unlock()
	if err := i.checkReplace(path); err != nil {
		return err
	}
	return atomicfile.Write(path, i.writer(path))
}

func (i item) writer(path string) func(io.Writer) error {
	return func(w io.Writer) error { return i.write(w, path) }
}

// Update implements screen.Dialog.
func (m *Model) Update(msg tea.Msg) tea.Cmd {
	switch msg := msg.(type) {
	case written:
		if msg.dialog != m {
			break
		}
		if m.stage, m.err = choosing, msg.err; m.err == nil {
			m.state.Dismiss()
			m.state.Notify("Wrote " + msg.path)
		}
	case tea.MouseMsg:
		if index := m.first + msg.Y - 1; screen.Clicked(msg) && m.stage == choosing && msg.Y > 0 && index < len(m.items) {
			m.choose(index)
		}
	}
	return nil
}
