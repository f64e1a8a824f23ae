package samples_test

import (
	"fmt"
	"log"

	"github.com/saddle/saddle/samples"
	"github.com/saddle/saddle/solve"
)

// TV-L1 removes a speck and keeps an edge.
func ExampleTVL1() {
	noisy := samples.Image{Rows: 1, Cols: 8, Channels: 1, Pix: []float64{2, 2, 9, 2, 2, 5, 5, 5}}
	problem, err := samples.TVL1(noisy, 0.8)
	if err != nil {
		log.Fatal(err)
	}
	solver, err := solve.New(problem, solve.Best(problem), 0)
	if err != nil {
		log.Fatal(err)
	}
	for status := solve.Running; status == solve.Running; {
		solver.Step()
		_, status = solver.Check(solve.Goal{Tol: 1e-8})
	}
	fmt.Printf("%.2f\n", solver.Primal(nil))
	// Output: [2.00 2.00 2.00 2.00 2.00 5.00 5.00 5.00]
}

// A simulated scan of the paper's phantom, in the paper's geometry.
func ExampleCT() {
	const n = 32
	phantom, err := samples.SheppLogan.Draw(n, 0)
	if err != nil {
		log.Fatal(err)
	}
	system, err := samples.PaperScanner(n).Projector()
	if err != nil {
		log.Fatal(err)
	}
	rays, _ := system.Dims()
	sinogram := make([]float64, rays)
	system.Apply(sinogram, phantom.Pix)

	problem, err := samples.CT(system, sinogram, n, n, 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(problem.A.Dims())
	// Output: 3668 1024
}
