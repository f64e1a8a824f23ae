package samples

import "gonum.org/v1/gonum/floats"

const (
	// clusterSide is the longer side of the lattice of pixels that is clustered.
	clusterSide = 256
	// maxClusterRounds ends a clustering that rounding keeps from settling.
	maxClusterRounds = 100
)

// TwoColors finds the two main colours of a photo by two-means clustering.
// The background is the one that holds more of the photo's border.
func TwoColors(photo Image) (foreground, background Color) {
	colors := latticeColors(photo)
	best, bestSpread := [2]Color{}, 0.0
	// Two-means finds a local optimum, so try a start along each channel.
	for channel := range len(Color{}) {
		centers, spread := twoMeans(colors, extremes(colors, channel))
		if channel == 0 || spread < bestSpread {
			best, bestSpread = centers, spread
		}
	}
	var border [2]int
	for row := range photo.Rows {
		border[nearer(best, photo.color(row*photo.Cols))]++
		border[nearer(best, photo.color((row+1)*photo.Cols-1))]++
	}
	for col := range photo.Cols {
		border[nearer(best, photo.color(col))]++
		border[nearer(best, photo.color((photo.Rows-1)*photo.Cols+col))]++
	}
	if border[0] >= border[1] {
		return best[1], best[0]
	}
	return best[0], best[1]
}

func latticeColors(photo Image) []Color {
	stride := (max(photo.Rows, photo.Cols) + clusterSide - 1) / clusterSide
	var colors []Color
	for row := 0; row < photo.Rows; row += stride {
		for col := 0; col < photo.Cols; col += stride {
			colors = append(colors, photo.color(row*photo.Cols+col))
		}
	}
	return colors
}

// extremes returns the colours with the least and the most of a channel.
func extremes(colors []Color, channel int) [2]Color {
	ends := [2]Color{colors[0], colors[0]}
	for _, c := range colors {
		if c[channel] < ends[0][channel] {
			ends[0] = c
		}
		if c[channel] > ends[1][channel] {
			ends[1] = c
		}
	}
	return ends
}

// twoMeans runs Lloyd's iteration, and also returns the sum of the squared
// distances from the colours to their centres.
func twoMeans(colors []Color, centers [2]Color) (_ [2]Color, spread float64) {
	for range maxClusterRounds {
		var sums [2]Color
		var counts [2]float64
		spread = 0
		for _, c := range colors {
			k := nearer(centers, c)
			floats.Add(sums[k][:], c[:])
			counts[k]++
			spread += c.distanceSquared(centers[k])
		}
		moved := centers
		for k, count := range counts {
			if count > 0 {
				floats.ScaleTo(moved[k][:], 1/count, sums[k][:])
			}
		}
		if moved == centers {
			break
		}
		centers = moved
	}
	return centers, spread
}

func nearer(centers [2]Color, c Color) int {
	if c.distanceSquared(centers[1]) < c.distanceSquared(centers[0]) {
		return 1
	}
	return 0
}
