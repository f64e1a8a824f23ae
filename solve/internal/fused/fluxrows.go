package fused

import "github.com/saddle/saddle/internal/kernel/grid"

// shrinkRow adds gain·Dz to row i of m, shortens its vectors by tau, and returns
// their total length.
func (e *flux) shrinkRow(m edges, z grid.Plane, i int, gain, tau float64) (length float64) {
	s, below := e.shape, z[min(i+1, len(z)-1)]
	for parity := range 2 {
		length += e.kernels.Shrink(s.Part(m.down[i], parity), s.Part(m.right[i], parity),
			s.Part(z[i], parity), s.Part(below, parity), s.Right(z[i], parity),
			s.Part(e.has.down[i], parity), s.Part(e.has.right[i], parity), gain, tau)
	}
	return length
}

// balanceRow updates the residual r = div m − supply on row i, sets
// rhs = gain·(2r⁺ − r), and returns Σ r⁺².
func (e *flux) balanceRow(residual, rhs []float64, m edges, i int, gain float64) (squares float64) {
	s := e.shape
	for parity := range 2 {
		up, down, left, right := e.around(m, i, parity)
		squares += e.kernels.Balance(s.Part(residual, parity), s.Part(rhs, parity), s.Part(e.supply[i], parity),
			up, down, left, right, e.h, gain)
	}
	return squares
}
