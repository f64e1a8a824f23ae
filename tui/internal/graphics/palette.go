package graphics

import (
	"image"
	"slices"
)

type rgb [3]uint8

// swatch is one of a picture's colours, and how many pixels have it.
type swatch struct {
	color rgb
	count int
	id    int
}

// cluster is the swatches that share an entry of the palette.
type cluster struct {
	swatches []swatch
	mean     rgb
	channel  int     // with the largest squared error,
	spread   float64 // which is this
}

func newCluster(swatches []swatch) cluster {
	c := cluster{swatches: swatches}
	for channel := range c.mean {
		var n, sum, squares float64
		for _, s := range swatches {
			v, count := float64(s.color[channel]), float64(s.count)
			n, sum, squares = n+count, sum+count*v, squares+count*v*v
		}
		c.mean[channel] = uint8(sum/n + 0.5)
		if spread := squares - sum*sum/n; spread > c.spread && len(swatches) > 1 {
			c.channel, c.spread = channel, spread
		}
	}
	return c
}

// split parts a cluster at its mean, along the channel in which it spreads most.
func (c cluster) split() (low, high cluster) {
	slices.SortFunc(c.swatches, func(a, b swatch) int { return int(a.color[c.channel]) - int(b.color[c.channel]) })
	at := max(slices.IndexFunc(c.swatches, func(s swatch) bool { return s.color[c.channel] >= c.mean[c.channel] }), 1)
	return newCluster(c.swatches[:at]), newCluster(c.swatches[at:])
}

// quantize returns a palette of at most n colours, from 1 to 256, and each
// pixel's entry. It splits the cluster with the most error until there are n.
func quantize(img *image.RGBA, n int) (palette []rgb, indices []uint8) {
	swatches, ids := histogram(img)
	clusters := []cluster{newCluster(swatches)}
	for len(clusters) < n {
		worst := 0
		for i, c := range clusters {
			if c.spread > clusters[worst].spread {
				worst = i
			}
		}
		if clusters[worst].spread == 0 {
			break
		}
		low, high := clusters[worst].split()
		clusters[worst] = low
		clusters = append(clusters, high)
	}
	entries := make([]uint8, len(swatches))
	for i, c := range clusters {
		palette = append(palette, c.mean)
		for _, s := range c.swatches {
			entries[s.id] = uint8(i)
		}
	}
	indices = make([]uint8, len(ids))
	for i, id := range ids {
		indices[i] = entries[id]
	}
	return palette, indices
}

// histogram returns the colours that differ in the top six bits of a channel, and each pixel's.
func histogram(img *image.RGBA) (swatches []swatch, ids []int32) {
	seen := map[rgb]int32{}
	ids = make([]int32, 0, img.Rect.Dx()*img.Rect.Dy())
	var previous rgb
	id := int32(-1)
	for y := img.Rect.Min.Y; y < img.Rect.Max.Y; y++ {
		for pixel := range slices.Chunk(img.Pix[img.PixOffset(img.Rect.Min.X, y):][:4*img.Rect.Dx()], 4) {
			if key := (rgb{pixel[0] >> 2, pixel[1] >> 2, pixel[2] >> 2}); id < 0 || key != previous {
				var found bool
				if id, found = seen[key]; !found {
					id = int32(len(swatches))
					seen[key], swatches = id, append(swatches, swatch{color: rgb(pixel), id: int(id)})
				}
				previous = key
			}
			swatches[id].count++
			ids = append(ids, id)
		}
	}
	return swatches, ids
}
