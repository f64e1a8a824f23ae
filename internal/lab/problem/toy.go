package problem

import "github.com/saddle/saddle/samples"

var toy = Kind{
	Name: "toy", Title: "Toy",
	Summary:  "Two equations in two variables, so that each method's path can be seen.",
	Formula:  "λ‖x‖₁ + ½Σwᵢ(Ax − b)ᵢ²",
	Samples:  []string{"spiral", "valley"},
	Tol:      1e-6,
	Race:     []string{"pdhg:tau=1.5", "diagonal", "admm:inner=bcd,tau=100,p=50"},
	Taus:     []float64{1000, 100, 10, 1, 0.1},
	settings: []Setting{conditioningSetting},
	build:    buildToy,
}

var conditioningSetting = Setting{Key: "conditioning", Label: "κ", Placeholder: "X", Default: "10",
	Help: "how badly A is conditioned", parse: numberFrom(1, samples.MaxConditioning),
	ladder: []float64{1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 100}}

var toys = map[string]func(kappa float64) (samples.Toy, error){
	"spiral": samples.Spiral,
	"valley": samples.Valley,
}

func buildToy(b *builder) error {
	t, err := toys[b.Spec.Value(KeySample)](b.Spec.number(conditioningSetting.Key))
	if err != nil {
		return err
	}
	b.Problem, b.Rows, b.Cols = t.Problem, 2, 2
	b.Plane = &Plane{Min: t.Min, Max: t.Max, Solution: t.Solution}
	b.view, b.layout = contourView{t}, layout{planes: 1, rows: 2, drawn: true}
	return nil
}
