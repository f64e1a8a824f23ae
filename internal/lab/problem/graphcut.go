package problem

import (
	"fmt"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/lab/draw"
	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/internal/lab/input"
	"github.com/saddle/saddle/internal/lab/problem/footprint"
	"github.com/saddle/saddle/internal/lab/setting"
	"github.com/saddle/saddle/samples"
)

var graphCut = Kind{
	Name: "graphcut", Title: "Graph cut",
	Summary:   "Cut a photo into foreground and background, by colour and along its edges.",
	Formula:   "‖D_w u‖₁ + ⟨u, c⟩, 0 ≤ u ≤ 1",
	Files:     []string{"PHOTO"},
	Samples:   sceneNames(samples.Flowers, samples.Butterfly),
	Tol:       1e-8,
	Race:      []string{"pdhg:tau=1", "diagonal", "admm:inner=bcd,tau=10,p=2"},
	Taus:      paperTaus,
	settings:  pictureSettings(128, pixelNoise, "0", foregroundSetting, backgroundSetting, alphaSetting, betaSetting, typedLambda, isotropicSetting, volumeSetting),
	objective: func(s Spec) string { return s.variation("w*grad(x)") + " + sum(c*x) + box(x, 0, 1)" },
	build:     buildGraphCut,
	memory:    footprint.Footprint{Sample: 24, Posed: 56, Solver: 112, Volume: 140},
}

var (
	foregroundSetting = newColor("fg", "Foreground", "0,0,1")
	backgroundSetting = newColor("bg", "Background", "0,1,0")
	alphaSetting      = Setting{Key: "alpha", Label: "α", Placeholder: "X", Default: "0.5",
		Help: "the weight of colour against the length of the cut", Parse: setting.Positive,
		Ladder: []float64{0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10}}
	betaSetting = Setting{Key: "beta", Label: "β", Placeholder: "X", Default: "10",
		Help: "how strongly the cut is drawn to the picture's edges", Parse: setting.NotNegative,
		Ladder: []float64{0, 1, 2, 5, 10, 20, 50}}
)

func newColor(key, label, value string) Setting {
	return Setting{Key: key, Label: label, Placeholder: "COLOUR", Default: value, Parse: colorOrAuto,
		Help:    "the " + strings.ToLower(label) + " colour as R,G,B from 0 to 1, #rrggbb, or auto to take it from the picture",
		Choices: []string{auto, "0,0,1", "0,1,0", "1,0,0", "1,1,0", "1,1,1", "0,0,0"}}
}

func buildGraphCut(b *builder) error {
	photo, err := b.picture()
	if err != nil {
		return err
	}
	b.noteRange(photo, "--fg, --bg and --beta are")
	photo.Values = b.withGaussian(photo.Values, 1)
	cut := samples.Cut{Alpha: b.Spec.number(alphaSetting.Key), Beta: b.Spec.number(betaSetting.Key)}
	cut.Foreground, cut.Background = b.cutColors(photo)
	costs, weights, err := cut.Terms(photo.Image(), photo.Grid())
	if err != nil {
		return fmt.Errorf("%s: %w", photo.Name, err)
	}
	b.scope.X = array.Of(photo.Grid()...)
	b.provide("c", array.Array{Layout: b.scope.X, Values: costs})
	b.provide("w", array.Array{Layout: array.Field(photo.Grid()...), Values: weights})
	if floats.Min(costs) >= 0 || floats.Max(costs) <= 0 {
		fix := "--fg auto --bg auto takes both from the picture"
		if cut.Foreground == cut.Background {
			fix = "the two colours are the same"
		}
		b.note("%s: one colour is the nearer at every pixel, so there is nothing to cut; %s", photo.Name, fix)
	}
	mask := input.Grid{Array: array.Array{Layout: b.scope.X}, Depth: photo.Depth}
	b.view = draw.Cut{Pictures: b.show(photo, mask)}
	return nil
}

// cutColors returns the colours that are set, and finds those that are auto.
func (b *builder) cutColors(photo input.Grid) (foreground, background samples.Color) {
	foreground, hasForeground := parseColor(b.Spec.Value(foregroundSetting.Key))
	background, hasBackground := parseColor(b.Spec.Value(backgroundSetting.Key))
	// Every grey is as far from blue as from green, so the defaults cut nothing.
	greyOnDefaults := !photo.Colour && b.Spec.Set[foregroundSetting.Key] == "" && b.Spec.Set[backgroundSetting.Key] == ""
	if hasForeground && hasBackground && !greyOnDefaults {
		return foreground, background
	}
	inner, outer := samples.TwoColors(photo.Image())
	unlike := func(c samples.Color) samples.Color {
		if floats.Distance(c[:], inner[:], 2) > floats.Distance(c[:], outer[:], 2) {
			return inner
		}
		return outer
	}
	switch {
	case hasForeground == hasBackground:
		foreground, background = inner, outer
	case hasForeground:
		background = unlike(foreground)
	default:
		foreground = unlike(background)
	}
	b.note("%s: by the picture's colours, the foreground is %s and the background %s",
		photo.Name, formatColor(foreground), formatColor(background))
	return foreground, background
}

func formatColor(c samples.Color) string { return fmt.Sprintf("%.3g,%.3g,%.3g", c[0], c[1], c[2]) }
