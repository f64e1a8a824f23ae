package result

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/saddle/saddle/internal/files/atomicfile"
	"github.com/saddle/saddle/internal/files/format/text"
	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/solve"
)

// Write writes the file as one JSON object, with a line for each run.
func (f File) Write(w io.Writer) error {
	runs := f.Runs
	if f.Sweep != nil {
		sweep := *f.Sweep
		sweep.Best, sweep.Summary = f.winners(), nil
		if len(sweep.Suite) > 0 {
			sweep.Summary = map[Metric][]Score{}
			for _, m := range f.Metrics() {
				sweep.Summary[m] = f.Benchmark(m).Scores
			}
		}
		f.Sweep = &sweep
	}
	f.Format, f.Runs = Format, nil
	head, err := json.MarshalIndent(f, "", "  ")
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "%s,\n  \"runs\": [", escapeControls(bytes.TrimSuffix(head, []byte("\n}"))))
	separator := ""
	for _, run := range runs {
		line, err := json.Marshal(run)
		if err != nil {
			return err
		}
		fmt.Fprintf(out, "%s\n    %s", separator, escapeControls(line))
		separator = ","
	}
	fmt.Fprint(out, "\n  ]\n}\n")
	return out.Flush()
}

// escapeControls spells out the control characters that encoding/json lets
// through, such as the one-character CSI, since JSON is printed on terminals too.
func escapeControls(data []byte) []byte {
	out := make([]byte, 0, len(data))
	for _, r := range string(data) {
		switch {
		case r < 0x7f:
			out = append(out, byte(r))
		case safetext.Terminal(string(r)) != string(r):
			out = fmt.Appendf(out, `\u%04x`, r)
		default:
			out = append(out, string(r)...)
		}
	}
	return out
}

// Save writes the file to path in one step.
func (f File) Save(path string) error { return atomicfile.Write(path, f.Write) }

// Load reads a saved file. An error is one line that names it, and wraps
// fs.ErrNotExist if there is no such file.
func Load(path string) (File, error) {
	in, err := os.Open(path)
	var f File
	if err == nil {
		defer func() { _ = in.Close() }()
		f, err = Read(in)
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return File{}, fmt.Errorf("cannot read %s: %w", safetext.Shell(path), pathErr.Err)
	}
	if err != nil {
		return File{}, fmt.Errorf("%s %w", safetext.Shell(path), err)
	}
	return f, nil
}

var errForeign = errors.New("is not a saddle result; give a file written by --save")

func damaged(cause string) error {
	return fmt.Errorf("is damaged (%s); restore it, or move it away and solve again", safetext.Terminal(cause))
}

// Read decodes a file of any format up to this release's. An error reads on
// from the file's name: "is damaged …".
func Read(r io.Reader) (File, error) {
	data, err := readObject(r)
	if err != nil {
		return File{}, err
	}
	// The version is read alone, since a later format may give other keys new types.
	var version struct{ Format int }
	if json.Unmarshal(data, &version) != nil || version.Format < 1 {
		return File{}, errForeign
	}
	if version.Format > Format {
		return File{}, fmt.Errorf("has format %d, newer than this saddle's %d; update saddle to open it", version.Format, Format)
	}
	f := File{Optimum: UnknownOptimum()}
	err = json.Unmarshal(data, &f)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return File{}, damaged(fmt.Sprintf("%q cannot be this %s", wrong.Field, wrong.Value))
	}
	if err == nil {
		err = f.check()
	}
	if err != nil {
		return File{}, damaged(err.Error())
	}
	return f, nil
}

// readObject reads exactly one JSON value, and stops early on anything else.
func readObject(r io.Reader) (json.RawMessage, error) {
	decoder := json.NewDecoder(text.UTF8(bufio.NewReader(r))) // PowerShell's > writes UTF-16
	var data json.RawMessage
	err := decoder.Decode(&data)
	syntax, isSyntax := errors.AsType[*json.SyntaxError](err)
	switch {
	case errors.Is(err, io.EOF):
		return nil, damaged("it is empty")
	case errors.Is(err, io.ErrUnexpectedEOF):
		return nil, damaged("it ends too soon")
	case isSyntax && syntax.Offset <= 2:
		return nil, errForeign
	case isSyntax:
		return nil, damaged(fmt.Sprintf("%v at byte %d", syntax, syntax.Offset))
	case err != nil:
		return nil, err
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return nil, damaged("text follows its end")
	}
	return data, nil
}

var statuses = []solve.Status{
	solve.Converged, solve.MaxIter, solve.Timeout, solve.Diverged, solve.Cancelled,
	solve.Infeasible, solve.Unbounded, solve.Inconsistent, Failed,
}

func (f File) check() error {
	switch {
	case f.Problem.Name == "" || f.Problem.Fingerprint == "":
		return errors.New("it does not identify its problem")
	case f.Runs == nil:
		return errors.New("it has no list of runs")
	case f.Settings.Tol < 0 || f.Settings.MaxIter < 0 || f.Sweep != nil && f.Sweep.Cut < 0:
		return errors.New("a setting is negative")
	}
	for i, run := range f.Runs {
		switch {
		case run.Method == "":
			return fmt.Errorf("run %d has no method", i+1)
		case !slices.Contains(statuses, run.Status):
			return fmt.Errorf("run %d has the unknown status %q", i+1, run.Status)
		case run.Iterations < 0 || run.Seconds < 0:
			return fmt.Errorf("run %d has a negative cost", i+1)
		}
	}
	return nil
}
