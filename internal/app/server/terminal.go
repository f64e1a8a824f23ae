package server

import (
	"io"
	"slices"
	"strings"

	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/ssh"
	"github.com/muesli/termenv"

	"github.com/saddle/saddle/tui"
)

// environment is the variables that a client sent.
type environment []string

func (e environment) Environ() []string { return e }

func (e environment) Getenv(name string) string {
	for _, entry := range slices.Backward(e) {
		if value, found := strings.CutPrefix(entry, name+"="); found {
			return value
		}
	}
	return ""
}

// newRenderer returns a renderer for the client's colours, whatever the
// server's own terminal is. It never asks the client anything.
func newRenderer(environ []string, term string) *lipgloss.Renderer {
	client := environment(append(slices.Clip(environ), "TERM="+term))
	r := lipgloss.NewRenderer(io.Discard, termenv.WithEnvironment(client), termenv.WithTTY(true))
	r.SetColorProfile(r.Output().EnvColorProfile())
	r.SetHasDarkBackground(true)
	return r
}

// optionsFor fits the host's options to one guest. Words in the user name, as
// in ssh light+ascii@host, override them, since plain ssh passes nothing else.
// Any other word is the guest's name.
func (s *Server) optionsFor(session ssh.Session, term string) tui.Options {
	o := s.config.Explorer
	o.Renderer, o.Term = newRenderer(session.Environ(), term), term
	o.ASCII = o.ASCII || !tui.UTF8Locale(session.Environ())
	name, follow := "", false
	for word := range strings.SplitSeq(session.User(), "+") {
		switch word {
		case "light", "dark":
			o.Theme = word
		case "kitty", "sixel":
			o.Graphics = word
		case "lines", "dots", "pixels":
			o.Chart = word
		case "no-graphics":
			o.Graphics = "off"
		case "ascii":
			o.ASCII = true
		case "low-bandwidth":
			o.LowBandwidth = true
		case "truecolor":
			o.Renderer.SetColorProfile(termenv.TrueColor)
		case "no-color":
			o.Renderer.SetColorProfile(termenv.Ascii)
		case "follow":
			follow = true
		default:
			name = word
		}
	}
	o.Seat = s.class.Seat(keyOf(session), name)
	o.Seat.MayPresent, o.Seat.Follow = s.mayPresent(session), follow
	if o.Seat.MayPresent {
		o.Seat.Invitation = "To join: " + Command(s.address, "follow@")
		if s.joinCode != nil {
			o.Seat.Invitation += ", with the code " + s.JoinCode()
		}
	}
	if s.config.PresenterKeys == "" {
		o.Seat.Class = nil
	}
	return o
}
