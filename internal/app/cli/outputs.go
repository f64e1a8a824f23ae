package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/saddle/saddle/internal/files/atomicfile"
	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab/export"
	"github.com/saddle/saddle/internal/lab/result"
)

// outputs are the flags that say where a result goes.
type outputs struct {
	json, csv, logX                  bool
	save, trace, plot, curves, table string
	metric                           string
}

const saveFlag, plotFlag = "--save", "--plot"

// destination is a file that a flag asks for.
type destination struct {
	flag, path string
	kind       export.Kind
}

func (o *outputs) addFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&o.json, "json", false, "print JSON in place of the table")
	flags.BoolVar(&o.csv, "csv", false, "print CSV in place of the table")
	flags.StringVar(&o.save, "save", "", "save the result, with traces, as a JSON `FILE` for saddle open")
	flags.StringVar(&o.trace, "trace", "", "write the traces to a CSV `FILE`")
	flags.StringVar(&o.plot, "plot", "", "draw the result in `FILE` (.svg, .png or .pdf): curves, a sweep's heat map or quality, or a suite's profile")
	flags.StringVar(&o.table, "table", "", "write the table to `FILE` (.md, .tex, .csv or .txt)")
	choiceFlag(cmd, &o.metric, "metric", "the cost that figures and a suite's tables show: iterations, seconds or passes (over A)",
		string(result.Iterations), string(result.Seconds), string(result.Passes))
	flags.BoolVar(&o.logX, "log-x", false, "give convergence plots a logarithmic horizontal axis")
}

// addSweepFlags is addFlags for a command whose result may be a sweep.
func (o *outputs) addSweepFlags(cmd *cobra.Command) {
	o.addFlags(cmd)
	cmd.Flags().StringVar(&o.curves, "curves", "", "draw the convergence of a sweep's best cells in `FILE` (.svg, .png or .pdf)")
}

// files lists what is asked for, the result itself first.
func (o *outputs) files() []destination {
	return slices.DeleteFunc([]destination{
		{saveFlag, o.save, export.Result}, {"--trace", o.trace, export.Traces}, {"--table", o.table, export.Tables},
		{plotFlag, o.plot, export.Convergence}, {"--curves", o.curves, export.Convergence},
	}, func(d destination) bool { return d.path == "" })
}

// validate finds the mistakes that are bad usage.
func (o *outputs) validate() error {
	if o.json && o.csv {
		return errors.New("--json and --csv both print to standard output: choose one, or use --table FILE.csv")
	}
	files := o.files()
	for i, d := range files {
		if _, err := d.kind.FormatOf(d.path); err != nil {
			return fmt.Errorf("%s: %w", d.flag, err)
		}
		for _, earlier := range files[:i] {
			if sameFile(earlier.path, d.path) {
				return fmt.Errorf("%s and %s both name %s: give each its own file", earlier.flag, d.flag, safetext.Shell(d.path))
			}
		}
	}
	return nil
}

// claim finds, before any long work, a file that cannot or must not be written,
// and keeps other commands off the result's until release is called. The caller
// then checks what the result would replace.
func (o *outputs) claim(inputs []string) (release func(), err error) {
	for _, d := range o.files() {
		if err := d.check(inputs); err != nil {
			return nil, err
		}
	}
	if o.save == "" {
		return func() {}, nil
	}
	return atomicfile.Lock(o.save)
}

func (d destination) check(inputs []string) error {
	if slices.ContainsFunc(inputs, func(input string) bool { return sameFile(input, d.path) }) {
		return fmt.Errorf("%s would overwrite the input %s: choose another name", d.flag, safetext.Shell(d.path))
	}
	if err := atomicfile.Check(d.path); err != nil || d.flag == saveFlag {
		return err
	}
	return d.checkReplace(nil)
}

func (d destination) checkReplace(next *result.File) error {
	if err := result.CheckReplace(d.path, next); err != nil {
		return fmt.Errorf("%s %w", d.flag, err)
	}
	return nil
}

// checkSave says why next must not replace the file that --save names.
func (o *outputs) checkSave(next result.File) error {
	return destination{flag: saveFlag, path: o.save}.checkReplace(&next)
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return infoA.Mode().IsRegular() && os.SameFile(infoA, infoB)
	}
	a, errA = filepath.Abs(a)
	b, errB = filepath.Abs(b)
	return errA == nil && errB == nil && a == b
}

func (o *outputs) wantsTraces() bool {
	return o.save != "" || o.trace != "" || o.plot != "" || o.curves != ""
}

// skipEmptyFigures drops the figures of a command that was stopped before any
// run had a curve to draw.
func (o *outputs) skipEmptyFigures(f result.File) {
	if !slices.ContainsFunc(f.Runs, func(r result.Run) bool { return r.Iterations > 0 }) ||
		f.Suite() != nil && f.Benchmark(result.Iterations).Finished == 0 {
		o.plot, o.curves = "", ""
	}
}

// write writes every file, then prints the result. One failure does not stop the rest.
func (o *outputs) write(stdout io.Writer, f result.File) error {
	var failure error
	for _, d := range o.files() {
		if d.flag == plotFlag {
			d.kind = export.Overview(f)
		}
		failure = cmp.Or(failure, d.kind.Save(d.path, f, o.options()))
	}
	return cmp.Or(failure, o.print(stdout, f))
}

func (o *outputs) options() export.Options {
	return export.Options{Metric: result.Metric(o.metric), LogX: o.logX}
}

func (o *outputs) print(stdout io.Writer, f result.File) error {
	switch {
	case o.json:
		return f.WithoutTraces().Write(stdout)
	case o.csv:
		return export.WriteTables(stdout, f, export.CSV, o.options())
	}
	return export.WriteTables(stdout, f, export.Text, o.options())
}
