package grid

// Plane is the stored rows of a [Shape]. Equal rows may share their memory.
type Plane [][]float64

// NewPlane returns a plane of zeros.
func (s Shape) NewPlane() Plane { return s.Split(Allocate(s.Height() * s.Width())) }

// Split cuts cells into rows.
func (s Shape) Split(cells []float64) Plane {
	width := s.Width()
	plane := make(Plane, len(cells)/width)
	for i := range plane {
		plane[i] = cells[i*width : (i+1)*width : (i+1)*width]
	}
	return plane
}

// Repeat returns a plane whose rows are all the given one.
func (s Shape) Repeat(row []float64) Plane {
	plane := make(Plane, s.Height())
	for i := range plane {
		plane[i] = row
	}
	return plane
}

// Edges returns planes that hold value on each edge to the pixel below and to
// the right, and 0 where there is no such pixel.
func (s Shape) Edges(value float64) (down, right Plane) {
	down, none := s.Repeat(s.Fill(s.NewRow(), s.Cols, value)), s.NewRow()
	for last := s.Rows - 1; last < len(down); last += s.Rows {
		down[last] = none
	}
	return down, s.Repeat(s.Fill(s.NewRow(), s.Cols-1, value))
}

// Pack stores pixels that are given row by row, and returns the plane. nil
// pixels leave it as it is.
func (s Shape) Pack(plane Plane, pixels []float64) Plane {
	if pixels != nil {
		for i, row := range plane {
			s.PackRow(row, pixels[i*s.Cols:])
		}
	}
	return plane
}

// Unpack copies a plane out, row by row.
func (s Shape) Unpack(pixels []float64, plane Plane) {
	for i, row := range plane {
		s.UnpackRow(pixels[i*s.Cols:], row)
	}
}

// Degrees returns each pixel's number of neighbours; a lone pixel gets 1.
func (s Shape) Degrees() Plane {
	var byVertical [3][]float64
	plane := make(Plane, s.Height())
	for i := range plane {
		vertical := neighbours(i%s.Rows, s.Rows)
		if byVertical[vertical] == nil {
			byVertical[vertical] = s.NewRow()
			for j := range s.Cols {
				byVertical[vertical][s.Slot(j)] = float64(max(1, vertical+neighbours(j, s.Cols)))
			}
		}
		plane[i] = byVertical[vertical]
	}
	return plane
}

func neighbours(i, n int) int { return min(i, 1) + min(n-1-i, 1) }

// Like returns a plane of zeros whose rows are shared as p's are.
func (s Shape) Like(p Plane) Plane {
	if len(p) > 2 && !p.repeats(2) {
		return s.NewPlane()
	}
	plane := make(Plane, len(p))
	for i := range plane {
		if p.repeats(i) {
			plane[i] = plane[i-1]
		} else {
			plane[i] = s.NewRow()
		}
	}
	return plane
}

func (p Plane) repeats(i int) bool { return i > 0 && &p[i][0] == &p[i-1][0] }

// Map sets each pixel of dst, which is [Shape.Like] src, to f of src's pixel,
// and returns dst. The padding stays 0.
func (s Shape) Map(dst, src Plane, f func(float64) float64) Plane {
	for i, row := range dst {
		if !dst.repeats(i) {
			for j := range s.Cols {
				row[s.Slot(j)] = f(src[i][s.Slot(j)])
			}
		}
	}
	return dst
}
