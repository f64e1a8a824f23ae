package lesson

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/saddle/saddle/internal/files/format/text"
	"github.com/saddle/saddle/solve"
)

// view is a figure that a page can show.
type view struct {
	name    string
	problem string // the only one that has it; empty for any
	needs   depth  // of the run that the page is about
}

var views = []view{
	{name: "gap"}, {name: "passes"}, {name: "violation"}, {name: "pictures"}, {name: "dual"}, {name: "error"}, {name: "step"},
	{name: "balance", needs: travelDepth},
	{name: "portrait", problem: "toy"}, {name: "lag", problem: "toy"}, {name: "ellipse", problem: "toy"},
	{name: "lines"}, {name: "prox"}, {name: "conjugate"}, {name: "hand"}, {name: "pixels"},
	{name: "kink", problem: "kink"}, {name: "saddle", problem: "kink"}, {name: "plane", problem: "kink"},
	{name: "spectrum"}, {name: "slow"}, {name: "colours"},
	{name: "ergodic"}, {name: "inner"}, {name: "fading"}, {name: "descent"}, {name: "checklist"},
}

// Views lists what a page about that problem can show.
func Views(problem string) []string {
	var names []string
	for _, v := range views {
		if v.problem == "" || v.problem == problem {
			names = append(names, v.name)
		}
	}
	return names
}

func findView(name string) (view, bool) {
	if at := slices.IndexFunc(views, func(v view) bool { return v.name == name }); at >= 0 {
		return views[at], true
	}
	return view{}, false
}

func (l *Lesson) checkViews(names []string) error {
	const most = 4
	offered := strings.Join(Views(l.problemName), ", ")
	if len(names) == 0 || len(names) > most {
		return fmt.Errorf("show takes from 1 to %d of %s", most, offered)
	}
	for i, name := range names {
		switch v, found := findView(name); {
		case !found:
			return fmt.Errorf("unknown view %s: use %s", text.Quote(name), offered)
		case slices.Contains(names[:i], name):
			return fmt.Errorf("%s is shown twice: name it once", name)
		case v.problem != "" && v.problem != l.problemName:
			return fmt.Errorf("only %s has the view %s: show pictures, or change the problem", v.problem, name)
		}
	}
	return nil
}

// Ellipses returns M₂ and AM₁⁻¹Aᵀ, for the view that draws them in the plane.
func Ellipses(p solve.Problem, m solve.Method) (m2, least *mat.Dense, err error) {
	if rows, _ := p.A.Dims(); rows != 2 {
		return nil, nil, fmt.Errorf("an ellipse takes an A of two rows, and this one has %d", rows)
	}
	s, err := solve.NewStudy(p)
	if err != nil {
		return nil, nil, err
	}
	return s.StepCondition(m)
}
