package export

import (
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const keyWidth vg.Length = 30 // of a legend entry's stretch of line

// legend sits under the panels, where it hides no curve.
type legend struct {
	labels  []string
	looks   []look
	columns int
	width   vg.Length // of a column
}

func newLegend(labels []string, looks []look) legend {
	style := textStyle(smallSize, draw.XLeft, draw.YCenter)
	l := legend{looks: looks, width: keyWidth}
	for _, label := range labels {
		label = fitted(label, style, figureWidth-2*keyWidth)
		l.labels, l.width = append(l.labels, label), max(l.width, keyWidth+style.Width(label)*1.1+8)
	}
	l.columns = max(min(int(figureWidth/l.width), len(labels)), 1)
	return l
}

func (l legend) rows() int { return (len(l.labels) + l.columns - 1) / l.columns }

func (l legend) height() vg.Length { return vg.Length(l.rows())*lineHeight + 6 }

func (l legend) draw(c draw.Canvas) {
	rows := max(l.rows(), 1)
	left := c.Center().X - l.width*vg.Length((len(l.labels)+rows-1)/rows)/2 + 10
	for i, label := range l.labels {
		at := vg.Point{X: left + vg.Length(i/rows)*l.width, Y: c.Min.Y + (vg.Length(rows-i%rows)-0.5)*lineHeight}
		c.StrokeLine2(l.looks[i].line(), at.X, at.Y, at.X+keyWidth-4, at.Y)
		l.looks[i].mark(c, at.Add(vg.Point{X: keyWidth/2 - 2}))
		c.FillText(textStyle(smallSize, draw.XLeft, draw.YCenter), at.Add(vg.Point{X: keyWidth}), label)
	}
}
