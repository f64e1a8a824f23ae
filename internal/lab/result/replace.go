package result

import (
	"errors"
	"fmt"
	"os"

	"github.com/saddle/saddle/internal/files/safetext"
)

// Existing returns the result that saving to path would replace, or nil if
// there is none. An empty file, such as mktemp makes, counts as none.
func Existing(path string) (*File, error) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return nil, nil //nolint:nilerr // writing reports a bad path
	}
	f, err := Load(path)
	if err != nil {
		return nil, err
	}
	return &f, nil
}

// CheckReplace is the rule for every file that saddle writes. It says why the
// file at path must not give way to next, which is nil for a table, a figure
// or anything else that is no result.
//
//   - A sweep gives way only to a result that holds all of it.
//   - A run or a race gives way only to another result.
//   - A result never replaces a file that is damaged, newer or no result.
func CheckReplace(path string, next *File) error {
	old, err := Existing(path)
	switch {
	case err != nil && next != nil:
		return fmt.Errorf("leaves the file as it is: %w", err)
	case old == nil:
		return nil //nolint:nilerr // an export may replace an earlier one
	case next == nil:
		return fmt.Errorf("would replace the result in %s: choose another name, or delete it first", safetext.Shell(path))
	case old.Sweep == nil:
		return nil
	}
	if err := next.lacks(*old); err != nil {
		return fmt.Errorf("would replace the sweep in %s, but %w: choose another name, or delete it first", safetext.Shell(path), err)
	}
	return nil
}

// lacks names the first part of a sweep that f does not hold.
func (f File) lacks(sweep File) error {
	if f.Sweep == nil {
		return errors.New("this is no sweep")
	}
	if err := Compatible(sweep, f); err != nil {
		return err
	}
	held := map[identity]Run{}
	for _, run := range f.Runs {
		held[run.identity()] = run
	}
	for _, old := range sweep.Runs {
		run, found := held[old.identity()]
		// Joining shards cuts cells as the whole sweep would have, unless it is --full.
		further := run.Converged() || !old.Converged() && run.Iterations >= old.Iterations || run.CutShort && sweep.Sweep.Cut > 0
		switch name := safetext.Terminal(old.String()); {
		case !found || !further:
			return fmt.Errorf("its cell %s would be lost", name)
		case len(run.Trace) == 0 && len(old.Trace) > 0:
			return fmt.Errorf("the trace of %s would be lost", name)
		}
	}
	return nil
}
