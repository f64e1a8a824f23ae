package graphics

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"image"
	"image/draw"
	"image/png"
	"sync"

	"github.com/charmbracelet/x/ansi"
)

// pngBuffers lends the encoder its compressor, which is large to allocate for each picture.
type pngBuffers struct{ sync.Pool }

func (p *pngBuffers) Get() *png.EncoderBuffer {
	b, _ := p.Pool.Get().(*png.EncoderBuffer)
	return b
}

func (p *pngBuffers) Put(b *png.EncoderBuffer) { p.Pool.Put(b) }

var pngEncoder = png.Encoder{CompressionLevel: png.BestSpeed, BufferPool: &pngBuffers{}}

// encodeKitty returns img as a PNG in base 64, in the middle of a clear canvas of
// whole cells, since the terminal stretches it over those.
func encodeKitty(img *image.RGBA, canvas image.Point) []byte {
	padded := image.NewRGBA(image.Rectangle{Max: canvas})
	corner := canvas.Sub(img.Rect.Size()).Div(2)
	draw.Draw(padded, image.Rectangle{corner, corner.Add(img.Rect.Size())}, img, img.Rect.Min, draw.Src)
	var file bytes.Buffer
	// Its pixels are clear or opaque, so it is valid as NRGBA, which the encoder need not convert.
	_ = pngEncoder.Encode(&file, (*image.NRGBA)(padded)) // fails only for an empty image
	return base64.StdEncoding.AppendEncode(nil, file.Bytes())
}

// placeKitty shows an image at the cursor. With q=2 the terminal does not reply.
func placeKitty(b *bytes.Buffer, id int, e *encoded) {
	const chunk = 4096
	options := fmt.Sprintf("a=T,f=100,i=%d,c=%d,r=%d,C=1,q=2", id, e.cols, e.rows)
	data := e.data
	for ; len(data) > chunk; data, options = data[chunk:], "q=2" {
		b.WriteString(ansi.KittyGraphics(data[:chunk], options, "m=1"))
	}
	b.WriteString(ansi.KittyGraphics(data, options, "m=0"))
}

// deleteKitty removes an image and frees its memory.
func deleteKitty(b *bytes.Buffer, id int) {
	b.WriteString(ansi.KittyGraphics(nil, fmt.Sprintf("a=d,d=I,i=%d,q=2", id)))
}
