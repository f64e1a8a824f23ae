package cli

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/saddle/saddle/internal/app/noquery"
	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/internal/testing/testenv"
)

// asProgram, in the environment, makes the test binary act as saddle.
const asProgram = "SADDLE_TEST_AS_PROGRAM"

func TestMain(m *testing.M) {
	noquery.Restore()
	if os.Getenv(asProgram) != "" {
		os.Exit(Main(os.Args[1:]))
	}
	os.Exit(m.Run())
}

func process(t *testing.T, program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Env = append(os.Environ(), asProgram+"=1")
	return cmd
}

func self(t *testing.T) string {
	t.Helper()
	path, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// printed runs a command that may end with cells cut short, and reads its JSON.
func printed(t *testing.T, args ...string) result.File {
	t.Helper()
	out, err := process(t, self(t), append(args, "--json")...).Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.ExitCode() != int(exitShort) {
		t.Fatalf("%v: %s", err, exit.Stderr)
	}
	f, err := result.Read(strings.NewReader(string(out)))
	if err != nil {
		t.Fatalf("the output %v", err)
	}
	return f
}

func counts(f result.File) string {
	var out strings.Builder
	for _, r := range f.Runs {
		fmt.Fprintln(&out, r.Cell, r.Outcome(), r.Iterations, r.Gap)
	}
	return out.String()
}

// stopAfterMore stops a sweep once its file has more than so many cells.
func stopAfterMore(t *testing.T, cmd *exec.Cmd, path string, cells int, signal os.Signal) result.File {
	t.Helper()
	awaitCells(t, cmd, path, cells)
	return stop(t, cmd, path, signal)
}

func awaitCells(t *testing.T, cmd *exec.Cmd, path string, cells int) {
	t.Helper()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	for deadline := time.Now().Add(testenv.Patience); ; time.Sleep(time.Millisecond) {
		f, err := result.Load(path)
		if err != nil && !errors.Is(err, os.ErrNotExist) || time.Now().After(deadline) {
			t.Fatalf("waiting for a finished cell: %v", err)
		}
		if len(f.Runs) > cells {
			return
		}
	}
}

func stop(t *testing.T, cmd *exec.Cmd, path string, signal os.Signal) result.File {
	t.Helper()
	if err := cmd.Process.Signal(signal); err != nil {
		t.Fatal(err)
	}
	_ = cmd.Wait()
	if status := cmd.ProcessState.ExitCode(); signal == os.Interrupt && status != int(exitInterrupted) {
		t.Errorf("exit status %d after an interrupt", status)
	}
	f, err := result.Load(path)
	if err != nil || len(f.Missing()) == 0 {
		t.Fatalf("want an unfinished sweep, got %d cells missing, %v", len(f.Missing()), err)
	}
	return f
}

func TestSweepResumesAfterKillAndInterrupt(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs signals")
	}
	t.Parallel()
	path := filepath.Join(t.TempDir(), "sweep.json")
	args := strings.Fields("sweep tvl1 --size 96 --tau 1:0.003:16 --p 1:4 --threads 1")
	saving := append(slices.Clone(args), "--save", path)
	killed := stopAfterMore(t, process(t, self(t), saving...), path, 1, os.Kill)
	interrupted := stopAfterMore(t, process(t, self(t), saving...), path, len(killed.Runs), os.Interrupt)
	resumed, whole := printed(t, saving...), printed(t, args...)
	if counts(resumed) != counts(whole) || len(whole.Runs) != 64 {
		t.Fatalf("resumed:\n%s\nin one go:\n%s", counts(resumed), counts(whole))
	}

	// A cell that ran again would have other times in its trace.
	final, err := result.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	for _, before := range slices.Concat(killed.Runs, interrupted.Runs) {
		after := final.Runs[slices.IndexFunc(final.Runs, func(r result.Run) bool { return r.Cell == before.Cell })]
		if len(after.Trace) == 0 || !reflect.DeepEqual(after.Trace, before.Trace[:len(after.Trace)]) {
			t.Errorf("%s was run again", before.Cell)
		}
	}
}

func TestAKilledBenchResumesAndKeepsItsFileToItself(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs signals")
	}
	t.Parallel()
	dir := t.TempDir()
	path, problems := filepath.Join(dir, "all.json"), filepath.Join(t.TempDir(), "suite.txt")
	write := func(text string) {
		if err := os.WriteFile(problems, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	write("a: rof --size 8\nb: rof --size 16 --tol 0 --max-iter 2e9\n")
	args := []string{"bench", problems, "--method", "pdhg", "--certify", "--threads", "1", "--save", path}
	first := process(t, self(t), args...)
	awaitCells(t, first, path, 0)
	if out, _ := process(t, self(t), args...).CombinedOutput(); !strings.Contains(string(out), "another saddle is saving") {
		t.Errorf("a second command said %q", out)
	}
	killed := stop(t, first, path, os.Kill)

	write("a: rof --size 8\nc: tvl1 --size 8\n")
	if resumed := printed(t, args...); len(resumed.Runs) != 2 || resumed.Runs[0].Seconds != killed.Runs[0].Seconds {
		t.Errorf("resumed:\n%s", counts(resumed))
	}
	if left, _ := os.ReadDir(dir); len(left) != 1 {
		t.Errorf("the folder holds %v", left)
	}
}

func TestShardsUnderGNUParallel(t *testing.T) {
	parallel := testenv.Program(t, "parallel")
	t.Parallel()
	dir := t.TempDir()
	args := strings.Fields("sweep tvl1 --size 24 --method pdhg --method admm --tol 1e-5 --max-iter 5000")
	// The login ":" is this machine, with no SSH.
	cmd := process(t, parallel, slices.Concat([]string{"--plain", "--quote", "--sshlogin", ":", self(t)}, args,
		strings.Fields("--shard {}/4 --save part{}.json ::: 1 2 3 4"))...)
	cmd.Dir, cmd.Env = dir, append(cmd.Env, "HOME="+dir)
	out, _ := cmd.CombinedOutput() // its status counts the shards that cut a cell short
	parts, _ := filepath.Glob(filepath.Join(dir, "part*.json"))
	if len(parts) != 4 {
		t.Fatalf("got the parts %v after\n%s", parts, out)
	}
	merged, whole := printed(t, append([]string{"merge"}, parts...)...), printed(t, args...)
	if counts(merged) != counts(whole) || len(whole.Runs) != 20 || !strings.Contains(counts(whole), "cut short") {
		t.Errorf("merged:\n%s\nin one go:\n%s", counts(merged), counts(whole))
	}
}
