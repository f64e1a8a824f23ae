package server

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"sync"
	"testing"
	"time"

	gossh "golang.org/x/crypto/ssh"

	"github.com/saddle/saddle/internal/testing/ptytest"
	"github.com/saddle/saddle/internal/testing/testenv"
	"github.com/saddle/saddle/tui"
)

// class is a server on loopback, and the files that OpenSSH needs to reach it.
type class struct {
	*Server
	t      testing.TB
	folder string
	port   int
	stop   func()
}

func testConfig(folder string) Config {
	return Config{
		AuthorizedKeys: filepath.Join(folder, "student.pub"), HostKey: filepath.Join(folder, "host"),
		MaxGuests: 40, Log: log.New(io.Discard, "", 0),
		Explorer: tui.Options{
			Input: tui.Input{Problem: "rof", Settings: map[string]string{"size": "16"}},
			Theme: "dark", Guest: &tui.Guest{MaxSize: 256}, Cores: tui.NewCores(0),
		},
	}
}

func writeFile(t testing.TB, path string, text []byte) {
	t.Helper()
	if err := os.WriteFile(path, text, 0o600); err != nil {
		t.Fatal(err)
	}
}

// makeKeyPair writes a private key to path, and its public key beside it.
func makeKeyPair(t testing.TB, path string) []byte {
	t.Helper()
	key, err := loadHostKey(path)
	if err != nil {
		t.Fatal(err)
	}
	public := gossh.MarshalAuthorizedKey(key.PublicKey())
	writeFile(t, path+".pub", public)
	return public
}

// newClass returns a server that lets in the key "student", not yet serving.
func newClass(t testing.TB, adjust func(*Config)) *class {
	t.Helper()
	c := &class{t: t, folder: t.TempDir()}
	makeKeyPair(t, filepath.Join(c.folder, "student"))
	config := testConfig(c.folder)
	if adjust != nil {
		adjust(&config)
	}
	var err error
	if c.Server, err = New(config); err != nil {
		t.Fatal(err)
	}
	return c
}

func (c *class) start() *class {
	c.t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		c.t.Fatal(err)
	}
	c.trust(listener.Addr().(*net.TCPAddr).Port)
	ctx, cancel := context.WithCancel(context.Background())
	done := make(chan error)
	go func() { done <- c.Serve(ctx, listener) }()
	c.stop = sync.OnceFunc(func() {
		cancel()
		if err := errors.Join(<-done, c.Close()); err != nil {
			c.t.Error(err)
		}
	})
	c.t.Cleanup(c.stop)
	return c
}

// trust has clients connect to that port, and know its host key.
func (c *class) trust(port int) {
	c.t.Helper()
	c.port = port
	writeFile(c.t, filepath.Join(c.folder, "known_hosts"),
		fmt.Appendf(nil, "[127.0.0.1]:%d %s", c.port, gossh.MarshalAuthorizedKey(c.hostKey.PublicKey())))
}

// command is OpenSSH with that key, reading none of the user's own files.
func (c *class) command(key string, args ...string) *exec.Cmd {
	c.t.Helper()
	return exec.Command(testenv.Program(c.t, "ssh"), append([]string{
		"-F", os.DevNull, "-p", strconv.Itoa(c.port), "-i", filepath.Join(c.folder, key),
		"-o", "IdentitiesOnly=yes", "-o", "IdentityAgent=none", "-o", "BatchMode=yes", "-o", "StrictHostKeyChecking=yes",
		"-o", "GlobalKnownHostsFile=" + os.DevNull, "-o", "UserKnownHostsFile=" + filepath.Join(c.folder, "known_hosts"),
	}, args...)...)
}

// join connects as a student would, from a terminal.
func (c *class) join(user string, environ ...string) *ptytest.Terminal {
	c.t.Helper()
	return ptytest.Start(c.t, c.command("student", user+"@127.0.0.1"), environ...)
}

// joinAs connects with that key, which is made if it is new, and lets ssh ask questions.
func (c *class) joinAs(key, user string) *ptytest.Terminal {
	c.t.Helper()
	makeKeyPair(c.t, filepath.Join(c.folder, key))
	return ptytest.Start(c.t, asking(c.command(key, user+"@127.0.0.1")))
}

// asking turns BatchMode off: of an option given twice, the first value counts.
func asking(cmd *exec.Cmd) *exec.Cmd {
	cmd.Args = slices.Insert(cmd.Args, 1, "-o", "BatchMode=no")
	return cmd
}

func eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(testenv.Patience); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("never saw " + what)
		}
	}
}
