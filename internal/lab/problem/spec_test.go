package problem_test

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/lab/problem"
)

func TestEverySettingHasAFlag(t *testing.T) {
	flags, used := map[string]bool{}, map[string]bool{}
	for _, flag := range problem.Flags() {
		flags[flag.Key] = true
	}
	for _, kind := range problem.Kinds() {
		for _, setting := range kind.Settings() {
			used[setting.Key] = true
		}
	}
	if !reflect.DeepEqual(flags, used) || len(flags) != len(problem.Flags()) {
		t.Errorf("the flags are %v but the settings are %v", flags, used)
	}
}

func TestMistakesAreNamedWithoutReadingAFile(t *testing.T) {
	for _, c := range []struct {
		spec problem.Spec
		want string
	}{
		{spec("tvl2"), `unknown problem "tvl2": use tvl1, graphcut, emd, ct, rof, lasso, deblur, inpaint, toy, kink, lp or formula`},
		{spec("emd", "a.png"), "emd takes FROM and TO"},
		{spec("toy", "a.png"), "toy takes no file"},
		{spec("tvl1 lambda=0"), `--lambda "0": use a number above 0`},
		{spec("rof lambda=1e-300"), `--lambda "1e-300": use a number above 0, from 1e-100 to 1e100`},
		{spec("tvl1 lambda=NaN"), `--lambda "NaN": use a number above 0`},
		{spec("tvl1 lambda=0,01"), "decimal point, such as 0.01"},
		{spec("tvl1 lambda="), "--lambda is empty"},
		{spec("tvl1 noise=1.5"), "from 0 to 1"},
		{spec("tvl1 size=0"), "whole number from 1"},
		{spec("tvl1 size=2.5"), "whole number"},
		{spec("tvl1 size=1000000"), "to 11585"},
		{spec("toy size=big"), "whole number"},
		{spec("lasso size=1e12"), "whole number"},
		{spec("ct size=8192"), "over the limit"},
		{spec("ct cells=16000000"), "over the limit"},
		{spec("tvl1 sample=teapot"), "use lighthouse, sailboat"},
		{spec("tvl1 sample=shapes", "a.png"), "does not go with a FILE"},
		{spec("emd lambda=1"), "only to tvl1, ct, rof, lasso, deblur, inpaint or formula"},
		{spec("tvl1 colour=1"), "no setting"},
		{spec("graphcut fg=0,0,255"), "each from 0 to 1"},
		{spec("graphcut bg=#12345"), "#rrggbb"},
		{spec("ct angles=0:360:10"), "the step goes in the middle"},
		{spec("ct angles=0:0:10"), "2 to 100000 views"},
		{spec("ct angles=0:10"), "FIRST:STEP:LAST"},
		{spec("ct source-distance=5"), "passes through the image"},
		{spec("ct beam=parallel detector-offset=1000"), "every ray misses"},
		{spec("ct matrix=r.mtx"), "--sinogram"},
		{spec("ct matrix=r.mtx sinogram=b.npy pitch=1"), "--pitch does not go with --matrix"},
		{spec("ct sinogram=b.npy", "a.png"), "--sinogram does not go with a FILE"},
		{spec("ct sinogram=b.npy pitch=1"), "--source-distance and --detector-distance"},
	} {
		if err := c.spec.Validate(); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v: got %v, want %q", c.spec.Args(), err, c.want)
		}
	}
}

func TestSizesGoPast64Megapixels(t *testing.T) {
	for _, s := range []problem.Spec{spec("tvl1 size=8192"), spec("emd size=11585"), spec("ct size=2048")} {
		if err := s.Validate(); err != nil {
			t.Error(err)
		}
	}
}

func TestEMDRacesAtThePapersStepScaledToTheSize(t *testing.T) {
	for want, s := range map[string]problem.Spec{"5e-05": spec("emd"), "2e-07": spec("emd size=1024"), "3e-06": spec("emd", "a.png", "b.png")} {
		if got := s.Kind().Race[0]; got != "pdhg:tau="+want {
			t.Errorf("%v races %s, want τ = %s", s.Args(), got, want)
		}
	}
}

func TestArrowKeys(t *testing.T) {
	for _, c := range []struct {
		spec      problem.Spec
		key       string
		direction int
		want      string
	}{
		{spec("tvl1"), "lambda", 1, "1.5"},
		{spec("tvl1 lambda=1.2"), "lambda", 1, "1.5"},
		{spec("tvl1 lambda=1.2"), "lambda", -1, "1"},
		{spec("tvl1 lambda=5000"), "lambda", 1, "5000"},
		{spec("tvl1"), "noise", -1, "0.1"},
		{spec("tvl1 noise=0"), "noise", -1, "0"},
		{spec("tvl1"), "sample", -1, "shapes"},
		{spec("tvl1"), "gray", 1, "true"},
		{spec("tvl1 seed=0"), "seed", -1, "0"},
		{spec("tvl1"), "seed", 1, "2"},
		{spec("tvl1 size=2048"), "size", 1, "2048"},
		{spec("tvl1 size=2048", "a.png"), "size", 1, "auto"},
		{spec("tvl1", "a.png"), "size", -1, "2048"},
		{spec("graphcut"), "fg", -1, "auto"},
		{spec("graphcut fg=#102030"), "fg", 1, "auto"},
		{spec("emd"), "lambda", 1, ""},
	} {
		before := c.spec.Args()
		if got := c.spec.Step(c.key, c.direction).Value(c.key); got != c.want || !slices.Equal(before, c.spec.Args()) {
			t.Errorf("%v, %s %+d: got %q and left %v, want %q", before, c.key, c.direction, got, c.spec.Args(), c.want)
		}
	}
}

func TestEveryStopOfEveryArrowKeyIsValid(t *testing.T) {
	for _, kind := range problem.Kinds() {
		start := problem.Spec{Problem: kind.Name}
		for _, setting := range start.Settings() {
			for _, direction := range []int{-1, 1} {
				s := start
				for range 15 {
					s = s.Step(setting.Key, direction)
					if err := s.Validate(); err != nil {
						t.Errorf("%v: %v", s.Args(), err)
					}
				}
			}
		}
	}
}

func TestArgsAndJSONReproduceASpec(t *testing.T) {
	s := spec("tvl1 invert=true gray=false", "-odd name.png")
	s = must(must(s.With("lambda", "5e-1")).With("seed", "1"))
	if got, want := s.Args(), []string{"tvl1", "./-odd name.png", "--lambda", "0.5", "--invert"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	var back problem.Spec
	if err := json.Unmarshal(must(json.Marshal(s)), &back); err != nil || !reflect.DeepEqual(back, s) {
		t.Errorf("got %+v, %v, want %+v", back, err, s)
	}
}

func TestChangingTheInputDropsWhatWasAboutTheOldOne(t *testing.T) {
	measured := spec("ct sinogram=b.npy matrix=r.mtx lambda=2 size=9")
	if got := measured.Paths(); !slices.Equal(got, []string{"b.npy", "r.mtx"}) {
		t.Errorf("the paths are %q", got)
	}
	for _, s := range []problem.Spec{measured, spec("ct sample=chest noise=0.1 lambda=2")} {
		if got := s.WithFiles("a.png").Args(); !slices.Equal(got, []string{"ct", "a.png", "--lambda", "2"}) {
			t.Errorf("got %q", got)
		}
	}
}
