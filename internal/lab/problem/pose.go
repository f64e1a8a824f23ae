package problem

import (
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/saddle/saddle/internal/kernel/memory"
	"github.com/saddle/saddle/internal/lab/formula"
	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/internal/lab/output"
	"github.com/saddle/saddle/internal/lab/problem/footprint"
	"github.com/saddle/saddle/internal/lab/setting"
)

// provide gives a name to some of the problem's data.
func (b *builder) provide(name string, data array.Array) { b.scope.Data[name] = data }

// pose checks the spec's formula on the data provided, and builds it if there is memory.
func (b *builder) pose() error {
	if b.Spec.Objective() == "" {
		return nil
	}
	f, err := formula.Parse(b.Spec.Objective())
	if err != nil {
		return b.Spec.file.Locate(err)
	}
	b.provide(formula.Lambda, array.Number(b.Spec.lambda()))
	if b.Spec.Set[KeyLambda] != "" && f.Roles()[formula.Lambda] == formula.Unused {
		b.note("--lambda changes nothing, since the formula has no lambda")
	}
	if err := b.readNames(f); err != nil {
		return err
	}
	checked, err := f.Check(b.scope)
	if err != nil {
		return b.Spec.file.Locate(err)
	}
	b.settleScanner()
	model, err := b.buildFormula(checked)
	if err != nil {
		return b.Spec.file.Locate(err)
	}
	b.adopt(model)
	return nil
}

// adopt makes a model the instance's. What the problem has prepared for drawing its
// x, and its truth, hold only if that is the first unknown.
func (b *builder) adopt(m *formula.Model) {
	first := m.Unknowns[0]
	if given := b.scope.X; first.Name != formula.Unknown || given.Shape != nil && given.Reals() != first.Reals() {
		b.view, b.truth, b.model, b.saved = nil, truth{}, nil, output.Solution{}
	}
	if b.view == nil || b.Rows == 0 {
		b.drawByShape(first.Layout)
	}
	if b.drawnAs.Shape == nil {
		b.drawnAs = first.Layout
	}
	b.unknowns, b.terms, b.Notes = m.Unknowns, m.Terms, append(b.Notes, m.Warnings...)
	if b.Problem.A == nil {
		b.Problem, b.Split = m.Problem, m.Split
	}
}

// Name is one of the names that a formula on an instance can use.
type Name struct{ Name, Shape string }

// Names returns the unknowns, and then the data.
func (in *Instance) Names() (names []Name) {
	for _, u := range in.unknowns {
		names = append(names, Name{u.Name, u.String()})
	}
	for _, name := range slices.Sorted(maps.Keys(in.scope.Data)) {
		data := in.scope.Data[name]
		about := data.String()
		if len(data.Values) == 1 {
			about = setting.FormatNumber(data.Values[0])
		}
		names = append(names, Name{name, about})
	}
	for _, name := range in.scope.Unread {
		names = append(names, Name{name, "not read yet"})
	}
	return names
}

// ErrNeedsBuild says that a formula has no mistake so far, but that the rest of
// the check needs data that is not loaded, or more memory than typing may take.
var ErrNeedsBuild = errors.New("the formula is checked in full when it is solved")

// Preview checks another formula on the instance's data, and hands use its model.
// It reads no file, and builds only what is small and fits the instance's account.
func (in *Instance) Preview(text string, use func(*formula.Model)) error {
	f, err := formula.Parse(text)
	if err != nil {
		return err
	}
	roles := f.Roles()
	if slices.ContainsFunc(in.scope.Unread, func(name string) bool { return roles[name] != formula.Unused }) ||
		f.Calls("project") && in.scope.Scanner == nil && in.Spec.Problem == typedName {
		return ErrNeedsBuild
	}
	return in.withModel(f, in.scope, use)
}

// withModel builds a small formula, and keeps its memory reserved while it is used.
func (in *Instance) withModel(f *formula.Formula, scope formula.Scope, use func(*formula.Model)) error {
	const most, perValue = 32 * memory.MB, 32 // bytes, to choose a method
	checked, err := f.Check(scope)
	if err != nil {
		return err
	}
	need := checked.Memory + memory.Of(perValue, checked.Size+checked.Rows) + memory.Of(footprint.BytesPerEntry, checked.Entries)
	if need > most {
		return ErrNeedsBuild
	}
	patience, stop := context.WithTimeout(context.Background(), time.Second)
	defer stop()
	reservation, err := in.ledger.Account.Reserve(patience, need)
	if err != nil {
		return ErrNeedsBuild
	}
	defer reservation.Release()
	model, err := checked.Build()
	if err == nil {
		use(model)
	}
	return err
}
