package cli_test

import (
	"math"
	"strings"

	"github.com/saddle/saddle/cli"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/solve"
)

// halves gives term k the share 2⁻ᵏ of M₁, and a block of M₂ that makes up for that.
func halves(terms []solve.Term) (m solve.Metric) {
	for k, t := range terms {
		share := math.Ldexp(1, -k)
		m.Identity += share
		m.Blocks = append(m.Blocks, solve.MetricBlock{A: t.A, Scalar: linops.NormSquared(t.A) / share})
	}
	return m
}

func init() {
	solve.RegisterPreconditioner(solve.Choice{Name: "halves", Title: "Halves", HasTau: true}, halves)
}

// Give a preconditioner of your own the whole command line. In a program, main is
//
//	os.Exit(cli.Main(os.Args[1:]))
func ExampleMain() {
	cli.Main(strings.Fields("bench paper --size 16 --method halves --method pdhg --method default"))
}
