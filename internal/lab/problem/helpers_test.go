package problem_test

import (
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/files/atomicfile"
	"github.com/saddle/saddle/internal/files/format"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// spec reads "tvl1 size=8 lambda=2". Files and further settings follow one by
// one, since paths may hold spaces; such a setting is written "--key=value".
func spec(text string, more ...string) problem.Spec {
	words := strings.Fields(text)
	s := problem.Spec{Problem: words[0], Set: map[string]string{}}
	for _, word := range more {
		if setting, isSetting := strings.CutPrefix(word, "--"); isSetting {
			words = append(words, setting)
		} else {
			s.Files = append(s.Files, word)
		}
	}
	for _, word := range words[1:] {
		key, value, _ := strings.Cut(word, "=")
		s.Set[key] = value
	}
	return s
}

func build(t testing.TB, text string, more ...string) *problem.Instance {
	t.Helper()
	in, err := problem.Build(spec(text, more...), problem.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return in
}

// wantRefusal checks that Build fails with one line that has all the parts.
func wantRefusal(t *testing.T, s problem.Spec, parts ...string) {
	t.Helper()
	_, err := problem.Build(s, problem.Options{})
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) || strings.Contains(err.Error(), "\n") {
			t.Errorf("%v: got %v, want one line with %q", s.Args(), err, part)
		}
	}
}

func wantNote(t *testing.T, in *problem.Instance, part string) {
	t.Helper()
	if !strings.Contains(strings.Join(in.Notes, "\n"), part) {
		t.Errorf("%s has the notes %q, want one with %q", in.Label, in.Notes, part)
	}
}

// run steps a method, or the best one if none is named, to a goal.
func run(t testing.TB, in *problem.Instance, method string, goal solve.Goal) (*solve.Solver, float64, solve.Status) {
	t.Helper()
	m := solve.Best(in.Problem)
	if method != "" {
		m = must(solve.ParseMethod(method))
	}
	s, err := solve.New(in.Problem, m, 1)
	if err != nil {
		t.Fatalf("%s, %s: %v", in.Label, m, err)
	}
	for {
		s.Step()
		if gap, status := s.Check(goal); status != solve.Running {
			return s, gap, status
		}
	}
}

// solved runs a method until it certifies tol.
func solved(t testing.TB, in *problem.Instance, method string, tol float64) *solve.Solver {
	t.Helper()
	s, gap, status := run(t, in, method, solve.Goal{Tol: tol, MaxIter: 100_000})
	if status != solve.Converged {
		t.Errorf("%v, method %q: %s after %d iterations with the gap %g and the bounds %v",
			in.Spec.Args(), method, status, s.Iteration(), gap, s.Bounds())
	}
	return s
}

func wantNear(t *testing.T, what string, got, want, within float64) {
	t.Helper()
	if !(math.Abs(got-want) <= within) {
		t.Errorf("%s is %.12g, want %.12g ± %.2g", what, got, want, within)
	}
}

func writeFile(t *testing.T, name string, write func(io.Writer) error) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := atomicfile.Write(path, write); err != nil {
		t.Fatal(err)
	}
	return path
}

func textFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func arrayFile(t *testing.T, name string, rows int, values ...float64) string {
	t.Helper()
	return writeFile(t, name, func(w io.Writer) error { return format.WriteNPY(w, values, rows, len(values)/rows) })
}

func pictureFile(t *testing.T, name string, g format.Grid) string {
	t.Helper()
	return writeFile(t, name, func(w io.Writer) error { return format.WritePNG(w, g) })
}

// speckled returns a picture whose 8-bit levels follow no simple pattern.
func speckled(rows, cols, channels int) format.Grid {
	g := format.Grid{Rows: rows, Cols: cols, Channels: channels, Depth: 8, Pix: make([]float64, rows*cols*channels)}
	for i := range g.Pix {
		g.Pix[i] = float64((i*i*37+i*11+40)%256) / 255
	}
	return g
}
