package linops

import (
	"errors"
	"fmt"
	"math"
)

// Beam is the shape of the rays of one view of a CT scan.
type Beam string

// The beams that a Scanner knows.
const (
	ParallelBeam Beam = "parallel" // parallel rays
	FlatFan      Beam = "flat"     // rays from a point to a straight detector
	CurvedFan    Beam = "curved"   // rays from a point to an arc centred on it
)

// Scanner is the geometry of a two-dimensional CT scan. All lengths share one
// unit, which is also that of the projector's entries.
//
// By default the image is centred on the axis of rotation. x is to the right,
// y up and row 0 on top. At the angle θ the source lies towards (−sin θ, cos θ),
// and the detector's index grows along (cos θ, sin θ). So at 0° the rays run down
// the image and are numbered from the left, and the scanner turns anticlockwise.
type Scanner struct {
	Beam       Beam
	Rows, Cols int       // the image, in pixels
	PixelSize  float64   // the side of a pixel
	Angles     []float64 // in degrees, one per view
	Cells      int       // rays per view
	Pitch      float64   // the spacing of the cells, along the detector
	Offset     float64   // how far the detector's middle lies along (cos θ, sin θ)
	Flipped    bool      // the cells are numbered from the other end

	// AxisX and AxisY place the axis of rotation to the right of and above the
	// image's centre.
	AxisX, AxisY float64

	// SourceDistance is from the source to the axis, and DetectorDistance from
	// the source to the detector. A parallel beam ignores both.
	SourceDistance, DetectorDistance float64
}

// Validate reports the first thing that makes the geometry impossible.
func (s Scanner) Validate() error {
	switch {
	case s.Beam != ParallelBeam && s.Beam != FlatFan && s.Beam != CurvedFan:
		return fmt.Errorf("unknown beam %q: use %s, %s or %s", s.Beam, ParallelBeam, FlatFan, CurvedFan)
	case s.Rows < 1 || s.Cols < 1 || s.Rows > math.MaxInt32/s.Cols:
		return fmt.Errorf("an image of %d×%d pixels cannot be scanned: it needs 1 to 2³¹−1 pixels", s.Rows, s.Cols)
	case len(s.Angles) == 0 || s.Cells < 1:
		return errors.New("a scan needs at least one angle and one detector cell")
	case !isLength(s.PixelSize) || !isLength(s.Pitch):
		return fmt.Errorf("the pixel size %g and the detector pitch %g must be positive and finite", s.PixelSize, s.Pitch)
	case math.IsNaN(s.Offset) || math.IsInf(s.Offset, 0):
		return fmt.Errorf("the detector offset %g must be finite", s.Offset)
	case math.IsNaN(s.AxisX+s.AxisY) || math.IsInf(s.AxisX+s.AxisY, 0):
		return fmt.Errorf("the axis of rotation (%g, %g) must be finite", s.AxisX, s.AxisY)
	}
	for view, angle := range s.Angles {
		if math.IsNaN(angle) || math.IsInf(angle, 0) {
			return fmt.Errorf("the angle of view %d is %g: it must be finite", view, angle)
		}
	}
	if s.Beam == ParallelBeam {
		return nil
	}
	return s.validateFan()
}

func (s Scanner) validateFan() error {
	corner := math.Hypot(s.PixelSize*float64(s.Cols)/2+math.Abs(s.AxisX), s.PixelSize*float64(s.Rows)/2+math.Abs(s.AxisY))
	reach := math.Abs(s.Offset) + s.Pitch*float64(s.Cells-1)/2
	switch {
	case !isLength(s.SourceDistance) || !isLength(s.DetectorDistance):
		return fmt.Errorf("the source distance %g and the detector distance %g must be positive and finite",
			s.SourceDistance, s.DetectorDistance)
	case s.SourceDistance <= corner:
		return fmt.Errorf("a source %g from the axis passes through the image, whose corners are %.4g away: "+
			"move it out or use smaller pixels", s.SourceDistance, corner)
	case s.DetectorDistance < s.SourceDistance:
		return fmt.Errorf("the detector distance %g is under the source distance %g: "+
			"measure it from the source, not from the axis", s.DetectorDistance, s.SourceDistance)
	case s.Beam == CurvedFan && reach/s.DetectorDistance >= math.Pi/2:
		return fmt.Errorf("%d cells of pitch %.4g at the offset %g make a fan of 180° or more: both are lengths, not angles",
			s.Cells, s.Pitch, s.Offset)
	}
	return nil
}

func isLength(v float64) bool { return v > 0 && !math.IsInf(v, 1) }

// ray is the line (x, y) + t·(dx, dy), in pixels from the image's lower left
// corner. Its direction has length 1.
type ray struct{ x, y, dx, dy float64 }

// rays yields the rays of every view in turn.
func (s Scanner) rays(yield func(ray) bool) {
	for _, angle := range s.Angles {
		sin, cos := sincosDegrees(angle)
		for cell := range s.Cells {
			r := s.uprightRay(cell)
			turned := ray{
				x:  (r.x*cos-r.y*sin+s.AxisX)/s.PixelSize + float64(s.Cols)/2,
				y:  (r.x*sin+r.y*cos+s.AxisY)/s.PixelSize + float64(s.Rows)/2,
				dx: r.dx*cos - r.dy*sin,
				dy: r.dx*sin + r.dy*cos,
			}
			if !yield(turned) {
				return
			}
		}
	}
}

// uprightRay returns a cell's ray at 0°, in the scanner's units from the axis.
func (s Scanner) uprightRay(cell int) ray {
	if s.Flipped {
		cell = s.Cells - 1 - cell
	}
	along := (float64(cell)-float64(s.Cells-1)/2)*s.Pitch + s.Offset
	switch s.Beam {
	case FlatFan:
		length := math.Hypot(along, s.DetectorDistance)
		return ray{y: s.SourceDistance, dx: along / length, dy: -s.DetectorDistance / length}
	case CurvedFan:
		sin, cos := math.Sincos(along / s.DetectorDistance)
		return ray{y: s.SourceDistance, dx: sin, dy: -cos}
	default:
		return ray{x: along, dy: -1}
	}
}

// sincosDegrees is exact at multiples of 90°, where rays run along grid lines
// and rounding would decide which pixels they belong to.
func sincosDegrees(angle float64) (sin, cos float64) {
	angle = math.Mod(angle, 360)
	quarters := math.Round(angle / 90)
	sin, cos = math.Sincos((angle - 90*quarters) * math.Pi / 180)
	for range int(quarters+4) % 4 {
		sin, cos = cos, -sin
	}
	return sin, cos
}
