package result

import (
	"slices"
	"strings"
	"sync"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
)

// Axis is something that a sweep varies: a problem's flag, a method's key or a
// --let number. A name that two of those share is the first's, and the others
// spell it method.NAME and let.NAME.
type Axis string

// The axes that have a flag of their own, and the seeds.
const (
	Tau        Axis = "tau"
	P          Axis = "p"
	Inner      Axis = "inner"
	Lambda     Axis = "lambda"
	Size       Axis = "size"
	Relax      Axis = "relax"
	Seed       Axis = "seed"
	MethodSeed Axis = methodPrefix + "seed"
)

const methodPrefix, letPrefix = "method.", "let."

// Axes lists those with a flag of their own, the most often swept first.
var Axes = []Axis{Tau, P, Inner, Lambda, Size, Relax}

// KeyAxis returns the axis of a method's key.
func KeyAxis(key string) Axis {
	if _, taken := Axis(key).Flag(); taken {
		return Axis(methodPrefix + key)
	}
	return Axis(key)
}

// LetAxis returns the axis of a --let number.
func LetAxis(name string) Axis {
	if !Axis(name).IsLet() {
		return Axis(letPrefix + name)
	}
	return Axis(name)
}

// Name is the flag, key or number that the axis varies.
func (a Axis) Name() string {
	return strings.TrimPrefix(strings.TrimPrefix(string(a), methodPrefix), letPrefix)
}

// Flag returns the problem's flag that the axis varies, if it varies one.
func (a Axis) Flag() (problem.Setting, bool) {
	flag, ok := flags()[a]
	return flag, ok
}

// flags is made once, since a grid asks about every cell in every frame.
var flags = sync.OnceValue(func() map[Axis]problem.Setting {
	byAxis := map[Axis]problem.Setting{}
	for _, s := range problem.Flags() {
		byAxis[Axis(s.Key)] = s
	}
	return byAxis
})

// OfMethod reports whether the axis changes the method, and not the problem.
func (a Axis) OfMethod() bool {
	return keyAxes()[a]
}

var keyAxes = sync.OnceValue(func() map[Axis]bool {
	axes := map[Axis]bool{}
	for _, key := range solve.Keys() {
		axes[KeyAxis(key.Name)] = true
	}
	return axes
})

// IsLet reports whether the axis is a --let number.
func (a Axis) IsLet() bool {
	_, isFlag := a.Flag()
	return !isFlag && !a.OfMethod()
}

// Symbol is the axis's name in a label.
func (a Axis) Symbol() string {
	switch a {
	case Tau:
		return "τ"
	case Lambda:
		return "λ"
	}
	return string(a)
}

// Axes lists the axes that the file's cells may differ in.
func (f File) Axes() []Axis {
	axes := slices.Clone(Axes)
	for _, a := range f.Varied() {
		if !slices.Contains(axes, a) {
			axes = append(axes, a)
		}
	}
	return axes
}

// Varied lists the axes of a sweep that have no flag of their own.
func (f File) Varied() []Axis {
	if f.Sweep == nil {
		return nil
	}
	return f.Sweep.Varied
}
