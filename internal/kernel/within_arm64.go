package kernel

// within clips v to ±bound. min and max are one instruction each here.
func within(v, bound float64) float64 { return min(max(v, -bound), bound) }
