package server

import (
	"bufio"
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/charmbracelet/ssh"
	gossh "golang.org/x/crypto/ssh"

	"github.com/saddle/saddle/internal/files/format/text"
	"github.com/saddle/saddle/internal/files/safetext"
)

// The lines around a key in the form of RFC 4716, which PuTTY saves.
const (
	beginBlock = "---- BEGIN SSH2 PUBLIC KEY ----"
	endBlock   = "---- END SSH2 PUBLIC KEY ----"
)

var (
	// keyStart matches a key's type and the start of its data.
	keyStart = regexp.MustCompile(`(sk-)?(ssh-(ed25519|rsa|dss)|ecdsa-sha2-nistp\d+)(-cert-v01)?(@openssh\.com)?[ \t]+AAAA`)
	// fileJoins puts a zero byte where one of the joined files must have ended.
	fileJoins = strings.NewReplacer("\xff\xfe", "\x00", "\xfe\xff", "\x00", "\ufeff", "\x00",
		beginBlock, "\x00"+beginBlock, endBlock, endBlock+"\x00")

	errNotAKey = errors.New("not a public key; each line should read like the contents of id_ed25519.pub")
)

// entry is a line of the keys' file, or one file's part of a line.
type entry struct {
	line int
	text string
}

// readAuthorizedKeys returns the usable keys in the file, and its first mistake.
func readAuthorizedKeys(path string) (keys []gossh.PublicKey, mistake error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read the public keys (%w); give a file with one on each line", err)
	}
	for entries := entriesOf(decodeKeys(data)); len(entries) > 0; {
		first, used := entries[0], 1
		var key gossh.PublicKey
		if first.text == beginBlock {
			key, used, err = parseBlock(entries)
		} else {
			key, err = parseAuthorizedKey(first.text)
		}
		if _, isCertificate := key.(*gossh.Certificate); isCertificate {
			err = errors.New("this is a certificate, whose dates and signature saddle does not check; give the plain key, whose name has no -cert")
		}
		if err == nil {
			keys = append(keys, key)
		} else if mistake == nil {
			mistake = fmt.Errorf("%s, line %d: %w", safetext.Shell(path), first.line, err)
		}
		entries = entries[used:]
	}
	return keys, mistake
}

// decodeKeys takes UTF-8, UTF-16, or the mixture that cat makes of students'
// files. Keys are ASCII, so a mixture needs only to lose its zero bytes.
func decodeKeys(data []byte) string {
	if !bytes.Contains(data, []byte("AAAA")) {
		data, _ = io.ReadAll(text.UTF8(bufio.NewReader(bytes.NewReader(data)))) // reading memory cannot fail
	}
	return strings.ReplaceAll(string(data), "\x00", "")
}

// entriesOf drops blank lines and comments, and parts the keys that cat has
// joined because a file had no final newline.
func entriesOf(contents string) (entries []entry) {
	for number := 1; contents != ""; number++ {
		var line string
		line, contents, _ = text.CutLine(contents)
		for part := range strings.SplitSeq(fileJoins.Replace(line), "\x00") {
			for part = strings.TrimSpace(part); part != "" && part[0] != '#'; {
				end := joinIn(part)
				entries, part = append(entries, entry{number, part[:end]}), part[end:]
			}
		}
	}
	return entries
}

// joinIn returns where a second key runs on from the first, or else the line's
// length. One after a space or a # may have had options or been commented out,
// so it is left for parseAuthorizedKey to report.
func joinIn(line string) int {
	if starts := keyStart.FindAllStringIndex(line, 2); len(starts) == 2 && !strings.ContainsRune(" \t#\"", rune(line[starts[1][0]-1])) {
		return starts[1][0]
	}
	return len(line)
}

func parseAuthorizedKey(line string) (gossh.PublicKey, error) {
	key, comment, options, _, err := gossh.ParseAuthorizedKey([]byte(line))
	switch {
	case strings.Contains(line, "PRIVATE KEY-----"), strings.HasPrefix(line, "PuTTY-User-Key-File"):
		return nil, errors.New("this is a private key, which should be replaced now that it has been shared; give the new one's public key")
	case err != nil:
		return nil, errNotAKey
	case keyStart.MatchString(comment):
		return nil, errors.New("it holds two keys; put each on a line of its own")
	}
	return key, checkOptions(options)
}

// unusedFeatures are those that sshd(8) lets a key allow or forbid, and saddle never offers.
var unusedFeatures = []string{"agent-forwarding", "port-forwarding", "x11-forwarding", "user-rc"}

// checkOptions refuses a key unless sshd(8) would give it a terminal from
// anywhere at any time. As there, a later option overrides an earlier one.
func checkOptions(options []string) error {
	forbidsTerminal := ""
	for _, option := range options {
		switch option = strings.ToLower(option); {
		case option == "pty":
			forbidsTerminal = ""
		case option == "restrict", option == "no-pty":
			forbidsTerminal = option
		case !slices.Contains(unusedFeatures, strings.TrimPrefix(option, "no-")):
			name, _, _ := strings.Cut(option, "=")
			return fmt.Errorf("saddle cannot enforce the option %s; remove it or the line", safetext.Terminal(name))
		}
	}
	if forbidsTerminal != "" {
		return fmt.Errorf("the option %s forbids a terminal, which the explorer needs; put ,pty after it, or remove the line", forbidsTerminal)
	}
	return nil
}

// parseBlock reads the key that entries start with, and says how many it took.
func parseBlock(entries []entry) (key gossh.PublicKey, used int, err error) {
	end := 1 + slices.IndexFunc(entries[1:], func(e entry) bool { return e.text == endBlock || e.text == beginBlock })
	if entries[end].text != endBlock {
		return nil, 1, errors.New("the key that begins here has no END line; copy it again")
	}
	body, continued := "", false
	for _, e := range entries[1:end] {
		if continued || strings.Contains(e.text, ":") { // a header
			continued = strings.HasSuffix(e.text, `\`)
		} else {
			body += e.text
		}
	}
	data, err := base64.StdEncoding.DecodeString(body)
	if err == nil {
		key, err = gossh.ParsePublicKey(data)
	}
	if err != nil {
		return nil, end + 1, errors.New("the key that begins here is damaged; copy it again")
	}
	return key, end + 1, nil
}

func checkAuthorizedKeys(path string) error {
	keys, err := readAuthorizedKeys(path)
	if err == nil && len(keys) == 0 {
		return fmt.Errorf("%s holds no keys; add one public key on each line", safetext.Shell(path))
	}
	return err
}

// listed reads the file, if there is one, afresh, so that the host can edit it while serving.
func (s *Server) listed(ctx ssh.Context, path string, offered ssh.PublicKey) bool {
	if path == "" {
		return false
	}
	keys, err := readAuthorizedKeys(path)
	if err != nil {
		s.logf(ctx.RemoteAddr(), "%v", err)
	}
	return slices.ContainsFunc(keys, func(key gossh.PublicKey) bool { return ssh.KeysEqual(key, offered) })
}
