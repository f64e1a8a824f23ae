package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/saddle/saddle/internal/testing/ptytest"
	"github.com/saddle/saddle/internal/testing/testenv"
)

func TestARecordedClassOutlivesAKilledServer(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	in := func(name string) string { return filepath.Join(folder, name) }
	for _, key := range []string{"prof", "ann"} {
		if out, err := exec.Command(testenv.Program(t, "ssh-keygen"), "-q", "-t", "ed25519", "-N", "", "-f", in(key)).CombinedOutput(); err != nil {
			t.Fatal(err, out)
		}
	}
	var port, code string
	serve := func(flags ...string) *ptytest.Terminal {
		server := onTerminal(t, in("state"), "", slices.Concat([]string{
			"serve", "rof", "--size", "16", "--method", "pdhg:tau=0.03", "--theme", "dark", "--listen", "127.0.0.1:0",
			"--host-key", in("host"), "--presenter-keys", in("prof.pub"), "--join-code",
		}, flags)...)
		server.Await("guests share")
		found := regexp.MustCompile(`(?s)ssh -p (\d+).*join code is (\S+);`).FindStringSubmatch(server.Output())
		port, code = found[1], found[2]
		return server
	}
	connect := func(key string) *ptytest.Terminal {
		return ptytest.Start(t, exec.Command(testenv.Program(t, "ssh"), "-F", os.DevNull, "-p", port, "-i", in(key), "-o", "IdentitiesOnly=yes",
			"-o", "IdentityAgent=none", "-o", "StrictHostKeyChecking=accept-new", "-o", "UserKnownHostsFile="+in("hosts"), key+"@127.0.0.1"))
	}
	press := func(guest *ptytest.Terminal, keys, then string) {
		t.Helper()
		guest.Type(keys)
		guest.Await(then)
	}

	server := serve("--record", in("class"))
	prof, ann := connect("prof"), connect("ann")
	ann.Await("This class is recorded")
	ann.Await("Join code")
	press(ann, code+"\r", "τ=0.03")
	prof.Await("τ=0.03")
	press(prof, "P!", "finished")
	press(prof, "C", "(presenter)")
	ann.Await("new challenge")
	press(ann, "B", "recorded · you are ann")
	press(ann, "\r", "Change a run's method")
	press(ann, "!0.123\r", "You are number")
	for deadline := time.Now().Add(testenv.Patience); time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		if table, _ := os.ReadFile(in("class/class.csv")); strings.Contains(string(table), "pdhg:tau=0.123") {
			break
		}
	}
	server.Kill()

	server = serve("--record", in("class"))
	ann = connect("ann")
	ann.Await("Lessons")
	press(ann, "B", "τ=0.123")
	ann.Await("of 2")
	server.Kill()

	before, _ := os.ReadDir(folder)
	serve()
	ann = connect("ann")
	ann.Await("Join code")
	press(ann, code+"\r", "τ=0.03")
	if after, _ := os.ReadDir(folder); len(after) != len(before) || strings.Contains(ann.Output(), "recorded") {
		t.Errorf("without --record the files %v became %v", before, after)
	}
}
