package kernel

// Point is the cells of one point of a panel, which holds [Lanes] complex lines
// side by side: their real parts, then their imaginary parts.
const Point = 2 * Lanes

// butterflies is one stage of a Fourier transform by decimation in frequency, in
// place. roots holds the r-th roots of unity as (re, im), and twiddles holds r − 1
// such factors for each p < m = stride/Point. In each block of r·m points of the panel,
//
//	x[p + j·m] ← twiddle[p][j] · Σₖ root[jk mod r]·x[p + k·m]
func butterflies(panel, roots, twiddles []float64, stride int) {
	r, m := len(roots)/2, stride/Point
	var in [5][Point]float64
	for ; len(panel) > 0; panel = panel[r*m*Point:] {
		for p := range m {
			for k := range r {
				in[k] = [Point]float64(panel[(p+k*m)*Point:])
			}
			for j := range r {
				out := (*[Point]float64)(panel[(p+j*m)*Point:])
				*out = in[0]
				for k := 1; k < r; k++ {
					root := roots[2*(j*k%r):]
					for i := range Lanes {
						out[i] += root[0]*in[k][i] - root[1]*in[k][Lanes+i]
						out[Lanes+i] += root[0]*in[k][Lanes+i] + root[1]*in[k][i]
					}
				}
				if j > 0 {
					twiddle := twiddles[2*(p*(r-1)+j-1):]
					ScalePoint(out, out, complex(twiddle[0], twiddle[1]))
				}
			}
		}
	}
}

// ScalePoint sets dst = factor·src.
func ScalePoint(dst, src *[Point]float64, factor complex128) {
	c, s := real(factor), imag(factor)
	for i := range Lanes {
		dst[i], dst[Lanes+i] = c*src[i]-s*src[Lanes+i], c*src[Lanes+i]+s*src[i]
	}
}

// multiplyPoints sets point k of dst to the product of the point at src[places[k]] and factors' point k.
func multiplyPoints(dst, src, factors []float64, places []int32) {
	for k, place := range places {
		to, a, b := dst[k*Point:][:Point], src[place:][:Point], factors[k*Point:][:Point]
		for i := range Lanes {
			to[i], to[Lanes+i] = a[i]*b[i]-a[Lanes+i]*b[Lanes+i], a[i]*b[Lanes+i]+a[Lanes+i]*b[i]
		}
	}
}
