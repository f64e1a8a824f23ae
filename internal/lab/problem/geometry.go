package problem

import (
	"cmp"
	"fmt"
	"math"

	"github.com/saddle/saddle/internal/files/format/limits"
	"github.com/saddle/saddle/internal/lab/input"
	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/samples"
)

// maxRays keeps the count of a projector's entries, which comes before any
// allocation, to a fraction of a second.
const maxRays = 1 << 24

// scanner returns the geometry in force for an image. What is not set is the
// paper's, scaled to the image. measuredCells is 0 for a simulated scan.
func (s Spec) scanner(rows, cols, measuredCells int, angles []float64) (linops.Scanner, error) {
	n := max(rows, cols)
	paper := samples.PaperScanner(n)
	g := linops.Scanner{
		Beam: linops.Beam(s.Value(beamSetting.Key)), Rows: rows, Cols: cols, Angles: angles,
		Cells:  cmp.Or(int(s.number(cellsSetting.Key)), measuredCells, paper.Cells),
		Offset: s.number(detectorOffsetSetting.Key), Flipped: s.isOn(flipDetectorSetting.Key),
	}
	g.PixelSize = cmp.Or(s.number(pixelSizeSetting.Key), s.fieldOfView(measuredCells)/float64(n), 1)
	g.SourceDistance = cmp.Or(s.number(sourceDistanceSetting.Key), paper.SourceDistance*g.PixelSize)
	g.DetectorDistance = cmp.Or(s.number(detectorDistanceSetting.Key), g.SourceDistance*paper.DetectorDistance/paper.SourceDistance)
	g.Pitch = cmp.Or(s.number(pitchSetting.Key), coveringPitch(g))
	if s.source() == fromRadon {
		centreAsSkimage(&g)
	}
	if err := g.Validate(); err != nil {
		return g, err
	}
	if rays := len(g.Angles) * g.Cells; rays > maxRays {
		return g, fmt.Errorf("%d views of %d cells are over the limit of %d rays: use fewer --angles or --cells",
			len(g.Angles), g.Cells, maxRays)
	}
	switch entries := g.MaxEntries(); {
	case entries > limits.NonZeros:
		return g, fmt.Errorf("scanning %d×%d pixels takes about %d non-zeros, over the limit of %d: use a smaller --size",
			rows, cols, entries, limits.NonZeros)
	case entries == 0:
		return g, fmt.Errorf("every ray misses the image, with %s: give all lengths in one unit", describe(g))
	}
	return g, nil
}

// centreAsSkimage turns a square image about the middle of pixel (N//2, N//2),
// which cell cells//2 faces. With an even count, that is half a step off centre.
func centreAsSkimage(g *linops.Scanner) {
	if g.Cols%2 == 0 {
		g.AxisX, g.AxisY = g.PixelSize/2, -g.PixelSize/2
	}
	if g.Cells%2 == 0 {
		g.Offset -= g.Pitch / 2
	}
}

// coveringPitch spreads a fan as the paper does, over ⅔ of the image's side
// each way at the axis. Parallel rays are a pixel apart.
func coveringPitch(g linops.Scanner) float64 {
	spread := 2 * float64(max(g.Rows, g.Cols)) * g.PixelSize / (3 * g.SourceDistance)
	switch g.Beam {
	case linops.ParallelBeam:
		return g.PixelSize
	case linops.CurvedFan:
		spread = math.Atan(spread)
	}
	return 2 * spread * g.DetectorDistance / float64(max(g.Cells-1, 1))
}

// fieldOfView returns the width of a measured scan's detector, scaled to the
// axis, or 0 if its pitch is not given.
func (s Spec) fieldOfView(cells int) float64 {
	width := float64(cells) * s.number(pitchSetting.Key)
	if width == 0 || s.Value(beamSetting.Key) == string(linops.ParallelBeam) {
		return width
	}
	return width * s.number(sourceDistanceSetting.Key) / s.number(detectorDistanceSetting.Key)
}

// assumesPaperFan reports that nothing is known of the detector, so that it
// must be the paper's: round(√2·N) cells for N×N pixels.
func (s Spec) assumesPaperFan() bool {
	return s.Value(beamSetting.Key) != string(linops.ParallelBeam) && s.number(pitchSetting.Key) == 0 && s.number(cellsSetting.Key) == 0
}

// naturalSize returns the side of the image that a measured scan resolves, or
// just over maxSide if that is too large.
func (s Spec) naturalSize(cells int) int {
	side := float64(cells)
	switch field, pixel := s.fieldOfView(cells), s.number(pixelSizeSetting.Key); {
	case field > 0 && pixel > 0:
		side = field / pixel
	case field == 0 && s.Value(beamSetting.Key) != string(linops.ParallelBeam):
		side /= math.Sqrt2
	}
	return int(min(max(math.Round(side), 1), maxSide+1))
}

// checkSinogram refuses a sinogram whose shape contradicts the geometry.
func (s Spec) checkSinogram(g input.Grid, size int) error {
	views := len(s.angles(g.Rows()))
	if s.source() == fromRadon && g.Rows() != views {
		return fmt.Errorf("%s is %d×%d but --angles lists %d views: with --geometry skimage, each column is one view", g.Name, g.Cols(), g.Rows(), views)
	}
	if g.Rows() != views && g.Cols() == views {
		return fmt.Errorf("%s is %d×%d but the geometry needs %d×%d, views by cells: it is transposed; save it with a row for each view, or use --geometry skimage for what scikit-image's radon returns",
			g.Name, g.Rows(), g.Cols(), views, cmp.Or(int(s.number(cellsSetting.Key)), g.Rows()))
	}
	cells, advice := cmp.Or(int(s.number(cellsSetting.Key)), g.Cols()), "check --angles and --cells"
	if s.assumesPaperFan() {
		cells, advice = samples.PaperScanner(size).Cells, "check --angles and --size, or describe the detector with --pitch"
	}
	if g.Rows() != views || g.Cols() != cells {
		return fmt.Errorf("%s is %d×%d but the geometry needs %d×%d, views by cells: %s", g.Name, g.Rows(), g.Cols(), views, cells, advice)
	}
	return nil
}

// describe spells out a geometry, so that no default goes unseen.
func describe(g linops.Scanner) string {
	beam := "a parallel beam"
	if g.Beam != linops.ParallelBeam {
		beam = fmt.Sprintf("a %s fan, source %.6g from the axis and %.6g from the detector", g.Beam, g.SourceDistance, g.DetectorDistance)
	}
	return fmt.Sprintf("%d views from %g° to %.6g° of %s; %d cells of pitch %.6g; %d×%d pixels of side %.6g",
		len(g.Angles), g.Angles[0], g.Angles[len(g.Angles)-1], beam, g.Cells, g.Pitch, g.Rows, g.Cols, g.PixelSize)
}
