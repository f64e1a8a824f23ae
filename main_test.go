package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/saddle/saddle/internal/app/noquery"
	"github.com/saddle/saddle/internal/testing/ptytest"
)

// TestMain puts this binary on the PATH as saddle.
func TestMain(m *testing.M) {
	noquery.Restore()
	testscript.Main(m, map[string]func(){"saddle": main})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:  filepath.Join("internal", "app", "cli", "testdata", "script"),
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "refuses": refuses},
	})
}

// exits STATUS ARGS… runs saddle and checks its exit status.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	status := 0
	var exit *exec.ExitError
	if err := ts.Exec("saddle", args[1:]...); errors.As(err, &exit) {
		status = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
}

// refuses STATUS TEXT ARGS… also checks that saddle's only output is one line of
// standard error, which holds TEXT.
func refuses(ts *testscript.TestScript, _ bool, args []string) {
	exits(ts, false, append([]string{args[0]}, args[2:]...))
	message := ts.ReadFile("stderr")
	if ts.ReadFile("stdout") != "" || strings.Count(message, "\n") != 1 || !strings.Contains(message, args[1]) {
		ts.Fatalf("want one line with %q, and no other output", args[1])
	}
}

func TestCommandsAskTheTerminalNothing(t *testing.T) {
	t.Parallel()
	for _, line := range []string{"--version", "--help", "list", "run toy"} {
		terminal := ptytest.Start(t, exec.Command("saddle", strings.Fields(line)...))
		if status := terminal.Wait(); status != 0 || terminal.Output() == "" {
			t.Errorf("saddle %s: status %d and the output %q", line, status, terminal.Output())
		}
		for _, query := range []string{"\x1b]11;?", "\x1b[6n"} {
			if strings.Contains(terminal.Output(), query) {
				t.Errorf("saddle %s sent the query %q", line, query)
			}
		}
	}
}

func TestInterruptWritesTheResultsSoFar(t *testing.T) {
	t.Parallel()
	out := filepath.Join(t.TempDir(), "out.png")
	cmd := exec.Command("saddle", "run", "rof", "--size", "32", "--tol", "0", "--max-iter", "2e9", "--json", "--out", out,
		"--method", "diagonal", "--method", "pdhg")
	var stdout bytes.Buffer
	cmd.Stdout = &stdout
	terminal := ptytest.Start(t, cmd)
	terminal.Await("diagonal  iteration")
	terminal.Type("\x03")
	if status := terminal.Wait(); status != 130 {
		t.Errorf("exit status %d, want 130", status)
	}

	var got struct {
		Runs []struct {
			Status     string
			Iterations int
		}
	}
	if err := json.Unmarshal(stdout.Bytes(), &got); err != nil || len(got.Runs) != 2 {
		t.Fatalf("%v in %s", err, &stdout)
	}
	if a, b := got.Runs[0], got.Runs[1]; a.Status != "cancelled" || a.Iterations == 0 || b.Status != "cancelled" || b.Iterations != 0 {
		t.Errorf("got %+v", got.Runs)
	}
	if _, err := os.Stat(out); err != nil {
		t.Error(err)
	}
}

func TestInterruptBeforeAnyRunIsNoFailure(t *testing.T) {
	t.Parallel()
	terminal := ptytest.Start(t, exec.Command("saddle", "run", "emd", "--size", "256", "--tol", "1e-12",
		"--method", "diagonal", "--method", "pdhg", "--plot", filepath.Join(t.TempDir(), "race.svg")))
	terminal.Await("certifying the optimum")
	terminal.Type("\x03")
	if status := terminal.Wait(); status != 130 || strings.Contains(terminal.Output(), "distance in pixels") {
		t.Errorf("exit status %d after %s", status, terminal.Output())
	}
}

func TestTheExplorerLeavesItsTableInTheScrollback(t *testing.T) {
	t.Parallel()
	terminal := ptytest.Start(t, exec.Command("saddle", "explore", "rof", "--size", "16", "--method", "admm", "--theme", "dark"))
	terminal.Await("converged")
	terminal.Type("q")
	status := terminal.Wait()
	_, scrollback, restored := strings.Cut(terminal.Output(), "\x1b[?1049l")
	if status != 0 || !restored || !strings.Contains(scrollback, "converged") {
		t.Errorf("status %d, and after the explorer: %q", status, scrollback)
	}
}

func TestServeMakesItsKeyAndShutsDownOnSIGTERM(t *testing.T) {
	t.Parallel()
	home := t.TempDir()
	cmd := exec.Command("saddle", "serve", "--no-auth", "--listen", "127.0.0.1:0")
	terminal := ptytest.Start(t, cmd, "HOME="+home)
	terminal.Await("fingerprint is SHA256:")
	if err := cmd.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	if status := terminal.Wait(); status != 0 {
		t.Errorf("exit status %d after %s", status, terminal.Output())
	}
	key := filepath.Join(home, ".config", "saddle", "host_key")
	if runtime.GOOS == "darwin" {
		key = filepath.Join(home, "Library", "Application Support", "saddle", "host_key")
	}
	if info, err := os.Stat(key); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("the host key: %v, %v", info, err)
	}
}
