// Package server serves the explorer over SSH. A guest gets one terminal
// session with an explorer of their own: no shell, file transfer or forwarded
// port, and no command but the one that fetches an export.
package server

import (
	"context"
	"errors"
	"fmt"
	"log"
	"net"
	"os"
	"runtime"
	"sync"
	"time"

	"github.com/charmbracelet/ssh"
	"github.com/charmbracelet/wish"
	gossh "golang.org/x/crypto/ssh"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/tui"
)

// spareThreads may run beside the solvers, which fill every core. Without them a
// key waits for a solver at each goroutine that it passes through.
const spareThreads = 3

const recordNotice = "This class is recorded: its host keeps your name, answers and best entries."

// Config describes a server.
type Config struct {
	AuthorizedKeys string // the file of public keys that may connect
	NoAuth         bool   // let anyone in instead
	JoinCode       bool   // let in whoever gives the code, and their key from then on
	Record         string // the folder that keeps the class; with none nothing is written
	PresenterKeys  string // the file of those that may also present; with none there is no class
	HostKey        string // the file of the private key; made if absent
	MaxGuests      int
	Idle           time.Duration // with no key pressed; 0 is no limit
	Explorer       tui.Options   // of every guest; must have Guest and Cores set
	Log            *log.Logger
}

// Server is an SSH server, ready to serve once.
type Server struct {
	config  Config
	ssh     *ssh.Server
	hostKey gossh.Signer
	open    func(tui.Options) (explorer, error)

	downloads  *downloads
	class      tui.Class
	joinCode   *joinCode // nil for none
	stopRecord func() error

	connections chan struct{} // one element for each that is open
	guests      chan struct{} // one for each explorer
	live        sync.WaitGroup
	address     net.Addr // that it listens on
	closing     context.Context
}

// New checks the configuration loads or makes the host key, and opens the record.
func New(c Config) (*Server, error) {
	if c.Explorer.Guest == nil || c.Explorer.Cores == nil || (c.AuthorizedKeys != "" || c.JoinCode) == c.NoAuth {
		return nil, errors.New("a server needs guests' limits, cores to share, and either no authentication, or keys or a code")
	}
	s := &Server{
		config:      c,
		open:        func(o tui.Options) (explorer, error) { return tui.New(o) },
		downloads:   &downloads{lifetime: downloadTime, byCode: map[codeHash]*tui.Download{}},
		connections: make(chan struct{}, c.MaxGuests+spareConnections),
		guests:      make(chan struct{}, c.MaxGuests),
	}
	if c.JoinCode {
		s.joinCode = newJoinCode()
	}
	options := []ssh.Option{wish.WithVersion("saddle"), wish.WithMiddleware(func(ssh.Handler) ssh.Handler { return s.host }), s.confine}
	authentication, err := s.authentication()
	if err != nil {
		return nil, err
	}
	// What would fail for every guest should fail now.
	trial := c.Explorer
	trial.Renderer = newRenderer(nil, "dumb")
	model, err := s.open(trial)
	if err != nil {
		return nil, err
	}
	model.Close()
	if s.hostKey, err = loadHostKey(c.HostKey); err != nil {
		return nil, err
	}
	if s.ssh, err = wish.NewServer(append(options, authentication...)...); err != nil || c.Record == "" {
		return s, err
	}
	s.ssh.Banner = recordNotice + "\n"
	s.stopRecord, err = s.class.Record(c.Record, func(err error) { c.Log.Print(safetext.Terminal(err.Error())) })
	return s, err
}

// Close finishes the record, if there is one. It comes after Serve.
func (s *Server) Close() error {
	if s.stopRecord == nil {
		return nil
	}
	return s.stopRecord()
}

// JoinCode returns the code that admits a student, if the server has one.
func (s *Server) JoinCode() string { return s.joinCode.String() }

// confine offers sessions and nothing else.
func (s *Server) confine(server *ssh.Server) error {
	server.AddHostKey(s.hostKey)
	server.ConnCallback = s.admit
	server.ChannelHandlers = map[string]ssh.ChannelHandler{"session": oneSession}
	server.RequestHandlers = map[string]ssh.RequestHandler{}
	server.SubsystemHandlers = map[string]ssh.SubsystemHandler{}
	server.ConnectionFailedCallback = func(conn net.Conn, err error) {
		if errors.As(err, new(*gossh.ServerAuthError)) {
			s.logf(conn.RemoteAddr(), "refused: not authorized")
		}
	}
	return nil
}

// Fingerprint is what a guest's ssh shows on first connecting.
func (s *Server) Fingerprint() string { return gossh.FingerprintSHA256(s.hostKey.PublicKey()) }

// Command returns the ssh command that reaches an address, with user, which may
// be empty, before the host. Every interface goes by this machine's name.
func Command(address net.Addr, user string) string {
	host, port, _ := net.SplitHostPort(address.String())
	if name, err := os.Hostname(); err == nil && net.ParseIP(host).IsUnspecified() {
		host = name
	}
	return "ssh -p " + port + " " + user + host
}

// Serve takes guests until ctx ends. It then restores their terminals, tells
// them why, and returns once all have gone.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	cores := runtime.GOMAXPROCS(0)
	runtime.GOMAXPROCS(cores*lab.MostPerCore + spareThreads)
	defer runtime.GOMAXPROCS(cores)

	s.address = listener.Addr()
	var stop context.CancelFunc
	s.closing, stop = context.WithCancel(ctx)
	context.AfterFunc(s.closing, func() { _ = listener.Close() })
	err := s.ssh.Serve(countingListener{listener, &s.live})
	stop()
	s.live.Wait()
	if ctx.Err() != nil {
		s.config.Log.Print("shut down")
		return nil //nolint:nilerr // the listener was closed on request
	}
	return err
}

func (s *Server) logf(guest net.Addr, format string, args ...any) {
	s.config.Log.Print(guest, " ", safetext.Terminal(fmt.Sprintf(format, args...)))
}
