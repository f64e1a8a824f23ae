package tui_test

import (
	"context"
	"log"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/samples"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui"
)

// Race an inner iterator of your own, one long gradient step, on a problem of your own.
func Example_ownProblem() {
	solve.RegisterInner(solve.Choice{Name: "long", Title: "Long step"}, func(s *solve.Subproblem) solve.Iterator {
		return func(z, q []float64) {
			step := 1.3 / s.Lipschitz()
			for i := range z {
				z[i] += step * q[i]
			}
			s.ProxConjugate(z, step)
		}
	})
	b, _ := samples.Sailboat.Draw(96, 1)
	samples.AddGaussian(b.Pix, 0.1, 1)
	p := solve.Problem{F: prox.SquaredL2{Weight: 10, Center: b.Pix}, G: prox.Scale(prox.Huber(0.01), 100), A: &linops.Gradient{Rows: 96, Cols: 96}}
	err := tui.Run(context.Background(), tui.Options{
		Own:     &tui.Own{Title: "Huber TV", Problem: p, Rows: 96, Cols: 96, Input: b.Pix},
		Methods: []solve.Method{{Preconditioner: solve.PDHG}, solve.Best(p), {Preconditioner: solve.ADMM, Inner: "long"}},
	})
	if err != nil {
		log.Fatal(err)
	}
}
