// Package export turns results into tables, CSV and figures. Names and labels
// are escaped for each format, so that they stay text.
package export

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/saddle/saddle/internal/files/atomicfile"
	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab/result"
)

// Format is a file format, spelt as its extension.
type Format string

// The formats of tables, then of figures, then of the result itself.
const (
	Text     Format = "txt"
	Markdown Format = "md"
	LaTeX    Format = "tex"
	CSV      Format = "csv"
	SVG      Format = "svg"
	PNG      Format = "png"
	PDF      Format = "pdf"
	JSON     Format = "json"
)

// Kind is something that can be made from a result.
type Kind struct {
	Name, Title string   // of a figure: a word for its file, and some for a menu
	Formats     []Format // the first is the usual one
	write       func(w io.Writer, f result.File, format Format, o Options) error
}

// Options adjust figures and a suite's tables. The zero value shows iterations.
type Options struct {
	Metric result.Metric // the horizontal axis, or the heat
	LogX   bool
	Places []int // each run's place on the screen, from 0, if the file leaves some out
}

var errNoPasses = errors.New("this result was saved without passes over A; solve it again, or use --metric iterations or seconds")

var figureFormats = []Format{SVG, PNG, PDF}

// The things that can be exported.
var (
	Result = Kind{Formats: []Format{JSON}, write: func(w io.Writer, f result.File, _ Format, _ Options) error {
		return f.Write(w)
	}}
	Tables = Kind{Formats: []Format{Markdown, LaTeX, CSV, Text}, write: WriteTables}
	Traces = Kind{Formats: []Format{CSV}, write: func(w io.Writer, f result.File, _ Format, _ Options) error {
		return writeTraces(w, f)
	}}
	Convergence = Kind{"plot", "Convergence plot", figureFormats, writeConvergence}
	HeatMap     = Kind{"heatmap", "Heat map", figureFormats, writeHeatMap}
	Profile     = Kind{"profile", "Performance profile", figureFormats, writeProfile}
	Paths       = Kind{"path", "Solutions along the path", figureFormats, writePaths}
)

// Overview returns the figure that shows a whole result best.
func Overview(f result.File) Kind {
	switch {
	case f.Sweep == nil:
		return Convergence
	case f.Suite() != nil:
		return Profile
	case f.IsPath():
		return Paths
	}
	return HeatMap
}

// FormatOf picks the format by the extension of path. A kind with one format takes any name.
func (k Kind) FormatOf(path string) (Format, error) {
	if len(k.Formats) == 1 {
		return k.Formats[0], nil
	}
	format := Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(path), ".")))
	if slices.Contains(k.Formats, format) {
		return format, nil
	}
	var endings []string
	for _, f := range k.Formats {
		endings = append(endings, "."+string(f))
	}
	last := len(endings) - 1
	return "", fmt.Errorf("cannot tell the format of %s: end the name in %s or %s",
		safetext.Shell(path), strings.Join(endings[:last], ", "), endings[last])
}

// Save writes this kind of export to path in one step.
func (k Kind) Save(path string, f result.File, o Options) error {
	return atomicfile.Write(path, func(w io.Writer) error { return k.Write(w, path, f, o) })
}

// Write writes to w what Save would write to path.
func (k Kind) Write(w io.Writer, path string, f result.File, o Options) error {
	format, err := k.FormatOf(path)
	if err != nil {
		return err
	}
	if o.Metric == "" {
		o.Metric = result.Iterations
	}
	return k.write(w, f, format, o)
}
