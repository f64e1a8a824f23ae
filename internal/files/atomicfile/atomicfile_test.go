//go:build unix

package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
)

func text(s string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return err
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// holds checks one file's contents, and the number of files in the working folder.
func holds(t *testing.T, path, want string, files int) {
	t.Helper()
	got, err := os.ReadFile(path)
	entries, _ := os.ReadDir(".")
	if err != nil || string(got) != want || len(entries) != files {
		t.Errorf("%s holds %q (%v) among %v; want %q among %d files", path, got, err, entries, want, files)
	}
}

func TestReplacingKeepsTheMode(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, Write("a", text("old")))
	for _, mode := range []os.FileMode{0o600, 0o666} {
		must(t, os.Chmod("a", mode))
		must(t, Check("a"))
		must(t, Write("a", text("new")))
		holds(t, "a", "new", 1)
		if info, _ := os.Stat("a"); info.Mode() != mode {
			t.Errorf("the mode is %v, want %v", info.Mode(), mode)
		}
	}
}

func TestAFailureOrAPanicChangesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, Write("a", text("old")))
	failure := errors.New("no space")
	err := Write("a", func(w io.Writer) error { return errors.Join(text(strings.Repeat("x", 1<<17))(w), failure) })
	if !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
	holds(t, "a", "old", 1)
	defer func() {
		_ = recover()
		holds(t, "a", "old", 1)
	}()
	_ = Write("a", func(io.Writer) error { panic("bug") })
}

func TestLinksStayLinks(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.Mkdir("sub", 0o755))
	must(t, os.Symlink("../target", "sub/link"))
	for _, content := range []string{"dangling", "existing"} {
		must(t, Write("sub/link", text(content)))
		holds(t, "target", content, 2)
	}
}

func TestStreamsAreWrittenInPlace(t *testing.T) {
	t.Chdir(t.TempDir())
	log, err := os.Create("log")
	must(t, err)
	must(t, text("before ")(log))
	must(t, Write(fmt.Sprintf("/dev/fd/%d", log.Fd()), text("after")))
	must(t, log.Close())
	holds(t, "log", "before after", 1)

	r, w, err := os.Pipe()
	must(t, err)
	must(t, Write(fmt.Sprintf("/dev/fd/%d", w.Fd()), text("piped")))
	must(t, w.Close())
	if got, _ := io.ReadAll(r); string(got) != "piped" {
		t.Errorf("the pipe carried %q", got)
	}
}

func TestRefusalsNameThePathAndTheCause(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("locked", []byte("old"), 0o444))
	for path, want := range map[string]string{
		".":       "cannot write .: it is a folder",
		"new/":    "cannot write new/: it is a folder",
		"no/such": "cannot write no/such: its folder does not exist",
		"locked":  "cannot write locked: it is read-only",
		"":        "cannot write '': the name is empty",
	} {
		for _, err := range []error{Check(path), Write(path, text("new"))} {
			if err == nil || !strings.HasPrefix(err.Error(), want) {
				t.Errorf("got %v, want %q", err, want)
			}
		}
	}
	holds(t, "locked", "old", 1)
}
