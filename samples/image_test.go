package samples_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/saddle/saddle/samples"
)

func channel(m samples.Image, c int) []float64 {
	n := m.Rows * m.Cols
	return m.Pix[c*n:][:n]
}

func TestReducedTakesAreaMeans(t *testing.T) {
	if got := gray(1, 3, 6, 12).Reduced(2); got.Rows != 1 || !floats.EqualApprox(got.Pix, []float64{4, 10}, 1e-14) {
		t.Errorf("got %+v, want 4 and 10", got)
	}
	m := samples.NewImage(37, 100, 3)
	samples.AddGaussian(m.Pix, 1, 1)
	small := m.Reduced(30)
	if small.Rows != 11 || small.Cols != 30 || m.Reduced(100).Rows != 37 {
		t.Fatalf("reduced to %d×%d, want 11×30", small.Rows, small.Cols)
	}
	for c := range 3 {
		if got, want := stat.Mean(channel(small, c), nil), stat.Mean(channel(m, c), nil); math.Abs(got-want) > 1e-14 {
			t.Errorf("channel %d has the mean %g, want %g", c, got, want)
		}
	}
}

func TestGrayWeighsChannelsAndKeepsGreysExact(t *testing.T) {
	got := samples.Image{Rows: 1, Cols: 4, Channels: 3, Pix: []float64{1, 0, 0, 0.3, 0, 1, 0, 0.3, 0, 0, 1, 0.3}}.Gray().Pix
	if !floats.EqualApprox(got, []float64{0.299, 0.587, 0.114, 0.3}, 1e-15) || got[3] != 0.3 {
		t.Errorf("got %v", got)
	}
}

func TestScenesAreTheSameAtAnySize(t *testing.T) {
	for _, scene := range []samples.Scene{
		samples.Lighthouse, samples.Sailboat, samples.Balloons, samples.Shapes, samples.Flowers, samples.Butterfly,
		samples.SittingCat, samples.WalkingCat, samples.Bird, samples.Fish, samples.SheppLogan, samples.Chest,
	} {
		for _, size := range []int{1, 2, 3, 7} {
			if m := must(scene.Draw(size, 1)); m.Rows != size || !(floats.Min(m.Pix) >= 0) || floats.Max(m.Pix) > 1.01 || floats.Sum(m.Pix) == 0 && size > 2 {
				t.Errorf("%s at size %d is %v", scene, size, m)
			}
		}
		small, large := must(scene.Draw(130, 1)), must(scene.Draw(520, 1))
		if r := stat.Correlation(small.Reduced(40).Pix, large.Reduced(40).Pix, nil); !(r > 0.97) {
			t.Errorf("%s correlates only %.3f with itself at another size", scene, r)
		}
	}
	if _, err := samples.Scene("teapot").Draw(8, 1); err == nil {
		t.Error("an unknown scene was drawn")
	}
	if _, err := samples.Bird.Draw(0, 1); err == nil {
		t.Error("a scene of size 0 was drawn")
	}
}

func TestTheSeedDecidesAScene(t *testing.T) {
	draw := func(seed uint64) []float64 { return must(samples.Flowers.Draw(32, seed)).Pix }
	if first := draw(1); !slices.Equal(first, draw(1)) || slices.Equal(first, draw(2)) {
		t.Error("want one picture for each seed")
	}
}

func TestNoiseHasItsLevel(t *testing.T) {
	const n = 100_000
	values := make([]float64, n)
	samples.AddSaltAndPepper(values, 0.15, -1, 1, 7)
	if hit, balance := floats.Norm(values, 1)/n, floats.Sum(values)/n; math.Abs(hit-0.15) > 0.005 || math.Abs(balance) > 0.005 {
		t.Errorf("%g of the values are hit, with the mean %g", hit, balance)
	}
	clear(values)
	samples.AddGaussian(values, 0.1, 7)
	if mean, deviation := stat.MeanStdDev(values, nil); math.Abs(mean) > 0.002 || math.Abs(deviation-0.1) > 0.002 {
		t.Errorf("the noise has the mean %g and the deviation %g", mean, deviation)
	}
}

func TestTwoColorsCallsTheBorderBackground(t *testing.T) {
	inner, outer := samples.Color{0.9, 0.2, 0.1}, samples.Color{0.2, 0.5, 0.6}
	for range 2 {
		// The inner colour covers most of the photo, so counting pixels would get it wrong.
		photo := samples.NewImage(20, 30, 3)
		for i := range photo.Pix {
			row, col, channel := i/30%20, i%30, i/600
			if photo.Pix[i] = outer[channel]; row >= 2 && row < 18 && col >= 2 && col < 28 {
				photo.Pix[i] = inner[channel]
			}
		}
		samples.AddGaussian(photo.Pix, 0.05, 1)
		foreground, background := samples.TwoColors(photo)
		if !floats.EqualApprox(foreground[:], inner[:], 0.02) || !floats.EqualApprox(background[:], outer[:], 0.02) {
			t.Errorf("got %.2f on %.2f, want %v on %v", foreground, background, inner, outer)
		}
		inner, outer = outer, inner
	}
}
