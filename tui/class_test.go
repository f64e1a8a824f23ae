package tui_test

import (
	"regexp"
	"strings"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/saddle/saddle/internal/testing/testenv"
	"github.com/saddle/saddle/tui"
	"github.com/saddle/saddle/tui/internal/uitest"
)

// lectureHall makes explorers that share a class.
type lectureHall struct {
	t       *testing.T
	options tui.Options
}

func newHall(t *testing.T) *lectureHall {
	return &lectureHall{t, tui.Options{Guest: &tui.Guest{MaxSize: 256}, Cores: tui.NewCores(0), Seat: tui.Seat{Class: &tui.Class{}}}}
}

func (h *lectureHall) presenter() *uitest.Driver {
	o := h.options
	o.Seat.Name, o.Seat.MayPresent = "prof", true
	d, _ := explore(h.t, o)
	d.Press("P")
	return d
}

func (h *lectureHall) follower(name string, mode uitest.Mode) *uitest.Driver {
	o := h.options
	o.Seat.Name, o.Seat.Follow, o.Renderer, o.ASCII = name, true, mode.Renderer(), mode.ASCII
	d, _ := explore(h.t, o)
	return d
}

var anyMode = uitest.Modes()[0]

// body is the screen between the tabs and the footer, less the arrows that only the owner of a setting has.
func body(d *uitest.Driver) string {
	lines := strings.Split(d.Text(), "\n")
	return strings.NewReplacer("‹", " ", "›", " ").Replace(strings.Join(lines[1:len(lines)-1], "\n"))
}

func TestALatecomerSeesTheSameRaceAndCannotSteerIt(t *testing.T) {
	h := newHall(t)
	prof := h.presenter()
	prof.Press("esc ! Z [ x up") // up, to a setting whose words name no key
	prof.Await("finished")
	prof.Press("Z")
	late := h.follower("late", anyMode)
	late.Await("following prof")
	want := body(prof)
	if got := body(late); got != want { // the seconds too, which a second solve would not repeat
		t.Fatalf("the follower sees\n%s\nand the presenter\n%s", got, want)
	}
	late.Press("left right up down enter space a d r s ! + - [ ] x z p v f m A E P C R X 1")
	late.Mouse(tea.MouseButtonLeft, "Diagonal")
	late.Mouse(tea.MouseButtonWheelUp, "Objective gap")
	prof.Await("1 of 1 follow")
	if body(prof) != want || body(late) != want {
		t.Fatalf("a follower's keys changed the race:\n%s", late.Text())
	}

	prof.Press("p v v")
	late.Await(`error x − x\*[^$]*iteration \d+`)
	prof.Press("tab")
	late.Await("on hold")
	prof.Press("P")
	late.Await("Nobody is presenting")
	late.Press("tab")
	late.Await("converged") // their own race, which had been put off
}

func TestFollowersTakeTheirOwnSizeAndColours(t *testing.T) {
	h := newHall(t)
	prof := h.presenter()
	var followers []*uitest.Driver
	for _, mode := range uitest.Modes() {
		followers = append(followers, h.follower(strings.Repeat("長", 30), mode))
	}
	check := func(text string) {
		t.Helper()
		for i, d := range followers {
			d.Resize(120, 36)
			d.Await(text)
			for _, size := range [][2]int{{40, 12}, {80, 24}, {160, 48}} {
				d.Resize(size[0], size[1])
				uitest.CheckBlock(t, uitest.Modes()[i].Theme(), d.Model.View(), size[0], size[1])
			}
		}
	}
	prof.Press("tab tab tab tab")
	prof.Await("7 of 7 guests follow")
	prof.Press("tab !")
	prof.Await("finished")
	check("converged")
	prof.Press("C")
	check(`prof \(presenter\)`)
	prof.Press("shift+tab 1")
	toPrediction(prof)
	check("Press a number")
	prof.Press("R")
	prof.Await("It is 3")
	check("It is 3")
}

func toPrediction(prof *uitest.Driver) {
	for range 20 {
		if strings.Contains(prof.Text(), "0 votes") {
			return
		}
		prof.Press("enter")
	}
}

func TestAnUnrevealedVoteIsEachFollowersPrediction(t *testing.T) {
	h := newHall(t)
	prof := h.presenter()
	ann, bob, cy, silent := h.follower("ann", anyMode), h.follower("bob", anyMode), h.follower("cy", anyMode), h.follower("silent", anyMode)
	prof.Press("L 1")
	toPrediction(prof)
	for _, d := range []*uitest.Driver{ann, bob, cy} {
		d.Await("Press a number from 1 to 3")
	}
	ann.Press("1 3")
	bob.Mouse(tea.MouseButtonLeft, "It arrives, but later")
	cy.Press("2")
	prof.Await(`3 votes[^$]*─ 0[^$]*─ 2[^$]*─ 1`)
	prof.Press("down") // where the presenter points is no hint
	silent.Await("Press a number")
	silent.Resize(120, 36)
	silent.Lacks(`▸\d|votes|─ 2`)

	prof.Press("backspace enter enter right")
	prof.Await("You predicted: It arrives, but later")
	ann.Await("You predicted: It never arrives[^$]*‹1.2›")
	silent.Await("The presenter predicted: It arrives,")

	ann.Press("c right")
	ann.Await("You predicted: It never arrives[^$]*‹2›")
	silent.Press("c")
	silent.Await("enter predict|This copy")
	silent.Lacks("predicted")
	prof.Await("2 of 4 follow[^$]*‹1.2›")
	ann.Press("F")
	prof.Press("enter")
	prof.Await("✗ You predicted")
	ann.Await("✓ You predicted right")
}

func TestOnlyAGuestsOwnMethodOnTheChallengeIsEntered(t *testing.T) {
	h := newHall(t)
	prof, ann := h.presenter(), h.follower("ann", anyMode)
	prof.Press("!")
	prof.Await("finished")
	prof.Press("C")
	ann.Await("Challenge")
	ann.Press("enter !")
	ann.Await("finished")
	ann.Lacks("You are number")
	ann.Press("right")
	passes := ann.Await(`You are number \d of 2, with (\S+) passes`)[1]
	ann.Await(`3 ADMM-optimal BCD τ=0.02 +converged +\d+ +\S+ +` + regexp.QuoteMeta(passes))
	prof.Await(`ann +ADMM-optimal BCD τ=0.02 +\d+ +` + regexp.QuoteMeta(passes))

	ann.Press("up up up right")
	ann.Await("not the challenge's problem")
	ann.Await("finished")
	prof.Press("X down enter")
	prof.Await(`ann +ADMM-optimal BCD τ=0.02 +\d+ +` + regexp.QuoteMeta(passes))
	prof.Press("X enter")
	ann.Await("The challenge has ended")
}

func TestFollowersTakeNoMemoryUntilTheyTakeACopy(t *testing.T) {
	h := newHall(t)
	h.options.Cores.LimitMemory(14 << 20)
	h.options.Input, h.options.MaxIter = tui.Input{Problem: "rof", Settings: map[string]string{"size": "128"}}, 20
	var followers []*uitest.Driver
	for range 12 {
		followers = append(followers, h.follower("", anyMode))
	}
	prof := h.presenter()
	prof.Press("!")
	prof.Await("finished")
	prof.Lacks("no memory")
	for _, d := range followers {
		d.Await("finished")
		d.Press("c")
	}
	last := followers[len(followers)-1]
	last.Await("would fit")
	last.Press("F")
	last.Await("following prof")
	last.Await("max-iter")
}

func TestAGuestWhoLeavesHoldsNoMemory(t *testing.T) {
	o := newHall(t).options
	o.Cores.LimitMemory(256 << 20)
	o.Input, o.MaxIter = tui.Input{Problem: "ct", Settings: map[string]string{"size": "8"}}, 20
	d, model := explore(t, o)
	d.Press("!")
	d.Await("finished")
	for _, keys := range []string{"tab", "tab", "tab 1"} { // a sweep, a study and a lesson
		d.Press(keys)
		time.Sleep(200 * time.Millisecond) // wherever that leaves the work
	}
	if o.Cores.Reserved() == 0 {
		t.Fatal("the guest held nothing")
	}
	model.Close()
	for deadline := time.Now().Add(testenv.Patience); o.Cores.Reserved() > 0; time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("%d bytes are still held", o.Cores.Reserved())
		}
	}
}

func TestFollowersVoteWithANumber(t *testing.T) {
	h := newHall(t)
	prof, ann := h.presenter(), h.follower("ann", anyMode)
	prof.Press("L 4")
	toPrediction(prof)
	ann.Await("Type a number")
	ann.Press("1 0 enter")
	ann.Await("You voted for 10")
	prof.Await("1 vote")
	prof.Press("R")
	prof.Await("It is")
	ann.Await("Your 10 is right")
}
