package samples

import "math"

const maskStream = noiseStream + 1

// RandomMask returns a mask that is 1 at about the given fraction of its pixels, and 0 at the rest.
func RandomMask(rows, cols int, fraction float64, seed uint64) Image {
	mask, random := NewImage(rows, cols, 1), newRandom(seed, maskStream)
	for i := range mask.Pix {
		if random.Float64() < fraction {
			mask.Pix[i] = 1
		}
	}
	return mask
}

// ScribbledMask returns a mask that is 1 under the loops of a pen, which cover
// about the given fraction of it, and 0 elsewhere.
func ScribbledMask(rows, cols int, fraction float64, seed uint64) Image {
	const lines, loops, penWidths = 4, 7, 55 // across the longer side
	mask, random := NewImage(rows, cols, 1), newRandom(seed, maskStream)
	side, covered := float64(max(rows, cols)), 0
	radius, wanted := max(side/penWidths/2, 0.75), fraction*float64(rows*cols)
	for line := 0; float64(covered) < wanted && line < 100*lines; line++ {
		// Lines of looped handwriting, spread down the picture by the golden ratio.
		_, height := math.Modf(0.2 + float64(line)*math.Phi)
		phase, slope, sway := 2*math.Pi*random.Float64(), 0.3*(random.Float64()-0.5), 2+3*random.Float64()
		for t := 0.0; t < 1 && float64(covered) < wanted; t += radius / side / 8 {
			sin, cos := math.Sincos(2*math.Pi*loops*t + phase)
			loop := side / loops * (0.4 + 0.2*math.Sin(2*math.Pi*sway*t+phase))
			y, x := (height+slope*(t-0.5))*float64(rows)+loop*sin, t*float64(cols)+0.7*loop*cos
			covered += mask.dot(y, x, radius)
		}
	}
	return mask
}

// dot sets the pixels of a disc to 1, and returns how many were not.
func (m Image) dot(y, x, radius float64) (changed int) {
	for row := max(int(y-radius), 0); row <= min(int(y+radius), m.Rows-1); row++ {
		for col := max(int(x-radius), 0); col <= min(int(x+radius), m.Cols-1); col++ {
			if at := row*m.Cols + col; m.Pix[at] == 0 && math.Hypot(float64(row)+0.5-y, float64(col)+0.5-x) <= radius {
				m.Pix[at] = 1
				changed++
			}
		}
	}
	return changed
}
