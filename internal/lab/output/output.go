// Package output writes a solution, in the format that a file's name asks for.
package output

import (
	"encoding/csv"
	"fmt"
	"image"
	"image/png"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/files/format"
	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab/draw"
	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/linops"
)

// Stdout is the name that stands for the standard output, which takes .npy.
const Stdout = "-"

// Unknown is one of the arrays of a solution.
type Unknown struct {
	Name string
	array.Array
}

// Solution is what a run found. A format that holds one array takes the first unknown.
type Solution struct {
	Unknowns []Unknown
	Z        []float64 // the multipliers, or nil

	Depth     int                        // of a PNG
	Stretched bool                       // the values have no known range, so the largest is white
	Drawn     func(side int) *image.RGBA // the PNG, where the values are no picture
	Names     []string                   // of the entries, for CSV
	Heading   string                     // of the values, beside Names
}

var writers = map[string]func(Solution, io.Writer) error{
	".png":  Solution.writePNG,
	".npy":  Solution.writeNPY,
	".npz":  Solution.writeNPZ,
	".csv":  Solution.writeCSV,
	".mat":  Solution.writeMAT,
	".tif":  Solution.writeTIFF,
	".tiff": Solution.writeTIFF,
}

func extension(path string) string {
	if path == Stdout {
		return ".npy"
	}
	return strings.ToLower(filepath.Ext(path))
}

// CheckPath refuses a name that there is no format for.
func CheckPath(path string) error {
	if writers[extension(path)] == nil {
		return fmt.Errorf("%s: a solution's name must end in .png, .npy, .npz, .csv, .mat or .tif", path)
	}
	return nil
}

// Encode writes the solution in the format that path names.
func (s Solution) Encode(w io.Writer, path string) error {
	if err := CheckPath(path); err != nil {
		return err
	}
	return writers[extension(path)](s, w)
}

// Note says what a file of that name loses, if that is more than a picture's overshoot.
func (s Solution) Note(path string) string {
	const overshoot = 0.5
	var lost []string
	x, ending := s.Unknowns[0], extension(path)
	picture := ending == ".png" && s.Drawn == nil
	if len(s.Unknowns) > 1 && ending != ".npz" && ending != ".mat" {
		lost = append(lost, "it holds only "+x.Name)
	}
	if x.Complex && (picture || strings.HasPrefix(ending, ".tif")) {
		lost = append(lost, "it holds the modulus")
	}
	if n := draw.Slices(x.Layout); picture && n > 1 {
		lost = append(lost, fmt.Sprintf("it shows slice %d of %d", n/2+1, n))
	}
	keepers := ".npz and .mat keep everything"
	if lost == nil {
		keepers = ".npy, .csv, .mat and .tif keep the values"
	}
	if picture {
		switch values := draw.Moduli(x.Array); {
		case s.Stretched:
			lost = append(lost, fmt.Sprintf("black is 0 and white is %.6g", draw.Peak(values)))
		case floats.Min(values) < -overshoot || floats.Max(values) > 1+overshoot:
			lost = append(lost, fmt.Sprintf("values from %.6g to %.6g are clamped to 0…1", floats.Min(values), floats.Max(values)))
		}
	}
	if lost == nil {
		return ""
	}
	return fmt.Sprintf("%s: %s; %s", path, strings.Join(lost, ", and "), keepers)
}

func (u Unknown) inNumPyOrder() format.Array {
	re, im := u.NumPy()
	return format.Array{Name: u.Name, Shape: u.Shape, Values: re, Imag: im, Colour: u.Colour}
}

func (s Solution) writeNPY(w io.Writer) error { return s.Unknowns[0].inNumPyOrder().WriteNPY(w) }

func (s Solution) writeNPZ(w io.Writer) error {
	var arrays format.Arrays
	for _, u := range s.Unknowns {
		arrays = append(arrays, u.inNumPyOrder())
	}
	if s.Z != nil {
		arrays = append(arrays, Unknown{Multipliers(s.Unknowns), array.Vector(s.Z)}.inNumPyOrder())
	}
	return arrays.WriteNPZ(w)
}

// Multipliers returns their name in an .npz: z, with a _ added while an unknown has the name.
func Multipliers(unknowns []Unknown) string {
	name := "z"
	for slices.ContainsFunc(unknowns, func(u Unknown) bool { return u.Name == name }) {
		name += "_"
	}
	return name
}

// InMATLAB returns an array's layout in a .mat file, where the two components of
// a picture's field are a third axis, as colours are. Its storage is the same.
func InMATLAB(l array.Layout) array.Layout {
	if l.Components == 1 && len(l.Shape) == 3 && !l.Colour {
		l.Shape, l.Components, l.Colour = linops.Shape{l.Shape[1], l.Shape[2], l.Shape[0]}, 0, true
	}
	return l
}

func (s Solution) writeMAT(w io.Writer) error {
	var arrays format.Arrays
	for _, u := range s.Unknowns {
		u.Layout = InMATLAB(u.Layout)
		arrays = append(arrays, u.inNumPyOrder())
	}
	return arrays.WriteMAT(w)
}

// writeTIFF gives a page to each slice and to each component.
func (s Solution) writeTIFF(w io.Writer) error {
	x := s.Unknowns[0]
	x.Values, x.Complex = draw.Moduli(x.Array), false
	a, page := x.inNumPyOrder(), 2
	if x.Colour {
		page++
	}
	if pages := len(a.Shape) - page; pages > 1 {
		a.Shape = slices.Concat([]int{a.Shape[:pages].Size()}, a.Shape[pages:])
	}
	return a.WriteTIFF(w)
}

// writePNG takes the middle slice of a volume.
func (s Solution) writePNG(w io.Writer) error {
	const leastDrawn = 768
	x := s.Unknowns[0]
	grid := x.Grid()
	if s.Drawn != nil && draw.OnGrid(x.Layout) {
		return png.Encode(w, s.Drawn(max(leastDrawn, slices.Max(grid))))
	} else if s.Drawn != nil {
		return png.Encode(w, s.Drawn(leastDrawn))
	}
	g := format.Grid{Rows: grid[len(grid)-2], Cols: grid[len(grid)-1], Channels: x.Channels(), Pix: draw.Moduli(x.Array), Depth: s.Depth}
	if s.Stretched {
		g.Pix = floats.ScaleTo(make([]float64, len(g.Pix)), 1/draw.Peak(g.Pix), g.Pix)
	}
	if n := draw.Slices(x.Layout); n > 1 {
		var middle []float64
		for channel := range slices.Chunk(g.Pix, grid.Size()) {
			middle = append(middle, channel[n/2*g.Rows*g.Cols:][:g.Rows*g.Cols]...)
		}
		g.Pix = middle
	}
	return format.WritePNG(w, g)
}

// writeCSV puts the planes one under another, and a vector in a column.
func (s Solution) writeCSV(w io.Writer) error {
	x := s.Unknowns[0]
	switch grid := x.Grid(); {
	case len(grid) > 1:
		return format.WriteCSV(w, x.Values, grid[len(grid)-1])
	case s.Names == nil:
		return format.WriteCSV(w, x.Values, 1)
	}
	records := [][]string{{"name", s.Heading}}
	for i, name := range s.Names {
		records = append(records, []string{safetext.Spreadsheet(name), strconv.FormatFloat(x.Values[i]+0, 'g', -1, 64)}) // the sum turns −0 into 0
	}
	return csv.NewWriter(w).WriteAll(records)
}
