package prefs

import (
	"os"
	"path/filepath"
	"reflect"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func light(p *Prefs) { p.Theme = "light" }

func TestTwoStoresKeepEachOthersChanges(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "not", "yet")
	first, second := Open(folder), Open(folder)
	lesson := Lesson{Page: 2, Why: Answer{Chosen: []string{"τ <is> \"small\"\n"}}}
	must(t, first.Change(light))
	must(t, second.Change(func(p *Prefs) { p.SetLesson("3", lesson) }))
	want := Prefs{Format: Format, Theme: "light", Lessons: map[string]Lesson{"3": lesson}}
	if got := Open(folder).Get(); !reflect.DeepEqual(got, want) {
		t.Fatalf("got %+v, want %+v", got, want)
	}
	second.Get().Lessons["3"].Why.Chosen[0] = "changed"
	if second.Get().Lessons["3"].Why.Chosen[0] == "changed" {
		t.Fatal("Get shares its maps")
	}
}

func TestADamagedFileIsSetAside(t *testing.T) {
	for _, text := range []string{"", "{", "null", "[1]", "\x00\xff", `{"theme":"dark"}`, `{"format":1,"lessons":7}`} {
		folder := t.TempDir()
		path := filepath.Join(folder, fileName)
		must(t, os.WriteFile(path, []byte(text), 0o600))
		s := Open(folder)
		if got := s.Get(); !reflect.DeepEqual(got, Prefs{}) || s.Err() == nil {
			t.Errorf("%q gave %+v", text, got)
		}
		must(t, s.Change(light))
		kept, err := os.ReadFile(path + ".damaged")
		if err != nil || string(kept) != text || Open(folder).Get().Theme != "light" {
			t.Errorf("%q was kept as %q, %v", text, kept, err)
		}
	}
}

func TestAFileThatMayNotBeWrittenIsLeftAlone(t *testing.T) {
	for text, mode := range map[string]os.FileMode{`{"format":1}`: 0o400, `{"format":2,"theme":{}}`: 0o600} {
		folder := t.TempDir()
		path := filepath.Join(folder, fileName)
		must(t, os.WriteFile(path, []byte(text), mode))
		s := Open(folder)
		if s.Change(light) == nil || s.Change(light) != nil || s.Get().Theme != "light" {
			t.Errorf("%s: want one error, and the change kept in memory", text)
		}
		if kept, _ := os.ReadFile(path); string(kept) != text {
			t.Errorf("%s became %s", text, kept)
		}
	}
}

func TestFolder(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("XDG_STATE_HOME", dir)
	if got := Folder(); got != filepath.Join(dir, "saddle") {
		t.Errorf("got %s", got)
	}
}
