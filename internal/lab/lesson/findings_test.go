package lesson

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
)

func TestTextFollowsTheKnob(t *testing.T) {
	l := mustEdit(t, "", "")
	f, page := measureAll(t, l), l.Pages[2]

	e := l.Experiments[0]
	in, err := problem.Build(e.Setup.Problem, problem.Options{})
	if err != nil {
		t.Fatal(err)
	}
	s, err := solve.New(in.Problem, solve.Method{Preconditioner: solve.PDHG, Tau: 3, Overstep: 0.5}, 1)
	if err != nil {
		t.Fatal(err)
	}
	for s.Step(); solve.Gap(s.Objective(), f.trials[0].optimum) >= e.Setup.Tol; {
		s.Step()
	}
	if got, want := words(page, f, 0), fmt.Sprintf("Bold took %d iterations at s = 0.5.|a formula|", s.Iteration()); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if got := words(page, f, 2); got != "It blew up.|" {
		t.Errorf("at s = 4: %q", got)
	}
	if shown, whole := page.Text(nil, 0); whole || len(shown) > 0 {
		t.Errorf("before measuring, the page has %v", shown)
	}
}

func TestExpressions(t *testing.T) {
	l := mustEdit(t, "Turn s.", "{Bold.first} {Bold.kappa}")
	f := measureAll(t, l)
	slowest := f.Cell(1, 0)
	for source, want := range map[string]string{
		"1 + 2 * 3 - 8 / 4 / 2": "6", "-(1 − 3) × s[4]": "8", "2 / 3": "0.67", "200 / 3": "67", "1e-6 / 3": "3.3e-7", "12345.678": "12345.678",
		"1 < 2 or 2 < 1 and 2 < 1": "yes", "not 1 < 2 or s = 1": "yes", "not (1 < 2 or s == 1)": "no", "s ≠ 1": "no",
		"min(s)": "0.5", "max(s * 2)": "8", "best(Bold.iterations)": "1", "best(-s)": "4", "(s * s)[4] + s": "17",
		"Bold.iterations[0.5]": slowest, "Bold.first[0.5]": slowest, "Bold.iterations[4]": "–", "Bold.iterations[4] > 1e300": "yes",
		"Bold.gap(Bold.iterations) = Bold.gap": "yes", "Bold.gap(Bold.first - 1) >= 1e-6": "yes", "Bold.objective(1e9)": "–",
		"Bold.objective / optimum < 1.000001": "yes", "Bold.kappa > 1": "yes",
	} {
		e, err := l.compile(source, measured)
		if err != nil {
			t.Errorf("%s: %v", source, err)
		} else if got := e.format(scope{f.trials, 1}); got != want {
			t.Errorf("%s = %s, want %s", source, got, want)
		}
	}
}

func TestCheckFindsWhatTheMeasurementsRefute(t *testing.T) {
	for _, c := range []struct{ old, replacement, want string }{
		{"", "", ""},
		{">= Safe", "> Safe", "18: at s = 1 the claim Bold.iterations > Safe.iterations is false"},
		{"if: Bold.converged\n", "", "18: at s = 4 {Bold.iterations} has no value"},
		{"if: not Bold.converged\nIt blew up.", "", "16: at s = 4 this page is blank"},
		{"Bold.diverged[4]", "Bold.diverged", "10: no choice is right"},
		{"Bold.converged[4]", "Bold.converged", "12: this choice is right, and so is that on line 10"},
		{"What happens", "claim: s = 1\nWhat happens", ""},
	} {
		_, mistakes := measureAll(t, mustEdit(t, c.old, c.replacement)).Check()
		got := mistakes
		if c.want == "" && got != nil || c.want != "" && (len(mistakes) != 1 || !strings.HasPrefix(got.Error(), "my.txt:"+c.want)) {
			t.Errorf("with %q: got %v, want %q", c.replacement, got, c.want)
		}
	}
}

func TestWhatCannotRunIsPutDownToItsLine(t *testing.T) {
	for _, c := range []struct{ old, replacement, want string }{
		{"Safe: pdhg:tau=3", "Safe: ct-block", "my.txt:6: ct-block"},
		{"problem: toy\nconditioning: 2", "problem: rof\nfile: absent.png", "my.txt:3: absent.png"},
	} {
		_, err := mustEdit(t, c.old, c.replacement).Measure(t.Context(), lab.RaceOptions{})
		if err == nil || !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func TestCancellingGivesNoFindings(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if f, err := Builtin()[0].Measure(ctx, lab.RaceOptions{}); f != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, %v", f, err)
	}
}

func TestTheRaceOnShowEndsAsTheTextSays(t *testing.T) {
	endsAsTheTextSays(t, mustEdit(t, "", ""))
	// Lesson 9's slow runs, where a coarser optimum would move the count by several.
	const slow = "problem: rof\nsize: 12\nlambda: 10\ntol: 1e-4\nknob s: 0.2 [0.4] 4\nmax-iter: 1400\nrun Safe: admm:tau={s}\nrun Bold: admm:tau={s},inner=proxgrad,p=30,ridge={20 * s}\n"
	endsAsTheTextSays(t, mustEdit(t, small[strings.Index(small, "problem"):strings.Index(small, "[predict]")], slow))
}

func endsAsTheTextSays(t *testing.T, l *Lesson) {
	s := l.NewSession(lab.RaceOptions{})
	defer s.Close()
	s.Resume()
	s.Suspend() // cuts the measuring short
	s.Resume()
	for at := range s.Experiments {
		s.Turn(at)
		s.Race.SetPace(lab.FullPace)
		for s.Poll(); s.Measuring() || s.Race.Snapshot().Busy; s.Poll() {
			time.Sleep(time.Millisecond)
		}
		for i, run := range s.Race.Snapshot().Runs {
			if got, want := Count(run.Result), s.Findings.Cell(i, at); got != want {
				t.Errorf("at %s run %d shows %s, and the text has %s", s.Knobs.Setting(at), i+1, got, want)
			}
		}
	}
}

func TestTheManualMatchesTheFormat(t *testing.T) {
	data, err := os.ReadFile("../../../docs/teaching.md")
	if err != nil {
		t.Fatal(err)
	}
	manual := strings.ReplaceAll(string(data), "\r", "")
	_, example, _ := strings.Cut(manual, "```text\n")
	example, _, _ = strings.Cut(example, "```")
	l, err := Parse("teaching.md", strings.NewReader(example))
	if err != nil {
		t.Fatal(err)
	}
	if _, mistakes := measureAll(t, l).Check(); len(mistakes) > 0 {
		t.Error(mistakes)
	}
	var wanted []string
	for _, view := range views {
		wanted = append(wanted, "`"+view.name+"`")
	}
	for _, m := range measures {
		wanted = append(wanted, "`RUN."+m.name+"`")
	}
	for i, builtin := range Builtin() {
		wanted = append(wanted, "| "+strconv.Itoa(i)+" | "+builtin.Title+" |")
	}
	for _, text := range wanted {
		if !strings.Contains(manual, text) {
			t.Errorf("the manual lacks %s", text)
		}
	}
}
