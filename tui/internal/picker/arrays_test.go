package picker

import (
	"os"
	"strings"
	"testing"

	"github.com/saddle/saddle/tui/internal/uitest"
)

const (
	oneArray  = "# name: A\n# type: matrix\n# rows: 2\n# columns: 3\n 1 2 3\n 4 5 6\n"
	twoArrays = oneArray + "# name: b\n# type: matrix\n# rows: 2\n# columns: 1\n 1\n 2\n"
)

func newArrayUser(t *testing.T) *user {
	t.Helper()
	u := newUser(t, "")
	for name, content := range map[string]string{"data.txt": twoArrays, "single.txt": oneArray, "table.csv": "a,b\n1,2\n"} {
		if err := os.WriteFile(name, []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	u.open(u.root, "")
	return u
}

func TestAFileOfSeveralArraysOpensAsAFolder(t *testing.T) {
	for _, c := range []struct {
		keys []string
		want string
	}{
		{[]string{"enter", "enter"}, "data.txt:A"},
		{[]string{"right", "down", "enter"}, "data.txt:b"},
		{[]string{"data.txt:b", "enter"}, "data.txt:b"},
		{[]string{"enter", "nothing", "enter"}, ""},
		{[]string{"enter", "left", "down", "enter"}, "single.txt"},
		{[]string{"table.csv:b", "enter"}, "table.csv:b"},
	} {
		u := newArrayUser(t)
		if u.press(c.keys...); u.chose != c.want {
			t.Errorf("%q chose %q, want %q", c.keys, u.chose, c.want)
		}
	}
}

func TestStartingAtAnArrayListsItsNeighbours(t *testing.T) {
	u := newArrayUser(t)
	view := New(uitest.Themes()[0], "Vector", "data.txt:b", u.done, u.cancel).View(60, 14)
	for _, part := range []string{"data.txt", "2×3", "▸ b"} {
		if !strings.Contains(view, part) {
			t.Errorf("%q is missing from\n%s", part, view)
		}
	}
}
