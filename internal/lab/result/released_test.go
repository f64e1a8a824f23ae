package result

import (
	"encoding/json"
	"math"
	"os"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// The first release saved these files, with the commands that they hold. Never regenerate or edit them.
const (
	releasedRun   = "testdata/released-run.json"
	releasedSweep = "testdata/released-sweep.json"
)

// The second release saved these: a race with an overlay, a shard of a sweep over λ and
// size, and the --json of a problem with no optimum. Never regenerate or edit them.
const (
	secondRace       = "testdata/second-race.json"
	secondSweep      = "testdata/second-sweep.json"
	secondInfeasible = "testdata/second-infeasible.json"
)

// checkKept fails for each value of the decoded JSON before that after lacks or changes.
func checkKept(t *testing.T, path string, before, after any) {
	t.Helper()
	switch before := before.(type) {
	case map[string]any:
		after, _ := after.(map[string]any)
		for key, value := range before {
			if _, ok := after[key]; !ok {
				t.Errorf("%s.%s is lost", path, key)
			}
			checkKept(t, path+"."+key, value, after[key])
		}
	case []any:
		after, _ := after.([]any)
		if len(after) != len(before) {
			t.Fatalf("%s had %d entries, and has %d", path, len(before), len(after))
		}
		for i := range before {
			checkKept(t, path+"."+strconv.Itoa(i), before[i], after[i])
		}
	default:
		if !reflect.DeepEqual(before, after) {
			t.Errorf("%s was %v, and is %v", path, before, after)
		}
	}
}

func TestReleasedResultsOpenWhole(t *testing.T) {
	for path, shown := range map[string]int{releasedRun: 3, releasedSweep: 2, secondRace: 3, secondSweep: 3, secondInfeasible: 2} {
		f, err := Load(path)
		if err != nil {
			t.Fatal(err)
		}
		original, _ := os.ReadFile(path)
		var before, after any
		if json.Unmarshal(original, &before) != nil || json.Unmarshal([]byte(encode(t, f)), &after) != nil {
			t.Fatalf("%s is not JSON", path)
		}
		checkKept(t, path, before, after)

		runs := f.Snapshot().Runs
		if len(runs) != shown {
			t.Errorf("%s shows %d runs, want %d", path, len(runs), shown)
		}
		for _, run := range runs {
			if run.Err != nil || path != secondInfeasible && run.Trace[len(run.Trace)-1].Iteration != run.Iterations {
				t.Errorf("%s: %v has %d points, %v", path, run.Method, len(run.Trace), run.Err)
			}
		}
	}
}

func TestReleasedResultsHaveNoPasses(t *testing.T) {
	f, err := Load(releasedSweep)
	if err != nil {
		t.Fatal(err)
	}
	run := f.Runs[0]
	if slices.Contains(f.Metrics(), Passes) || !math.IsNaN(Passes.Of(run)) || !math.IsNaN(Passes.At(run.Trace[0])) || strings.Contains(encode(t, f), "passes") {
		t.Errorf("passes were made up: %v, %+v", f.Metrics(), run)
	}
}
