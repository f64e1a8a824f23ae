// Package market reads real matrices in the Matrix Market exchange format.
package market

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/files/format/limits"
	"github.com/saddle/saddle/internal/files/format/text"
)

var banner = regexp.MustCompile(`(?im)^[ \t]*%+[ \t]*MatrixMarket\b`)

// Detect reports whether the start of a text holds a Matrix Market banner.
func Detect(head []byte) bool { return banner.Match(head) }

type header struct {
	dense, pattern bool
	mirror         float64 // a(j,i) = mirror·a(i,j), or 0 if every entry is listed
	rows, cols     int
	entries        int // the number of lines that follow
}

func readHeader(in *lines) (header, error) {
	var h header
	for !Detect(in.Bytes()) {
		if len(in.fields) > 0 && !in.isComment() {
			return h, in.errorf("%s comes before the %%%%MatrixMarket line; remove it", text.Quote(in.Text()))
		}
		if !in.next() {
			return h, in.endError("the %%MatrixMarket line")
		}
	}
	if err := h.parseBanner(in.Text()); err != nil {
		return h, in.errorf("%w", err)
	}
	if !in.nextData() {
		return h, in.endError("the line that gives the size")
	}
	if err := h.parseSize(in.fields); err != nil {
		return h, in.errorf("%w", err)
	}
	return h, nil
}

func (h *header) parseBanner(line string) error {
	words := strings.Fields(strings.ToLower(banner.ReplaceAllString(line, "")))
	if len(words) != 4 || words[0] != "matrix" {
		return errors.New("the banner must read like %%MatrixMarket matrix coordinate real general")
	}
	layout, field, symmetry := words[1], words[2], words[3]
	h.dense, h.pattern = layout == "array", field == "pattern"
	mirror, known := map[string]float64{"general": 0, "symmetric": 1, "hermitian": 1, "skew-symmetric": -1}[symmetry]
	h.mirror = mirror
	switch {
	case field == "complex":
		return errors.New("the matrix is complex, and only real ones can be solved; save its real part")
	case !h.dense && layout != "coordinate":
		return fmt.Errorf("the layout %s is unknown; use coordinate or array", text.Quote(layout))
	case !h.pattern && field != "real" && field != "double" && field != "integer" && field != "unsigned-integer":
		return fmt.Errorf("the field %s is unknown; use real, integer or pattern", text.Quote(field))
	case !known:
		return fmt.Errorf("the symmetry %s is unknown; use general, symmetric or skew-symmetric", text.Quote(symmetry))
	case h.dense && h.pattern:
		return errors.New("an array cannot be a pattern; use coordinate, or real")
	}
	return nil
}

func (h *header) parseSize(fields [][]byte) error {
	targets, form := []*int{&h.rows, &h.cols, &h.entries}, "ROWS COLUMNS ENTRIES"
	if h.dense {
		targets, form = targets[:2], "ROWS COLUMNS"
	}
	if len(fields) != len(targets) {
		return fmt.Errorf("the size must be given as %s", form)
	}
	for i, field := range fields {
		n, err := strconv.Atoi(string(field))
		if errors.Is(err, strconv.ErrRange) {
			return fmt.Errorf("the size %s is over every limit; use a smaller matrix", text.Quote(string(field)))
		} else if err != nil || n < 0 {
			return fmt.Errorf("%s is not a count; the size must be given as %s", text.Quote(string(field)), form)
		}
		*targets[i] = n
	}
	if h.mirror != 0 && h.rows != h.cols {
		return fmt.Errorf("a %d×%d matrix cannot be symmetric; call it general in the banner", h.rows, h.cols)
	}
	if !h.dense {
		return limits.Sparse(h.rows, h.cols, h.entries)
	}
	h.entries = h.rows * h.cols
	if h.mirror != 0 { // one triangle, with the diagonal unless it is skew
		h.entries = h.rows * (h.rows + int(h.mirror)) / 2
	}
	return limits.Dense(h.rows, h.cols)
}

// firstRow is where an array's listing of a column starts.
func (h *header) firstRow(col int) int {
	switch h.mirror {
	case 1:
		return col
	case -1:
		return col + 1
	}
	return 0
}
