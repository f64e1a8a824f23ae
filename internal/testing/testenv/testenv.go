// Package testenv lets a test ask for what a fresh machine may lack: the real
// data sets, outside programs, and time. Only tests import it.
//
// SADDLE_DATA names the data folder. SADDLE_TEST_ALL=1 runs the slow tests and
// turns each skip into a failure, so that a full run cannot pass by skipping.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"
)

// Patience is how long a test waits for something before it calls it a hang. It
// says nothing of speed: the race detector on a busy machine is 40 times slower.
const Patience = 5 * time.Minute

// Data returns the path of a file or folder under SADDLE_DATA.
func Data(t testing.TB, name string) string {
	t.Helper()
	root := os.Getenv("SADDLE_DATA")
	if root == "" {
		lack(t, "needs "+name+": set SADDLE_DATA to the folder of real data sets")
	}
	path := filepath.Join(root, filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		lack(t, err.Error())
	}
	return path
}

// Program returns the path of an outside program.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		lack(t, "needs the program "+name)
	}
	return path
}

// Slow marks a test that takes more than a few seconds.
func Slow(t testing.TB) {
	t.Helper()
	if !runAll() {
		t.Skip("slow: set SADDLE_TEST_ALL=1 to run it")
	}
}

func runAll() bool { return os.Getenv("SADDLE_TEST_ALL") == "1" }

func lack(t testing.TB, reason string) {
	t.Helper()
	if runAll() {
		t.Fatal(reason)
	}
	t.Skip(reason)
}
