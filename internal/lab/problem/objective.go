package problem

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/lab/formula"
	"github.com/saddle/saddle/internal/lab/setting"
	"github.com/saddle/saddle/solve"
)

// KeyObjective is the setting that replaces a problem's formula with a typed one, on the same data.
const KeyObjective = "objective"

var (
	objectiveSetting = Setting{Key: KeyObjective, Label: "Formula", Placeholder: "TEXT", Parse: parseObjective,
		Help: "the formula to minimise over x, such as 'sum_squares(x - b) + norm1(grad(x))'; it replaces any problem's own"}

	isotropicSetting = setting.Switch("isotropic", "Isotropic", "take the gradient's length, not the sum of its components, so that no direction is favoured").Without(KeyObjective)
	nonnegSetting    = setting.Switch("nonneg", "Non-negative", "allow no negative value in the solution").Without(KeyObjective)

	// typedLambda is for a problem that has no λ until a typed formula has.
	typedLambda = lambdaSetting.OnlyIf(isTyped, "--objective")
)

func parseObjective(text string) (string, error) {
	text = strings.Map(func(r rune) rune {
		if r == '\n' || r == '\r' || r == '\t' {
			return ' '
		}
		return r
	}, strings.TrimSpace(text))
	_, err := formula.Parse(text)
	return text, err
}

// IsTyped reports whether the spec has a formula other than its problem's.
func (s Spec) IsTyped() bool { return isTyped(s.Set) }

func isTyped(set setting.Values) bool { return set[KeyObjective] != "" }

// IsFormula reports whether the problem is known by its formula: a typed one, or a worked one.
func (s Spec) IsFormula() bool { return s.IsTyped() || s.Problem == typedName }

// IsUsual reports whether the problem's name is enough to say what its formula is.
func (s Spec) IsUsual() bool { return s.isOwn() && s.Problem != typedName }

// OnSample returns the spec on one of its problem's samples. A worked formula brings its own objective.
func (s Spec) OnSample(name string) (Spec, error) {
	if s.Problem == typedName && s.Value(KeySample) != name {
		s = s.put(KeyObjective, "").put(KeyLet, "").put(shapeSetting.Key, "")
	}
	return s.With(KeySample, name)
}

// WithoutData returns the same formula on the problem's first sample, if it has a meaning there.
func (s Spec) WithoutData() (sample Spec, ok bool) {
	sample, err := Spec{Problem: s.Problem}.WithObjective(s.Objective())
	return sample, err == nil && s.Problem != typedName && s.own == nil
}

// isOwn reports whether the formula is the problem's own, with no flag that changes it.
func (s Spec) isOwn() bool {
	return !s.IsTyped() && !s.isOn(isotropicSetting.Key) && !s.isOn(nonnegSetting.Key)
}

// Objective returns the spec's formula as one would type it, or nothing if it has none.
func (s Spec) Objective() string {
	objective := s.entry().objective
	if s.IsTyped() || objective == nil {
		return s.Set[KeyObjective]
	}
	text := objective(s)
	if s.isOn(isotropicSetting.Key) {
		text = strings.NewReplacer("norm1(grad(", "norm21(grad(", "norm1(w*grad(", "norm21(w*grad(").Replace(text)
	}
	if s.isOn(nonnegSetting.Key) {
		text += " + nonneg(x)"
	}
	return text
}

func fixed(objective string) func(Spec) string { return func(Spec) string { return objective } }

// WithObjective returns the spec with a typed formula. Its problem's own formula,
// or empty text, leaves none typed.
func (s Spec) WithObjective(text string) (Spec, error) {
	if strings.TrimSpace(text) != "" {
		typed, err := formula.Parse(text)
		if err != nil {
			return s, err
		}
		own, err := formula.Parse(s.put(KeyObjective, "").Objective())
		if err != nil || own.Compact() != typed.Compact() || s.source() == fromNames {
			return s.With(KeyObjective, text)
		}
	}
	return s.With(KeyObjective, "")
}

// CheckCost refuses a typed formula that could cost far more than the problem's own, or those of the other specs.
func (s Spec) CheckCost(offered []Spec) error {
	if !s.IsTyped() {
		return nil
	}
	typed, err := formula.Parse(s.Objective())
	if err != nil {
		return err
	}
	var formulas []*formula.Formula
	for _, other := range append(slices.Clip(offered), s.put(KeyObjective, "")) {
		sameData := other.Problem == s.Problem && other.Set[KeyLet] == s.Set[KeyLet]
		if f, err := formula.Parse(other.Objective()); err == nil && sameData {
			formulas = append(formulas, f)
		}
	}
	return typed.CheckCost(formulas...)
}

// provide gives a name to some of the problem's data.
func (b *builder) provide(name string, data formula.Array) { b.env.Data[name] = data }

func (g grid) array() formula.Array {
	return formula.Array{Shape: formula.GridOf(g.Rows, g.Cols, g.Channels), Values: g.Pix}
}

// restore sets up a problem whose x is a picture like g, which is its b.
func (b *builder) restore(g grid) {
	b.view, b.layout = pictures(g, g), g.layout()
	b.provide("b", g.array())
	b.env.X = g.array().Shape
}

// pose compiles the spec's formula on the data provided, unless the problem has
// posed its own.
func (b *builder) pose() error {
	if b.Spec.Objective() == "" {
		return nil
	}
	f, err := formula.Parse(b.Spec.Objective())
	if err != nil {
		return err
	}
	b.provide(formula.Lambda, formula.Number(cmp.Or(b.Spec.number(KeyLambda), 1)))
	if b.Spec.Set[KeyLambda] != "" && f.Roles()[formula.Lambda] == formula.Unused {
		b.note("--lambda changes nothing, since the formula has no lambda")
	}
	if err := b.readNames(f); err != nil {
		return err
	}
	if b.Problem.A != nil && b.Spec.isOwn() {
		return nil
	}
	sum, err := f.Compile(b.env)
	if err != nil {
		return b.Spec.file.Locate(err)
	}
	if b.settleScanner(); b.view == nil {
		b.drawByShape(sum.X)
	}
	if b.Spec.IsTyped() {
		if err := b.admitTerms(sum.X.Size(), sum.Rows()); err != nil {
			return err
		}
	}
	b.Problem, b.Split = sum.Problem()
	return nil
}

// Name is one of the names that a formula on an instance can use.
type Name struct{ Name, Shape string }

// Names returns x, and then the data.
func (in *Instance) Names() []Name {
	names := []Name{{formula.Unknown, in.layout.shape().String()}}
	for _, name := range slices.Sorted(maps.Keys(in.env.Data)) {
		data := in.env.Data[name]
		about := data.String()
		if len(data.Values) == 1 {
			about = setting.FormatNumber(data.Values[0])
		}
		names = append(names, Name{name, about})
	}
	for _, name := range in.env.Unread {
		names = append(names, Name{name, "not read yet"})
	}
	return names
}

// fieldOn returns the shape of a grey picture's gradient.
func fieldOn(rows, cols int) formula.Shape {
	return formula.Shape{Rows: rows, Cols: cols, Layers: 1, Order: 1}
}

func (l layout) shape() formula.Shape {
	if l.planes == 2 { // a flux
		return fieldOn(l.rows, l.cols)
	}
	return formula.GridOf(l.rows, l.cols, l.planes)
}

// ErrNeedsBuild says that a formula can be checked only by building it.
var ErrNeedsBuild = errors.New("the formula uses data that is not loaded")

// Try poses another formula on the instance's data. It reads no file.
func (in *Instance) Try(text string) (solve.Problem, formula.Split, error) {
	f, err := formula.Parse(text)
	if err != nil {
		return solve.Problem{}, formula.Split{}, err
	}
	roles := f.Roles()
	if slices.ContainsFunc(in.env.Unread, func(name string) bool { return roles[name] != formula.Unused }) ||
		f.Calls("project") && in.env.Scanner == nil && in.Spec.Problem == typedName {
		return solve.Problem{}, formula.Split{}, ErrNeedsBuild
	}
	sum, err := f.Compile(in.env)
	if err != nil {
		return solve.Problem{}, formula.Split{}, err
	}
	p, split := sum.Problem()
	return p, split, nil
}
