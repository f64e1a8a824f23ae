package linops_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/linops"
)

func smallScanner(beam linops.Beam, angles ...float64) linops.Scanner {
	return linops.Scanner{Beam: beam, Rows: 2, Cols: 2, PixelSize: 1, Angles: angles,
		Cells: 3, Pitch: 1, SourceDistance: 10, DetectorDistance: 20}
}

func projectorOf(t testing.TB, s linops.Scanner) *linops.Sparse {
	t.Helper()
	r, err := s.Projector()
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestRaysAlongGridLinesBelongToThePlusSide(t *testing.T) {
	// The pixels are 0 1 over 2 3, and the three rays run along the grid lines.
	want := [][]int32{
		{0, 2}, {1, 3}, {}, // 0°: downwards, from the left
		{2, 3}, {0, 1}, {}, // 90°: rightwards, from the bottom
		{}, {3, 1}, {2, 0}, // 180°
		{}, {1, 0}, {3, 2}, // −90°
	}
	r := projectorOf(t, smallScanner(linops.ParallelBeam, 0, 90, 180, -90))
	for i, pixels := range want {
		if got, lengths := r.Row(i); !slices.Equal(got, pixels) || floats.Sum(lengths) != float64(len(pixels)) {
			t.Errorf("ray %d meets %v for %v, want %v for 1 each", i, got, lengths, pixels)
		}
	}
}

func TestRayThroughCornersSkipsThePixelsThatItTouches(t *testing.T) {
	s := smallScanner(linops.ParallelBeam, 45)
	s.Rows, s.Cols, s.Cells = 3, 3, 1
	pixels, lengths := projectorOf(t, s).Row(0)
	if !slices.Equal(pixels, []int32{0, 4, 8}) || math.Abs(floats.Sum(lengths)-3*math.Sqrt2) > 1e-12 {
		t.Errorf("the diagonal meets %v for %v", pixels, lengths)
	}
}

// rayEnds returns two points of a ray, from Scanner's documented conventions.
func rayEnds(s linops.Scanner, view, cell int) (from, to complex128) {
	along := (float64(cell) - float64(s.Cells-1)/2) * s.Pitch
	if s.Flipped {
		along = -along
	}
	along += s.Offset
	from = complex(0, s.SourceDistance)
	switch turn := along / s.DetectorDistance; s.Beam {
	case linops.ParallelBeam:
		from, to = from+complex(along, 0), complex(along, 0)
	case linops.FlatFan:
		to = from + complex(along, -s.DetectorDistance)
	case linops.CurvedFan:
		to = from + complex(math.Sin(turn), -math.Cos(turn))
	}
	sin, cos := math.Sincos(s.Angles[view] * math.Pi / 180)
	return from * complex(cos, sin), to * complex(cos, sin)
}

// chordIn clips a line to one pixel, and also returns where along it that is.
func chordIn(s linops.Scanner, pixel int, from, to complex128) (length, at float64) {
	left := (float64(pixel%s.Cols) - float64(s.Cols)/2) * s.PixelSize
	bottom := (float64(s.Rows)/2 - float64(pixel/s.Cols) - 1) * s.PixelSize
	d := to - from
	x0, x1 := (left-real(from))/real(d), (left+s.PixelSize-real(from))/real(d)
	y0, y1 := (bottom-imag(from))/imag(d), (bottom+s.PixelSize-imag(from))/imag(d)
	enter, leave := max(min(x0, x1), min(y0, y1)), min(max(x0, x1), max(y0, y1))
	return max(leave-enter, 0) * math.Hypot(real(d), imag(d)), enter
}

func TestProjectorMatchesClippingEachPixel(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 150 {
		s := linops.Scanner{
			Beam: []linops.Beam{linops.ParallelBeam, linops.FlatFan, linops.CurvedFan}[trial%3],
			Rows: 1 + random.IntN(7), Cols: 1 + random.IntN(7), PixelSize: 0.2 + random.Float64(),
			Angles: []float64{1440*random.Float64() - 720, 360 * random.Float64()},
			Cells:  1 + random.IntN(12), Pitch: 0.1 + random.Float64(), Offset: random.NormFloat64(), Flipped: trial%2 == 0,
			SourceDistance: 7 + random.Float64(), DetectorDistance: 9 + 5*random.Float64(),
		}
		r, entries := projectorOf(t, s), 0
		for ray := range 2 * s.Cells {
			from, to := rayEnds(s, ray/s.Cells, ray%s.Cells)
			pixels, lengths := r.Row(ray)
			entries += len(pixels)
			got, reached := make([]float64, s.Rows*s.Cols), math.Inf(-1)
			for k, pixel := range pixels {
				_, at := chordIn(s, int(pixel), from, to)
				if at < reached {
					t.Fatalf("%+v: ray %d lists %v, out of the order that it meets them", s, ray, pixels)
				}
				got[pixel], reached = lengths[k], at
			}
			for pixel, length := range got {
				if want, _ := chordIn(s, pixel, from, to); math.Abs(length-want) > 1e-9 {
					t.Fatalf("%+v: ray %d spends %g in pixel %d, want %g", s, ray, length, pixel, want)
				}
			}
		}
		if bound := s.MaxEntries(); bound < entries {
			t.Fatalf("%+v: %d entries, over the bound %d", s, entries, bound)
		}
	}
}

func TestImpossibleScannersAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(*linops.Scanner){
		"unknown beam":      func(s *linops.Scanner) { s.Beam = "cone" },
		"0×2":               func(s *linops.Scanner) { s.Rows = 0 },
		"cannot be scanned": func(s *linops.Scanner) { s.Rows, s.Cols = 1<<16, 1<<16 },
		"one angle":         func(s *linops.Scanner) { s.Angles = nil },
		"view 0":            func(s *linops.Scanner) { s.Angles[0] = math.NaN() },
		"pitch 0":           func(s *linops.Scanner) { s.Pitch = 0 },
		"offset":            func(s *linops.Scanner) { s.Offset = math.Inf(1) },
		"source distance 0": func(s *linops.Scanner) { s.SourceDistance = 0 },
		"through the image": func(s *linops.Scanner) { s.SourceDistance = 1 },
		"from the source":   func(s *linops.Scanner) { s.DetectorDistance = 5 },
		"180°":              func(s *linops.Scanner) { s.Pitch = 40 },
	} {
		s := smallScanner(linops.CurvedFan, 0)
		spoil(&s)
		if _, err := s.Projector(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
