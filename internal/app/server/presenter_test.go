package server

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/charmbracelet/x/ansi"

	"github.com/saddle/saddle/internal/testing/ptytest"
	"github.com/saddle/saddle/tui"
)

const (
	mayPresent   = "Your key may present"
	kittyPicture = "\x1b_Ga=T"
)

// newLecture starts a server that also lets in the key "teacher", to present.
func newLecture(t testing.TB, adjust func(*Config)) *class {
	t.Helper()
	return newClass(t, func(c *Config) {
		key := filepath.Join(filepath.Dir(c.HostKey), "teacher")
		makeKeyPair(t, key)
		if c.PresenterKeys = key + ".pub"; adjust != nil {
			adjust(c)
		}
	}).start()
}

func (c *class) present() *ptytest.Terminal {
	c.t.Helper()
	prof := ptytest.Start(c.t, c.command("teacher", "prof@127.0.0.1"))
	prof.Await(mayPresent)
	press(prof, "P", " follow")
	return prof
}

func press(guest *ptytest.Terminal, keys, then string) {
	guest.Type(keys)
	guest.Await(then)
}

// latest waits until a guest has been sent text that matches, and returns the last such text.
func latest(t *testing.T, guest *ptytest.Terminal, pattern string) (found string) {
	t.Helper()
	eventually(t, pattern, func() bool {
		if all := regexp.MustCompile(pattern).FindAllString(ansi.Strip(guest.Output()), -1); len(all) > 0 {
			found = all[len(all)-1]
		}
		return found != ""
	})
	return found
}

func TestGuestsFollowARaceAndTakeACopy(t *testing.T) {
	c := newLecture(t, nil)
	early := c.join("follow+ascii+no-color")
	early.Await("Nobody is presenting")
	prof := c.present()
	press(prof, "!", "finished")
	const row = `PDHG \S+ +converged +\d+ +\S+` // with its seconds, which a second solve would not repeat
	numbers := func(guest *ptytest.Terminal) string {
		return strings.Join(strings.Fields(latest(t, guest, row))[2:], " ")
	}
	want := numbers(prof)

	late := c.join("late+truecolor+kitty")
	late.Await("prof is live")
	press(late, "P ", "paused") // their own race; P is not theirs to press
	late.Forget()
	press(late, "F", "following prof")
	prof.Await("2 of 2 follow")
	eventually(t, "the presenter's numbers", func() bool { return numbers(early) == want && numbers(late) == want })
	if strings.ContainsFunc(early.Output(), func(r rune) bool { return r > 127 }) || strings.Contains(early.Output(), "\x1b[38;") {
		t.Error("the plain follower was sent symbols or colours")
	}
	late.Await("\x1b[38;2;")
	if late.Await(kittyPicture); strings.Contains(prof.Output(), kittyPicture) {
		t.Error("the presenter was sent a follower's kind of pixels")
	}

	press(late, "dr\x1b[C", "Only prof steers this")
	press(late, "c", "This copy is yours")
	press(late, "\x1b[C", "Run 3")
	press(late, "a", " of 4")
	prof.Await("1 of 2 follow")
	press(late, "F", "following prof")
	press(prof, "[", "Run 2")
	late.Await("Run 2")
	if strings.Contains(prof.Output(), " of 4") || numbers(prof) != want {
		t.Error("a guest changed the presenter's race")
	}
	prof.Kill()
	late.Await("Nobody is presenting")
}

// formulaLesson has a typed formula, one prediction and one closing question.
const formulaLesson = `saddle lesson 2
title: A typed formula
summary: Huber's loss.
problem: rof
size: 16
objective: huber(x - b, 0.1) + 0.05 * norm1(grad(x))
tol: 1e-3
knob t: [0.1] 1
run Plain: pdhg:tau={t}

[read] The formula
show: gap pictures
Read this.

[predict] A guess
Will it end?

choice: It converges.
right if: Plain.converged
choice: It diverges.
right if: Plain.diverged

[try] Turn t
Try it.

[explain] It ended
It took {Plain.iterations} iterations, as measured.

[why] Why?
Why did it?

wrong: By luck.
reply: Luck had no part.
right: It is convex.
reply: Just so.
`

func writeLesson(t *testing.T) (path string) {
	path = filepath.Join(t.TempDir(), "lesson.txt")
	writeFile(t, path, []byte(formulaLesson))
	return path
}

func TestAClassVotesOnALessonWithATypedFormula(t *testing.T) {
	c := newLecture(t, func(c *Config) {
		c.AuthorizedKeys, c.NoAuth, c.Explorer.Lessons = "", true, []string{writeLesson(t)}
	})
	prof, ann, bob := c.present(), c.joinAs("ann", "follow+ann"), c.joinAs("bob", "follow+bob")
	press(prof, "L"+strings.Repeat("\x1b[B", 30)+"\r", "The formula")
	ann.Await("A typed formula")
	press(prof, "\r", "0 votes")
	ann.Await("Press a number from 1 to 2")
	bob.Await("Press a number from 1 to 2")
	press(ann, "2", "You voted for 2")
	ann.Kill()
	ann = c.joinAs("ann", "follow+ann")
	ann.Await("You voted for 2")
	press(ann, "1", "You voted for 1")
	press(bob, "2", "You voted for 2")
	prof.Await("2 votes")
	press(prof, "R", "It is 1")
	prof.Await("2 votes")
	ann.Await("Your 1 is right")
	bob.Await("It is 1, not your 2")

	press(prof, "\r\r", "It ended")
	const measured = `It took \d+ iterations`
	if want, got := latest(t, prof, measured), latest(t, bob, measured); got != want {
		t.Errorf("the follower reads %q, and the presenter %q", got, want)
	}
	bob.Forget()
	press(prof, "\r", "0 votes")
	bob.Await("Press a number")
	press(bob, "1", "You voted for 1")
	prof.Await("1 vote")
	prof.Type("R")
	bob.Await("Luck had no part.")
	ann.Await("Just so.")
	press(ann, "c", "This copy is yours")

	bob.Kill()
	bob = c.joinAs("bob", "bob")
	bob.Await("prof is live")
	bob.Type("La")
	code := strings.Fields(latest(t, bob, `get \S{23}`))[1]
	sheet, err := asking(c.command("bob", "127.0.0.1", "get", code)).Output()
	for _, want := range []string{"Will it end?", "It diverges. (wrong)", "Measured: It converges.", "By luck. (wrong)"} {
		if !strings.Contains(string(sheet), want) {
			t.Errorf("the sheet lacks %q (%v):\n%s", want, err, sheet)
		}
	}
}

func TestAChallengeOnATypedFormula(t *testing.T) {
	c := newLecture(t, nil)
	prof, ann := c.present(), c.join("follow+"+strings.Repeat("annabel", 9))
	press(prof, "!E", "sum_squares")
	press(prof, " + nonneg(x)\r", "Formula")
	ann.Await("Formula")
	prof.Await("finished")
	press(prof, "C", "(presenter)")
	ann.Await("fewest passes over A")
	ann.Await("≥ 0")
	press(ann, "\r", "passes over A")
	press(ann, "!0.123\r", "You are number")
	prof.Await("annabelannabelannabe")
	prof.Await("τ=0.123")
	press(ann, "BN", "Your name")
	ann.Type("Zoë \u202e\r")
	prof.Await(`Zoë \u202e`)
	press(prof, "R", `Zoë \u202e: `)
	prof.Await("prof: ")
	prof.Await("finished")
	if strings.Contains(prof.Output(), "annabelannabelannabel") || strings.Contains(prof.Output(), "\u202e") {
		t.Error("a name reached the presenter too long, or unescaped")
	}
}

func TestOnlyAPresentersPrivateKeyPresents(t *testing.T) {
	c := newLecture(t, func(c *Config) { c.AuthorizedKeys, c.NoAuth = "", true })
	public, err := os.ReadFile(filepath.Join(c.folder, "teacher.pub"))
	if err != nil {
		t.Fatal(err)
	}
	writeFile(t, filepath.Join(c.folder, "half.pub"), public)
	c.present()
	for _, key := range []string{"student", "half.pub", "absent"} {
		guest := ptytest.Start(t, asking(c.command(key, "prof@127.0.0.1")))
		guest.Await("prof is live")
		if press(guest, "PF", "following prof"); strings.Contains(guest.Output(), mayPresent) {
			t.Errorf("the key %s may present", key)
		}
	}
}

func TestBadPresenterKeysStopTheStart(t *testing.T) {
	folder := t.TempDir()
	makeKeyPair(t, filepath.Join(folder, "student"))
	config := testConfig(folder)
	config.PresenterKeys = filepath.Join(folder, "teacher.pub")
	writeFile(t, config.PresenterKeys, []byte("\nnonsense\n"))
	if _, err := New(config); err == nil || !strings.Contains(err.Error(), "teacher.pub, line 2") {
		t.Errorf("got %v", err)
	}
}

func TestFollowNeedsAPresenter(t *testing.T) {
	guest := newClass(t, nil).start().join("follow")
	guest.Await("no --presenter-keys")
	if status := guest.Wait(); status != 1 {
		t.Errorf("the status is %d", status)
	}
}

func TestAFollowerIsNotIdleWhileSomeonePresents(t *testing.T) {
	const idle = 2 * time.Second
	c := newLecture(t, func(c *Config) { c.Idle = idle })
	prof := ptytest.Start(t, c.command("teacher", "prof@127.0.0.1"))
	prof.Type("P")
	follower, other := c.join("follow"), c.join("other")
	awake := func(guest *ptytest.Terminal, text string) {
		eventually(t, text, func() bool {
			prof.Type("y")
			time.Sleep(idle / 40)
			return strings.Contains(guest.Output(), text)
		})
	}
	awake(follower, "following prof")
	start := time.Now()
	awake(other, "without a key")
	for time.Since(start) < idle*5/4 {
		awake(follower, "")
	}
	if strings.Contains(follower.Output(), "Run 2") {
		t.Fatal("the follower shows run 2 before the presenter picks it")
	}
	prof.Type("[")
	awake(follower, "Run 2") // a slow frame must not leave the presenter idle meanwhile
	prof.Kill()
	follower.Await("without a key")
}

// BenchmarkFollowers has 30 OpenSSH clients follow an endless race on the default
// sample, and reports how long a presenter's key takes to reach each.
func BenchmarkFollowers(b *testing.B) {
	c := newLecture(b, func(c *Config) { endless(c); c.Explorer.Input = tui.Input{} })
	prof, followers := c.present(), make([]*ptytest.Terminal, classSize)
	for i := range followers {
		followers[i] = c.join("follow")
		followers[i].Await(racing)
	}
	var delays []time.Duration
	for b.Loop() {
		for j := range 15 {
			time.Sleep(300 * time.Millisecond)
			round := make([]time.Duration, classSize)
			for _, follower := range followers {
				follower.Forget()
			}
			start := time.Now()
			prof.Type("]")
			var wg sync.WaitGroup
			for i, follower := range followers {
				wg.Go(func() {
					follower.Await([]string{"Run 1", "Run 2", "Run 3"}[j%3])
					round[i] = time.Since(start)
				})
			}
			wg.Wait()
			delays = append(delays, round...)
		}
	}
	reportDelays(b, delays)
}
