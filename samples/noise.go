package samples

import "math/rand/v2"

// A seed feeds separate streams, so that noise is unrelated to what it covers.
const (
	sceneStream = iota + 1
	noiseStream
)

func newRandom(seed, stream uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, stream)) }

// AddSaltAndPepper sets about the given fraction of the values to pepper or
// to salt, with equal odds. For a picture these are 0 and 1.
func AddSaltAndPepper(values []float64, fraction, pepper, salt float64, seed uint64) {
	random := newRandom(seed, noiseStream)
	for i := range values {
		switch draw := random.Float64(); {
		case draw < fraction/2:
			values[i] = pepper
		case draw < fraction:
			values[i] = salt
		}
	}
}

// AddGaussian adds normal noise of the given standard deviation to the values.
func AddGaussian(values []float64, deviation float64, seed uint64) {
	random := newRandom(seed, noiseStream)
	for i := range values {
		values[i] += deviation * random.NormFloat64()
	}
}
