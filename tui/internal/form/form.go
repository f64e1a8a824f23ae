// Package form is a list of settings, changed with the arrow keys or by typing.
//
// The owner keeps the values. It describes them afresh as Fields for each call,
// and the Form holds only the focus and the text being typed.
package form

import (
	"cmp"
	"strings"

	"github.com/charmbracelet/bubbles/cursor"
	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/theme"
)

// Field is one line of a form.
type Field struct {
	Label   string // unique within the form
	Value   string
	Heading bool   // a heading that takes no focus; with no Label, a blank line
	Off     string // why the setting does not apply now; empty if it does
	Warn    bool   // show the value as a warning
	About   string // plain words on the current value, for the owner to show

	Step  func(direction int) tea.Cmd        // ← is −1 and → is +1; may be nil
	Set   func(text string) (tea.Cmd, error) // takes typed text; may be nil
	Open  func()                             // what enter does in place of typing, such as listing the choices; may be nil
	Opens string                             // a word for that, if not "list"
}

// Form is the state of a list of settings.
type Form struct {
	theme  *theme.Theme
	focus  string
	first  int  // the first field shown
	more   bool // fields follow the last one shown
	typing bool
	input  textinput.Model
	err    error
}

// New returns a form with the focus on the field labelled focus, or else on the first.
func New(th *theme.Theme, focus string) *Form {
	return &Form{theme: th, focus: focus, input: Input(th)}
}

// Input returns a focused line editor in the theme's styles. Its cursor does not
// blink, so that an idle screen sends nothing, and it never reads the clipboard,
// which on a server would be the host's.
func Input(th *theme.Theme) textinput.Model {
	in := textinput.New()
	in.Prompt = ""
	in.PromptStyle, in.TextStyle, in.PlaceholderStyle, in.CompletionStyle = th.Accent, th.Plain, th.Faint, th.Faint
	in.Cursor.Style, in.Cursor.TextStyle = th.Plain, th.Plain
	in.Cursor.SetMode(cursor.CursorStatic)
	in.KeyMap.Paste.SetEnabled(false)
	in.CharLimit = 1024
	in.Focus()
	return in
}

// Err returns why the typed text was refused, while it is still being edited.
func (f *Form) Err() error { return f.err }

// Focus moves the focus to the field with this label, and abandons any typing.
func (f *Form) Focus(label string) { f.focus, f.typing, f.err = label, false, nil }

// Has reports whether the field that was last given the focus is among fields.
func (f *Form) Has(fields []Field) bool { return f.Focused(fields).Label == f.focus }

// Focused returns the field that has the focus.
func (f *Form) Focused(fields []Field) Field {
	if i := f.index(fields); i >= 0 {
		return fields[i]
	}
	return Field{}
}

func (f *Form) index(fields []Field) int {
	first := -1
	for i, field := range fields {
		switch {
		case field.Heading:
		case field.Label == f.focus:
			return i
		case first < 0:
			first = i
		}
	}
	return first
}

// Move takes the focus to the next (+1) or previous (−1) field, in a ring.
func (f *Form) Move(fields []Field, direction int) {
	i := f.index(fields)
	for range fields {
		if i = Cycle(i, direction, len(fields)); !fields[i].Heading {
			f.Focus(fields[i].Label)
			return
		}
	}
}

// Keys returns the form's keys. While a value is being typed the table takes
// every key, so put it before any other.
func (f *Form) Keys(fields []Field) keys.Table {
	const group = "Settings"
	field := f.Focused(fields)
	if f.typing && field.Set != nil {
		return keys.Table{
			{Keys: []string{"enter"}, Short: "apply", Do: keys.Cmd(func() tea.Cmd { return f.apply(field) })},
			{Keys: []string{"esc"}, Short: "cancel", Do: keys.Run(func() { f.Focus(field.Label) })},
			{Keys: []string{"up", "down"}, Do: keys.Pair(func(d int) tea.Cmd {
				cmd := f.apply(field)
				if !f.typing {
					f.Move(fields, d)
				}
				return cmd
			}, "up")},
			{Do: f.edit},
		}
	}
	fixed := field.Set == nil || field.Off != ""
	begin := func(key tea.KeyMsg) tea.Cmd {
		f.typing = true
		f.input = Input(f.theme) // which may have changed
		f.input.Placeholder = f.theme.Text(field.Value)
		return f.edit(key)
	}
	enter := keys.Binding{Keys: []string{"enter"}, Help: "list the choices, or type a value", Group: group, Off: fixed, Do: begin}
	if field.Open != nil {
		enter.Short, enter.Off, enter.Do = cmp.Or(field.Opens, "list"), field.Off != "", keys.Run(field.Open)
	}
	return keys.Table{
		{Keys: []string{"up", "down"}, Label: "↑/↓", Short: "setting", Help: "choose a setting", Group: group,
			Do: keys.Step(func(d int) { f.Move(fields, d) }, "up")},
		{Keys: []string{"left", "right"}, Label: "←/→", Short: "change", Help: "change the setting", Group: group,
			Off: field.Step == nil || field.Off != "", Do: keys.Pair(field.Step, "left")},
		enter,
		{Keys: strings.Split("0123456789.", ""), Label: "0-9", Help: "start typing a number", Group: group, Off: fixed, Do: begin},
	}
}

func (f *Form) edit(key tea.KeyMsg) tea.Cmd {
	f.err = nil
	f.input, _ = f.input.Update(key) // its only commands blink and paste
	return nil
}

func (f *Form) apply(field Field) tea.Cmd {
	var cmd tea.Cmd
	if text := strings.TrimSpace(f.input.Value()); text != "" {
		cmd, f.err = field.Set(text)
	}
	f.typing = f.err != nil
	return cmd
}

// Click handles a click at (x, y) within the last View, which was w wide. It
// focuses the field there; on the focused field it steps the value.
func (f *Form) Click(fields []Field, x, y, w int) tea.Cmd {
	i := f.first + y
	if y < 0 || i >= len(fields) || fields[i].Heading {
		return nil
	}
	field, again := fields[i], i == f.index(fields)
	f.Focus(field.Label)
	valueAt := f.labelWidth(fields, w)
	switch {
	case !again || field.Step == nil || field.Off != "" || x < valueAt:
		return nil
	case x < valueAt+2:
		return field.Step(-1)
	}
	return field.Step(1)
}

func (f *Form) labelWidth(fields []Field, w int) int {
	n := 0
	for _, field := range fields {
		if !field.Heading {
			n = max(n, layout.Width(f.theme.Text(field.Label)))
		}
	}
	const usualValue = 16 // with its arrows
	return min(n+2, max(w-usualValue, min(w/2, 10)))
}

// View draws the fields at exactly w×h, scrolled so that the focus shows.
func (f *Form) View(fields []Field, w, h int) string {
	focus := f.index(fields)
	f.first = max(min(f.first, focus-1, len(fields)-h), min(focus+2, len(fields))-h, 0)
	f.first = max(min(f.first, focus), 0)
	f.more = f.first+h < len(fields)
	labelWidth := f.labelWidth(fields, w)
	var lines []string
	for i := f.first; i < min(len(fields), f.first+h); i++ {
		lines = append(lines, f.line(fields[i], i == focus, labelWidth, w-labelWidth))
	}
	return layout.Fit(f.theme, strings.Join(lines, "\n"), w, h)
}

// MoreBelow reports whether the last View left out fields at the end.
func (f *Form) MoreBelow() bool { return f.more }

func (f *Form) line(field Field, focused bool, labelWidth, valueWidth int) string {
	th := f.theme
	if field.Heading {
		return " " + th.Bold.Render(field.Label) + " " + field.Value
	}
	marker, label, value := " ", th.Muted, th.Plain
	switch {
	case field.Off != "":
		label, value = th.Faint, th.Faint
	case field.Warn:
		value = th.Warn
	}
	left, right := "  ", ""
	if focused {
		marker, label, value = "▸", th.Title, value.Bold(true)
		if field.Step != nil && field.Off == "" {
			left, right = th.Accent.Render("‹ "), th.Accent.Render(" ›")
		}
	}
	text := value.Render(layout.Clip(th, field.Value, valueWidth-2-layout.Width(right)))
	if focused && f.typing {
		f.input.Width = max(valueWidth-3, 1)
		left, text, right = "  ", f.input.View(), ""
	}
	return layout.Left(th, label.Render(marker+field.Label), labelWidth) + left + text + right
}

// Cycle returns the index after i in the given direction, among n choices in a ring.
func Cycle(i, direction, n int) int { return ((i+direction)%n + n) % n }

// Sentence turns a phrase, such as a flag's help or an error, into a sentence.
func Sentence(phrase string) string {
	if phrase == "" {
		return ""
	}
	if phrase[0] >= 'a' && phrase[0] <= 'z' {
		phrase = strings.ToUpper(phrase[:1]) + phrase[1:]
	}
	return strings.TrimSuffix(phrase, ".") + "."
}
