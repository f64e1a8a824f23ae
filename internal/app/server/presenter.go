package server

import (
	"github.com/charmbracelet/ssh"
	"github.com/charmbracelet/wish"
	gossh "golang.org/x/crypto/ssh"
)

// maxKeysOffered is enough for a full agent to be turned down, key by key.
const maxKeysOffered = 64

// authentication checks the files of keys, and returns the options that admit them.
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
	if c.NoAuth && c.PresenterKeys == "" {
		return nil, nil
	}
	options := []ssh.Option{wish.WithPublicKeyAuth(func(ctx ssh.Context, key ssh.PublicKey) bool {
		return s.listed(ctx, c.AuthorizedKeys, key) || s.listed(ctx, c.PresenterKeys, key)
	})}
	if c.NoAuth {
		// A client that is let in at once shows no key. So keys are asked for
		// first, and whoever has none that fits is then asked no questions.
		options = append(options, wish.WithKeyboardInteractiveAuth(func(ssh.Context, gossh.KeyboardInteractiveChallenge) bool { return true }),
			func(server *ssh.Server) error {
				server.ServerConfigCallback = func(ssh.Context) *gossh.ServerConfig { return &gossh.ServerConfig{MaxAuthTries: maxKeysOffered} }
				return nil
			})
	}
	return options, nil
}

// mayPresent goes by the key that the session signed with, not by one that it only offered.
func (s *Server) mayPresent(session ssh.Session) bool {
	return session.PublicKey() != nil && s.listed(session.Context(), s.config.PresenterKeys, session.PublicKey())
}
