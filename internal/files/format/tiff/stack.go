package tiff

import (
	"bytes"
	"encoding/json"
	"errors"
	"regexp"
	"slices"
	"strconv"

	"github.com/saddle/saddle/internal/files/format/limits"
	"github.com/saddle/saddle/internal/files/format/npy"
	"github.com/saddle/saddle/linops"
)

// Stack is the pages of a file. Each has a directory of its own, or shares one
// that gives a depth, or follows the first with none, as in ImageJ's large files.
type Stack struct {
	// Axes arrange the pages: one axis, or more if the file's description has them.
	Axes linops.Shape

	directories []directory
	ends        []int // the number of pages up to each directory's last
}

// Open finds the pages of a whole file.
func Open(data []byte) (*Stack, error) {
	d, ok := firstDirectory(data)
	switch {
	case !ok:
		return nil, limits.ErrTruncated
	case d.isPreview():
		return nil, errors.New("its first page is only a preview, as in a camera's raw file; export the picture as PNG or plain TIFF")
	}
	first, err := describe(d)
	if err != nil {
		return nil, err
	}
	s, pages := &Stack{}, 0
	for seen := map[int]bool{}; ; {
		if !d.isPreview() {
			pages += d.depth()
			s.directories, s.ends = append(s.directories, d), append(s.ends, pages)
		}
		if d.next == 0 || seen[d.next] {
			break
		}
		seen[d.next] = true
		if d, ok = d.following(); !ok {
			return nil, limits.ErrTruncated
		}
	}
	s.Axes = first.describedAxes()
	switch {
	case s.Axes.Size() > 1 && pages == 1 && first.compression == uncompressed:
		s.ends[0] = s.Axes.Size()
	case s.Axes.Size() != pages || pages == 1:
		s.Axes = linops.Shape{pages}
	}
	return s, nil
}

// Page decodes a page, counting from 0 up to Axes.Size().
func (s *Stack) Page(n int) (*Page, error) {
	at, _ := slices.BinarySearch(s.ends, n+1)
	if at > 0 {
		n -= s.ends[at-1]
	}
	p, err := describe(s.directories[at])
	if err != nil {
		return nil, err
	}
	return p, p.readBlocks(n)
}

func (d directory) depth() int { return max(d.value(tagImageDepth, 1), 1) }

var imageJCount = regexp.MustCompile(`(?m)^(images|frames|slices|channels)=(\d{1,9})\r?$`)

// describedAxes returns the axes of pages, longer than 1, that ImageJ or
// tifffile put in the description.
func (p *Page) describedAxes() linops.Shape {
	description, _, _ := p.dir.field(tagDescription)
	description = bytes.TrimRight(description, "\x00")
	var axes linops.Shape
	var shaped struct{ Shape []int }
	switch {
	case bytes.HasPrefix(description, []byte("ImageJ=")):
		counts := map[string]int{}
		for _, match := range imageJCount.FindAllSubmatch(description, -1) {
			counts[string(match[1])], _ = strconv.Atoi(string(match[2]))
		}
		axes = linops.Shape{max(counts["frames"], 1), max(counts["slices"], 1), max(counts["channels"], 1)}
		if axes.Size() != counts["images"] {
			axes = linops.Shape{counts["images"]}
		}
	case json.Unmarshal(description, &shaped) == nil:
		axes = shaped.Shape
		size := 1
		for ; len(axes) > 0 && size < p.Rows*p.Cols*p.Samples; axes = axes[:len(axes)-1] {
			size *= axes[len(axes)-1]
		}
		if size != p.Rows*p.Cols*p.Samples {
			return nil
		}
	}
	if npy.CheckShape(axes) != nil || slices.ContainsFunc(axes, func(length int) bool { return length < 0 }) {
		return nil
	}
	return slices.DeleteFunc(axes, func(length int) bool { return length == 1 })
}
