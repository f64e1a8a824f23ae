package server

import (
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/ssh"

	"github.com/saddle/saddle/internal/testing/ptytest"
	"github.com/saddle/saddle/tui"
)

const codePrompt = "Join code: "

func byCode(c *Config) { c.AuthorizedKeys, c.JoinCode = "", true }

func TestTheJoinCodeEnrolsTheKeyThatSigned(t *testing.T) {
	c := newLecture(t, byCode)
	ann := c.joinAs("ann", "prof")
	ann.Await(codePrompt)
	press(ann, "000-000\r", "That is not the code")
	ann.Await(codePrompt)
	press(ann, " "+strings.ToUpper(c.JoinCode())+"\r", "Lessons")
	press(ann, "PF", "Nobody is presenting")
	if strings.Contains(ann.Output(), mayPresent) || strings.Contains(ann.Output(), "To join") {
		t.Error("the code made a presenter")
	}
	ptytest.Start(t, c.command("ann", "127.0.0.1")).Await("Lessons") // BatchMode would answer no question
	ptytest.Start(t, c.command("student", "127.0.0.1")).Await("Permission denied")

	// A public key alone signs nothing, so it neither gets in nor is enrolled.
	public, err := os.ReadFile(filepath.Join(c.folder, "ann.pub"))
	if err != nil {
		t.Fatal(err)
	}
	writeFile(t, filepath.Join(c.folder, "half.pub"), public)
	for _, key := range []string{"half.pub", "absent"} {
		guest := ptytest.Start(t, asking(c.command(key, "127.0.0.1")))
		if guest.Wait() != 255 || strings.Count(guest.Output(), "run ssh-keygen") != 1 {
			t.Errorf("with the key %s: %s", key, guest.Output())
		}
	}
}

func TestAPresenterMayOfferAnotherKeyFirst(t *testing.T) {
	c := newLecture(t, byCode)
	prof := ptytest.Start(t, c.command("student", "-i", filepath.Join(c.folder, "teacher"), "127.0.0.1"))
	prof.Await(mayPresent)
	press(prof, "F", "with the code "+c.JoinCode())
}

func TestAConnectionHasThreeGuesses(t *testing.T) {
	c := newClass(t, byCode).start()
	guest := ptytest.Start(t, asking(c.command("student", "-o", "NumberOfPasswordPrompts=9", "127.0.0.1")))
	for range guessesPerLogin {
		guest.Await(codePrompt)
		guest.Type("\r")
	}
	if guest.Wait() != 255 || strings.Count(guest.Output(), codePrompt) != guessesPerLogin {
		t.Errorf("got %s", guest.Output())
	}
}

func TestWrongGuessesAreLimitedInRateAndNumber(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		code, start := newJoinCode(), time.Now()
		guess := func(address string, times int) {
			var wg sync.WaitGroup
			for range times {
				wg.Go(func() { _ = code.check(t.Context(), address, "wrong") })
			}
			wg.Wait()
		}
		guess("a", 10)
		if err := code.check(t.Context(), "b", code.String()); err != nil || time.Since(start) != 9*guessInterval {
			t.Errorf("ten guesses at once took %v, and another address got %v", time.Since(start), err)
		}
		if err := code.check(t.Context(), "a", code.String()); err != nil || time.Since(start) != 10*guessInterval {
			t.Errorf("the right code got %v after %v", err, time.Since(start))
		}
		guess("a", 2*guessesPerAddress)
		if err := code.check(t.Context(), "a", code.String()); !errors.Is(err, errAddressBarred) || code.wrong != guessesPerAddress {
			t.Errorf("after %d guesses: %v", code.wrong, err)
		}
		for i := range guessesInAll {
			guess(strconv.Itoa(i), 1)
		}
		if err := code.check(t.Context(), "b", code.String()); !errors.Is(err, errCodeWithdrawn) || code.wrong != guessesInAll {
			t.Errorf("after %d guesses: %v", code.wrong, err)
		}
	})
}

// pixelWatcher is an explorer that passes on what it is told of its window's pixels.
type pixelWatcher struct {
	*tui.Model
	told chan tui.WindowPixelsMsg
}

func (w pixelWatcher) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	if size, ok := msg.(tui.WindowPixelsMsg); ok && size.Width > 0 {
		w.told <- size
	}
	_, cmd := w.Model.Update(msg)
	return w, cmd
}

func TestTheExplorerIsToldSSHsPixelSizes(t *testing.T) {
	c, told := newClass(t, nil), make(chan tui.WindowPixelsMsg, 9)
	c.open = func(o tui.Options) (explorer, error) {
		model, err := tui.New(o)
		return pixelWatcher{model, told}, err
	}
	guest := c.start().join("student")
	guest.Await("Lessons")
	guest.ResizeInPixels(160, 48, 1440, 864)
	eventually(t, "the size", func() bool { return len(told) > 0 })
	if got := <-told; got != (tui.WindowPixelsMsg{Width: 1440, Height: 864}) {
		t.Errorf("got %+v", got)
	}
}

func TestAWindowOverTheLimitKeepsItsCellsSize(t *testing.T) {
	got := limited(ssh.Window{Width: 1000, Height: 50, WidthPixels: 8000, HeightPixels: 850})
	if want := (ssh.Window{Width: maxWidth, Height: 50, WidthPixels: 8 * maxWidth, HeightPixels: 850}); got != want {
		t.Errorf("got %+v", got)
	}
}
