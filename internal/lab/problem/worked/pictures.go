package worked

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/internal/lab/input"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/samples"
)

func picture(scene samples.Scene, size int, seed uint64) array.Array {
	m, _ := scene.Draw(size, seed) // the scene is known, and the size positive
	return input.FromImage(m)
}

// denoising returns the data whose b is the truth under Gaussian noise.
func denoising(truth array.Array, deviation float64, seed uint64) Data {
	b := truth
	b.Values = slices.Clone(b.Values)
	samples.AddGaussian(b.Values, deviation, seed)
	return Data{Names: names{"b": b}, X: b.Layout, Truth: truth.Values, Shown: input.Generated("b", b)}
}

func noisy(scene samples.Scene, deviation float64) func(int, uint64) Data {
	return func(size int, seed uint64) Data { return denoising(picture(scene, size, seed), deviation, seed) }
}

// knownNoise adds r, the expected length of the noise.
func knownNoise(size int, seed uint64) Data {
	const deviation = 0.1
	d := noisy(samples.Sailboat, deviation)(size, seed)
	d.Names["r"] = array.Number(deviation * float64(size))
	return d
}

// photonCounts is a picture taken in so little light that white is 40 photons.
func photonCounts(size int, seed uint64) Data {
	const white = 40
	b, random := picture(samples.Lighthouse, size, seed), newRandom(seed)
	truth := floats.ScaleTo(make([]float64, len(b.Values)), white, b.Values)
	for i, v := range truth {
		b.Values[i] = distuv.Poisson{Lambda: max(v, 1e-9), Src: random}.Rand()
	}
	shown := input.Generated("b", b)
	shown.Span.White = white
	return Data{Names: names{"b": b}, Truth: truth, Shown: shown}
}

// coarsePicture has the means of blocks of 4×4 pixels, which k takes. Its size is rounded up to whole blocks.
func coarsePicture(size int, seed uint64) Data {
	const block = 4
	side := (size + block - 1) / block
	truth := picture(samples.Sailboat, block*side, seed)
	b := array.Array{Layout: array.Of(side, side), Values: samples.Shrunk(truth.Values, truth.Shape, linops.Shape{side, side})}
	k := array.Array{Layout: array.Of(block, block), Values: slices.Repeat([]float64{1.0 / (block * block)}, block*block)}
	return Data{Names: names{"b": b, "k": k}, X: truth.Layout, Truth: truth.Values, Shown: input.Generated("b", b), Span: input.Unit}
}

// labelCosts is each pixel's squared distance from the colours of sky, red cloth, cream and grass.
func labelCosts(size int, seed uint64) Data {
	labels := []samples.Color{{0.4, 0.58, 0.8}, {0.75, 0.15, 0.2}, {0.97, 0.86, 0.55}, {0.28, 0.5, 0.32}}
	photo, pixels := noisy(samples.Balloons, 0.15)(size, seed).Shown, size*size
	c := array.Array{Layout: array.Of(len(labels), size, size), Values: make([]float64, len(labels)*pixels)}
	for i := range c.Values {
		for channel, level := range labels[i/pixels] {
			apart := photo.Values[channel*pixels+i%pixels] - level
			c.Values[i] += apart * apart
		}
	}
	return Data{Names: names{"c": c}, X: c.Layout, Shown: photo}
}

// twoFrames has the gradient g of a textured scene, and its change t while three
// discs move, one of them turning, by under a pixel. A flow x has g·x + t ≈ 0.
func twoFrames(size int, seed uint64) Data {
	discs := []struct{ y, x, radius, down, right, turn, tone float64 }{
		{0.27, 0.26, 0.17, 0, 0.5, 0, 0.7}, {0.25, 0.74, 0.13, 0.5, -0.1, 0, 0.3}, {0.69, 0.55, 0.24, 0, 0, 0.5, 0.65},
	}
	texture, pixels := newTexture(newRandom(seed)), size*size
	g := array.Array{Layout: array.Of(2, size, size), Values: make([]float64, 2*pixels)}
	frame, t, truth := make([]float64, pixels), make([]float64, pixels), make([]float64, 2*pixels)
	for i := range frame {
		y, x, down, right, tone := float64(i/size), float64(i%size), 0.0, 0.0, 0.45
		for _, d := range discs {
			if dy, dx := (y/float64(size)-d.y)/d.radius, (x/float64(size)-d.x)/d.radius; math.Hypot(dy, dx) < 1 {
				down, right, tone = d.down+d.turn*dx, d.right-d.turn*dy, d.tone
			}
		}
		frame[i], t[i] = tone+texture(y, x), texture(y-down/2, x-right/2)-texture(y+down/2, x+right/2)
		g.Values[i], g.Values[pixels+i] = texture(y+0.5, x)-texture(y-0.5, x), texture(y, x+0.5)-texture(y, x-0.5)
		truth[i], truth[pixels+i] = down, right
	}
	samples.AddGaussian(t, 0.001, seed)
	plane := array.Of(size, size)
	return Data{
		Names: names{"g": g, "t": {Layout: plane, Values: t}}, X: g.Layout, Truth: truth,
		Shown: input.Generated("frame", array.Array{Layout: plane, Values: frame}),
	}
}

// newTexture returns a sum of random waves, 5 to 12 pixels long.
func newTexture(random *rand.Rand) func(y, x float64) float64 {
	var waves [12]struct{ down, right, phase float64 }
	for i := range waves {
		sin, cos := math.Sincos(math.Pi * (float64(i) + random.Float64()) / float64(len(waves)))
		frequency := 2 * math.Pi / (5 + 7*random.Float64())
		waves[i].down, waves[i].right, waves[i].phase = frequency*sin, frequency*cos, 2*math.Pi*random.Float64()
	}
	return func(y, x float64) (sum float64) {
		for _, w := range waves {
			sum += 0.035 * math.Sin(w.down*y+w.right*x+w.phase)
		}
		return sum
	}
}

// cells is a cube of round cells, each with a bright nucleus. Four of them cross its middle slice.
func cells(size int, seed uint64) Data {
	all := []struct{ z, y, x, radius float64 }{
		{0.5, 0.32, 0.3, 0.24}, {0.55, 0.7, 0.7, 0.22}, {0.42, 0.22, 0.77, 0.16}, {0.47, 0.78, 0.24, 0.14},
		{0.17, 0.62, 0.5, 0.17}, {0.83, 0.28, 0.66, 0.16}, {0.82, 0.72, 0.3, 0.17}, {0.14, 0.2, 0.55, 0.12},
	}
	truth := array.Array{Layout: array.Of(size, size, size), Values: make([]float64, size*size*size)}
	along := func(i int) float64 { return (float64(i%size) + 0.5) / float64(size) }
	inside := func(distance, radius float64) float64 { return min(max((radius-distance)*float64(size)+0.5, 0), 1) }
	for i := range truth.Values {
		v := 0.08
		for _, c := range all {
			z, y, x := along(i/size/size)-c.z, along(i/size)-c.y, along(i)-c.x
			off := x - c.radius/4
			v += 0.4*inside(math.Sqrt(z*z+y*y+x*x), c.radius) + 0.45*inside(math.Sqrt(z*z+y*y+off*off), 0.45*c.radius)
		}
		truth.Values[i] = min(v, 1)
	}
	return denoising(truth, 0.2, seed)
}

const coils = 4

// coilScan has the maps S of coils around a head, with Σ|S|² = 1, a mask m that
// thins out from the middle of k-space, and the noisy samples k. It shows the
// picture that the samples give with zeros for the rest.
func coilScan(size int, seed uint64) Data {
	head, random, pixels := picture(samples.SheppLogan, size, seed), newRandom(seed), size*size
	x, stack := array.Layout{Shape: head.Shape, Complex: true}, array.Layout{Shape: linops.Shape{coils, size, size}, Complex: true}
	truth, maps, mask := make([]float64, x.Reals()), make([]float64, stack.Reals()), make([]float64, pixels)
	for i, density := range head.Values {
		place := complex(float64(i%size-size/2), float64(i/size-size/2)) / complex(float64(size)/2, 0)
		spin := cmplx.Rect(math.Sqrt(density), real(place)+imag(place)*imag(place)) // the root brings out soft tissue
		truth[i], truth[pixels+i] = real(spin), imag(spin)
		var fields [coils]complex128
		power := 0.0
		for c := range fields {
			fields[c] = 1 / (place - cmplx.Rect(1.6, 2*math.Pi*float64(c)/coils))
			power = math.Hypot(power, cmplx.Abs(fields[c]))
		}
		for c, field := range fields {
			maps[c*pixels+i], maps[(coils+c)*pixels+i] = real(field)/power, imag(field)/power
		}
		if random.Float64() < 1/(0.8+8*math.Pow(cmplx.Abs(place), 2)) {
			mask[i] = 1
		}
	}
	scan := linops.Chain(linops.Fourier(stack.Shape), linops.Modulation(stack.Size(), pixels, maps[:stack.Size()], maps[stack.Size():]))
	k, filled := make([]float64, stack.Reals()), make([]float64, x.Reals())
	scan.Apply(k, truth)
	samples.AddGaussian(k, 0.01, seed)
	for i := range k {
		k[i] *= mask[i%pixels]
	}
	scan.Adjoint(filled, k)
	return Data{
		Names: names{"S": {Layout: stack, Values: maps}, "m": {Layout: head.Layout, Values: mask}, "k": {Layout: stack, Values: k}},
		X:     x, Truth: truth, Shown: input.Generated("k", array.Array{Layout: x, Values: filled}),
	}
}
