package sweep

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/solve"
)

// Open reads saved results and merges them. The shards of a sweep come out as
// the whole sweep would have. Tables among the files are laid over the runs.
func Open(paths ...string) (result.File, error) {
	var results, curves []string
	names := map[string]int{}
	for _, path := range paths {
		if result.IsCurve(path) {
			curves = append(curves, path)
			names[filepath.Base(path)]++
		} else {
			results = append(results, path)
		}
	}
	if len(results) == 0 && len(curves) > 0 {
		return result.File{}, fmt.Errorf("%s is not a saddle result; if it is a curve, give a result to lay it over, written by --save", safetext.Shell(curves[0]))
	}
	f, err := openResults(results)
	for _, path := range curves {
		name := filepath.Base(path)
		if names[name] > 1 {
			name = path
		}
		if err == nil {
			f, err = f.WithOverlay(path, name)
		}
	}
	return f, err
}

func openResults(paths []string) (result.File, error) {
	var merged result.File
	for i, path := range paths {
		f, err := result.Load(path)
		if err != nil {
			return result.File{}, err
		}
		if i > 0 {
			if f, err = result.Merge(merged, f); err != nil {
				return result.File{}, fmt.Errorf("cannot merge %s with %s: %w; take them one at a time",
					safetext.Shell(paths[0]), safetext.Shell(path), err)
			}
		}
		merged = f
	}
	if merged.Sweep != nil {
		merged.Runs = applyCuts(merged.Runs, merged.Sweep.Cut)
	}
	if len(paths) > 1 {
		merged = merged.Checked()
	}
	return merged, nil
}

// Resumable says why carrying on in a saved file would lose or spoil some of it.
// A sweep may grow: the file's cells must be among its own.
func (s *Sweep) Resumable(saved result.File) error {
	if saved.Sweep == nil {
		return errors.New("it holds a run, not a sweep")
	}
	if err := result.Compatible(saved, s.header); err != nil {
		return err
	}
	if saved.Sweep.Cut == 0 && s.header.Sweep.Cut != 0 {
		return errors.New("it was run with --full, and cutting its cells short would lose their counts")
	}
	for _, run := range saved.Runs {
		if s.byCell[run.Cell] == nil || run.Tol != nil {
			return fmt.Errorf("it holds %s, which is not in this sweep", safetext.Terminal(run.String()))
		}
	}
	return nil
}

// Reuse takes the finished cells that it can from an earlier result, and its
// optimum. Call it before Run.
func (s *Sweep) Reuse(saved result.File) {
	if saved.Sweep == nil || result.Compatible(saved, s.header) != nil {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, v := range s.variants {
		if earlier, ok := saved.Instance(v.Variant); ok && (earlier.Optimum.Value.Finite() || v.Rows == 0 && !v.Optimum.Value.Finite()) {
			v.Instance = earlier
		}
	}
	runs := slices.DeleteFunc(slices.Clone(saved.Runs), func(r result.Run) bool {
		return s.byCell[r.Cell] == nil || r.Tol != nil || r.Status == solve.Cancelled || r.Status == result.Failed
	})
	families := leadersOf(runs)
	for _, run := range runs {
		// The leader that cut a cell short may not be in this sweep.
		stands := !run.CutShort || run.Iterations >= families[run.Family()].limit(run.Cell, s.header.Sweep.Cut)
		if c := s.byCell[run.Cell]; stands && !c.done {
			s.finish(c, run)
		}
	}
}
