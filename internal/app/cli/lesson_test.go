package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/files/prefs"
)

func TestAnswersAreWrittenWithoutATerminal(t *testing.T) {
	dir := t.TempDir()
	err := prefs.Open(filepath.Join(dir, "saddle")).Change(func(p *prefs.Prefs) {
		p.SetLesson("0", prefs.Lesson{Title: "Zero", Prediction: prefs.Answer{Question: "Which?", Chosen: []string{"This."}, Right: "This."}})
	})
	sheet, notes := filepath.Join(dir, "answers.md"), filepath.Join(dir, "notes.md")
	if err != nil || os.WriteFile(notes, []byte("mine\n"), 0o600) != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		args   []string
		status int
		says   string
	}{
		{[]string{"--answers", sheet}, 0, "your answers are in"},
		{[]string{"--answers", notes}, 1, "is not a sheet of answers"},
		{[]string{"--answers", filepath.Join(dir, "absent", "a.md")}, 1, "absent"},
		{[]string{"0", "--check", "--answers", sheet}, 2, "does not go with"},
		{[]string{"--list"}, 0, "0  From a kink"},
	} {
		cmd := process(t, self(t), append([]string{"lesson"}, c.args...)...)
		cmd.Env = append(cmd.Env, "XDG_STATE_HOME="+dir)
		if out, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != c.status || !strings.Contains(string(out), c.says) {
			t.Errorf("%q: status %d, and\n%s", c.args, cmd.ProcessState.ExitCode(), out)
		}
	}
	for path, want := range map[string]string{sheet: "- My answer: This. (right)", notes: "mine\n"} {
		if got, err := os.ReadFile(path); err != nil || !strings.Contains(string(got), want) {
			t.Errorf("%s holds %q, %v", path, got, err)
		}
	}
}
