package chart_test

import (
	"encoding/base64"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math"
	"regexp"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"

	"github.com/saddle/saddle/tui/internal/chart"
	"github.com/saddle/saddle/tui/internal/graphics"
	"github.com/saddle/saddle/tui/internal/theme"
	"github.com/saddle/saddle/tui/internal/uitest"
)

// sent returns the images that a kitty terminal gets for a chart in pixels.
func sent(t *testing.T, th *theme.Theme, c chart.Chart, cell image.Point, w, h int) (images []image.Image) {
	t.Helper()
	th.Curves, th.Pixels = theme.Pixels, graphics.NewScreen()
	th.Pixels.SetTerminal(graphics.Terminal{Protocol: graphics.Kitty, Cell: cell})
	var out strings.Builder
	frame := c.Render(th, w, h)
	for _, s := range c.Series {
		clear(s.Y) // as a caller does that uses it again
	}
	placed := th.Pixels.Place(frame+"\nfooter", graphics.Allowance{PerSecond: 1})
	fmt.Fprint(th.Pixels.Writer(&out), ansi.CursorHomePosition+placed.Frame)
	data := ""
	for _, chunk := range regexp.MustCompile(`m=(\d);([^\x1b]*)`).FindAllStringSubmatch(out.String(), -1) {
		if data += chunk[2]; chunk[1] == "0" {
			m, err := png.Decode(base64.NewDecoder(base64.StdEncoding, strings.NewReader(data)))
			if err != nil {
				t.Fatal(err)
			}
			images, data = append(images, m), ""
		}
	}
	return images
}

func TestACurveInPixelsPassesThroughItsPointsOnTheThemesPaper(t *testing.T) {
	for _, light := range []bool{false, true} {
		th := uitest.Modes()[0].Theme()
		th.SetLight(light)
		falling := series(5, func(i int) float64 { return math.Pow10(-i) })
		falling.Color, falling.Stroke = th.Series(0), chart.Heavy
		c := chart.Chart{Series: []chart.Series{falling}, X: chart.Axis{Max: 4}, Y: chart.Axis{Log: true}}
		f := c.Frame(48, 10)
		images := sent(t, th, c, image.Pt(10, 20), 48, 10)
		if len(images) != 1 {
			t.Fatalf("got %d images", len(images))
		}
		at := func(x, y int) color.Color { return color.RGBAModel.Convert(images[0].At(x, y)) }
		for i := 1; i < 4; i++ {
			x, y := 5+10*f.W*i/4, 10+20*(f.H-1)*i/4
			if at(x, y) != th.RGBA(falling.Color) || at(x, y+25) != th.Paper() {
				t.Errorf("light %t, point %d: %v, and %v under it", light, i, at(x, y), at(x, y+25))
			}
		}
	}
}

func TestALargeChartIsTiledAndAHugeOneStaysInDots(t *testing.T) {
	odd := []float64{math.NaN(), math.Inf(1), 0, -1, 1e308, 1}
	c := chart.Chart{Series: []chart.Series{series(64, func(i int) float64 { return odd[i%len(odd)] })}, Y: chart.Axis{Log: true}, Bare: true}
	th, width := uitest.Modes()[0].Theme(), 0
	for _, m := range sent(t, th, c, image.Pt(20, 40), 100, 3) {
		if width += m.Bounds().Dx(); m.Bounds().Dx() > 1000 {
			t.Errorf("a tile is %v", m.Bounds())
		}
	}
	if want := 20 * (100 - c.Frame(100, 3).X + 1); width != want {
		t.Errorf("the tiles span %d pixels, want %d", width, want)
	}
	if images := sent(t, th, c, image.Pt(100, 400), 200, 50); len(images) > 0 {
		t.Errorf("got %d images", len(images))
	}
}
