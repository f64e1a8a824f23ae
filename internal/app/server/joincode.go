package server

import (
	"context"
	"crypto/rand"
	"errors"
	"math/big"
	"strings"
	"sync"
	"time"
)

// The code is one of 31⁶, so all the guesses that are allowed find it about once in a million starts.
const (
	codeLetters = "abcdefghjkmnpqrstuvwxyz23456789" // none looks like another
	codeLength  = 6

	guessInterval     = time.Second // from a wrong guess to the next from that address
	guessesPerAddress = 50          // a whole class may be behind one
	guessesInAll      = 1000
)

var (
	errWrongCode     = errors.New("wrong join code")
	errAddressBarred = errors.New("too many wrong join codes came from this address; the host can restart the server for a new code")
	errCodeWithdrawn = errors.New("the join code is withdrawn after too many wrong guesses; the host can restart the server for a new one")
)

// joinCode is the code that enrols a key, and the count of wrong guesses at it.
type joinCode struct {
	text string

	mu        sync.Mutex
	wrong     int
	byAddress map[string]guesses
}

type guesses struct {
	wrong int
	next  time.Time // before which none is looked at
}

func newJoinCode() *joinCode {
	var text []byte
	for range codeLength {
		n, _ := rand.Int(rand.Reader, big.NewInt(int64(len(codeLetters)))) // rand.Reader cannot fail
		text = append(text, codeLetters[n.Int64()])
	}
	return &joinCode{text: string(text), byAddress: map[string]guesses{}}
}

// String returns the code as it is shown. It may be called on nil.
func (c *joinCode) String() string {
	if c == nil {
		return ""
	}
	return c.text[:codeLength/2] + "-" + c.text[codeLength/2:]
}

// check returns nil for the right code. Right and wrong guesses wait alike for
// their address's turn, so guessing on many connections at once gains nothing.
func (c *joinCode) check(ctx context.Context, address, guess string) error {
	for {
		wait, err := c.checkNow(address, strings.Join(strings.Fields(guess), ""))
		if wait <= 0 {
			return err
		}
		select {
		case <-time.After(wait):
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

func (c *joinCode) checkNow(address, guess string) (wait time.Duration, err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	from := c.byAddress[address]
	switch wait = time.Until(from.next); {
	case c.wrong >= guessesInAll:
		return 0, errCodeWithdrawn
	case from.wrong >= guessesPerAddress:
		return 0, errAddressBarred
	case wait > 0:
		return wait, nil
	case hashCode(guess) == hashCode(c.text):
		return 0, nil
	}
	c.wrong++
	c.byAddress[address] = guesses{from.wrong + 1, time.Now().Add(guessInterval)}
	return 0, errWrongCode
}
