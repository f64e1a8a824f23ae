package fused

// LowerBound is the certificate that the general path finds: the plain dual, or
// for the ℓ₁ fit the least value of the Lagrangian over the data's range.
func (e *tv) LowerBound() float64 {
	e.boundPass.Run()
	e.activity.seen(e.staleBounds)
	return e.least.total()
}

func (e *tv) boundRow(_, i int) {
	if e.staleBounds[e.pairOf(i)] == 0 {
		return
	}
	e.least[i] = 0
	for parity := range 2 {
		data := e.shape.Part(e.data[i], parity)
		up, down, left, right := e.around(e.z, i, parity)
		switch e.fit {
		case fitL1:
			e.least[i] += e.kernels.DualL1(data, up, down, left, right, e.weight, e.lower, e.upper)
		case fitQuadratic:
			e.least[i] += e.kernels.DualQuadratic(data, up, down, left, right, 1/(2*e.weight))
		case fitBox:
			e.least[i] += e.kernels.DualBox(data, up, down, left, right, e.lower, e.upper)
		}
	}
}
