package export

import (
	"io"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// svgPage keeps text in place for a viewer that lacks the font. It names others
// with the same widths, and anchors each text where it is aligned; vgsvg alone
// anchors all at the left, so that a wider font runs into the figure.
type svgPage struct {
	*vgsvg.Canvas
	align   text.XAlignment // of the text being drawn
	anchors []string        // of each text so far
}

func (p *svgPage) FillString(face font.Face, at vg.Point, s string) {
	at.X -= vg.Length(p.align) * face.Width(s)
	p.anchors = append(p.anchors, map[text.XAlignment]string{text.XLeft: "start", text.XCenter: "middle", text.XRight: "end"}[p.align])
	p.Canvas.FillString(face, at, s)
}

func (p *svgPage) WriteTo(w io.Writer) (int64, error) {
	var svg strings.Builder
	if _, err := p.Canvas.WriteTo(&svg); err != nil {
		return 0, err
	}
	const family = "font-family:Liberation Serif"
	parts := strings.Split(svg.String(), "<text ") // users' text is escaped, and cannot match
	for i, anchor := range p.anchors {
		parts[i+1] = `<text text-anchor="` + anchor + `" ` + strings.Replace(parts[i+1], family, family+",Times New Roman,Times,serif", 1)
	}
	n, err := io.WriteString(w, strings.Join(parts, ""))
	return int64(n), err
}

// anchoredText is a text.Handler that tells an svgPage how its text is aligned.
type anchoredText struct{ text.Handler }

func (h anchoredText) Draw(c vg.Canvas, s string, style text.Style, at vg.Point) {
	for inner := c; inner != nil; {
		switch canvas := inner.(type) {
		case *draw.Canvas:
			inner = canvas.Canvas
		case draw.Canvas:
			inner = canvas.Canvas
		case *svgPage:
			canvas.align, inner = style.XAlign, nil
		default:
			inner = nil
		}
	}
	h.Handler.Draw(c, s, style, at)
}
