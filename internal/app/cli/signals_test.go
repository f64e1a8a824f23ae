package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/internal/testing/ptytest"
	"github.com/saddle/saddle/internal/testing/testenv"
)

var (
	stopSignals = []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP}
	endless     = []string{"rof", "--size", "16", "--tol", "0", "--max-iter", "2e9"}
)

// onTerminal runs saddle on a terminal, with that state folder. The shell
// script, if there is one, runs it as "$@".
func onTerminal(t *testing.T, state, script string, args ...string) *ptytest.Terminal {
	t.Helper()
	cmd := exec.Command(self(t), args...)
	if script != "" {
		cmd = exec.Command(testenv.Program(t, "sh"), append([]string{"-c", script, "sh", self(t)}, args...)...)
	}
	return ptytest.Start(t, cmd, asProgram+"=1", "XDG_STATE_HOME="+state)
}

func exploring(t *testing.T, state, script string, args ...string) *ptytest.Terminal {
	t.Helper()
	return onTerminal(t, state, script, slices.Concat([]string{"explore", "--theme", "dark"}, args)...)
}

func stopEveryScreen(t *testing.T, repeats int) {
	for i := range 12 * repeats {
		signal, tabs := stopSignals[i%3], i%4
		terminal := exploring(t, t.TempDir(), "", endless...)
		terminal.Await("running")
		terminal.Type(strings.Repeat("\t", tabs))
		time.Sleep(time.Duration(i%23) * time.Millisecond)
		terminal.Signal(signal)
		status := terminal.Wait()
		// A terminal that is no longer raw turns each line feed into two characters.
		_, after, left := strings.Cut(terminal.Output(), "\x1b[?1049l")
		if status != 130 || !left || strings.Count(after, "\n") != strings.Count(after, "\r\n") {
			t.Fatalf("%v on screen %d: status %d, and after the explorer %q", signal, tabs, status, after)
		}
	}
}

func TestASignalRestoresTheTerminalOnEveryScreen(t *testing.T) {
	t.Parallel()
	stopEveryScreen(t, 1)
}

func TestASignalNeverHangsTheExplorer(t *testing.T) {
	testenv.Slow(t)
	stopEveryScreen(t, 20)
}

func TestADroppedLinkSavesTheExplorerAndTheNextStartOffersIt(t *testing.T) {
	t.Parallel()
	state := t.TempDir()
	terminal := exploring(t, state, "", "rof", "--size", "16", "--tol", "1e-3")
	terminal.Await("converged")
	terminal.Type("\t")
	terminal.Await("done")
	terminal.Type("\x1b[Z")
	terminal.Await("converged")
	terminal.HangUp()
	terminal.Signal(syscall.SIGHUP) // the shell's, on top of the kernel's
	if status := terminal.Wait(); status != 130 {
		t.Errorf("exit status %d", status)
	}
	for name, runs := range map[string]int{"race.json": 3, "sweep.json": 15} {
		paths, _ := filepath.Glob(filepath.Join(state, "saddle", "interrupted", "*", name))
		if len(paths) != 1 {
			t.Fatalf("%s: found %v", name, paths)
		}
		if f, err := result.Load(paths[0]); err != nil || len(f.Runs) < runs {
			t.Errorf("%s has %d runs, want %d: %v", name, len(f.Runs), runs, err)
		}
	}

	named := exploring(t, state, "", "toy")
	if named.Await("converged"); strings.Contains(named.Output(), "last time") {
		t.Error("the offer covered the problem that was asked for")
	}
	named.Kill()

	next := onTerminal(t, state, "", "--theme", "dark")
	next.Await("Sweep of rof")
	next.Type("\r")
	next.Await("saved results")
	next.Type("q")
	next.Wait()

	last := onTerminal(t, state, "", "--theme", "dark")
	if last.Await("Objective gap"); strings.Contains(last.Output(), "last time") {
		t.Error("the results were offered twice")
	}
}

func TestRunSavesOnEverySignalAndOnADroppedLink(t *testing.T) {
	t.Parallel()
	for _, signal := range append(stopSignals, nil) {
		path := filepath.Join(t.TempDir(), "a.json")
		terminal := onTerminal(t, "", "", slices.Concat([]string{"run", "--save", path}, endless)...)
		terminal.Await("iteration")
		if signal == nil {
			terminal.HangUp()
		} else {
			terminal.Signal(signal)
		}
		status := terminal.Wait()
		if f, err := result.Load(path); status != 130 || err != nil || f.Runs[0].Iterations == 0 {
			t.Errorf("%v: status %d, %v", signal, status, err)
		}
	}
}

func TestAnIgnoredHangUpStaysIgnored(t *testing.T) {
	t.Parallel()
	terminal := onTerminal(t, "", `trap "" HUP; exec "$@"`, append([]string{"run"}, endless...)...)
	terminal.Await("iteration")
	terminal.Signal(syscall.SIGHUP)
	for range 3 {
		terminal.Type("")
		terminal.Await("iteration ")
	}
	if strings.Contains(terminal.Output(), "cancelled") {
		t.Error("the run stopped")
	}
}

func TestAClosedPipeCostsNoFile(t *testing.T) {
	t.Parallel()
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	_ = reader.Close()
	folder := t.TempDir()
	cmd := process(t, self(t), "run", "rof", "--size", "8", "--method", "pdhg", "--method", "admm", "--out", "x.npy", "--save", "a.json")
	cmd.Dir, cmd.Stdout, cmd.Stderr = folder, writer, writer
	_ = cmd.Run()
	if files, _ := os.ReadDir(folder); len(files) != 2 || cmd.ProcessState.ExitCode() != int(exitBrokenPipe) {
		t.Errorf("%v, with the files %v", cmd.ProcessState, files)
	}
}

func TestASecondCommandMayNotSaveToASweepsFile(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "a.json")
	sweep := slices.Concat([]string{"sweep", "--save", path}, endless)
	first := onTerminal(t, "", "", sweep...)
	first.Await("cells")
	for _, args := range [][]string{sweep, {"run", "toy", "--save", path}} {
		cmd := process(t, self(t), args...)
		if out, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != 1 || !strings.Contains(string(out), "another saddle") {
			t.Errorf("%v: %v, %s", args, cmd.ProcessState, out)
		}
	}
	first.Kill()
	onTerminal(t, "", "", sweep...).Await("cells")
}

func TestTheExplorerTakesAPipeAndATerminalOfNoSize(t *testing.T) {
	t.Parallel()
	terminal := exploring(t, "", `stty rows 0 cols 0; printf 'P2 3 2 9 1 2 3 4 5 9\n' | "$@"`, "tvl1", "/dev/stdin")
	terminal.Await("converged")
	terminal.Type("q")
	if status := terminal.Wait(); status != 0 || !strings.Contains(terminal.Output(), "stdin 2×3") {
		t.Errorf("status %d after %s", status, terminal.Output())
	}
}

func TestServeShutsDownOnADroppedLink(t *testing.T) {
	t.Parallel()
	terminal := onTerminal(t, "", "", "serve", "--no-auth", "--listen", "127.0.0.1:0", "--host-key", filepath.Join(t.TempDir(), "key"), "--memory", "200M")
	terminal.Await("guests share 200 MB")
	terminal.Signal(syscall.SIGHUP)
	if status := terminal.Wait(); status != 0 || !strings.Contains(terminal.Output(), "shut down") {
		t.Errorf("status %d after %s", status, terminal.Output())
	}
}
