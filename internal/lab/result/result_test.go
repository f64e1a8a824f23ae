package result

import (
	"bytes"
	"encoding/json"
	"errors"
	"io/fs"
	"math"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
)

// fixture was written by the first release. Never regenerate or edit it.
const fixture = "testdata/format1.json"

func load(t testing.TB) File {
	t.Helper()
	f, err := Load(fixture)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func encode(t testing.TB, f File) string {
	t.Helper()
	var out bytes.Buffer
	if err := f.Write(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestFormat1StillOpens(t *testing.T) {
	f := load(t)
	best, ok := f.ByVariant()[0].Best(Iterations)
	if !ok || best.Method != "admm:inner=bcd,tau=0.1,p=1" || best.Iterations != 81 || best.Trace[len(best.Trace)-1].Gap != float64(best.Gap) {
		t.Errorf("the best run is %+v", best)
	}
	if f.Problem.Name != "tvl1" || len(f.Problem.Inputs[0].SHA256) != 64 || f.Settings.Tol != 1e-4 || len(f.Missing()) != 3 ||
		!(f.Optimum.Lower <= f.Optimum.Upper) || !slices.ContainsFunc(f.Runs, func(r Run) bool { return r.CutShort }) {
		t.Errorf("read %+v", f.WithoutTraces())
	}
	// No key is lost or renamed on the way through.
	original, _ := os.ReadFile(fixture)
	var before, after map[string]json.RawMessage
	if err := errors.Join(json.Unmarshal(original, &before), json.Unmarshal([]byte(encode(t, f)), &after)); err != nil {
		t.Fatal(err)
	}
	for key := range before {
		if !bytes.Equal(before[key], after[key]) {
			t.Errorf("%q is now written as %s", key, after[key])
		}
	}
}

func TestNumbersThatAreNotFiniteAreNull(t *testing.T) {
	f := load(t).WithoutTraces()
	f.Optimum.Lower, f.Runs[0].Gap = Number(math.Inf(-1)), Number(math.NaN())
	f.Problem.Label = "a\x1b[2J\u009b\u202e"
	text := encode(t, f)
	back, err := Read(strings.NewReader("\ufeff" + text))
	if err != nil || !strings.Contains(text, `"lower": null`) || !strings.Contains(text, `"gap":null`) || back.Runs[0].Gap.Finite() {
		t.Errorf("%v\n%s", err, text)
	}
	if strings.ContainsAny(text, "\x1b\u009b\u202e") || back.Problem.Label != f.Problem.Label {
		t.Errorf("the label is %q in\n%q", back.Problem.Label, text)
	}
}

func TestBadFilesAreExplained(t *testing.T) {
	good := encode(t, load(t))
	change := func(old, with string) string { return strings.Replace(good, old, with, 1) }
	for _, c := range []struct{ text, want string }{
		{"", "empty"}, {good[:len(good)/2], "ends too soon"}, {good + good, "follows its end"},
		{"\x89PNG", "not a saddle result"}, {"[1]", "not a saddle result"}, {`{"name": 1}`, "not a saddle result"},
		{`{"format": 2, "runs": "elsewhere"}`, "format 2, newer"}, {`{"format": 1}`, "identify its problem"},
		{change(`"runs": [`, `"runs": [,`), "at byte"}, {change(`"converged"`, `"\u001b[2J"`), "unknown status"},
		{change(`"iteration":[1,`, `"iteration":[`), "differ in length"}, {change(`"iteration":[1,`, `"iteration":[7,`), "do not rise"},
		{change(`"tol": 0.0001`, `"tol": "small"`), "settings.tol"},
	} {
		if _, err := Read(strings.NewReader(c.text)); err == nil || !strings.Contains(err.Error(), c.want) || strings.ContainsAny(err.Error(), "\n\x1b") {
			t.Errorf("got %v, want one line with %q", err, c.want)
		}
	}
	if _, err := Read(strings.NewReader(change(`"program"`, `"added_later": [1], "program"`))); err != nil {
		t.Errorf("an unknown key: %v", err)
	}
	if _, err := Load("absent.json"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("an absent file: %v", err)
	}
}

func TestOtherEncodingsOpen(t *testing.T) {
	plain := encode(t, load(t))
	for _, e := range []encoding.Encoding{unicode.UTF8BOM, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)} {
		saved, err := e.NewEncoder().String(plain)
		if err != nil {
			t.Fatal(err)
		}
		if f, err := Read(strings.NewReader(saved)); err != nil || encode(t, f) != plain {
			t.Errorf("%v does not read back: %v", e, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	small := load(f)
	small.Runs = small.Runs[:1]
	small.Runs[0].Trace = small.Runs[0].Trace[:2]
	f.Add(encode(f, small))
	f.Fuzz(func(t *testing.T, text string) {
		file, err := Read(strings.NewReader(text))
		if err != nil {
			return
		}
		file.Grid().Scale(Seconds)
		file.Snapshot()
		if _, err := Read(strings.NewReader(encode(t, file))); err != nil {
			t.Errorf("what was read does not read back: %v", err)
		}
	})
}

func TestMergeRefuses(t *testing.T) {
	for want, change := range map[string]func(*File){
		"tvl1 against rof":     func(f *File) { f.Problem.Name = "rof" },
		"contents of":          func(f *File) { f.Problem.Fingerprint, f.Problem.Inputs[0].SHA256 = "x", "x" },
		"--lambda 1 against 2": func(f *File) { f.Problem.Fingerprint, f.Problem.Settings["lambda"] = "x", "2" },
		"--tol":                func(f *File) { f.Settings.Tol = 1 },
		"--max-iter":           func(f *File) { f.Settings.MaxIter = 1 },
		"--optimum":            func(f *File) { f.Optimum.Given = true },
	} {
		other := load(t)
		change(&other)
		if _, err := Merge(load(t), other); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestMergeKeepsTheFurthestRunAndEachTolerance(t *testing.T) {
	race := func(tol float64, status solve.Status, iterations int) File {
		f := load(t)
		f.Sweep, f.Settings.Tol, f.Runs = nil, tol, []Run{{Cell: Cell{Method: "diagonal"}, Status: status, Iterations: iterations}}
		return f
	}
	f := race(1e-6, solve.Cancelled, 5)
	for _, next := range []File{race(1e-6, solve.Converged, 90), race(1e-6, solve.MaxIter, 50), race(1e-2, solve.Converged, 9)} {
		var err error
		if f, err = Merge(f, next); err != nil {
			t.Fatal(err)
		}
	}
	best, _ := f.ByVariant()[0].Best(Iterations)
	if len(f.Runs) != 2 || best.Iterations != 90 || *f.Runs[1].Tol != 1e-2 || len(f.Commands) != 1 {
		t.Errorf("got %+v", f.Runs)
	}
}

func TestGrid(t *testing.T) {
	f := File{}
	for _, method := range []string{"admm:inner=bcd,tau=0.1,p=2", "admm:inner=bcd,tau=1,p=1", "diagonal", "pdhg:tau=auto"} {
		f.Runs = append(f.Runs, Run{Cell: Cell{Method: method}})
	}
	describe := func() string {
		g := f.Grid()
		text := g.Method + "|" + g.Down + "|" + strings.Join(g.Columns, " ")
		for _, row := range g.Rows {
			text += "|" + row.Label + " "
			for _, tile := range row.Tiles {
				text += map[bool]string{true: "-", false: "x"}[tile == nil]
			}
		}
		return text
	}
	if got := describe(); got != "||1 0.1 auto|PDHG --x|Diagonal x|ADMM-optimal p=1 x--|ADMM-optimal p=2 -x-" {
		t.Error(got)
	}
	if f.Runs = f.Runs[:2]; describe() != "admm:inner=bcd|p|1 0.1|1 x-|2 -x" {
		t.Error(describe())
	}
}

func TestSnapshotUndoesFromRace(t *testing.T) {
	for _, kind := range problem.Kinds() {
		in, err := problem.Build(problem.Spec{Problem: kind.Name, Set: map[string]string{"size": "8"}}, problem.Options{})
		if err != nil {
			t.Fatal(err)
		}
		run := lab.Result{Method: solve.Method{Preconditioner: solve.PDHG, Tau: 2}.Normalized(), Status: solve.Converged, Iterations: 1, Passes: 1.5, Tau: 2,
			Trace: lab.Trace{{Iteration: 1, Seconds: 0.5, Passes: 1.5, Objective: 3, Gap: 0.25, Violation: 4, Tau: 2}}}
		race := lab.Snapshot{Instance: lab.NewInstance(in), Reference: lab.Given(3), Setup: lab.Setup{Tol: 0.5}, Runs: []lab.RunState{{Result: run}}}
		f, err := Read(strings.NewReader(encode(t, FromRace(race))))
		if err != nil {
			t.Fatal(err)
		}
		back := f.Snapshot()
		again, err := problem.Build(back.Setup.Problem, problem.Options{})
		if err != nil || again.Fingerprint != in.Fingerprint || back.Reference != race.Reference || !reflect.DeepEqual(back.Runs[0].Result, run) {
			t.Errorf("%s: got %+v, %v", kind.Name, back, err)
		}
	}
}

func TestCommandLineQuotes(t *testing.T) {
	if got := CommandLine([]string{"run", "tvl1", "my $(cat).png"}); got != `saddle run tvl1 'my $(cat).png'` {
		t.Error(got)
	}
}
