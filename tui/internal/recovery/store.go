// Package recovery saves the results of an explorer that is cut off, by a
// signal or a dropped link, and offers them at the next start.
package recovery

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/saddle/saddle/internal/lab/result"
)

const (
	// Each interruption has a folder, named so that the folders sort by time.
	parent     = "interrupted"
	timeLayout = "2006-01-02T150405.000Z"
	// unseen is an empty file that is there until the results have been offered.
	unseen = "unseen"
	// kept is how many interruptions' results are kept.
	kept = 10
)

// Save writes results, which are at most a race and a sweep, under the state
// folder, and returns their paths.
func Save(stateFolder string, results []result.File) (paths []string, err error) {
	folder := filepath.Join(stateFolder, parent, fmt.Sprint(time.Now().UTC().Format(timeLayout), "-", os.Getpid()))
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return nil, err
	}
	if err := os.WriteFile(filepath.Join(folder, unseen), nil, 0o600); err != nil {
		return nil, err
	}
	for _, f := range results {
		path := filepath.Join(folder, kindOf(f)+".json")
		if err := f.Save(path); err != nil {
			return paths, err
		}
		paths = append(paths, path)
	}
	all := folders(stateFolder)
	for _, old := range all[:max(len(all)-kept, 0)] {
		_ = os.RemoveAll(old) // the next save tries again
	}
	return paths, nil
}

func kindOf(f result.File) string {
	if f.Sweep != nil {
		return "sweep"
	}
	return "race"
}

// folders lists the interruptions, the oldest first.
func folders(stateFolder string) (paths []string) {
	entries, _ := os.ReadDir(filepath.Join(stateFolder, parent)) // no folder, no interruptions
	for _, entry := range entries {
		stamp, _, _ := strings.Cut(entry.Name(), "Z-")
		if _, err := time.Parse(timeLayout, stamp+"Z"); err == nil {
			paths = append(paths, filepath.Join(stateFolder, parent, entry.Name()))
		}
	}
	return paths
}

// takeUnseen returns the newest results that have not been offered, the sweep
// first, and marks them as offered.
func takeUnseen(stateFolder string) (folder string, results []result.File) {
	all := folders(stateFolder)
	for i := len(all) - 1; i >= 0 && results == nil; i-- {
		if folder = all[i]; os.Remove(filepath.Join(folder, unseen)) != nil {
			continue
		}
		for _, name := range []string{"sweep.json", "race.json"} {
			if f, err := result.Load(filepath.Join(folder, name)); err == nil {
				results = append(results, f)
			}
		}
	}
	return folder, results
}
