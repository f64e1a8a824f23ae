package picture

import (
	"fmt"
	"slices"

	"github.com/saddle/saddle/internal/files/format/limits"
)

// renderPages renders the pages that o asks for, given the first.
func (r *raster) renderPages(o Options) (Picture, error) {
	pages := 1
	if r.stack != nil {
		pages = r.stack.Axes.Size()
	}
	switch {
	case o.Page > 1 && r.stack == nil:
		return Picture{}, fmt.Errorf("it has no page %d: only a TIFF's pages can be picked", o.Page)
	case o.Page > pages:
		return Picture{}, fmt.Errorf("it has no page %d; its last is page %d", o.Page, pages)
	case o.Page > 1:
		return r.renderPage(o.Page-1, o.Alpha)
	case pages > 1 && o.Page < 1 && o.Volume:
		return r.renderVolume(o.Alpha)
	case pages > 1 && o.Page < 1:
		r.notes = append(r.notes, fmt.Sprintf("only the first of its %d pages is used; --volume takes them all, and --page N another", pages))
	}
	return r.render(o.Alpha)
}

func (r *raster) renderPage(n int, withAlpha bool) (Picture, error) {
	page, err := tiffPage(r.stack, n)
	if err != nil {
		return Picture{}, fmt.Errorf("page %d: %w", n+1, err)
	}
	return page.render(withAlpha)
}

// renderVolume stacks every page. One in colour makes them all so.
func (r *raster) renderVolume(withAlpha bool) (Picture, error) {
	pages, size := r.stack.Axes.Size(), r.rows*r.cols
	if err := limits.Volume(pages, size); err != nil {
		return Picture{}, err
	}
	v, err := r.render(false)
	if err != nil {
		return Picture{}, err
	}
	v.Pages, v.Pix, v.Channels = r.stack.Axes, nil, 0
	for n := range pages {
		p, err := r.renderPage(n, withAlpha)
		switch {
		case err != nil:
			return Picture{}, err
		case p.Rows != v.Rows || p.Cols != v.Cols || p.Depth != v.Depth:
			return Picture{}, fmt.Errorf("page %d differs from the first in size or depth, so they make no volume; pick one with --page N", n+1)
		}
		if err := v.setPage(n, p); err != nil {
			return Picture{}, err
		}
	}
	if len(v.Pages) > 1 {
		v.Notes = append(v.Notes, fmt.Sprintf("its %d pages were arranged as %v, as its description asks", pages, v.Pages))
	}
	return v, nil
}

func (p *Picture) setPage(n int, page Picture) error {
	size := p.Rows * p.Cols
	voxels := p.Pages.Size() * size
	if page.Channels > p.Channels {
		if err := limits.Memory(8, page.Channels, voxels); err != nil {
			return err
		}
		grey := p.Pix
		p.Pix, p.Channels = make([]float64, page.Channels*voxels), page.Channels
		for c := range p.Channels {
			copy(p.Pix[c*voxels:], grey)
		}
	}
	for c := range p.Channels {
		copy(p.Pix[c*voxels+n*size:], page.Pix[c%page.Channels*size:][:size])
	}
	if page.Alpha != nil {
		if p.Alpha == nil {
			if err := limits.Memory(8, voxels); err != nil {
				return err
			}
			p.Alpha = slices.Repeat([]float64{1}, voxels)
		}
		copy(p.Alpha[n*size:], page.Alpha)
	}
	for _, note := range page.Notes {
		if !slices.Contains(p.Notes, note) {
			p.Notes = append(p.Notes, note)
		}
	}
	return nil
}
