package picture_test

import (
	"image"
	"image/color"
	"strings"
	"testing"

	"github.com/muesli/termenv"

	"github.com/saddle/saddle/tui/internal/picture"
	"github.com/saddle/saddle/tui/internal/theme"
	"github.com/saddle/saddle/tui/internal/uitest"
)

// ramp runs from black at the left to white at the right.
func ramp(width, height int) *image.RGBA {
	img := image.NewRGBA(image.Rect(0, 0, width, height))
	for y := range height {
		for x := range width {
			img.Set(x, y, color.Gray{Y: uint8(255 * x / max(width-1, 1))})
		}
	}
	return img
}

func TestACellShowsTwoPixels(t *testing.T) {
	source := func(int, int) *image.RGBA {
		img := image.NewRGBA(image.Rect(0, 0, 1, 2))
		img.SetRGBA(0, 0, color.RGBA{R: 255})
		img.SetRGBA(0, 1, color.RGBA{B: 255})
		return img
	}
	if got, want := picture.Render(uitest.Themes()[0], source, 3, 1), " \x1b[38;2;255;0;0;48;2;0;0;255m▀\x1b[49m \x1b[m"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestShadesFollowTheBackground(t *testing.T) {
	for options, want := range map[theme.Options]string{
		{}:                         " ░▒▓█",
		{Light: true}:              "█▓▒░ ",
		{ASCII: true}:              " :=#@",
		{ASCII: true, Light: true}: "@#+: ",
	} {
		th := uitest.Mode{Profile: termenv.Ascii, Options: options}.Theme()
		if got := picture.Render(th, ramp, 5, 1); got != want {
			t.Errorf("%+v: got %q, want %q", options, got, want)
		}
	}
}

func TestSixteenColoursDitherAGreyBetweenTwo(t *testing.T) {
	grey := func(int, int) *image.RGBA {
		img := image.NewRGBA(image.Rect(0, 0, 4, 4))
		for i := range img.Pix {
			img.Pix[i] = 160
		}
		return img
	}
	got := picture.Render(uitest.Mode{Profile: termenv.ANSI}.Theme(), grey, 4, 2)
	if !strings.Contains(got, "37;100m▒▒▒▒") && !strings.Contains(got, "90;47m▒▒▒▒") {
		t.Errorf("%q does not mix dark and light grey", got)
	}
}

func TestEveryModeKeepsTheSize(t *testing.T) {
	for _, th := range uitest.Themes() {
		for _, source := range []picture.Source{ramp, func(int, int) *image.RGBA { return nil }, func(int, int) *image.RGBA { return ramp(30, 31) }} {
			uitest.CheckBlock(t, th, picture.Render(th, source, 1, 1), 1, 1)
			uitest.CheckBlock(t, th, picture.Render(th, source, 17, 6), 17, 6)
		}
	}
}

func TestASmallPictureKeepsAnEdgeWithinACell(t *testing.T) {
	if got, want := picture.Render(uitest.Themes()[0], ramp, 1, 1), "\x1b[38;2;0;0;0;48;2;255;255;255m▌\x1b[m"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
