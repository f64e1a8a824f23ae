package picker

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"github.com/saddle/saddle/tui/internal/screen"
	"github.com/saddle/saddle/tui/internal/uitest"
)

var _ screen.Dialog = (*Model)(nil)

type chosen string

// user drives a picker in a working folder of the given files, each 1500 bytes long.
type user struct {
	*Model
	root      string
	chose     string
	cancelled bool
}

func newUser(t *testing.T, start string, files ...string) *user {
	t.Helper()
	u := &user{root: t.TempDir()}
	t.Chdir(u.root)
	for _, name := range files {
		if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, make([]byte, 1500), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	done := func(path string) tea.Cmd { return func() tea.Msg { return chosen(path) } }
	u.Model = New(uitest.Themes()[0], "Picture", start, done, func() { u.cancelled = true })
	return u
}

func (u *user) run(cmd tea.Cmd) {
	if cmd != nil {
		u.chose = string(cmd().(chosen))
	}
}

// press takes the names of keys, and text to type a letter at a time.
func (u *user) press(names ...string) {
	for _, name := range names {
		presses := []tea.KeyMsg{uitest.Key(name)}
		if presses[0].Type == tea.KeyRunes {
			presses = nil
			for _, r := range name {
				presses = append(presses, uitest.Key(string(r)))
			}
		}
		for _, key := range presses {
			cmd, _ := u.Keys().Dispatch(key)
			u.run(cmd)
			u.View(60, 14)
		}
	}
}

func (u *user) paste(text string) {
	u.Keys().Dispatch(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(text), Paste: true})
}

func (u *user) sees(t *testing.T, text string) {
	t.Helper()
	if view := ansi.Strip(u.View(60, 14)); !strings.Contains(view, text) {
		t.Errorf("%q is not shown:\n%s", text, view)
	}
}

var files = []string{"bobcat.png", "cat.png", "Cat.png.bak", "q.csv", ".secret.npy", "-dash.png", "scans/slice10.tif", "scans/slice2.tif", "my photos/it's.jpg"}

func TestKeysChooseAFile(t *testing.T) {
	for name, c := range map[string]struct {
		start, want string
		keys        []string
	}{
		"arrows":                {"", "scans/slice10.tif", []string{"down", "enter", "down", "enter"}},
		"there and back":        {"", "scans/slice2.tif", []string{"down", "right", "left", "right", "enter"}},
		"the parent entry":      {"scans", "q.csv", []string{"home", "enter", "end", "enter"}},
		"exact name first":      {"", "cat.png", []string{"cat.png", "enter"}},
		"any part, in any case": {"", "bobcat.png", []string{"BCA", "enter"}},
		"q is only a letter":    {"", "q.csv", []string{"q", "enter"}},
		"a typed path":          {"", "my photos/it's.jpg", []string{"scans/../my photos/it", "enter"}},
		"completion":            {"", "scans/slice10.tif", []string{"sc", "tab", "s", "tab", "1", "tab", "enter"}},
		"a correction":          {"", "q.csv", []string{"nowhere/", "ctrl+u", "qx", "backspace", "enter"}},
		"a hidden file":         {"", ".secret.npy", []string{".s", "enter"}},
		"not a flag":            {"", "./-dash.png", []string{"-", "enter"}},
		"starts on a file":      {"scans/slice10.tif", "scans/slice10.tif", []string{"enter"}},
		"starts on a lost file": {"scans/gone/x.png", "scans/slice2.tif", []string{"enter"}},
	} {
		t.Run(name, func(t *testing.T) {
			u := newUser(t, c.start, files...)
			if u.press(c.keys...); u.chose != filepath.FromSlash(c.want) {
				t.Errorf("chose %q, want %q:\n%s", u.chose, c.want, ansi.Strip(u.View(60, 14)))
			}
		})
	}
}

func TestPastedPaths(t *testing.T) {
	for _, form := range []string{
		"ROOT/my photos/it's.jpg\n", `ROOT/my\ photos/it\'s.jpg `, `'ROOT/my photos/it'\''s.jpg'`,
		`"ROOT/my photos/it's.jpg"`, "file://ROOT/my%20photos/it's.jpg", "~/my photos/it's.jpg",
	} {
		u := newUser(t, "scans", files...)
		t.Setenv("HOME", u.root)
		u.press("sl")
		u.paste(strings.ReplaceAll(form, "ROOT", u.root))
		if u.press("enter"); u.chose != "my photos/it's.jpg" {
			t.Errorf("%s chose %q", form, u.chose)
		}
	}
}

func TestProblemsAreShownAndChooseNothing(t *testing.T) {
	u := newUser(t, "", files...)
	u.sees(t, "1.5 kB")
	u.press("zebra")
	u.sees(t, "No name here matches")
	u.press("tab", "down", "enter")
	u.sees(t, "no such file: zebra")
	u.press("/")
	u.sees(t, "no such folder")
	u.press("ctrl+u", "q")
	if err := os.Remove("q.csv"); err != nil {
		t.Fatal(err)
	}
	u.press("enter")
	u.sees(t, "no such file: q.csv")
	u.paste(os.DevNull)
	u.press("enter")
	u.sees(t, "not an ordinary file")
	if u.press("esc"); u.chose != "" || !u.cancelled {
		t.Errorf("chose %q, cancelled %v", u.chose, u.cancelled)
	}
}

func TestMouseChoosesInAScrolledList(t *testing.T) {
	var many []string
	for i := range 40 {
		many = append(many, fmt.Sprintf("f%d.png", i))
	}
	u := newUser(t, "", many...)
	u.press("end")
	u.Update(tea.MouseMsg{Button: tea.MouseButtonWheelUp})
	u.sees(t, "▸ f38.png")
	lines := strings.Split(u.View(60, 14), "\n")
	y := slices.IndexFunc(lines, func(line string) bool { return strings.Contains(line, "f35.png") })
	click := tea.MouseMsg{X: 5, Y: y, Button: tea.MouseButtonLeft}
	if u.run(u.Update(click)); u.chose != "" {
		t.Fatalf("one click chose %q", u.chose)
	}
	if u.run(u.Update(click)); u.chose != "f35.png" {
		t.Errorf("two clicks chose %q", u.chose)
	}
}

func TestEverySizeFitsWhateverTheNames(t *testing.T) {
	hostile := "a\x1b[2J\n\u202eb.png"
	u := newUser(t, "", hostile, strings.Repeat("写真", 30)+".png", strings.Repeat("long", 40)+"/x")
	for _, th := range uitest.Themes() {
		u.Model = New(th, "Picture\a", "", u.done, u.cancel)
		for _, keys := range [][]string{nil, {"enter"}, {"left", "写", "tab"}, {"\u202e", "enter"}} {
			u.press(keys...)
			for _, w := range []int{1, 2, 3, 4, 15, 16, 17, 29, 200} {
				for _, h := range []int{1, 2, 3, 6, 7, 60} {
					view := u.View(w, h)
					uitest.CheckBlock(t, th, view, min(w, maxWidth), min(h, maxHeight))
					if strings.ContainsRune(view, '\u202e') {
						t.Fatal("a mark that reorders text reached the screen")
					}
				}
			}
		}
	}
	if u.press("ctrl+u", "a", "tab", "enter"); u.chose != hostile {
		t.Errorf("chose %q, want the name as it is on disk", u.chose)
	}
}
