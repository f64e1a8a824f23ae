package sweep

import (
	"maps"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/lab/result"
)

// Command returns the arguments to saddle that run the plan.
func (p Plan) Command(spec problem.Spec) []string {
	spec.Set = maps.Clone(spec.Set)
	maps.DeleteFunc(spec.Set, func(key, _ string) bool {
		return slices.Contains(result.Axes, result.Axis(key)) && len(p.Axes[result.Axis(key)]) > 0
	})
	flags := p.flags()
	if p.Full {
		flags = append(flags, "--full")
	}
	return slices.Concat([]string{"sweep"}, spec.Args(), flags, result.GoalFlags(spec.Kind().Tol, p.Goal, p.Goal.Reference.Known))
}

func (p Plan) benchCommand(suite string) []string {
	usualTol := -1.0
	if p.OwnTol {
		usualTol = p.Goal.Tol
	}
	return slices.Concat([]string{"bench", suite}, p.flags(), result.GoalFlags(usualTol, p.Goal, false))
}

// flags spells the methods, without the settings that the axes replace, and the axes.
func (p Plan) flags() []string {
	var flags []string
	for _, m := range p.Methods {
		cell := result.Cell{Method: m.String()}
		for _, axis := range p.Axes.names() {
			takes := func(value string) bool {
				_, err := m.With(axis.Name(), value)
				return err == nil
			}
			if axis.OfMethod() && slices.ContainsFunc(p.Axes[axis], takes) || axis == result.P {
				cell = cell.Without(axis)
			}
		}
		flags = append(flags, "--method", cell.Method)
	}
	for _, axis := range p.Axes.names() {
		// A single --lambda or --size would set the problem, and vary nothing.
		if list := strings.Join(p.Axes[axis], ","); slices.Contains(result.Axes, axis) && (axis.OfMethod() || len(p.Axes[axis]) > 1) {
			flags = append(flags, "--"+string(axis), list)
		} else {
			flags = append(flags, "--vary", string(axis)+"="+list)
		}
	}
	if p.Certify {
		flags = append(flags, "--certify")
	}
	return flags
}
