package quality_test

import (
	"math"
	"testing"

	"github.com/saddle/saddle/internal/lab/quality"
	"github.com/saddle/saddle/linops"
)

// The values are those of scikit-image 0.19.3, with data_range=1.
func TestTheMeasuresAreScikitImages(t *testing.T) {
	for _, c := range []struct {
		shape                        linops.Shape
		channels                     int
		offset, psnr, ssim, relative float64
	}{
		{linops.Shape{40}, 1, 0, 17.01541124719466, 0.8539461065196883, 0.23242160270446813},
		{linops.Shape{9, 12}, 1, 0, 17.033448002097646, 0.865957404164651, 0.22908295615001611},
		{linops.Shape{9, 12}, 3, 0, 16.995072974125588, 0.8843830487913276, 0.2412883012945908},
		{linops.Shape{8, 9, 10}, 1, 0, 16.993255037213277, 0.8945111146071976, 0.24373887170445702},
		{linops.Shape{9, 12}, 1, 100, 17.033448002097686, 0.8660198797198396, 0.0013994161522141628},
	} {
		var x, truth []float64
		for i := range c.channels * c.shape.Size() {
			v := float64((i*i*37+i*11+40)%256)/255 + c.offset
			x, truth = append(x, v+0.2*math.Sin(float64(i))), append(truth, v)
		}
		psnr, ssim, relative := quality.PSNR(x, truth, 1), quality.SSIM(x, truth, c.shape, 1), quality.Error(x, truth)
		if !(math.Abs(psnr-c.psnr)+math.Abs(ssim-c.ssim)+math.Abs(relative-c.relative) < 1e-9) {
			t.Errorf("%+v: got %v, %v and %v", c, psnr, ssim, relative)
		}
	}
}

func TestSSIMNeedsAWholeWindow(t *testing.T) {
	for _, shape := range []linops.Shape{{}, {6}, {6, 9}, {9, 6}, {9, 2, 9}} {
		if x := make([]float64, shape.Size()); !math.IsNaN(quality.SSIM(x, x, shape, 1)) {
			t.Errorf("%v has an SSIM", shape)
		}
	}
}
