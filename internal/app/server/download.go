package server

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"net"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/charmbracelet/ssh"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/tui"
)

const (
	// downloadTime is how long a code works, and how long a transfer may take.
	downloadTime = 10 * time.Minute
	// maxDownloads is how many codes of one visit work at once.
	maxDownloads = 16
)

var (
	errNoSuchCode = errors.New("that code is mistyped or has expired; export again for a new one")
	errGetUsage   = errors.New("get takes the one code that the explorer gave")
	errGetNoPty   = errors.New("a terminal would garble the file; run get without -t, and with > FILE")
)

// downloads holds guests' exports in memory, by their codes.
type downloads struct {
	lifetime time.Duration

	mu     sync.Mutex
	byCode map[codeHash]*tui.Download
}

// codeHash is what is looked up, so that the time taken says nothing of any code.
type codeHash [sha256.Size]byte

// hashCode ignores case and hyphens, since a code may be typed from the screen.
func hashCode(code string) codeHash {
	return sha256.Sum256([]byte(strings.ToLower(strings.ReplaceAll(code, "-", ""))))
}

// newCode returns 100 random bits, as four groups of five characters.
func newCode() string {
	text := strings.ToLower(rand.Text())
	return text[:5] + "-" + text[5:10] + "-" + text[10:15] + "-" + text[15:20]
}

// add keeps d until its time is up, its memory is revoked or drop is called.
func (s *downloads) add(d *tui.Download) (code string, drop func()) {
	code = newCode()
	hash := hashCode(code)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.byCode[hash] = d
	kept, drop := context.WithTimeout(d.Revoked(), s.lifetime)
	context.AfterFunc(kept, func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		delete(s.byCode, hash)
		d.Release()
	})
	return code, drop
}

func (s *downloads) find(code string) *tui.Download {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.byCode[hashCode(code)]
}

// get answers the one command that the server runs.
func (s *Server) get(session ssh.Session, args []string) error {
	if _, _, hasTerminal := session.Pty(); hasTerminal {
		return errGetNoPty
	}
	if len(args) != 1 {
		return errGetUsage
	}
	d := s.downloads.find(args[0])
	if d == nil {
		return errNoSuchCode
	}
	s.logf(session.RemoteAddr(), "fetching %s, %d bytes", d.Name, len(d.Data))
	_, err := session.Write(d.Data)
	return err
}

// offers are the downloads of one visit.
type offers struct {
	downloads *downloads
	address   net.Addr // that the guest reached

	mu   sync.Mutex
	made []offer
}

type offer struct {
	code, command string
	drop          func()
}

// add keeps an export, and returns the command that fetches it.
func (o *offers) add(d *tui.Download) (command string, lasts time.Duration) {
	code, drop := o.downloads.add(d)
	command = fmt.Sprintf("%s get %s > %s", Command(o.address, ""), code, safetext.Shell(d.Name))
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.made = append(o.made, offer{code, command, drop}); len(o.made) > maxDownloads {
		o.made[0].drop()
		o.made = slices.Delete(o.made, 0, 1)
	}
	return command, o.downloads.lifetime
}

// summary returns a line for each command that still works.
func (o *offers) summary() (lines string) {
	o.mu.Lock()
	defer o.mu.Unlock()
	for _, made := range o.made {
		if o.downloads.find(made.code) != nil {
			lines += made.command + "\n"
		}
	}
	if lines != "" {
		lines = "To fetch your exports:\n" + lines
	}
	return lines
}
