package server

import (
	"bytes"
	"image/png"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/saddle/saddle/internal/lab/result"
	"github.com/saddle/saddle/internal/testing/ptytest"
)

var getCommand = regexp.MustCompile(`ssh -p \d+ 127\.0\.0\.1 get ([a-z2-7-]{23}) > (\S+?\.[a-z]+)`)

// export presses keys in the export dialog, and returns the code that it gives.
func export(t *testing.T, guest *ptytest.Terminal, keys, name string) string {
	t.Helper()
	guest.Type("e")
	guest.Await("Convergence plot")
	guest.Type(keys + "\r")
	guest.Await(" > " + name)
	found := getCommand.FindAllStringSubmatch(guest.Output(), -1)
	guest.Type("\r")
	return found[len(found)-1][1]
}

func (c *class) fetch(args ...string) (data []byte, message string, err error) {
	var stderr bytes.Buffer
	cmd := c.command("student", args...)
	cmd.Stderr = &stderr
	data, err = cmd.Output()
	return data, stderr.String(), err
}

func TestAGuestTakesExportsHome(t *testing.T) {
	c := newClass(t, func(c *Config) { c.MaxGuests = 1 }).start()
	guest := c.join("ann")
	guest.Await("converged")
	saved, plot := export(t, guest, "", "rof.json"), export(t, guest, "\x1b[B\t", "rof-plot.png")

	// The server is full, and the code is typed in capitals.
	data, message, err := c.fetch("127.0.0.1", "get", strings.ToUpper(plot))
	if _, bad := png.Decode(bytes.NewReader(data)); err != nil || bad != nil {
		t.Errorf("the plot: %v, %v, %s", err, bad, message)
	}
	guest.Type("q")
	farewell(t, guest, 0, "get "+saved+" > rof.json")
	data, message, err = c.fetch("127.0.0.1", "get", saved)
	if f, bad := result.Read(bytes.NewReader(data)); err != nil || bad != nil || f.Problem.Name != "rof" {
		t.Errorf("the result, after leaving: %v, %v, %s", err, bad, message)
	}

	for _, refusal := range []struct {
		want string
		args []string
	}{
		{"mistyped", []string{"127.0.0.1", "get", saved[1:]}},
		{"mistyped", []string{"127.0.0.1", "get", c.config.AuthorizedKeys}},
		{"one code", []string{"127.0.0.1", "get"}},
		{"one code", []string{"127.0.0.1", "get", saved, plot}},
		{"without -t", []string{"-tt", "127.0.0.1", "get", saved}},
		{"runs no commands", []string{"127.0.0.1", "cat", saved}},
	} {
		if data, message, err := c.fetch(refusal.args...); err == nil || len(data) > 0 || !strings.Contains(message, refusal.want) {
			t.Errorf("ssh %v: %d bytes, %q, %v", refusal.args, len(data), message, err)
		}
	}
}

func TestACodeExpires(t *testing.T) {
	c := newClass(t, nil)
	c.downloads.lifetime = 10 * time.Millisecond
	guest := c.start().join("ann")
	guest.Await("converged")
	code := export(t, guest, "", "rof.json")
	eventually(t, "the code expire", func() bool { return c.downloads.find(code) == nil })
	if _, message, err := c.fetch("127.0.0.1", "get", code); err == nil || !strings.Contains(message, "expired") {
		t.Errorf("got %q, %v", message, err)
	}
}
