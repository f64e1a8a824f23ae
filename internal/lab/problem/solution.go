package problem

import (
	"encoding/csv"
	"fmt"
	"image/png"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/files/atomicfile"
	"github.com/saddle/saddle/internal/files/format"
	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab/draw"
	"github.com/saddle/saddle/internal/lab/setting"
)

// layout is how a solution is arranged, and how it becomes a PNG.
type layout struct {
	planes, rows, cols int  // cols is 0 for a vector
	depth              int  // of the PNG
	stretched          bool // the values have no known range, so the largest is white
	drawn              bool // the values are no image, so the PNG is their Picture
}

func (g grid) layout() layout {
	return layout{planes: g.Channels, rows: g.Rows, cols: g.Cols, depth: g.depth}
}

// drawnSide is the least side of a PNG that is a Picture.
const drawnSide = 768

var solutionWriters = map[string]func(*Instance, io.Writer, []float64) error{
	".png":  (*Instance).writePNG,
	".npy":  (*Instance).writeNPY,
	".csv":  (*Instance).writeCSV,
	".mat":  (*Instance).writeMAT,
	".tif":  (*Instance).writeTIFF,
	".tiff": (*Instance).writeTIFF,
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

// CheckSolutionPath refuses a name that WriteSolution has no format for.
func CheckSolutionPath(path string) error {
	if solutionWriters[extension(path)] == nil {
		return fmt.Errorf("%s: a solution's name must end in .png, .npy, .csv, .mat or .tif", path)
	}
	return nil
}

// WriteSolution saves x atomically, in the format that the path's ending names.
func (in *Instance) WriteSolution(path string, x []float64) error {
	return atomicfile.Write(path, func(w io.Writer) error { return in.EncodeSolution(w, path, x) })
}

// EncodeSolution writes to w what WriteSolution would write to path.
func (in *Instance) EncodeSolution(w io.Writer, path string, x []float64) error {
	if err := CheckSolutionPath(path); err != nil {
		return err
	}
	if _, n := in.Problem.A.Dims(); len(x) != n {
		return fmt.Errorf("%s: the solution has %d values, not %d", path, len(x), n)
	}
	return solutionWriters[extension(path)](in, w, x)
}

// SolutionNote says what the file that WriteSolution writes loses of x, if that
// is more than a picture's overshoot; otherwise it is empty.
func (in *Instance) SolutionNote(path string, x []float64) string {
	const overshoot = 0.5
	if extension(path) != ".png" || in.layout.drawn || len(x) == 0 {
		return ""
	}
	switch low, high := floats.Min(x), floats.Max(x); {
	case in.layout.stretched:
		return fmt.Sprintf("%s: black is 0 and white is %.6g; .npy, .csv, .mat and .tif keep the values", path, draw.Peak(x))
	case low < -overshoot || high > 1+overshoot:
		return fmt.Sprintf("%s: values from %.6g to %.6g are clamped to 0…1; .npy, .csv, .mat and .tif keep them", path, low, high)
	}
	return ""
}

func (l layout) grid(x []float64) format.Grid {
	return format.Grid{Rows: l.rows, Cols: l.cols, Channels: l.planes, Pix: x, Depth: l.depth}
}

func (in *Instance) writePNG(w io.Writer, x []float64) error {
	l := in.layout
	if l.drawn {
		side := drawnSide
		if l.cols > 0 {
			side = max(side, l.rows, l.cols)
		}
		return png.Encode(w, in.Picture(x, side, side))
	}
	if l.stretched {
		x = slices.Clone(x)
		floats.Scale(1/draw.Peak(x), x)
	}
	return format.WritePNG(w, l.grid(x))
}

// values returns the numbers that are saved of x. A vector is one column.
func (in *Instance) values(x []float64) format.Grid {
	if in.model != nil {
		x = in.model.coefficients(x)
	}
	if in.layout.cols == 0 {
		return format.Grid{Rows: len(x), Cols: 1, Channels: 1, Pix: x}
	}
	return in.layout.grid(x)
}

func (in *Instance) writeMAT(w io.Writer, x []float64) error { return format.WriteMAT(w, in.values(x)) }

func (in *Instance) writeTIFF(w io.Writer, x []float64) error {
	return format.WriteTIFF(w, in.values(x))
}

func (in *Instance) writeNPY(w io.Writer, x []float64) error {
	switch l := in.layout; {
	case l.cols == 0:
		column := in.values(x)
		return format.WriteNPY(w, column.Pix, column.Rows)
	case l.planes == 1:
		return format.WriteNPY(w, x, l.rows, l.cols)
	case l.planes == 3: // colour, as NumPy holds it
		return format.WriteNPY(w, l.grid(x).Interleaved(), l.rows, l.cols, l.planes)
	default:
		return format.WriteNPY(w, x, l.planes, l.rows, l.cols)
	}
}

// writeCSV puts the planes one under another, and a vector in a column.
func (in *Instance) writeCSV(w io.Writer, x []float64) error {
	coefficients := in.Coefficients(x)
	if coefficients == nil {
		g := in.values(x)
		return format.WriteCSV(w, g.Pix, g.Cols)
	}
	records := [][]string{{"name", "coefficient"}}
	for _, c := range coefficients {
		records = append(records, []string{safetext.Spreadsheet(c.Name), setting.FormatNumber(c.Value)})
	}
	return csv.NewWriter(w).WriteAll(records)
}
