package problem

import (
	"math"

	"github.com/saddle/saddle/internal/lab/draw"
	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/internal/lab/setting"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/samples"
	"github.com/saddle/saddle/solve"
)

var toy = Kind{
	Name: "toy", Title: "Toy",
	Summary:   "Two equations in two variables, so that each method's path can be seen.",
	Formula:   "λ‖x‖₁ + ½Σwᵢ(Ax − b)ᵢ²",
	Samples:   []string{"spiral", "valley"},
	Tol:       1e-6,
	Race:      []string{"pdhg:tau=1.5", "diagonal", "admm:inner=bcd,tau=100,p=50"},
	Taus:      []float64{1000, 100, 10, 1, 0.1},
	settings:  []Setting{conditioningSetting, typedLambda},
	objective: fixed("mu*norm1(x) + sum_squares(w*(A @ x - b))/2"),
	build:     buildToy,
}

var conditioningSetting = Setting{Key: "conditioning", Label: "κ", Placeholder: "X", Default: "10",
	Help: "how badly A is conditioned", Parse: setting.NumberFrom(1, samples.MaxConditioning),
	Ladder: []float64{1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 100}}

var toys = map[string]func(kappa float64) (samples.Toy, error){
	"spiral": samples.Spiral,
	"valley": samples.Valley,
}

func buildToy(b *builder) error {
	t, err := toys[b.Spec.Value(KeySample)](b.Spec.number(conditioningSetting.Key))
	if err != nil {
		return err
	}
	b.Problem, b.Rows, b.Cols = t.Problem, 2, 2 // its formula would move the weights into A
	b.Plane = &Plane{Min: t.Min, Max: t.Max, Solution: t.Solution}
	b.view = contours(t)

	penalty, _ := t.Problem.F.(prox.L1)
	fits, _ := t.Problem.G.(prox.Blocks)
	var roots, centers []float64
	for _, block := range fits {
		fit, _ := block.Function.(prox.SquaredL2)
		roots, centers = append(roots, math.Sqrt(fit.Weight)), append(centers, fit.Center[0])
	}
	b.scope.X = array.Of(2)
	b.provide("mu", array.Number(penalty.Weight))
	b.provide("A", array.Matrix(t.Problem.A))
	b.provide("w", array.Vector(roots))
	b.provide("b", array.Vector(centers))
	if b.Spec.IsTyped() { // the contours and their solution are those of its own formula
		b.Problem, b.Plane, b.view = solve.Problem{}, nil, draw.Stems{Measurements: centers}
	}
	return nil
}

func contours(t samples.Toy) draw.Contours {
	return draw.Contours{Min: t.Min, Max: t.Max, Solution: t.Solution, Objective: func(x [2]float64) float64 {
		var ax [2]float64
		t.Problem.A.Apply(ax[:], x[:])
		return t.Problem.F.Value(x[:]) + t.Problem.G.Value(ax[:])
	}}
}
