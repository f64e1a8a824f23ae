package kernel

// smooth is one colour of Gauss–Seidel on a grid of unequal cells:
//
//	u = inverse·(source + width·(toUp·up + toDown·down) + height·(toLeft·left + toRight·right))
func smooth(u, source, up, down, left, right, width, toLeft, toRight, inverse []float64, toUp, toDown, height float64) {
	n := len(u)
	source, up, down, left, right = source[:n], up[:n], down[:n], left[:n], right[:n]
	width, toLeft, toRight, inverse = width[:n], toLeft[:n], toRight[:n], inverse[:n]
	for i := range u {
		vertical, horizontal := toUp*up[i]+toDown*down[i], toLeft[i]*left[i]+toRight[i]*right[i]
		u[i] = inverse[i] * (source[i] + width[i]*vertical + height*horizontal)
	}
}

// blend adds to dst the bilinear mix of four cells, two from each of two rows.
func blend(dst, near, far, nearSide, farSide, toFar []float64, toSide float64) {
	n := len(dst)
	near, far, nearSide, farSide, toFar = near[:n], far[:n], nearSide[:n], farSide[:n], toFar[:n]
	for i, share := range toFar {
		own, side := near[i]+share*(far[i]-near[i]), nearSide[i]+share*(farSide[i]-nearSide[i])
		dst[i] += own + toSide*(side-own)
	}
}

// addProduct sets dst += a·b.
func addProduct(dst, a, b []float64) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] += a[i] * b[i]
	}
}
