// Package activeset minimises f(u) + (σ/2)‖B(u − x) + r‖², for a piecewise
// linear-quadratic f, column by column.
//
// Coordinate descent is blind to the columns' scales, but slow where columns are
// nearly dependent. A solve on the present pieces of f is blind to both.
package activeset

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/saddle/saddle/internal/kernel/grid"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/blocks"
	"github.com/saddle/saddle/solve/internal/compute"
	"github.com/saddle/saddle/solve/internal/metric"
	"github.com/saddle/saddle/solve/internal/terms"
)

// Problem moves x in place, and keeps Residual = B(u − x) + r.
type Problem struct {
	Residual []float64
	Weight   float64 // σ

	m       *compute.Machine
	columns linops.Matrix // Bᵀ
	bt      *compute.Operator
	f       prox.Piecewise
	x       []float64
	norms   []float64 // ‖Bⱼ‖²
	touched int       // entries, since Passes was last called

	order    blocks.Order
	sequence []int // of the columns in an epoch
	random   *rand.Rand

	gain    []float64
	working []int
	face    face
}

const (
	// A working set takes the free coordinates and at least this many others,
	leastAdded = 16
	// and has this many epochs before its solve.
	workingEpochs = 4
	// An empty column is taken to have this share of the largest squared length.
	emptyShare = 1e-12
)

// New returns the problem on x.
func New(m *compute.Machine, b linops.Matrix, f prox.Piecewise, x []float64, visits blocks.Options) *Problem {
	rows, cols := b.Dims()
	p := &Problem{
		Residual: grid.Allocate(rows), m: m, columns: b.T(), f: f, x: x,
		norms: make([]float64, cols), gain: make([]float64, cols), working: make([]int, 0, cols),
	}
	p.bt = m.Operator(p.columns, true)
	for j := range p.norms {
		_, values := p.columns.Row(j)
		p.norms[j] = m.Kernels.Dot(values, values)
	}
	metric.FillZeros(p.norms, emptyShare)
	p.order, p.random, p.sequence = visits.Order, rand.New(rand.NewPCG(visits.Seed, 2)), make([]int, cols)
	for j := range p.sequence {
		p.sequence[j] = j
	}
	if p.order == blocks.ByColour {
		groups, _ := terms.Term{G: f, End: cols}.Groups()
		colours, rest := blocks.Greedy(p.columns, groups)
		p.sequence = append(slices.Concat(colours...), rest...)
	}
	return p
}

func (p *Problem) dot(j int, v []float64) float64 {
	rows, values := p.columns.Row(j)
	p.touched += len(values)
	return p.m.Kernels.RowDot(rows, values, v)
}

// add adds scale times column j to v.
func (p *Problem) add(v []float64, scale float64, j int) {
	if scale != 0 {
		rows, values := p.columns.Row(j)
		p.touched += len(values)
		p.m.Kernels.RowAdd(v, scale, rows, values)
	}
}

// minimiser returns the best xⱼ with the others fixed, given ⟨Bⱼ, Residual⟩.
func (p *Problem) minimiser(j int, dot float64) float64 {
	return p.f.At(j).Prox(p.x[j]-dot/p.norms[j], 1/(p.Weight*p.norms[j]))
}

func (p *Problem) move(j int, to float64) {
	p.add(p.Residual, to-p.x[j], j)
	p.x[j] = to
}

// Epoch minimises over each coordinate in turn.
func (p *Problem) Epoch() {
	if p.order == blocks.Shuffled {
		p.random.Shuffle(len(p.sequence), func(i, j int) { p.sequence[i], p.sequence[j] = p.sequence[j], p.sequence[i] })
	}
	for _, j := range p.sequence {
		p.descend(j)
	}
	for k := len(p.sequence) - 1; k >= 0 && p.order == blocks.Symmetric; k-- {
		p.descend(p.sequence[k])
	}
}

func (p *Problem) descend(j int) { p.move(j, p.minimiser(j, p.dot(j, p.Residual))) }

// Round takes a few epochs on a working set, and then solves on its free coordinates.
func (p *Problem) Round() {
	p.chooseWorkingSet()
	for range workingEpochs {
		for _, j := range p.working {
			p.descend(j)
		}
	}
	p.solveFace()
}

// chooseWorkingSet takes the free coordinates, and those others that gain most by
// moving. It adds few at a time, or most would be factorised only to leave again.
func (p *Problem) chooseWorkingSet() {
	p.bt.Apply(p.gain, p.Residual)
	p.touched += p.bt.Entries
	p.working = p.working[:0]
	free := 0
	for j, dot := range p.gain {
		move := p.minimiser(j, dot) - p.x[j]
		p.gain[j] = move * move * p.norms[j]
		if _, isFree := pieceAt(p.f.At(j), p.x[j]); isFree {
			free, p.gain[j] = free+1, math.Inf(1)
		}
		if p.gain[j] > 0 {
			p.working = append(p.working, j)
		}
	}
	if size := free + max(leastAdded, min(free, (len(p.Residual)-free)/2)); len(p.working) > size {
		slices.SortFunc(p.working, func(a, b int) int { return cmp.Or(cmp.Compare(p.gain[b], p.gain[a]), a-b) })
		p.working = p.working[:size]
		slices.Sort(p.working)
	}
}

// Product sets dst = Bx, from the columns that x uses. It serves the objective, so
// it does not count as work.
func (p *Problem) Product(dst []float64) {
	touched := p.touched
	clear(dst)
	for j, v := range p.x {
		p.add(dst, v, j)
	}
	p.touched = touched
}

// Passes returns the work since it was last called, in passes over B.
func (p *Problem) Passes() float64 {
	passes := float64(p.touched) / float64(2*p.bt.Entries)
	p.touched = 0
	return passes
}
