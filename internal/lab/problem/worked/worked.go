// Package worked holds the worked formulas: each an objective, with generated data that suits it.
package worked

import (
	"math/rand/v2"
	"slices"

	"github.com/saddle/saddle/internal/lab/draw"
	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/internal/lab/input"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/samples"
)

// Formula is a worked formula.
type Formula struct {
	Name, About string
	Objective   string
	Size        int  // the default
	Dense       bool // its matrix is
	Generate    func(size int, seed uint64) Data

	axes    int                // of x, each of them size long
	planes  int                // the values of x at each point of its grid, if more than 1
	entries func(size int) int // of its matrix, if it has one; a View's arrays count too
}

// Data is what a formula's names stand for.
type Data struct {
	Names map[string]array.Array
	X     array.Layout // if the names do not decide it
	Truth []float64    // the x that they came of, if there is one
	Shown input.Grid   // the picture to show as the input, if x is one
	Span  draw.Span    // of x, if it has a range and is not shaped like Shown
	View  draw.View    // if the shapes do not say how x is drawn
}

// Extent says how large the data will be: the grid of x, its values, and a matrix's entries.
func (f Formula) Extent(size int) (grid linops.Shape, values, entries int) {
	if f.entries != nil {
		entries = f.entries(size)
	}
	grid = slices.Repeat(linops.Shape{size}, f.axes)
	return grid, grid.Size() * max(f.planes, 1), entries
}

// All lists them, the default first.
var All = []Formula{
	regression("svm", "Classify by the widest margin.", "hinge(y * (A @ x)) + lambda/2*sum_squares(x)", 4, 1, "y", asLabel),
	regression("logistic", "Classify by a few of many features.", "logistic(y * (A @ x)) + 4*lambda*norm1(x)", 4, 1, "y", asLabel),
	{Name: "poisson", About: "Denoise a picture taken in very little light.",
		Objective: "poisson(x, b) + lambda/4*norm21(grad(x))", Size: 128, axes: 2, Generate: photonCounts},
	regression("nnls", "Fit by least squares, with no negative coefficient.", "sum_squares(A @ x - b) + nonneg(x)", 2, 1, "b", withNoise),
	regression("robust", "Fit measurements of which a tenth are wild.", "huber(A @ x - b, lambda/10)", 3, 1, "b", withOutliers),
	regression("basis-pursuit", "Recover a sparse vector from half as many equations.", "norm1(x) + zero(A @ x - b)", 0.5, 0, "b", exactly),
	{Name: "trend", About: "Find the broken line under a noisy signal.",
		Objective: "sum_squares(x - b)/2 + 3*lambda*norm1(grad(grad(x)))", Size: 128, axes: 1, Generate: brokenLine},
	{Name: "tgv", About: "Denoise smooth shading without TV's staircases.",
		Objective: "5*lambda*sum_squares(x - b) + norm21(grad(x) - w) + 2*norm21(symgrad(w)); unknown w = grad(x)",
		Size:      96, axes: 2, planes: 3, Generate: noisy(samples.Spheres, 0.08)},
	{Name: "colour-tv", About: "Denoise in colour, with edges that the channels share.",
		Objective: "3*lambda*sum_squares(x - b) + norm21(grad(x), axis=(0, 3))", Size: 128, axes: 2, planes: 3, Generate: noisy(samples.Balloons, 0.12)},
	{Name: "zoom", About: "Enlarge a picture four times, and keep its edges sharp.",
		Objective: "2000*lambda*sum_squares(conv(x, k)[1::4, 1::4] - b) + norm21(grad(x))", Size: 128, axes: 2, Generate: coarsePicture},
	{Name: "flow", About: "Find how each pixel moves between two frames.",
		Objective: "30*lambda*norm1(sum(g*x, axis=0) + t) + norm21(grad(x, axes=(1, 2)), axis=(0, 1))", Size: 96, axes: 2, planes: 2, Generate: twoFrames},
	{Name: "segment", About: "Give each pixel one of four labels, with short borders.",
		Objective: "6*lambda*sum(c*x) + norm21(grad(x, axes=(1, 2)))/2 + nonneg(x); subject to sum(x, axis=0) == 1",
		Size:      96, axes: 2, planes: 4, Generate: labelCosts},
	{Name: "volume", About: "Denoise a microscope's stack of cells in three dimensions.",
		Objective: "4*lambda*sum_squares(x - b) + norm21(grad(x))", Size: 48, axes: 3, Generate: cells},
	{Name: "mri", About: "Reconstruct a head from four coils and a quarter of k-space.",
		Objective: "sum_squares(m*fft2c(S*x) - k)/2 + lambda/250*norm1(grad(x))", Size: 96, axes: 2, planes: 2 * coils, Generate: coilScan},
	{Name: "graph", About: "Denoise values on the nodes of a network.",
		Objective: "lambda*sum_squares(x - b) + norm1(B @ x)/4", Size: 1024, axes: 1, entries: func(n int) int { return 10 * n }, Generate: network},
	{Name: "group-lasso", About: "Keep or drop whole groups of columns, beside a free intercept.",
		Objective: "sum_squares(A @ x + c - b)/2 + 15*lambda*norm21(x, groups=g); unknown c = 1",
		Size:      128, Dense: true, axes: 1, entries: func(n int) int { return 2 * n * n }, Generate: groupedColumns},
	{Name: "known-noise", About: "Denoise as far as a known noise level allows, with no λ to choose.",
		Objective: "norm21(grad(x)) + ball(x - b, r)", Size: 128, axes: 2, Generate: knownNoise},
}

// Named returns the formula of that name, or the zero Formula.
func Named(name string) Formula {
	if at := slices.IndexFunc(All, func(f Formula) bool { return f.Name == name }); at >= 0 {
		return All[at]
	}
	return Formula{}
}

type names = map[string]array.Array

func newRandom(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }
