package server

import (
	"crypto/ed25519"
	"encoding/pem"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/charmbracelet/ssh"
	gossh "golang.org/x/crypto/ssh"

	"github.com/saddle/saddle/internal/files/safetext"
)

// loadHostKey reads the private key at path, making it first if there is none.
func loadHostKey(path string) (gossh.Signer, error) {
	name := safetext.Shell(path)
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		if err := makeHostKey(path); err != nil {
			return nil, fmt.Errorf("cannot make the host key (%w); give another --host-key", err)
		}
	} else if err == nil && info.Mode().IsRegular() && info.Mode().Perm()&0o077 != 0 && runtime.GOOS != "windows" {
		return nil, fmt.Errorf("the host key %s is open to other users; run chmod 600 %[1]s", name)
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read the host key (%w); give another --host-key", err)
	}
	signer, err := gossh.ParsePrivateKey(text)
	if err != nil {
		return nil, fmt.Errorf("%s is not a private key without a passphrase; name a new file, and saddle makes one", name)
	}
	return signer, nil
}

func makeHostKey(path string) error {
	_, key, err := ed25519.GenerateKey(nil)
	if err != nil {
		return err
	}
	block, err := gossh.MarshalPrivateKey(key, "saddle")
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return err
	}
	if err := errors.Join(pem.Encode(file, block), file.Close()); err != nil {
		return errors.Join(err, os.Remove(path))
	}
	return nil
}

// readAuthorizedKeys returns the usable keys in the file, and its first mistake.
func readAuthorizedKeys(path string) (keys []gossh.PublicKey, mistake error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read the authorized keys (%w); give a file with one public key on each line", err)
	}
	for i, line := range strings.Split(strings.TrimPrefix(string(text), "\ufeff"), "\n") {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		key, err := parseAuthorizedKey(line)
		if err == nil {
			keys = append(keys, key)
		} else if mistake == nil {
			mistake = fmt.Errorf("%s, line %d: %w", safetext.Shell(path), i+1, err)
		}
	}
	return keys, mistake
}

func parseAuthorizedKey(line string) (gossh.PublicKey, error) {
	key, _, options, _, err := gossh.ParseAuthorizedKey([]byte(line))
	if err != nil {
		return nil, errors.New("not a public key; each line should read like the contents of id_ed25519.pub")
	}
	// Ignoring from= or expiry-time= would let in someone whom the file keeps out.
	for _, option := range options {
		name, _, _ := strings.Cut(strings.ToLower(option), "=")
		if name != "restrict" && name != "pty" && (!strings.HasPrefix(name, "no-") || name == "no-pty") {
			return nil, fmt.Errorf("saddle cannot enforce the option %s; remove it or the line", name)
		}
	}
	return key, nil
}

func checkAuthorizedKeys(path string) error {
	keys, err := readAuthorizedKeys(path)
	if err == nil && len(keys) == 0 {
		return fmt.Errorf("%s holds no keys; add one public key on each line", safetext.Shell(path))
	}
	return err
}

// authorize reads the file afresh, so that the host can edit it while serving.
func (s *Server) authorize(ctx ssh.Context, offered ssh.PublicKey) bool {
	keys, err := readAuthorizedKeys(s.config.AuthorizedKeys)
	if err != nil {
		s.logf(ctx.RemoteAddr(), "%v", err)
	}
	return slices.ContainsFunc(keys, func(key gossh.PublicKey) bool { return ssh.KeysEqual(key, offered) })
}
