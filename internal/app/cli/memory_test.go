package cli

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/testing/testenv"
)

// capped runs saddle with 2 GB of address space, and returns its status and messages.
func capped(t *testing.T, args ...string) (status int, messages string) {
	t.Helper()
	if runtime.GOOS != "linux" || raceDetector() {
		t.Skip("needs Linux's ulimit -v, and no race detector")
	}
	cmd := process(t, "sh", append([]string{"-c", `ulimit -v 2097152; exec "$@"`, "sh", self(t)}, args...)...)
	var stderr strings.Builder
	cmd.Stderr = &stderr
	_ = cmd.Run()
	return cmd.ProcessState.ExitCode(), stderr.String()
}

func raceDetector() bool {
	info, _ := debug.ReadBuildInfo()
	return info != nil && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
}

var refusal = regexp.MustCompile(`^saddle: .* needs [\d.]+ [MG]B of memory, and [\d.]+ [MG]B is available; (?:--size (\d+) would fit|.*)\n$`)

func TestAJobOverTheCapGetsOneLine(t *testing.T) {
	t.Parallel()
	matrix, vector := filepath.Join(t.TempDir(), "wide.mtx"), filepath.Join(t.TempDir(), "b.txt")
	for path, text := range map[string]string{
		matrix: "%%MatrixMarket matrix coordinate real general\n3 134217728 1\n1 1 1\n", vector: "1\n2\n3\n",
	} {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, args := range [][]string{
		{"run", "tvl1", "--size", "11000"}, {"run", "ct", "--size", "2048"}, {"run", "lasso", matrix, vector},
		{"run", "lasso", "--size", "16000000"}, {"sweep", "emd", "--size", "8000"}, {"paper", "tvl1", "--size", "11000", "--json"},
	} {
		status, messages := capped(t, args...)
		messages = strings.TrimPrefix(messages, "saddle: using generated inputs; --data DIR uses the paper's\n")
		if status != 1 || !refusal.MatchString(messages) {
			t.Errorf("%v: status %d, %.400s", args, status, messages)
		}
	}
}

func TestTheLargestSizeThatIsAdvisedRunsUnderTheCap(t *testing.T) {
	testenv.Slow(t)
	for _, kind := range problem.Kinds() {
		size := map[string]string{"ct": "2048", "lasso": "16000000", "lp": "4000000"}[kind.Name]
		if (problem.Spec{Problem: kind.Name}).Size() == 0 {
			continue
		}
		_, messages := capped(t, "run", kind.Name, "--size", cmp.Or(size, "11000"))
		advice := refusal.FindStringSubmatch(messages)
		if advice == nil {
			t.Fatalf("%s: %.400s", kind.Name, messages)
		}
		out := filepath.Join(t.TempDir(), "x.png")
		for _, args := range [][]string{{"run", "--out", out}, {"sweep", "--tau", "0.1,1", "--optimum", "1", "--threads", "2"}} {
			status, messages := capped(t, append(args, kind.Name, "--size", advice[1], "--max-iter", "2")...)
			if t.Log(args[0], kind.Name, advice[1], messages); status != int(exitShort) && (args[0] == "run" || !refusal.MatchString(messages)) {
				t.Errorf("%s %s --size %s: status %d, %.400s", args[0], kind.Name, advice[1], status, messages)
			}
		}
	}
}
