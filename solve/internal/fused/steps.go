package fused

// Steps is a preconditioner pair and its inner iterator, with B the grid
// operator, a gradient or a divergence.
type Steps struct {
	// M₁ = diag(Columns) + (Identity/τ)·I. If Diagonal, nil Columns stands for
	// the column sums of an unweighted B.
	Columns  []float64
	Identity float64

	// B's block of M₂ is τ·BBᵀ, solved by Epochs rounds of BCD or of Multigrid,
	// if Epochs > 0; else the row sums of |B|, if Diagonal; else τ·Flat·I.
	Epochs    int
	Multigrid bool
	Diagonal  bool
	Flat      float64
	// Rows, for a block of rays above B, is added to their τ·Flat·I.
	Rows []float64

	// Overstep divides M₂.
	Overstep float64
	// Tracked makes room for Travel.
	Tracked bool
}
