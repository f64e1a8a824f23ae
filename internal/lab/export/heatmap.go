package export

import (
	"errors"
	"image/color"
	"io"
	"math"
	"slices"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/saddle/saddle/internal/lab/result"
)

const (
	tileHeight    vg.Length = 30
	minTileWidth  vg.Length = 44
	maxTileWidth  vg.Length = 80
	maxLabelWidth vg.Length = 170
	axisHeight    vg.Length = 32
	barRoom       vg.Length = 66 // for the colour bar and its labels
	minMapHeight  vg.Length = 90
)

// heatStops run from bright, the best, to dark. Lightness falls all the way, so
// the order survives colour blindness and a grey print.
var heatStops = []color.RGBA{
	{0xfd, 0xe7, 0x4c, 0xff}, {0x8e, 0xd6, 0x5a, 0xff}, {0x2f, 0xb0, 0x85, 0xff},
	{0x27, 0x7c, 0x8e, 0xff}, {0x3b, 0x4c, 0x8a, 0xff},
}

// Heat returns the colour of a position on a result.Scale, and whether light
// text reads better on it than dark.
func Heat(position float64) (c color.RGBA, dark bool) {
	at := position * float64(len(heatStops)-1)
	i := min(int(at), len(heatStops)-2)
	mix := func(a, b uint8) uint8 { return uint8(math.Round(float64(a) + (at-float64(i))*(float64(b)-float64(a)))) }
	from, to := heatStops[i], heatStops[i+1]
	return color.RGBA{mix(from.R, to.R), mix(from.G, to.G), mix(from.B, to.B), 0xff}, position > 0.68
}

// heatMap is a grid with its measurements on the page.
type heatMap struct {
	result.Grid
	metric     result.Metric
	scale      result.Scale
	labelWidth vg.Length
	tile       vg.Point
}

func writeHeatMap(w io.Writer, f result.File, format Format, o Options) error {
	h := heatMap{Grid: f.Grid(), metric: o.Metric}
	if len(h.Rows) == 0 {
		return errors.New("there is no run to draw")
	}
	if !slices.Contains(f.Metrics(), o.Metric) {
		return errNoPasses
	}
	h.scale = h.Scale(o.Metric)
	for _, row := range h.Rows {
		h.labelWidth = max(h.labelWidth, 1.15*textStyle(labelSize, 0, 0).Width(h.rowLabel(row))) // room for a wider font
	}
	h.labelWidth += 6
	if h.Down != "" {
		h.labelWidth += lineHeight + 4
	}
	columns, rows := vg.Length(len(h.Columns)), vg.Length(len(h.Rows))
	h.tile.X = min(max((figureWidth-h.labelWidth-barRoom)/columns, minTileWidth), maxTileWidth)
	h.tile.Y = max(tileHeight, minMapHeight/rows)
	used := h.labelWidth + columns*h.tile.X + barRoom
	width := max(used, figureWidth)
	title := heading(f)
	if h.Method != "" {
		title = result.Cell{Method: h.Method}.Title() + " for " + title
	}
	return render(w, format, width, titleHeight+rows*h.tile.Y+axisHeight+lineHeight, func(c draw.Canvas) {
		c = drawTitle(c, title)
		h.drawKey(c)
		spare := (width - used) / 2
		c = draw.Crop(c, spare+h.labelWidth, -spare-barRoom, axisHeight+lineHeight, 0)
		h.drawTiles(c)
		h.drawAxes(c)
		h.drawBar(c)
	})
}

func (h heatMap) rowLabel(row result.Row) string {
	return fitted(row.Label, textStyle(labelSize, 0, 0), maxLabelWidth)
}

func (h heatMap) drawTiles(c draw.Canvas) {
	const gap = 0.75
	for i, row := range h.Rows {
		width := c.Size().X / vg.Length(len(row.Tiles))
		for j, tile := range row.Tiles {
			if tile != nil {
				corner := vg.Point{X: c.Min.X + vg.Length(j)*width + gap, Y: c.Max.Y - vg.Length(i+1)*h.tile.Y + gap}
				h.drawTile(c, vg.Rectangle{Min: corner, Max: corner.Add(vg.Point{X: width - 2*gap, Y: h.tile.Y - 2*gap})}, tile)
			}
		}
	}
}

func (h heatMap) drawTile(c draw.Canvas, box vg.Rectangle, tile *result.Tile) {
	style := textStyle(labelSize, draw.XCenter, draw.YCenter)
	label := Cost(tile.Run, h.metric)
	var background color.Color = color.Gray{Y: 0xe8}
	switch {
	case tile.Missing:
		label, background, style.Color = "not run", color.Gray{Y: 0xf8}, mutedInk
	case tile.Converged():
		heat, dark := Heat(h.scale.Position(h.metric.Of(tile.Run)))
		if background = heat; dark {
			style.Color = color.White
		}
	default:
		style.Color = mutedInk
	}
	fill(c, box, background)
	if tile.Best[h.metric] {
		style.Font.Weight = xfont.WeightBold
		c.SetLineStyle(draw.LineStyle{Color: ink, Width: 1.5})
		c.Stroke(draw.Crop(draw.Canvas{Rectangle: box}, 0.75, -0.75, 0.75, -0.75).Path())
	}
	c.FillText(style, box.Min.Add(box.Max).Scale(0.5), label)
}

func (h heatMap) drawAxes(c draw.Canvas) {
	under := textStyle(labelSize, draw.XCenter, draw.YTop)
	for j, label := range h.Columns {
		c.FillText(under, vg.Point{X: c.Min.X + (vg.Length(j)+0.5)*h.tile.X, Y: c.Min.Y - 3}, fitted(label, under, h.tile.X))
	}
	for i, row := range h.Rows {
		at := vg.Point{X: c.Min.X - 5, Y: c.Max.Y - (vg.Length(i)+0.5)*h.tile.Y}
		c.FillText(textStyle(labelSize, draw.XRight, draw.YCenter), at, h.rowLabel(row))
	}
	name := textStyle(titleSize, draw.XCenter, draw.YTop)
	name.Font.Style = xfont.StyleItalic
	c.FillText(name, vg.Point{X: c.Center().X, Y: c.Min.Y - 3 - lineHeight}, h.Across.Symbol())
	name.YAlign = draw.YCenter
	if len([]rune(h.Down)) > 1 {
		name.Rotation = math.Pi / 2
	}
	c.FillText(name, vg.Point{X: c.Min.X - h.labelWidth + lineHeight/2, Y: c.Center().Y}, h.Down)
}

// drawBar draws the colour bar to the right of the tiles.
func (h heatMap) drawBar(c draw.Canvas) {
	if h.scale.Low == 0 {
		return
	}
	const steps, width = 64, 9
	left, height := c.Max.X+10, min(c.Size().Y, 180)
	bottom := c.Center().Y - height/2
	for i := range steps { // each reaches the top, so that no seam shows
		heat, _ := Heat((float64(i) + 0.5) / steps)
		fill(c, vg.Rectangle{Min: vg.Point{X: left, Y: bottom + height*vg.Length(i)/steps}, Max: vg.Point{X: left + width, Y: bottom + height}}, heat)
	}
	for _, position := range []float64{0, 0.5, 1} {
		cost := h.scale.Low * math.Pow(h.scale.High/h.scale.Low, position)
		style := textStyle(smallSize-1, draw.XLeft, draw.YAlignment(-position))
		c.FillText(style, vg.Point{X: left + width + 3, Y: bottom + height*vg.Length(position)}, Amount(cost, h.metric))
	}
	name := textStyle(smallSize, draw.XCenter, draw.YBottom)
	name.Rotation = math.Pi / 2
	c.FillText(name, vg.Point{X: c.Max.X + barRoom, Y: c.Center().Y}, string(h.metric)+" (log scale)")
}

func (h heatMap) drawKey(c draw.Canvas) {
	style := textStyle(smallSize-1, draw.XCenter, draw.YBottom)
	style.Color = mutedInk
	c.FillText(style, vg.Point{X: c.Center().X, Y: c.Min.Y},
		"Cells give the "+h.metric.Label()+" to the tolerance. The best is framed; > marks a lower bound.")
}
