package picture

import (
	"bytes"
	"errors"
	"image"
	"image/jpeg"
	"io"
	"slices"
)

// The markers of a JPEG's segments.
const (
	jpegBaseline    = 0xc0
	jpegProgressive = 0xc2
	jpegHuffman     = 0xc4
	jpegRestart     = 0xd0 // to 0xd7
	jpegEnd         = 0xd9
	jpegScan        = 0xda
	jpegInterval    = 0xdd
	jpegApp1        = 0xe1
)

// jpegSegment is a marker with its header. Only a scan has coded data.
type jpegSegment struct {
	marker        byte
	header, coded []byte
}

func (s jpegSegment) isFrame() bool { return s.marker >= jpegBaseline && s.marker <= jpegProgressive }

func (s jpegSegment) appendTo(file []byte) []byte {
	file = be.AppendUint16(append(file, 0xff, s.marker), uint16(2+len(s.header)))
	return append(append(file, s.header...), s.coded...)
}

// jpegSegments splits a file, as far as it is whole.
func jpegSegments(data []byte) (segments []jpegSegment, whole bool) {
	isMarker := func(b []byte) bool { return b[0] == 0xff && b[1] != 0 && b[1] != 0xff && b[1]&^7 != jpegRestart }
	for rest := data[2:]; len(rest) >= 2; {
		switch {
		case !isMarker(rest):
			rest = rest[1:]
			continue
		case rest[1] == jpegEnd:
			return segments, true
		case len(rest) < 4 || be.Uint16(rest[2:]) < 2 || int(be.Uint16(rest[2:])) > len(rest)-2:
			return segments, false
		}
		end := 2 + int(be.Uint16(rest[2:]))
		s := jpegSegment{marker: rest[1], header: rest[4:end]}
		rest = rest[end:]
		if s.marker == jpegScan {
			n := 0
			for n+1 < len(rest) && !isMarker(rest[n:]) {
				n++
			}
			s.coded, rest = rest[:n], rest[n:]
		}
		segments = append(segments, s)
	}
	return segments, false
}

func decodeJPEG(data []byte) (*raster, error) {
	const densest = 8 * 64 * 4 // a bit to each block, with room for subsampling
	segments, whole := jpegSegments(data)
	decoder := library{jpeg.DecodeConfig, jpeg.Decode, densest}
	if frame, ok := miscountedFrame(segments); ok && whole {
		decoder.decode = func(io.Reader) (image.Image, error) { return frame.decodeApart(segments) }
	}
	r, err := decoder.raster(data)
	if err != nil {
		return nil, err
	}
	if at := slices.IndexFunc(segments, func(s jpegSegment) bool {
		return s.marker == jpegApp1 && bytes.HasPrefix(s.header, []byte(exifPrefix))
	}); at >= 0 {
		r.orientation = exifOrientation(segments[at].header)
	}
	return r, nil
}

// jpegFrame is a colour picture's size, and how its luma is sampled.
type jpegFrame struct {
	rows, cols   int
	luma         byte // the component's number
	across, down int  // its blocks in a unit of an interleaved scan
}

// miscountedFrame spots a file that image/jpeg fails on. In a scan of one
// component a restart interval counts blocks, but image/jpeg counts interleaved
// units, which differ for the luma of a picture with subsampled colour.
func miscountedFrame(segments []jpegSegment) (f jpegFrame, miscounted bool) {
	const colourHeader, unsampled = 15, 0x11
	restarts := false
	for _, s := range segments {
		switch h := s.header; {
		case s.isFrame():
			if f.cols > 0 || len(h) != colourHeader || h[10] != unsampled || h[13] != unsampled {
				return f, false
			}
			f = jpegFrame{int(be.Uint16(h[1:])), int(be.Uint16(h[3:])), h[6], int(h[7] >> 4), int(h[7] & 15)}
		case s.marker == jpegInterval && len(h) == 2:
			restarts = be.Uint16(h) > 0
		case f.isLumaScan(s) && restarts && f.across*f.down > 1:
			miscounted = true
		}
	}
	return f, miscounted
}

func (f jpegFrame) isLumaScan(s jpegSegment) bool {
	return s.marker == jpegScan && len(s.header) > 1 && s.header[0] == 1 && s.header[1] == f.luma
}

var errUnsupportedScans = errors.New("unsupported: restart markers in this order of scans")

// decodeApart has image/jpeg decode the file without the luma's scans, and the
// luma as a grey picture, in which a unit is one block.
func (f jpegFrame) decodeApart(segments []jpegSegment) (image.Image, error) {
	colour, grey := []byte("\xff\xd8"), []byte("\xff\xd8")
	dc := dcSplitter{frame: f}
	for _, s := range segments {
		if !f.isLumaScan(s) {
			colour = s.appendTo(colour)
		}
		switch {
		case s.isFrame():
			s.header = slices.Concat(s.header[:5], []byte{1, f.luma, 0x11, s.header[8]})
		case s.marker == jpegScan && !f.isLumaScan(s):
			own, err := dc.lumaScan(s)
			if err != nil {
				return nil, err
			}
			grey = append(grey, own...)
			continue
		}
		dc.observe(s)
		grey = s.appendTo(grey)
	}
	img, err := jpeg.Decode(bytes.NewReader(append(colour, 0xff, jpegEnd)))
	if err != nil {
		return nil, err
	}
	luma, err := jpeg.Decode(bytes.NewReader(append(grey, 0xff, jpegEnd)))
	if err != nil {
		return nil, err
	}
	m, isColour := img.(*image.YCbCr)
	y, isGrey := luma.(*image.Gray)
	if !isColour || !isGrey {
		return nil, errUnsupportedScans
	}
	m.Y, m.YStride = y.Pix, y.Stride
	return m, nil
}
