package server

import (
	"context"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"github.com/charmbracelet/ssh"
	gossh "golang.org/x/crypto/ssh"
)

const (
	// spareConnections is how many may be logging in while the server is full.
	spareConnections = 64
	// loginTime leaves a person time to accept the host key and type a passphrase.
	loginTime = 2 * time.Minute
	// farewellTime is how long a client has to take its last output and hang up.
	farewellTime = 5 * time.Second
)

// countingListener counts a connection from the moment that it is accepted, so
// that a shutdown misses none. Server.admit counts it out.
type countingListener struct {
	net.Listener
	live *sync.WaitGroup
}

func (l countingListener) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	if err == nil {
		l.live.Add(1)
	}
	return conn, err
}

// connection is what the server keeps about one client.
type connection struct {
	deadline   *time.Timer // closes it; stopped while an explorer runs
	hasSession atomic.Bool
	login
}

type connectionKey struct{}

func connectionOf(ctx ssh.Context) *connection { return ctx.Value(connectionKey{}).(*connection) }

// admit takes a connection, if there is room, and sees that it ends.
func (s *Server) admit(ctx ssh.Context, conn net.Conn) net.Conn {
	select {
	case s.connections <- struct{}{}:
	default:
		s.logf(conn.RemoteAddr(), "refused: too many connections")
		s.live.Done()
		return nil
	}
	hangUp := func() { _ = conn.Close() }
	c := &connection{deadline: time.AfterFunc(loginTime, hangUp)}
	ctx.SetValue(connectionKey{}, c)
	forget := context.AfterFunc(s.closing, func() { time.AfterFunc(farewellTime, hangUp) })
	context.AfterFunc(ctx, func() {
		forget()
		c.deadline.Stop()
		<-s.connections
		s.live.Done()
	})
	return conn
}

// oneSession lets a connection open a single session.
func oneSession(server *ssh.Server, conn *gossh.ServerConn, channel gossh.NewChannel, ctx ssh.Context) {
	if connectionOf(ctx).hasSession.Swap(true) {
		_ = channel.Reject(gossh.ResourceShortage, "one session for each connection")
		return
	}
	ssh.DefaultSessionHandler(server, conn, channel, ctx)
}
