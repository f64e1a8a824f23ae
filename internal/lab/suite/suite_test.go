package suite

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
)

func TestBuiltInSuitesGiveDifferentProblems(t *testing.T) {
	for _, name := range BuiltIn {
		s, err := Open(name)
		if err != nil {
			t.Fatal(err)
		}
		seen := map[string]bool{}
		for _, e := range s.Entries {
			spec, _ := e.Spec.With(problem.KeySize, "12")
			in, err := problem.Build(spec, problem.Options{})
			if err != nil || seen[in.Fingerprint] {
				t.Fatalf("%s, %s is refused or repeated: %v", name, e.Name, err)
			}
			seen[in.Fingerprint] = true
			in.Release()
		}
	}
}

func TestLinesGlobsAndLimits(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "odd [name]")
	if err := os.MkdirAll(filepath.Join(folder, "in"), 0o700); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"b 2.png", "a.png", ".hidden.png", "1.npz", "2.npz"} {
		if err := os.WriteFile(filepath.Join(folder, "in", name), nil, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	s, err := Parse("mine", folder, strings.NewReader("\ufeff# A comment\r\n\r\n"+`tvl1 in/*.png --isotropic --lambda=2 # another
fit: lasso in/*.npz:A in/*.npz:b --tol 1e-3 --max-iter 5e2 --timeout 2 --optimum -1
formula --objective 'w*norm1(x - b)' --let w=2 --let "b=in/a.png"
rof none/*.png`))
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, e := range s.Entries {
		names = append(names, e.Name)
	}
	want := []string{
		"tvl1 in/a.png --isotropic --lambda 2", "tvl1 'in/b 2.png' --isotropic --lambda 2", "fit in/1.npz:A", "fit in/2.npz:A",
		"formula --objective 'w*norm1(x - b)' --let w=2 --let b=in/a.png", "rof 'none/*.png'",
	}
	if !slices.Equal(names, want) {
		t.Fatalf("got %q", names)
	}
	at := func(name string) string { return filepath.Join(folder, "in", name) }
	if got := s.Entries[3].Spec.Files; !slices.Equal(got, []string{at("2.npz:A"), at("2.npz:b")}) {
		t.Errorf("the second fit reads %q", got)
	}
	if got := s.Entries[4].Spec.Paths(); !slices.Equal(got, []string{at("a.png")}) {
		t.Errorf("the formula reads %q", got)
	}
	if got := s.Entries[2].Goal(lab.Goal{Tol: 1}); got != (lab.Goal{Tol: 1e-3, MaxIter: 500, Timeout: 2 * time.Second, Reference: lab.Given(-1)}) {
		t.Errorf("the goal is %+v", got)
	}
}

func TestMistakesNameTheirLine(t *testing.T) {
	for text, want := range map[string]string{
		"rof\ntvl2":            `line 2: unknown problem "tvl2"`,
		"rof --method pdhg":    "does not take --method",
		"rof --lambda":         "--lambda needs a value",
		"rof --lambda 0,5":     "--lambda",
		"rof --angles 3":       "does not apply to rof",
		"rof --tol -1":         "such as 1e-6",
		"rof --objective 'x":   "' is not closed",
		"rof\n\nrof # again":   "line 3: \"rof\" is on line 1 too",
		"label:":               "no problem",
		"# nothing":            "has no problem",
		"\x89PNG\x00\x00\x01x": "not a text file",
		"emd *.go suite*.go":   "paired in order",
	} {
		if _, err := Parse("mine", ".", strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}
