package problem

import (
	"fmt"
	"image"
	"io"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/saddle/saddle/internal/files/atomicfile"
	"github.com/saddle/saddle/internal/files/format"
	"github.com/saddle/saddle/internal/lab/draw"
	"github.com/saddle/saddle/internal/lab/formula/array"
	"github.com/saddle/saddle/internal/lab/input"
	"github.com/saddle/saddle/internal/lab/output"
	"github.com/saddle/saddle/internal/lab/setting"
)

// CheckSolutionPath refuses a name that WriteRun has no format for.
func CheckSolutionPath(path string) error { return output.CheckPath(path) }

// solution returns what is saved of a run.
func (in *Instance) solution(x, z []float64) output.Solution {
	s := in.saved
	for _, u := range in.unknowns {
		s.Unknowns = append(s.Unknowns, output.Unknown{Name: u.Name, Array: u.In(x)})
	}
	if in.model != nil {
		s.Unknowns[0].Array = array.Vector(in.model.coefficients(s.Unknowns[0].Values))
	}
	if s.Z = z; !draw.OnGrid(in.drawnAs) || in.drawnAs.Components > 0 {
		s.Drawn = func(side int) *image.RGBA { return in.Picture(x, side, side) }
	}
	return s
}

// WriteRun saves x atomically, in the format that the path's ending names. An
// .npz holds each unknown by name, and z if that is not nil.
func (in *Instance) WriteRun(path string, x, z []float64) error {
	return atomicfile.Write(path, func(w io.Writer) error { return in.EncodeRun(w, path, x, z) })
}

// EncodeRun writes to w what WriteRun would write to path. The path "-" gives .npy.
func (in *Instance) EncodeRun(w io.Writer, path string, x, z []float64) error {
	if _, n := in.Problem.A.Dims(); len(x) != n {
		return fmt.Errorf("%s: the solution has %d values, not %d", path, len(x), n)
	}
	return in.solution(x, z).Encode(w, path)
}

// SolutionNote says what the file that WriteRun writes loses of x, if that
// is more than a picture's overshoot; otherwise it is empty.
func (in *Instance) SolutionNote(path string, x []float64) string {
	if _, n := in.Problem.A.Dims(); len(x) != n {
		return ""
	}
	return in.solution(x, nil).Note(path)
}

// ReadStart reads where to start: what WriteRun saved, or one array for the first
// unknown. An unknown that the file lacks is 0, and z is nil if it lacks that.
func (in *Instance) ReadStart(path string) (x, z []float64, err error) {
	arrays, err := format.Options{Complex: true, Volume: true}.ReadArrays(path)
	if err != nil {
		return nil, nil, err
	}
	rows, cols := in.Problem.A.Dims()
	x = make([]float64, cols)
	saved, found := in.solution(x, nil).Unknowns, false
	for _, a := range arrays {
		at := slices.IndexFunc(saved, func(u output.Unknown) bool { return u.Name == a.Name })
		switch {
		case a.Name == output.Multipliers(saved):
			if z = a.Values; len(z) != rows {
				return nil, nil, fmt.Errorf("%s: its %s has %d values, but this problem's has %d; give %[1]s:%[5]s to start from that alone", path, a.Name, len(z), rows, saved[0].Name)
			}
		case at >= 0 || len(arrays) == 1:
			values, err := in.asUnknown(a, max(at, 0))
			if err != nil {
				return nil, nil, fmt.Errorf("%s: %w", path, err)
			}
			copy(x[in.unknowns[max(at, 0)].Offset:], values)
			found = true
		}
	}
	if !found {
		return nil, nil, fmt.Errorf("%s has no array called %s: pick one as FILE:NAME", path, setting.Either(in.Unknowns()))
	}
	return x, z, nil
}

// asUnknown undoes the saving of the nth unknown.
func (in *Instance) asUnknown(a format.Array, n int) ([]float64, error) {
	u := in.unknowns[n]
	l, fitted := u.Layout, n == 0 && in.model != nil
	if inMATLAB := output.InMATLAB(l); a.ColumnMajor && slices.Equal(a.Shape, inMATLAB.Shape) {
		l = inMATLAB
	}
	if fitted && in.model.columnMeans != nil && len(a.Values) == l.Size()+1 { // the intercept follows from the rest
		a.Shape, a.Values = l.Shape, a.Values[:l.Size()]
	}
	values, err := input.Conform(a, l)
	if err != nil {
		return nil, fmt.Errorf("%w, but %s is %s", err, u.Name, u.Layout)
	}
	if fitted && in.model.scales != nil {
		values = floats.MulTo(make([]float64, len(values)), values, in.model.scales)
	}
	return values, nil
}
