package solve_test

import (
	"context"
	"fmt"
	"log"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve"
)

func ExampleStudy() {
	picture := make([]float64, 8*8)
	picture[27] = 1
	study, err := solve.NewStudy(solve.Problem{
		F: prox.SquaredL2{Weight: 10, Center: picture},
		G: prox.L1{Weight: 1},
		A: &linops.Gradient{Rows: 8, Cols: 8},
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, pair := range []solve.Preconditioner{solve.PDHG, solve.ADMM} {
		method := solve.Method{Preconditioner: pair, Tau: 0.5}
		spectrum, err := study.Spectrum(method)
		if err != nil {
			log.Fatal(err)
		}
		seen, err := study.Observe(context.Background(), method, 100)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s: condition number %.0f, descent proved: %v\n",
			pair, spectrum.Condition(), seen.Checklist.Proves(solve.DescentTheorem))
	}
	// Output:
	// pdhg: condition number 51, descent proved: true
	// admm: condition number 1, descent proved: false
}
