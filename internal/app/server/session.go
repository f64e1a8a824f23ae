package server

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/ssh"
	"github.com/charmbracelet/wish"

	"github.com/saddle/saddle/tui"
)

// A screen's memory grows with its area, which the client states.
const maxWidth, maxHeight = 500, 200

var (
	errCommand    = errors.New("this server runs no commands but get CODE; connect without one")
	errNoTerminal = errors.New("the explorer needs a terminal; connect with ssh -t")
	errNoClass    = errors.New("nobody can present here, since the server has no --presenter-keys; connect under another name than follow")
	errFull       = errors.New("the server is full; try again later")
	errClosing    = errors.New("the server is shutting down")
	errDropped    = errors.New("the connection dropped")
	errInternal   = errors.New("the explorer hit an internal error; connect again")
)

// explorer is what a session needs of *tui.Model.
type explorer interface {
	tea.Model
	ProgramOptions() []tea.ProgramOption
	Input(terminal io.Reader) io.Reader
	Output(terminal io.Writer) io.Writer
	OfferDownloads(func(*tui.Download) (command string, lasts time.Duration))
	Notify(text string)
	Attending() bool
	Summary() string
	Close()
}

// host is a guest's visit from start to end.
func (s *Server) host(session ssh.Session) {
	deadline := connectionOf(session.Context()).deadline
	var err error
	if words := strings.Fields(session.RawCommand()); len(words) > 0 && words[0] == "get" {
		deadline.Reset(downloadTime)
		if err = s.get(session, words[1:]); err == nil {
			return
		}
	} else if err = s.visit(session, deadline); err == nil {
		s.logf(session.RemoteAddr(), "left")
		deadline.Reset(farewellTime)
		return
	}
	s.logf(session.RemoteAddr(), "ended: %v", err)
	deadline.Reset(farewellTime)
	wish.Fatalln(session, "saddle:", err)
}

func (s *Server) visit(session ssh.Session, deadline *time.Timer) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			s.logf(session.RemoteAddr(), "panic: %v", cause)
			err = errInternal
		}
	}()
	pty, windows, hasTerminal := session.Pty()
	ctx, end := context.WithCancelCause(s.closing)
	defer end(nil)
	var sizes <-chan ssh.Window
	if hasTerminal {
		sizes = latestSizes(windows, func() { end(errDropped) })
	}
	switch {
	case session.RawCommand() != "":
		return errCommand
	case !hasTerminal:
		return errNoTerminal
	}
	select {
	case s.guests <- struct{}{}:
		defer func() { <-s.guests }()
	default:
		return errFull
	}
	s.logf(session.RemoteAddr(), "joined as %q, %d connected", session.User(), len(s.guests))

	deadline.Stop()
	// A client that reads nothing would block the last frame for ever.
	context.AfterFunc(ctx, func() { deadline.Reset(farewellTime) })
	defer context.AfterFunc(session.Context(), func() { end(errDropped) })()
	if err := s.explore(ctx, end, session, pty.Term, sizes); err != nil {
		return err
	}
	if s.closing.Err() != nil {
		return errClosing
	}
	return context.Cause(ctx)
}

// explore runs an explorer until the guest quits or ctx ends.
func (s *Server) explore(ctx context.Context, end context.CancelCauseFunc, session ssh.Session, term string, sizes <-chan ssh.Window) error {
	options := s.optionsFor(session, term)
	if options.Seat.Follow && options.Seat.Class == nil {
		return errNoClass
	}
	model, err := s.open(options)
	if err != nil {
		return err
	}
	defer model.Close()
	if s.config.Record != "" {
		model.Notify(recordNotice)
	}
	keys := newKeyboard(ctx, session, s.config.Idle, func() {
		if !model.Attending() {
			end(fmt.Errorf("disconnected after %v without a key", s.config.Idle))
		}
	})
	exports := &offers{downloads: s.downloads, address: session.LocalAddr()}
	model.OfferDownloads(exports.add)
	program := tea.NewProgram(model, append(model.ProgramOptions(),
		tea.WithInput(model.Input(keys)), tea.WithOutput(model.Output(session)), tea.WithEnvironment(session.Environ()),
		tea.WithoutSignalHandler(), tea.WithFilter(noSuspend))...)
	defer context.AfterFunc(ctx, func() {
		model.Close()
		program.Quit()
	})()
	go func() {
		for size := range sizes {
			program.Send(tui.WindowPixelsMsg{Width: size.WidthPixels, Height: size.HeightPixels})
			program.Send(tea.WindowSizeMsg{Width: size.Width, Height: size.Height})
		}
	}()
	if _, err := program.Run(); err != nil {
		s.logf(session.RemoteAddr(), "%v", err)
		return errInternal
	}
	wish.Print(session, model.Summary(), exports.summary())
	return nil
}

// noSuspend drops the request that would stop the whole server's process.
func noSuspend(_ tea.Model, msg tea.Msg) tea.Msg {
	if _, suspend := msg.(tea.SuspendMsg); suspend {
		return nil
	}
	return msg
}

// latestSizes passes on a client's window sizes, dropping stale ones so that the
// SSH library never waits. It calls closed when the session has gone.
func latestSizes(windows <-chan ssh.Window, closed func()) <-chan ssh.Window {
	sizes := make(chan ssh.Window, 1)
	go func() {
		defer closed()
		defer close(sizes)
		for w := range windows {
			select {
			case <-sizes:
			default:
			}
			sizes <- limited(w)
		}
	}()
	return sizes
}

// limited returns the part of a window that is drawn on, with cells of the same size.
func limited(w ssh.Window) ssh.Window {
	if w.Width <= 0 || w.Height <= 0 {
		return ssh.Window{Width: 80, Height: 24}
	}
	cols, rows := min(w.Width, maxWidth), min(w.Height, maxHeight)
	part := func(pixels, cells, of int) int { return int(int64(pixels) * int64(cells) / int64(of)) }
	return ssh.Window{Width: cols, Height: rows, WidthPixels: part(w.WidthPixels, cols, w.Width), HeightPixels: part(w.HeightPixels, rows, w.Height)}
}
