package server

import (
	"crypto/rand"
	"encoding/base64"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	gossh "golang.org/x/crypto/ssh"
	"golang.org/x/text/encoding/unicode"

	"github.com/saddle/saddle/internal/testing/ptytest"
	"github.com/saddle/saddle/internal/testing/testenv"
)

func utf16(order unicode.Endianness, text string) string {
	wide, _ := unicode.UTF16(order, unicode.UseBOM).NewEncoder().String(text)
	return wide
}

func TestEachSpellingOfKeysIsReadOrNamed(t *testing.T) {
	folder := t.TempDir()
	var lines [2]string
	var signers [2]gossh.Signer
	for i := range lines {
		path := filepath.Join(folder, fmt.Sprint(i))
		lines[i] = strings.TrimSpace(string(makeKeyPair(t, path)))
		signers[i], _ = loadHostKey(path)
	}
	a, b := lines[0], lines[1]
	data := base64.StdEncoding.EncodeToString(signers[1].PublicKey().Marshal())
	block := beginBlock + "\r\nComment: \"a long \\\r\none\"\r\n" + data[:64] + "\r\n" + data[64:] + "\r\n" + endBlock
	expired := &gossh.Certificate{Key: signers[1].PublicKey(), CertType: gossh.UserCert, ValidPrincipals: []string{"b"}, ValidBefore: 1}
	if err := expired.SignCert(rand.Reader, signers[0]); err != nil {
		t.Fatal(err)
	}
	certificate := string(gossh.MarshalAuthorizedKey(expired))
	const little, big = unicode.LittleEndian, unicode.BigEndian

	for _, c := range []struct {
		text    string
		keys    int // the first so many of a and b
		mistake string
	}{
		{"\ufeff" + a + "\r\n\r\n# nobody\r\n" + b, 2, ""},
		{a + "\r" + b, 2, ""},
		{a + "\n#" + b, 1, ""},
		{a + " me@laptop" + b + " you@desk\n", 2, ""},
		{a + b, 2, ""},
		{a + " me\ufeff" + b, 2, ""},
		{utf16(little, a+" č上\r\n"+b+"\r\n"), 2, ""},
		{utf16(big, a+"\n") + utf16(big, b), 2, ""},
		{a + " me" + utf16(little, b+"\r\n"), 2, ""},
		{utf16(little, a+" me") + b + "\n", 2, ""},
		{utf16(little, a+"\r\n") + b + "\n", 2, ""},
		{a + " me" + block, 2, ""},
		{a + "\n" + utf16(little, block), 2, ""},
		{"restrict,pty " + a + "\nno-X11-forwarding,NO-PTY,pty,port-forwarding " + b, 2, ""},
		{a + ` mefrom="127.0.0.2" ` + b, 0, "line 1: it holds two keys"},
		{a + " me#" + b, 0, "line 1: it holds two keys"},
		{a + "\n" + certificate, 1, "line 2: this is a certificate"},
		{a + " me" + certificate, 1, "line 1: this is a certificate"},
		{a + "\n" + strings.TrimSuffix(block, endBlock), 1, "line 2: the key that begins here has no END"},
		{a + "\n" + strings.Replace(block, data[64:], "", 1), 1, "line 2: the key that begins here is damaged"},
		{"restrict " + a, 0, "restrict forbids a terminal"},
		{"pty,restrict " + a, 0, "restrict forbids a terminal"},
		{"restrict,pty,no-pty " + a, 0, "no-pty forbids a terminal"},
		{"no-such-thing " + a, 0, "option no-such-thing"},
		{`pty="yes" ` + a, 0, "option pty"},
		{`from="127.0.0.2" ` + a, 0, "option from"},
		{`expiry-time="20200101" ` + a, 0, "option expiry-time"},
		{"cert-authority " + a, 0, "option cert-authority"},
		{"PuTTY-User-Key-File-3: ssh-ed25519", 0, "private key"},
	} {
		path := filepath.Join(folder, "class.pub")
		writeFile(t, path, []byte(c.text))
		keys, err := readAuthorizedKeys(path)
		if len(keys) != c.keys || (err == nil) != (c.mistake == "") || !strings.Contains(fmt.Sprint(err), c.mistake) {
			t.Errorf("%q: %d keys and %v, want %d and %q", c.text, len(keys), err, c.keys, c.mistake)
		}
		for i, key := range keys {
			if got := strings.TrimSpace(string(gossh.MarshalAuthorizedKey(key))); got != lines[i] {
				t.Errorf("%q: key %d is %s", c.text, i+1, got)
			}
		}
	}
}

func TestOpenSSHsOwnExportGetsInAndItsCertificateDoesNot(t *testing.T) {
	c := newClass(t, nil).start()
	keygen := func(args ...string) []byte {
		cmd := exec.Command(testenv.Program(t, "ssh-keygen"), args...)
		cmd.Dir = c.folder
		out, err := cmd.Output()
		if err != nil {
			t.Fatal(err)
		}
		return out
	}
	keygen("-q", "-t", "ecdsa", "-N", "", "-f", "other")
	writeFile(t, c.config.AuthorizedKeys, keygen("-e", "-f", "other.pub"))
	ptytest.Start(t, c.command("other", "127.0.0.1")).Await("Objective gap")

	keygen("-q", "-s", "student", "-I", "old", "-V", "20200101:20200102", "other.pub")
	if err := os.Rename(filepath.Join(c.folder, "other-cert.pub"), c.config.AuthorizedKeys); err != nil {
		t.Fatal(err)
	}
	ptytest.Start(t, c.command("other", "-o", "CertificateFile="+c.config.AuthorizedKeys, "127.0.0.1")).Await("Permission denied")
}
