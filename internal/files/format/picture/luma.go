package picture

import "image"

// lumaRange holds the BT.601 conversion to RGB, with factors scaled by 2¹⁶.
type lumaRange struct {
	black, luma                     int32
	redCr, greenCb, greenCr, blueCb int32
}

var (
	fullRange = lumaRange{0, 65536, 91881, 22554, 46802, 116130} // JPEG
	// Lossy WebP runs from 16 to 235, which image.YCbCr would show washed out.
	studioRange = lumaRange{16, 76309, 104597, 25675, 53279, 132201}
)

// lumaRows converts to 8-bit RGB. An m with no alpha plane is opaque.
func (r *raster) lumaRows(m *image.NYCbCrA, k lumaRange) func(int, []rgb) {
	chroma := newUpsampler(&m.YCbCr)
	blues, reds := make([]int32, r.cols), make([]int32, r.cols)
	return func(y int, dst []rgb) {
		chroma.row(blues, m.Cb, y)
		chroma.row(reds, m.Cr, y)
		for x, v := range m.Y[y*m.YStride:][:len(dst)] {
			luma, cb, cr := (int32(v)-k.black)*k.luma+1<<15, blues[x]-128, reds[x]-128
			red, green, blue := toSample(luma+k.redCr*cr), toSample(luma-k.greenCb*cb-k.greenCr*cr), toSample(luma+k.blueCb*cb)
			if m.A == nil {
				dst[x][0], dst[x][1], dst[x][2] = red*opaque, green*opaque, blue*opaque
			} else {
				dst[x] = r.onWhite(rgb{red, green, blue}, uint32(m.A[y*m.AStride+x])*widen, false)
			}
		}
	}
}

func toSample(scaled int32) uint32 { return uint32(min(max(scaled>>16, 0), 255)) * widen }

// upsampler interpolates halved chroma between sample centres, as libjpeg and
// libwebp do. Repeating each sample would add edges for total variation to find.
type upsampler struct {
	stepX, stepY int // pixels to a chroma sample
	rows, stride int
	blend        []int32
}

func newUpsampler(m *image.YCbCr) *upsampler {
	step := map[image.YCbCrSubsampleRatio]image.Point{
		image.YCbCrSubsampleRatio444: {1, 1},
		image.YCbCrSubsampleRatio422: {2, 1},
		image.YCbCrSubsampleRatio420: {2, 2},
		image.YCbCrSubsampleRatio440: {1, 2},
		image.YCbCrSubsampleRatio411: {4, 1},
		image.YCbCrSubsampleRatio410: {4, 2},
	}[m.SubsampleRatio]
	return &upsampler{
		stepX: step.X, stepY: step.Y, stride: m.CStride,
		rows:  (m.Rect.Dy() + step.Y - 1) / step.Y,
		blend: make([]int32, (m.Rect.Dx()+step.X-1)/step.X),
	}
}

// row weighs the nearest sample 3 to 1 against the next, down and then across.
func (u *upsampler) row(dst []int32, plane []byte, y int) {
	near, far := y/u.stepY, y/u.stepY
	if u.stepY == 2 {
		far = neighbour(y, u.rows)
	}
	nearRow, farRow := plane[near*u.stride:], plane[far*u.stride:]
	for i := range u.blend {
		u.blend[i] = 3*int32(nearRow[i]) + int32(farRow[i])
	}
	if u.stepX == 2 {
		for x := range dst {
			dst[x] = (3*u.blend[x/2] + u.blend[neighbour(x, len(u.blend))] + 8) >> 4
		}
		return
	}
	shift := u.stepX / 2 // log₂ of 1 or 4
	for x := range dst {
		dst[x] = (u.blend[x>>shift] + 2) >> 2
	}
}

// neighbour is the second nearest of n halved samples to pixel i.
func neighbour(i, n int) int { return min(max(i/2+2*(i&1)-1, 0), n-1) }
