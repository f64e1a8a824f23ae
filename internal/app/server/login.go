package server

import (
	"errors"
	"net"

	"github.com/charmbracelet/ssh"
	"github.com/charmbracelet/wish"
	gossh "golang.org/x/crypto/ssh"
)

const (
	// maxKeysOffered is enough for a full agent to be turned down, key by key.
	maxKeysOffered = 64
	// guessesPerLogin is how often one connection is asked for the join code.
	guessesPerLogin = 3
)

var errUnknownKey = errors.New("the key is not known")

// login is the state of one connection's authentication.
//
// A key that is known gets in at once. Of the others, the first is asked to
// sign and is then turned down, so that the client still offers the rest, of
// which one may be a presenter's. If none is known, the client gets in by
// keyboard-interactive authentication, as the holder of the key that signed.
type login struct {
	signed  gossh.PublicKey // nil until an unknown key has signed
	guesses int
}

// authentication checks the files of keys, and returns the options that admit guests.
func (s *Server) authentication() ([]ssh.Option, error) {
	c := s.config
	for _, path := range []string{c.AuthorizedKeys, c.PresenterKeys} {
		if path == "" {
			continue
		}
		if err := checkAuthorizedKeys(path); err != nil {
			return nil, err
		}
	}
	switch {
	case c.NoAuth && c.PresenterKeys == "" && c.Record == "":
		return nil, nil
	case !c.NoAuth && !c.JoinCode:
		return []ssh.Option{wish.WithPublicKeyAuth(s.known)}, nil
	}
	return []ssh.Option{
		wish.WithPublicKeyAuth(func(ctx ssh.Context, key ssh.PublicKey) bool {
			return connectionOf(ctx).signed == nil || s.known(ctx, key)
		}),
		wish.WithKeyboardInteractiveAuth(func(ctx ssh.Context, ask gossh.KeyboardInteractiveChallenge) bool {
			return c.NoAuth || s.enrol(ctx, ask)
		}),
		func(server *ssh.Server) error {
			server.ServerConfigCallback = s.checkSigner
			return nil
		},
	}, nil
}

// checkSigner turns down a key that has signed, unless it is known.
func (s *Server) checkSigner(ctx ssh.Context) *gossh.ServerConfig {
	return &gossh.ServerConfig{
		MaxAuthTries: maxKeysOffered,
		VerifiedPublicKeyCallback: func(_ gossh.ConnMetadata, key gossh.PublicKey, granted *gossh.Permissions, _ string) (*gossh.Permissions, error) {
			if s.known(ctx, key) {
				return granted, nil
			}
			connectionOf(ctx).signed = key
			return nil, errUnknownKey
		},
	}
}

// known reports whether a key gets in with no more asked.
func (s *Server) known(ctx ssh.Context, key ssh.PublicKey) bool {
	c := s.config
	return c.NoAuth && c.PresenterKeys == "" || s.listed(ctx, c.AuthorizedKeys, key) || s.listed(ctx, c.PresenterKeys, key) ||
		c.JoinCode && s.class.Enrolled(fingerprint(key))
}

// enrol asks for the join code, and if it is right enrols the key that signed.
func (s *Server) enrol(ctx ssh.Context, ask gossh.KeyboardInteractiveChallenge) bool {
	login := &connectionOf(ctx).login
	if login.guesses++; login.guesses > guessesPerLogin {
		return false
	}
	refuse := func(reason error) bool {
		s.logf(ctx.RemoteAddr(), "not enrolled: %v", reason)
		login.guesses = guessesPerLogin
		_, _ = ask("", "saddle: "+reason.Error(), nil, nil) // a client that has gone needs no reason
		return false
	}
	if login.signed == nil {
		return refuse(errors.New("this class knows a student by their SSH key, and ssh offered none; run ssh-keygen once, and connect again"))
	}
	hint := ""
	if login.guesses > 1 {
		hint = "That is not the code."
	}
	answers, err := ask("", hint, []string{"Join code: "}, []bool{true})
	if err != nil || len(answers) != 1 {
		return false
	}
	host, _, _ := net.SplitHostPort(ctx.RemoteAddr().String())
	if err = s.joinCode.check(ctx, host, answers[0]); errors.Is(err, errWrongCode) {
		s.logf(ctx.RemoteAddr(), "%v", err)
		return false
	}
	if err == nil {
		err = s.class.Enrol(fingerprint(login.signed))
	}
	if err != nil {
		return refuse(err)
	}
	s.logf(ctx.RemoteAddr(), "enrolled %s", fingerprint(login.signed))
	return true
}

// fingerprint is that of a key, or of the key in a certificate, which outlasts it.
func fingerprint(key gossh.PublicKey) string {
	if certificate, ok := key.(*gossh.Certificate); ok {
		key = certificate.Key
	}
	return gossh.FingerprintSHA256(key)
}

// keyOf returns the fingerprint of the key that a guest signed with, or "" if there is none.
func keyOf(session ssh.Session) string {
	if key := session.PublicKey(); key != nil {
		return fingerprint(key)
	}
	if key := connectionOf(session.Context()).signed; key != nil {
		return fingerprint(key)
	}
	return ""
}

// mayPresent goes by the key that let the session in, so a join code makes no presenter.
func (s *Server) mayPresent(session ssh.Session) bool {
	return session.PublicKey() != nil && s.listed(session.Context(), s.config.PresenterKeys, session.PublicKey())
}
