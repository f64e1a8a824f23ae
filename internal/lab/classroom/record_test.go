package classroom

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/files/prefs"
)

func connect(room *Room[int], key, name string) *Member[int] {
	return room.Join(room.Student(key, name), key == "teacher")
}

func askPrediction(options ...string) *Poll {
	return Ask(Question{Options: options, Edit: func(p *prefs.Prefs, edit func(*prefs.Answer)) {
		l := p.Lessons["1"]
		l.Title, l.Prediction.Question = "Steps", "Will it, \"soon\"?"
		edit(&l.Prediction)
		p.SetLesson("1", l)
	}})
}

func prediction(m *Member[int]) prefs.Answer { return m.Progress.Get().Lessons["1"].Prediction }

func setChallenge(t *testing.T, room *Room[int]) *Challenge {
	t.Helper()
	c, err := NewChallenge(finished(100))
	if err != nil {
		t.Fatal(err)
	}
	prof := connect(room, "teacher", "prof")
	prof.Present()
	prof.SetChallenge(c)
	return c
}

func TestAKeyHasOneVoteAndOnePlace(t *testing.T) {
	var room Room[int]
	c, poll := setChallenge(t, &room), askPrediction("yes", "no", "later")
	first := connect(&room, "key", "ann")
	first.Rename("Annabel")
	first.Vote(poll, 0)
	first.Enter(c, finished(70), nil)
	first.Leave()
	if other := connect(&room, "other", "annabel"); other.View().Name != "annabel 2" || poll.Tally(nil).Total != 1 {
		t.Errorf("while she was away %q came, and the tally was %+v", other.View().Name, poll.Tally(nil))
	}

	second, third := connect(&room, "key", "ann"), connect(&room, "key", "")
	second.Vote(poll, 1)
	second.Enter(c, finished(60), nil)
	third.Enter(c, finished(65), nil)
	if got := poll.Tally(third.Student); got.Total != 1 || got.Mine != 1 || spell(third.View().Board) != "Annabel:60" {
		t.Errorf("the tally is %+v, and the board %s", got, spell(third.View().Board))
	}
	second.Leave()
	third.Leave()
	poll.Reveal([]int{2})
	back := connect(&room, "key", "nan")
	if got := prediction(back); !slices.Equal(got.Chosen, []string{"no"}) || got.Right != "later" || back.View().Name != "nan" {
		t.Errorf("%s has the answer %+v", back.View().Name, got)
	}
}

func TestAVoteErasesNoEarlierAnswer(t *testing.T) {
	var room Room[int]
	ann, again := connect(&room, "key", "ann"), askPrediction("yes", "no", "later")
	ann.Vote(askPrediction("yes", "no", "later"), 0)
	for _, option := range []int{1, 0, 2} {
		ann.Vote(again, option)
	}
	if got := prediction(ann).Chosen; !slices.Equal(got, []string{"yes", "later"}) {
		t.Errorf("her answers are %q", got)
	}
}

func TestAnAnswerMayBeTyped(t *testing.T) {
	var room Room[int]
	ann, bob, poll := connect(&room, "a", "ann"), connect(&room, "b", "bob"), askPrediction()
	if ann.Answer(poll, "") || ann.Answer(poll, strings.Repeat("9", 99)) || ann.Vote(poll, 0) || !ann.Answer(poll, "0.5") || !bob.Answer(poll, "0.25") {
		t.Fatal("the wrong answers were taken")
	}
	poll.Judge(func(string) string { return "0.5" })
	if got := poll.Tally(bob.Student); !slices.Equal(got.Answers, []string{"0.25", "0.5"}) || got.MyAnswer != "0.25" || prediction(bob).Right != "0.5" {
		t.Errorf("the tally is %+v, and bob has %+v", got, prediction(bob))
	}
}

func recorded(t *testing.T, folder string) (room *Room[int], stop func() error) {
	t.Helper()
	room = new(Room[int])
	stop, err := room.Record(folder, func(err error) { t.Error(err) })
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = stop() })
	return room, stop
}

func readTable(t *testing.T, folder string) [][]string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(folder, tableName))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(data))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows[1:]
}

func TestARecordBringsTheClassBack(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "new")
	room, stop := recorded(t, folder)
	if _, err := new(Room[int]).Record(folder, nil); err == nil || !strings.Contains(err.Error(), "another saddle") {
		t.Errorf("a second server on the folder: %v", err)
	}
	if err := room.Enrol("key"); err != nil {
		t.Fatal(err)
	}
	ann, keyless, poll := connect(room, "key", `=SUM(A1),"x"`), connect(room, "", "bob"), askPrediction("yes", "no")
	ann.Vote(poll, 1)
	keyless.Vote(poll, 0)
	poll.Reveal([]int{0})
	ann.Enter(setChallenge(t, room), finished(80), nil)
	c := setChallenge(t, room)
	keyless.Enter(c, finished(40), nil)
	ann.Enter(c, finished(50), nil)
	before := room.saved()
	if err := stop(); err != nil {
		t.Fatal(err)
	}

	const name, question = `'=SUM(A1),"x"`, `Will it, "soon"?`
	task := c.Title + " on , to 0.0001"
	want := [][]string{
		{name, "key", "answer", "Steps", question, "no", "1", "false", "", "", ""},
		{name, "key", "entry", "Challenge 1", task, "pdhg:tau=80", "", "", "1", "80.0", "0"},
		{name, "key", "entry", "Challenge 2", task, "pdhg:tau=50", "", "", "2", "50.0", "0"},
		{"bob", "", "answer", "Steps", question, "yes", "1", "true", "", "", ""},
		{"bob", "", "entry", "Challenge 2", task, "pdhg:tau=40", "", "", "1", "40.0", "0"},
	}
	if got := readTable(t, folder); !reflect.DeepEqual(got, want) {
		t.Errorf("the table is\n%q\nwant\n%q", got, want)
	}
	room, _ = recorded(t, folder)
	if after := room.saved(); !reflect.DeepEqual(after, before) || !room.Enrolled("key") || room.Enrolled("teacher") {
		t.Errorf("the record was\n%+v\nand is\n%+v", before, after)
	}
	ann = connect(room, "key", "")
	if ann.Enter(ann.View().Challenge, finished(30), nil); spell(ann.View().Board) != `=SUM(A1),"x":30 bob:40` {
		t.Errorf("the board is %s", spell(ann.View().Board))
	}
}

// formatOne is a record as the first release to have one wrote it.
const formatOne = `{"format": 1, "students": [{"number": 1, "key": "SHA256:k", "name": "ann", "login": "ann", "enrolled": true,
  "progress": {"format": 1, "lessons": {"1": {"title": "Steps", "page": 3, "prediction": {"question": "Will it?", "chosen": ["no"], "right": "yes"}}}}}],
"challenges": [{"title": "ROF", "formula": "f", "input": "coast 16²", "fingerprint": "set", "problem": "rof", "settings": {"size": "16"},
  "tol": 0.0001, "methods": ["diagonal"], "board": [{"student": 1, "method": "pdhg:tau=2", "passes": 50, "iterations": 25}]}]}`

func folderWith(t *testing.T, name, contents string) string {
	t.Helper()
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, name), []byte(contents), 0o600); err != nil {
		t.Fatal(err)
	}
	return folder
}

func TestFormatOneOpens(t *testing.T) {
	for _, text := range []string{formatOne, "\ufeff" + strings.ReplaceAll(formatOne, "\n", "\r\n")} {
		folder := folderWith(t, recordName, text)
		room, _ := recorded(t, folder)
		ann := connect(room, "SHA256:k", "ann")
		if v := ann.View(); spell(v.Board) != "ann:50" || !v.Challenge.Matches(finished()) || v.Challenge.Setup.Problem.Size() != 16 ||
			prediction(ann).Right != "yes" || len(readTable(t, folder)) != 2 {
			t.Errorf("got %+v, with the answer %+v", v, prediction(ann))
		}
	}
}

func TestWhatIsNoRecordIsRefusedAndKept(t *testing.T) {
	for _, c := range [][3]string{
		{recordName, formatOne[:200], "damaged"},
		{recordName, `{"format": 2, "students": 7}`, "later saddle"},
		{recordName, `{"format": 1, "runs": []}`, "not the record"},
		{recordName, strings.Replace(formatOne, "diagonal", "dragonal", 1), "dragonal"},
		{tableName, "marks\n", "would be replaced"},
	} {
		folder := folderWith(t, c[0], c[1])
		_, err := new(Room[int]).Record(folder, nil)
		kept, _ := os.ReadFile(filepath.Join(folder, c[0]))
		if files, _ := os.ReadDir(folder); err == nil || !strings.Contains(err.Error(), c[2]) || string(kept) != c[1] || len(files) != 1 {
			t.Errorf("%s: got %v, and the files %v", c[2], err, files)
		}
	}
}

func TestAFailedWriteIsReportedAndMadeGood(t *testing.T) {
	var room Room[int]
	folder, reports := filepath.Join(t.TempDir(), "class"), make(chan error, 9)
	stop, err := room.Record(folder, func(err error) { reports <- err })
	if err == nil {
		err = os.RemoveAll(folder)
	}
	if err != nil {
		t.Fatal(err)
	}
	connect(&room, "key", "ann").Vote(askPrediction("yes", "no"), 0)
	if err := <-reports; err == nil {
		t.Error("a failed write was reported as a success")
	}
	if err := os.Mkdir(folder, 0o700); err != nil {
		t.Fatal(err)
	}
	if err := stop(); err != nil || len(readTable(t, folder)) != 1 {
		t.Errorf("got %v, and the table %q", err, readTable(t, folder))
	}
}
