package problem

import (
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/lab/formula"
	"github.com/saddle/saddle/internal/lab/problem/worked"
	"github.com/saddle/saddle/internal/lab/setting"
)

// The settings that change a problem's formula, on the same data. The first replaces it, and the others add to it.
const (
	KeyObjective = "objective"
	KeyUnknown   = "unknown"
	KeySubjectTo = "subject-to"
)

var (
	objectiveSetting = Setting{Key: KeyObjective, Label: "Formula", Placeholder: "TEXT", Parse: parseObjective,
		Help: "the formula to minimise over x, such as 'sum_squares(x - b) + norm1(grad(x))'; it replaces any problem's own"}
	unknownSetting = Setting{Key: KeyUnknown, Label: "Unknowns", Placeholder: "NAME=SHAPE", Repeated: true, Parse: eachLine(formula.CheckUnknown),
		Help: "add an unknown, with a shape such as 2x64x64 or that of an expression such as grad(x); repeat it for each"}
	subjectToSetting = Setting{Key: KeySubjectTo, Label: "Subject to", Placeholder: "TEXT", Repeated: true, Parse: eachLine(formula.CheckConstraint),
		Help: "add a constraint with <=, >= or ==, such as 'A @ x <= b'; repeat it for each"}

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

// eachLine checks each of a repeated setting's values.
func eachLine(check func(string) error) setting.Parser {
	return func(text string) (string, error) {
		values := lines(text)
		for _, value := range values {
			if err := check(value); err != nil {
				return "", err
			}
		}
		return strings.Join(values, "\n"), nil
	}
}

func lines(text string) (values []string) {
	for line := range strings.Lines(text) {
		values = append(values, strings.TrimSpace(line))
	}
	return values
}

// untyped returns the spec with its problem's own formula.
func (s Spec) untyped() Spec {
	return s.put(KeyObjective, "").put(KeyUnknown, "").put(KeySubjectTo, "")
}

// IsTyped reports whether the spec has a formula other than its problem's.
func (s Spec) IsTyped() bool { return isTyped(s.Set) }

func isTyped(set setting.Values) bool {
	return set[KeyObjective] != "" || set[KeyUnknown] != "" || set[KeySubjectTo] != ""
}

// IsFormula reports whether the problem is known by its formula: a typed one, or a worked one.
func (s Spec) IsFormula() bool { return s.IsTyped() || s.Problem == typedName }

// IsUsual reports whether the problem's name is enough to say what its formula is.
func (s Spec) IsUsual() bool { return s.isOwn() && s.Problem != typedName }

// OnSample returns the spec on one of its problem's samples. A worked formula brings its own objective.
func (s Spec) OnSample(name string) (Spec, error) {
	if s.Problem == typedName && s.Value(KeySample) != name {
		s = s.untyped().put(KeyLet, "").put(shapeSetting.Key, "").put(KeyTruth, "")
		if worked.Named(name).Size != worked.Named(s.Value(KeySample)).Size { // a side of one is no measure of the other
			s = s.put(KeySize, "")
		}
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
	text := s.Set[KeyObjective]
	if own := s.entry().objective; text == "" && own != nil {
		if text = own(s); s.isOn(nonnegSetting.Key) {
			text += " + nonneg(x)"
		}
	}
	if s.Set[KeyUnknown] == "" && s.Set[KeySubjectTo] == "" {
		return text
	}
	objective, unknowns, constraints := formula.Clauses(text)
	return formula.Join(objective, append(unknowns, lines(s.Set[KeyUnknown])...), append(constraints, lines(s.Set[KeySubjectTo])...))
}

// variation returns the term for the total variation that a gradient gives.
func (s Spec) variation(gradient string) string {
	if s.isOn(isotropicSetting.Key) {
		return "norm21(" + gradient + ")"
	}
	return "norm1(" + gradient + ")"
}

func fixed(objective string) func(Spec) string { return func(Spec) string { return objective } }

// WithObjective returns the spec with a typed formula. Its problem's own formula,
// or empty text, leaves none typed.
func (s Spec) WithObjective(text string) (Spec, error) {
	if strings.TrimSpace(text) == s.Objective() {
		return s, nil
	}
	if s = s.put(KeyUnknown, "").put(KeySubjectTo, ""); strings.TrimSpace(text) != "" {
		typed, err := formula.Parse(text)
		if err != nil {
			return s, err
		}
		own, err := formula.Parse(s.untyped().Objective())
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
	for _, other := range append(slices.Clip(offered), s.untyped()) {
		sameData := other.Problem == s.Problem && other.Set[KeyLet] == s.Set[KeyLet]
		if f, err := formula.Parse(other.Objective()); err == nil && sameData {
			formulas = append(formulas, f)
		}
	}
	return typed.CheckCost(formulas...)
}
