package samples

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/linops"
)

// GaussianKernel returns a blur of 2·radius + 1 pixels each way, with σ = radius/3.
// It sums to 1.
func GaussianKernel(radius int) Image {
	k, sigma := NewImage(2*radius+1, 2*radius+1, 1), float64(max(radius, 1))/3
	for i := range k.Pix {
		distance := math.Hypot(float64(i/k.Cols-radius), float64(i%k.Cols-radius)) / sigma
		k.Pix[i] = math.Exp(-distance * distance / 2)
	}
	floats.Scale(1/floats.Sum(k.Pix), k.Pix)
	return k
}

// MotionKernel returns the blur of a camera that moves in a line, radius pixels
// either way, at an angle anticlockwise from the horizontal. It sums to 1.
func MotionKernel(radius int, degrees float64) Image {
	const stepsPerPixel = 8
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	reach := func(component float64) int { return int(math.Ceil(float64(radius)*math.Abs(component) - 1e-9)) }
	k, steps := NewImage(2*reach(sin)+1, 2*reach(cos)+1, 1), stepsPerPixel*radius
	for step := -steps; step <= steps; step++ {
		along := float64(step) / stepsPerPixel
		k.spread(-along*sin, along*cos, 1/float64(2*steps+1))
	}
	return k
}

// ScaledKernel returns the kernel that blurs a picture reduced by a ratio as k
// blurs the whole one. It keeps k's sum and origin.
func ScaledKernel(k Image, ratio float64) Image {
	values, shape := ShrunkKernel(k.plane(0), linops.Shape{k.Rows, k.Cols}, ratio)
	return Image{shape[0], shape[1], 1, values}
}

// spread shares a weight among the four pixels around a point, which is given from the middle.
func (m Image) spread(down, right, weight float64) {
	y, x := down+float64(m.Rows/2), right+float64(m.Cols/2)
	for row := max(int(y), 0); row <= min(int(y)+1, m.Rows-1); row++ {
		for col := max(int(x), 0); col <= min(int(x)+1, m.Cols-1); col++ {
			m.Pix[row*m.Cols+col] += weight * max(1-math.Abs(y-float64(row)), 0) * max(1-math.Abs(x-float64(col)), 0)
		}
	}
}

// Blurred returns m convolved with a grey kernel, with its borders reflected.
func (m Image) Blurred(kernel Image) Image {
	blurred := NewImage(m.Rows, m.Cols, m.Channels)
	blur := linops.Convolution{Rows: m.Rows, Cols: m.Cols, Layers: m.Channels, KernelRows: kernel.Rows, KernelCols: kernel.Cols, Kernel: kernel.Pix}
	blur.Apply(blurred.Pix, m.Pix)
	return blurred
}
