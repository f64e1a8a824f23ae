package export

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"
	"math"
	"strconv"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// pdfPage is a vg.Canvas that embeds its fonts as Unicode. gonum's own vgpdf
// encodes text in code page 1252, which has no τ or λ.
//
// PDF's y rises, as vg's does, while fpdf's falls; hence h − y throughout.
type pdfPage struct {
	doc    *fpdf.Fpdf
	w, h   vg.Length
	fonts  map[string]bool
	images int
}

func newPDFPage(w, h vg.Length) *pdfPage {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: w.Points(), Ht: h.Points()}})
	doc.SetAutoPageBreak(false, 0)
	doc.AddPage()
	doc.SetLineJoinStyle("round")
	doc.TransformBegin()
	page := &pdfPage{doc: doc, w: w, h: h, fonts: map[string]bool{}}
	vg.Initialize(page)
	return page
}

func (p *pdfPage) Size() (w, h vg.Length)       { return p.w, p.h }
func (p *pdfPage) Push()                        { p.doc.TransformBegin() }
func (p *pdfPage) Pop()                         { p.doc.TransformEnd() }
func (p *pdfPage) SetLineWidth(width vg.Length) { p.doc.SetLineWidth(width.Points()) }
func (p *pdfPage) Stroke(path vg.Path)          { p.draw(path, "D") }
func (p *pdfPage) Fill(path vg.Path)            { p.draw(path, "F") }
func (p *pdfPage) Scale(x, y float64)           { p.doc.Transform(fpdf.TransformMatrix{A: x, D: y}) }

func (p *pdfPage) Translate(to vg.Point) {
	p.doc.Transform(fpdf.TransformMatrix{A: 1, D: 1, E: to.X.Points(), F: to.Y.Points()})
}

func (p *pdfPage) Rotate(radians float64) {
	sin, cos := math.Sincos(radians)
	p.doc.Transform(fpdf.TransformMatrix{A: cos, B: sin, C: -sin, D: cos})
}

func (p *pdfPage) SetLineDash(pattern []vg.Length, offset vg.Length) {
	dashes := make([]float64, len(pattern))
	for i, length := range pattern {
		dashes[i] = length.Points()
	}
	p.doc.SetDashPattern(dashes, offset.Points())
}

func (p *pdfPage) SetColor(c color.Color) {
	if c == nil {
		c = color.Black
	}
	r, g, b, _ := c.RGBA()
	for _, set := range []func(r, g, b int){p.doc.SetDrawColor, p.doc.SetFillColor, p.doc.SetTextColor} {
		set(int(r>>8), int(g>>8), int(b>>8))
	}
}

func (p *pdfPage) at(point vg.Point) (x, y float64) {
	return point.X.Points(), (p.h - point.Y).Points()
}

func (p *pdfPage) draw(path vg.Path, style string) {
	for _, part := range path {
		switch part.Type {
		case vg.MoveComp:
			p.doc.MoveTo(p.at(part.Pos))
		case vg.LineComp:
			p.doc.LineTo(p.at(part.Pos))
		case vg.CloseComp:
			p.doc.ClosePath()
		default:
			p.doc.SetError(errors.New("a PDF figure can hold only straight lines"))
		}
	}
	p.doc.DrawPath(style)
}

func (p *pdfPage) FillString(face font.Face, at vg.Point, text string) {
	name := face.Name()
	if !p.fonts[name] {
		var source bytes.Buffer
		if _, err := face.Face.WriteSourceTo(nil, &source); err != nil {
			p.doc.SetError(err)
		}
		p.doc.AddUTF8FontFromBytes(name, "", source.Bytes())
		p.fonts[name] = true
	}
	p.doc.SetFont(name, "", face.Font.Size.Points())
	x, y := p.at(at)
	p.doc.Text(x, y, text)
}

func (p *pdfPage) DrawImage(r vg.Rectangle, picture image.Image) {
	plain := image.NewRGBA(picture.Bounds()) // fpdf reads no PNG of 16 bits
	draw.Draw(plain, plain.Rect, picture, plain.Rect.Min, draw.Src)
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, plain); err != nil {
		p.doc.SetError(err)
	}
	p.images++
	name, options := strconv.Itoa(p.images), fpdf.ImageOptions{ImageType: "png"}
	p.doc.RegisterImageOptionsReader(name, options, &encoded)
	x, y := p.at(vg.Point{X: r.Min.X, Y: r.Max.Y})
	p.doc.ImageOptions(name, x, y, r.Size().X.Points(), r.Size().Y.Points(), false, options, 0, "")
}

func (p *pdfPage) WriteTo(w io.Writer) (int64, error) {
	p.doc.TransformEnd()
	var out bytes.Buffer
	if err := p.doc.Output(&out); err != nil {
		return 0, err
	}
	return out.WriteTo(w)
}
