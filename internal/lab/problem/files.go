package problem

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/saddle/saddle/internal/files/format"
	"github.com/saddle/saddle/internal/lab/input"
	"github.com/saddle/saddle/internal/lab/setting"
	"github.com/saddle/saddle/samples"
)

// loaded takes up what the loader has just read, and checks that it can also be solved.
func (b *builder) loaded(e extent, notes []string, err error) error {
	l := &b.ledger
	l.Reservations, l.Shared = append(l.Reservations, b.loader.Holds...), l.Shared+b.loader.Size
	b.loader.Holds, b.loader.Size = nil, 0
	if _, offered := b.Spec.setting(dropMissingSetting.Key); offered && errors.Is(err, format.ErrMissing) && !b.Spec.isOn(dropMissingSetting.Key) {
		return fmt.Errorf("%w; --drop-missing leaves out a table's rows with holes", err)
	} else if err != nil {
		return err
	}
	b.Inputs, b.Notes = b.loader.Files, append(b.Notes, notes...)
	return b.admit(e)
}

func (b *builder) readGrid(path string, r input.Reading) (input.Grid, error) {
	g, err := b.loader.Grid(path, r)
	return g, b.loaded(b.Spec.extentOf(g.Layout), g.Notes, err)
}

// readAside reads what goes with the picture, such as a kernel, and which --size is not about.
func (b *builder) readAside(path string, r input.Reading) (input.Grid, error) {
	g, err := b.loader.Grid(path, r)
	if err != nil && r.Page > 0 { // it may be for just that page
		r.Page = 0
		g, err = b.loader.Grid(path, r)
	}
	return g, b.loaded(extent{grid: b.ledger.Grid}, g.Notes, err)
}

func (b *builder) readVector(path string, length int, o format.Options) ([]float64, error) {
	v, err := b.loader.Vector(path, length, o)
	return v.Values, b.loaded(vectorExtent(len(v.Values), 0), v.Notes, err)
}

func (b *builder) readMatrix(path string, o format.Options) (format.Matrix, error) {
	m, err := b.loader.Matrix(path, o)
	b.ledger.Entries += len(m.Values)
	return m, b.loaded(vectorExtent(max(m.Rows, m.Cols), 0), m.Notes, err)
}

// reading says how the problem's pictures are read, and how far they are reduced.
func (b *builder) reading() input.Reading {
	r := input.Reading{Axes: 2, Side: cmp.Or(b.Spec.Size(), b.MaxSide)}
	r.Page, r.Volume = int(b.Spec.number(pageSetting.Key)), b.Spec.isOn(volumeSetting.Key)
	if setting.Index(b.Spec.entry().settings, volumeSetting.Key) >= 0 {
		const voxelsPerPixel = 4 // that a volume may have, for each of the largest picture
		r.Axes, r.VolumeSide = 3, cmp.Or(b.Spec.Size(), int(math.Cbrt(voxelsPerPixel*float64(b.MaxSide*b.MaxSide))))
	}
	return r
}

// readKernel reads a kernel, and reduces it as the picture was.
func (b *builder) readKernel(path string) (input.Grid, error) {
	var r input.Reading
	r.Volume = b.first != nil && len(b.first.Full) > 2
	k, err := b.readAside(path, r)
	if err != nil {
		return k, err
	}
	if k = b.grayed(k); k.CentredOnCorner() {
		b.note("%s: its weight lies around its corner, as an FFT takes it, but its origin here is its middle; save fftshift(k)", path)
	}
	if b.first != nil && b.first.Reduction() < 1 {
		k.Values, k.Shape = samples.ShrunkKernel(k.Values, k.Shape, b.first.Reduction())
		b.note("%s: reduced with the picture, to %s", path, k.Shape)
	}
	return k, nil
}
