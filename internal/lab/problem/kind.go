// Package problem is the one table of saddle's problems and their settings.
// It turns a Spec, which is what a user asks for, into an Instance, which is a
// problem ready to solve, draw and save. The commands and the explorer take
// their flags, menus and help from here.
package problem

import (
	"fmt"
	"slices"

	"github.com/saddle/saddle/internal/lab/problem/footprint"
	"github.com/saddle/saddle/internal/lab/problem/worked"
	"github.com/saddle/saddle/internal/lab/setting"
	"github.com/saddle/saddle/solve"
)

// Kind is one of the problems.
type Kind struct {
	Name, Title string
	Summary     string // in plain words
	Formula     string
	Files       []string  // the names of its FILE arguments, which are given all or none
	Needs       string    // the key of a file that must come with those, if any
	Samples     []string  // its generated inputs; the first is the default
	Tol         float64   // the default tolerance
	Race        []string  // the methods that the explorer races at first
	Taus        []float64 // the values of τ that a sweep starts on

	settings []Setting // in menu order, after the choice of sample
	// objective gives the problem as a formula, in the names that build provides.
	objective func(Spec) string
	// raceAt, if set, gives the race for an input of a size, or 0 if that is not known.
	raceAt func(size int) []string
	// source, if set, says where a spec's data comes from, or 0 for its files or a sample.
	source func(Spec) setting.Source
	// check, if set, refuses settings that are each valid but do not go together.
	check  func(Spec) error
	build  func(*builder) error
	memory footprint.Footprint
	// extent, if set, says how large a sample is, which is otherwise a square picture.
	extent func(Spec) extent
}

var kinds []Kind

// The table is filled here because its entries' functions look it up.
func init() {
	kinds = []Kind{tvl1, graphCut, emd, ct, rof, lasso, deblur, inpaint, toy, kink, lp, typedKind}
}

// paperTaus is the grid that the paper searches.
var paperTaus = []float64{10, 1, 0.1, 0.01, 0.001}

// DefaultMethod stands in a Race for the default method, which depends on the data.
const DefaultMethod = "default"

// Methods returns the Race. The default method has only that name, unless p is a problem.
func (k Kind) Methods(p solve.Problem) []solve.Method {
	methods := make([]solve.Method, len(k.Race))
	for i, text := range k.Race {
		switch {
		case text != DefaultMethod:
			methods[i], _ = solve.ParseMethod(text) // a test parses them all
		case p.A != nil:
			methods[i] = solve.Best(p)
		default:
			methods[i].Preconditioner = DefaultMethod
		}
	}
	return methods
}

// untunedRace is for a problem on which no τ is known to be good.
var untunedRace = []string{"pdhg", "diagonal", DefaultMethod}

// Kinds returns the problems, the paper's four first.
func Kinds() []Kind { return slices.Clone(kinds) }

// Lookup returns the problem with the given name.
func Lookup(name string) (Kind, error) {
	var names []string
	for _, k := range kinds {
		if k.Name == name {
			return k, nil
		}
		names = append(names, k.Name)
	}
	return Kind{}, fmt.Errorf("unknown problem %q: use %s", name, setting.Either(names))
}

// Settings returns every setting that the problem has, for any input.
func (k Kind) Settings() []Setting {
	if len(k.Samples) == 0 {
		return nil
	}
	return slices.Concat([]Setting{sampleSetting.OneOf(k.Samples...).Only(fromSample)}, k.settings, []Setting{objectiveSetting, unknownSetting, subjectToSetting, letSetting, truthSetting})
}

// About says in a line what one of the samples is, or nothing if its name says enough.
func (k Kind) About(sample string) string {
	if k.Name == typedName {
		return worked.Named(sample).About
	}
	return ""
}
