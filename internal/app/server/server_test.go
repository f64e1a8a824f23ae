package server

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"

	"github.com/saddle/saddle/internal/testing/ptytest"
	"github.com/saddle/saddle/tui"
)

const (
	racing      = "running"
	leaveScreen = "\x1b[?1049l"
)

// endless has every race go on until it is stopped.
func endless(c *Config) { c.Explorer.Tol, c.Explorer.MaxIter = new(0.0), 1<<30 }

// farewell waits for the client to end, and checks what it left on the screen.
func farewell(t *testing.T, guest *ptytest.Terminal, status int, text string) {
	t.Helper()
	got := guest.Wait()
	if _, after, _ := strings.Cut(guest.Output(), leaveScreen); got != status || !strings.Contains(after, text) {
		t.Errorf("status %d with %q left on the screen, want %d and %q", got, after, status, text)
	}
}

func TestEachGuestHasTheirOwnExplorerSizeAndColours(t *testing.T) {
	c := newClass(t, endless).start()
	colour, plain := c.join("ann"), c.join("ascii", "TERM=vt100")
	colour.Await(racing)
	plain.Await(racing)

	colour.Type(" ")
	colour.Await("paused")
	colour.Resize(30, 5)
	colour.Await("needs")
	if got := colour.Output(); !strings.Contains(got, "38;5;") || !strings.Contains(got, "τ") {
		t.Error("a 256-colour terminal got no such colours, or no τ")
	}
	got := plain.Output()
	if strings.Contains(got, "38;5;") || utf8.RuneCountInString(got) != len(got) || strings.Contains(got, "paused") || strings.Contains(got, "needs") {
		t.Error("the other guest got colours, more than ASCII, or the first guest's pause or size")
	}
	plain.Type("q")
	farewell(t, plain, 0, "Iterations")
}

func TestOnlyListedKeysGetInAndTheListCanChange(t *testing.T) {
	c := newClass(t, nil).start()
	public := makeKeyPair(t, filepath.Join(c.folder, "latecomer"))
	if out, err := c.command("latecomer", "127.0.0.1").CombinedOutput(); err == nil || !strings.Contains(string(out), "Permission denied") {
		t.Errorf("an unlisted key got %q, %v", out, err)
	}
	writeFile(t, c.config.AuthorizedKeys, public)
	ptytest.Start(t, c.command("latecomer", "127.0.0.1")).Await("Objective gap")
	c.join("ann").Await("Permission denied")
}

func TestNoAuthLetsAnyKeyIn(t *testing.T) {
	c := newClass(t, func(c *Config) { c.AuthorizedKeys, c.NoAuth = "", true }).start()
	c.join("ann").Await("Objective gap")
}

func TestGuestsGetNothingButTheExplorer(t *testing.T) {
	c := newClass(t, nil).start()
	itself := fmt.Sprint("127.0.0.1:", c.port)
	for want, args := range map[string][]string{
		"runs no commands":         {"127.0.0.1", "echo hello"},
		"saddle: this server runs": {"-tt", "127.0.0.1", "echo hello"},
		"ssh -t":                   {"-T", "127.0.0.1"},
		"subsystem request failed": {"-s", "127.0.0.1", "sftp"},
		"unsupported channel":      {"-W", itself, "127.0.0.1"},
		"forwarding failed":        {"-o", "ExitOnForwardFailure=yes", "-N", "-R", "127.0.0.1:0:" + itself, "127.0.0.1"},
	} {
		if out, err := c.command("student", args...).CombinedOutput(); err == nil || !strings.Contains(string(out), want) {
			t.Errorf("ssh %v: got %q, %v; want %q", args, out, err, want)
		}
	}
}

func TestAFullServerSaysSoAndADroppedGuestFreesEverything(t *testing.T) {
	c := newClass(t, func(c *Config) { endless(c); c.MaxGuests = 1 }).start()
	before := runtime.NumGoroutine()

	first := c.join("ann")
	first.Await(racing)
	second := c.join("bob")
	second.Await("the server is full")
	second.Wait()
	first.Kill()
	eventually(t, "the goroutines end", func() bool { return runtime.NumGoroutine() <= before && len(c.guests) == 0 })
	c.join("bob").Await(racing)
}

func TestAnIdleGuestIsDisconnected(t *testing.T) {
	c := newClass(t, func(c *Config) { endless(c); c.Idle = 300 * time.Millisecond }).start()
	guest := c.join("ann")
	if guest.Await("without a key"); guest.Wait() != 1 {
		t.Error("want the exit status 1")
	}
}

func TestShutdownRestoresGuestsTerminals(t *testing.T) {
	c := newClass(t, endless).start()
	guest := c.join("ann")
	guest.Await(racing)
	c.stop()
	farewell(t, guest, 1, "shutting down")
}

// fragile panics on one key.
type fragile struct{ explorer }

func (f fragile) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	if key, ok := msg.(tea.KeyMsg); ok && key.Type == tea.KeyCtrlB {
		panic("a bug, on purpose")
	}
	_, cmd := f.explorer.Update(msg)
	return f, cmd
}

func TestAPanicEndsOnlyItsOwnConnection(t *testing.T) {
	c := newClass(t, endless)
	c.open = func(o tui.Options) (explorer, error) {
		model, err := tui.New(o)
		return fragile{model}, err
	}
	c.start()
	unlucky, other := c.join("ann"), c.join("bob")
	unlucky.Await(racing)
	other.Await(racing)
	unlucky.Type("\x02")
	farewell(t, unlucky, 1, "internal error")
	other.Type(" ")
	other.Await("paused")
}

func TestTheBackgroundIsAskedForButNotAwaited(t *testing.T) {
	c := newClass(t, func(c *Config) { c.Explorer.Theme = "auto" }).start()
	silent := c.join("ann")
	silent.Await("Objective gap")
	// This late answer holds letters that are keys, q among them.
	silent.Type("\x1b]11;rgb:ffff/ffff/ffff/q\x07\x1b[?62;22c")
	silent.Type("?")
	silent.Await("single step")

	silent.Type("\x1b]11;rgb:ffff/ffff/eeee\x1b\\?T")
	silent.Await("for a dark background")
}

func TestAGuestsTerminalIsAskedForGraphics(t *testing.T) {
	c := newClass(t, nil).start()
	guest := c.join("ann")
	guest.Await("a=q")
	guest.Type("\x1b_Gi=31;OK\x1b\\\x1b[6;18;9t")
	guest.Await("\x1b_Ga=T")
	guest.Type("q")
	guest.Await("\x1b_Ga=d")
	c.join("bob+sixel").Await("\x1bP0;1q")
}

func TestRendererFollowsTheClient(t *testing.T) {
	for _, c := range []struct{ term, variable, want string }{
		{"xterm-256color", "COLORTERM=truecolor", "38;2;"}, {"xterm-256color", "LANG=C", "38;5;"},
		{"xterm", "LANG=C", "[91m"}, {"xterm-256color", "NO_COLOR=1", "x"},
	} {
		got := newRenderer([]string{c.variable}, c.term).NewStyle().Foreground(lipgloss.Color("#ff0000")).Render("x")
		if !strings.Contains(got, c.want) || c.want == "x" && got != "x" {
			t.Errorf("%s with %s: got %q", c.term, c.variable, got)
		}
	}
}

func TestKeyFiles(t *testing.T) {
	c := newClass(t, nil)
	again, err := New(c.config)
	if err != nil || again.Fingerprint() != c.Fingerprint() {
		t.Errorf("the host key changed, or %v", err)
	}

	if err := os.Chmod(c.config.HostKey, 0o644); err != nil {
		t.Fatal(err)
	}
	if _, err := loadHostKey(c.config.HostKey); runtime.GOOS != "windows" && (err == nil || !strings.Contains(err.Error(), "chmod 600")) {
		t.Errorf("a host key that others can read: %v", err)
	}
}
