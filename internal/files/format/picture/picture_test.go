package picture

import (
	"bytes"
	"flag"
	"fmt"
	"image"
	"image/color"
	"image/gif"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/bmp"
	"pgregory.net/rapid"
)

func init() { _ = flag.Set("rapid.seed", "1") }

// greyForms saves one grey picture in every lossless way.
func greyForms(m *image.Gray) map[string][]byte {
	box := m.Rect
	var palette color.Palette
	var wide []byte
	for v := range 256 {
		palette = append(palette, color.Gray{Y: uint8(255 - v)})
	}
	for _, v := range m.Pix {
		wide = append(wide, v, v)
	}
	size := fmt.Sprintf(" %d %d\n", box.Dx(), box.Dy())
	forms := map[string][]byte{
		"GIF":        encode(toGIF, redraw(image.NewPaletted(box, palette), m)),
		"grey BMP":   encode(bmp.Encode, m),
		"RGB BMP":    encode(bmp.Encode, redraw(image.NewRGBA(box), m)),
		"PGM":        append([]byte("P5"+size+"255\n"), m.Pix...),
		"16-bit PGM": append([]byte("P5\n# note\n"+size+"65535\n"), wide...),
		"plain PGM":  []byte("P2" + size + "255\n" + strings.Trim(fmt.Sprintf("%d", m.Pix), "[]") + "\n"),
	}
	for _, img := range []image.Image{
		m, redraw(image.NewGray16(box), m), redraw(image.NewPaletted(box, palette), m), redraw(image.NewRGBA(box), m),
		redraw(image.NewNRGBA(box), m), redraw(image.NewRGBA64(box), m), redraw(image.NewNRGBA64(box), m),
	} {
		forms[fmt.Sprintf("PNG of %T", img)] = encode(png.Encode, img)
		forms[fmt.Sprintf("TIFF of %T", img)] = encode(toTIFF, img)
	}
	return forms
}

func TestEveryFormGivesTheSameBits(t *testing.T) {
	check := func(fatalf func(string, ...any), m *image.Gray) {
		var want []float64
		for _, v := range m.Pix {
			want = append(want, float64(v)/255)
		}
		for name, data := range greyForms(m) {
			if p, err := Decode(data, Options{}); err != nil || p.Cols != m.Stride || p.Channels != 1 || !slices.Equal(p.Pix, want) {
				fatalf("%s: got %v, %v; want %v", name, p, err, want)
			}
		}
	}
	every := make([]byte, 256)
	for v := range every {
		every[v] = byte(v)
	}
	check(t.Fatalf, greys(32, every...))
	rapid.Check(t, func(t *rapid.T) {
		rows, cols := rapid.IntRange(1, 5).Draw(t, "rows"), rapid.IntRange(1, 9).Draw(t, "cols")
		check(t.Fatalf, greys(cols, rapid.SliceOfN(rapid.Byte(), rows*cols, rows*cols).Draw(t, "pixels")...))
	})
}

type known struct {
	data []byte
	want []float64
	note string
}

func knownPictures() map[string]known {
	two, dot := image.Rect(0, 0, 2, 1), image.Rect(0, 0, 1, 1)
	hidden := color.Palette{color.NRGBA{255, 0, 0, 0}, color.NRGBA{100, 100, 100, 51}}
	frame := &image.Paletted{Pix: []byte{0}, Stride: 1, Rect: dot.Add(image.Pt(1, 0)), Palette: color.Palette{color.Black, color.White}}
	var animation bytes.Buffer
	_ = gif.EncodeAll(&animation, &gif.GIF{Image: []*image.Paletted{frame, frame}, Delay: []int{0, 0}})
	return map[string]known{
		"hidden colour":    {encode(png.Encode, &image.NRGBA{Pix: []byte{255, 0, 0, 0, 100, 100, 100, 51}, Stride: 8, Rect: two}), []float64{1, 224. / 255}, "on white"},
		"palette alpha":    {encode(png.Encode, &image.Paletted{Pix: []byte{0, 1}, Stride: 2, Rect: two, Palette: hidden}), []float64{1, 224. / 255}, "on white"},
		"premultiplied":    {encode(toTIFF, &image.RGBA{Pix: []byte{20, 20, 20, 51}, Stride: 4, Rect: dot}), []float64{224. / 255}, "on white"},
		"16-bit alpha":     {encode(png.Encode, &image.NRGBA64{Pix: []byte{0, 1, 0, 1, 0, 1, 0, 1}, Stride: 8, Rect: dot}), []float64{(1 + 65534*65535.) / (65535 * 65535)}, "on white"},
		"part of a screen": {animation.Bytes(), []float64{1, 0}, "first of its 2 frames"},
		"animated PNG":     {pngWith(greys(1, 255), "acTL", []byte{0, 0, 0, 3, 0, 0, 0, 0}), []float64{1}, "first of its 3 frames"},
		"12 bits in 16":    {rowTIFF(tags{tagBits: {16}}, 0, 1, 15, 255), []float64{1. / 65535, 4095. / 65535}, "only 4095 of 65535"},
		"12 bits":          {rowTIFF(tags{tagBits: {12}}, 0x00, 0x1f, 0xff), []float64{1. / 4095, 1}, ""},
		"signed":           {rowTIFF(tags{tagBits: {16}, tagSampleFormat: {2}}, 0xff, 0xfe, 1, 0), []float64{-2, 256}, ""},
		"floats":           {rowTIFF(tags{tagBits: {32}, tagSampleFormat: {3}}, 0xc0, 0x20, 0, 0, 0x43, 0x7f, 0, 0), []float64{-2.5, 255}, ""},
		"grey and alpha":   {rowTIFF(tags{tagBits: {8, 8}, tagSamples: {2}, tagExtraSamples: {2}}, 100, 51, 0, 255), []float64{224. / 255, 0}, "on white"},
		"two channels":     {rowTIFF(tags{tagBits: {8, 8}, tagSamples: {2}}, 51, 9, 0, 9), []float64{0.2, 0}, "first 1 of its 2 samples"},
		"separate planes": {
			rowTIFF(tags{tagBits: {8, 8, 8}, tagPhotometric: {2}, tagSamples: {3}, tagPlanar: {2}, 273: {8, 10, 12}}, 0, 51, 102, 153, 204, 255),
			[]float64{0, 0.2, 0.4, 0.6, 0.8, 1}, "",
		},
		"white is zero": {rowTIFF(tags{tagPhotometric: {0}}, 0, 255), []float64{1, 0}, ""},
		"palette times 256": {
			rowTIFF(tags{tagPhotometric: {3}, 320: {0x3300, 0xff00, 0x3300, 0xff00, 0x3300, 0xff00}}, 0, 1), []float64{0.2, 1}, "",
		},
		"BMP runs":         {bmpFile(40, 3, 2, 8, 1, 3, 255, 0, 0, 0, 3, 0, 51, 102, 0, 0, 1), []float64{0, 0.2, 0.4, 1, 1, 1}, ""},
		"BMP unused alpha": {bmpFile(124, 1, 1, 32, 0, 0, 51, 255, 0), []float64{1, 0.2, 0}, ""},
		"plain PBM":        {[]byte("P1 3 1\n011"), []float64{1, 0, 0}, ""},
		"raw PBM":          {[]byte("P4 2 2\n\x80\x40"), []float64{0, 1, 1, 0}, ""},
		"plain PPM":        {[]byte("P3 2 1 4\n0 1 2 3 4 0"), []float64{0, 0.75, 0.25, 1, 0.5, 0}, "no line end"},
		"10-bit PPM":       {[]byte("P6 1 1 1000\n\x00\x01\x01\xf4\x03\xe8"), []float64{0.001, 0.5, 1}, ""},
		"PGM of spaces":    {[]byte("P5 2 1 40\n\n "), []float64{0.25, 0.8}, ""},
		"PGM with CRLF":    {[]byte("P5\r\n2 1\r\n40\r\n\n "), []float64{0.25, 0.8}, ""},
	}
}

func TestKnownPictures(t *testing.T) {
	for name, c := range knownPictures() {
		p, err := Decode(c.data, Options{})
		notes := strings.Join(p.Notes, "\n")
		if err != nil || !slices.Equal(p.Pix, c.want) || !strings.Contains(notes, c.note) || c.note == "" && notes != "" {
			t.Errorf("%s: got %v, %v; want %v and the note %q", name, p, err, c.want, c.note)
		}
	}
}

// otherEncoders returns a picture that Pillow, libtiff and libjpeg saved in forms that Go cannot
// write. It is 16×32, black on the left and white on the right.
func otherEncoders(t testing.TB) map[string][]byte {
	files := map[string][]byte{}
	paths, _ := filepath.Glob("testdata/halves-*")
	for _, path := range paths {
		files[path], _ = os.ReadFile(path)
	}
	if len(files) == 0 {
		t.Fatal("testdata is missing")
	}
	return files
}

func TestOtherEncoders(t *testing.T) {
	for name, data := range otherEncoders(t) {
		p, err := Decode(data, Options{})
		if err != nil || p.Rows != 16 || p.Cols != 32 || p.Channels != 1 {
			t.Fatalf("%s: got %d×%d×%d, %v", name, p.Rows, p.Cols, p.Channels, err)
		}
		for i, v := range p.Pix {
			if math.Abs(v-float64(i%32/16)) > 2.0/255 {
				t.Fatalf("%s: pixel %d is %v", name, i, v)
			}
		}
	}
}

func TestOrientations(t *testing.T) {
	stored := greys(3, 10, 20, 30, 40, 50, 60)
	for i, want := range [][]int{
		{1, 2, 3, 4, 5, 6}, {3, 2, 1, 6, 5, 4}, {6, 5, 4, 3, 2, 1}, {4, 5, 6, 1, 2, 3},
		{1, 4, 2, 5, 3, 6}, {4, 1, 5, 2, 6, 3}, {6, 3, 5, 2, 4, 1}, {3, 6, 2, 5, 1, 4},
	} {
		tag := []uint16{uint16(i + 1)}
		exif := tiffFile(le, tags{tagOrientation: tag})
		segment := slices.Concat(be.AppendUint16([]byte{0xff, 0xe1}, uint16(8+len(exif))), []byte(exifPrefix), exif)
		for name, data := range map[string][]byte{
			"PNG":  pngWith(stored, "eXIf", exif),
			"TIFF": rowTIFF(tags{256: {3}, 257: {2}, tagOrientation: tag}, stored.Pix...),
			"JPEG": slices.Insert(encode(toJPEG, stored), 2, segment...),
		} {
			p, err := Decode(data, Options{})
			same := func(v float64, tens int) bool { return int(math.Round(v*25.5)) == tens }
			if err != nil || p.Cols != 3-i/4 || !slices.EqualFunc(p.Pix, want, same) {
				t.Errorf("%s with orientation %d: got %v, %v; want %v", name, i+1, p, err, want)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		want string
		data []byte
	}{
		{"not real numbers", rowTIFF(tags{tagBits: {64}, tagSampleFormat: {6}})},
		{"Zstandard compression cannot be read", rowTIFF(tags{tagCompression: {50000}})},
		{"preview", rowTIFF(tags{tagSubfile: {1}}, 0, 0)},
		{"over the limit", rowTIFF(tags{256: {60000}, 257: {60000}})},
		{"over the limit", pngHeader(20000, 20000)},
		{"over the limit", bmpFile(40, 20000, 20000, 8, 1)},
		{"over the limit", []byte("P5 99999999999 99999999999 255\n")},
		{"over the limit", []byte("GIF89a\xff\xff\xff\xff\x00\x00\x00;")},
		{"end of its row", bmpFile(40, 1, 1, 8, 1, 9, 9, 0, 1)},
		{"row 1, column 2 is over", []byte("P2 2 1 9\n1 10\n")},
		{"more than the 1×2 pixels", []byte("P2 2 1 9\n1 2 3\n")},
		{"whole number", []byte("P2 2 1 9\n1 -2\n")},
	} {
		if _, err := Decode(c.data, Options{}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", err, c.want)
		}
	}
}

func wholeFiles(t testing.TB) map[string][]byte {
	m := greys(3, 10, 20, 30, 40, 50, 160)
	files := otherEncoders(t)
	for name, data := range greyForms(m) {
		files[name] = data
	}
	for name, c := range knownPictures() {
		files[name] = c.data
	}
	files["JPEG"] = encode(toJPEG, redraw(image.NewRGBA(m.Rect), m))
	return files
}

// A cut may take only what no pixel depends on, or digits of a plain file's last number.
func TestACutIsNeverAPartialPicture(t *testing.T) {
	for name, data := range wholeFiles(t) {
		whole, _ := Decode(data, Options{})
		for n := range data {
			p, err := Decode(data[:n], Options{})
			if err == nil && !slices.Equal(p.Pix, whole.Pix) && !strings.Contains(strings.Join(p.Notes, ""), "cut short") {
				t.Errorf("%s, cut from %d bytes to %d: got %v", name, len(data), n, p)
			}
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, data := range wholeFiles(f) {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		p, err := Decode(data, Options{})
		if err == nil && (len(p.Pix) != p.Rows*p.Cols*p.Channels || p.Depth > 0 && !(slices.Min(p.Pix) >= 0 && slices.Max(p.Pix) <= 1)) {
			t.Fatalf("got %d values for %d×%d×%d, or some outside 0…1", len(p.Pix), p.Rows, p.Cols, p.Channels)
		}
	})
}
