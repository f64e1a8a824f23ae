package lessons_test

import (
	"testing"

	"github.com/saddle/saddle/tui"
	"github.com/saddle/saddle/tui/internal/uitest"
)

func TestAClassVotesWithNumbers(t *testing.T) {
	t.Parallel()
	room := &tui.Class{}
	join := func(seat tui.Seat) *uitest.Driver {
		seat.Class = room
		m, err := tui.New(tui.Options{
			Input: tui.Input{Problem: "toy"}, MaxIter: 1, Renderer: uitest.Modes()[0].Renderer(), Guest: &tui.Guest{MaxSize: 256}, Seat: seat,
		})
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(m.Close)
		return uitest.Drive(t, m, 80, 24)
	}
	prof := join(tui.Seat{Name: "prof", MayPresent: true})
	prof.Press("P L 5 enter")
	prof.Await("0 votes")
	ann, bob := join(tui.Seat{Name: "ann", Follow: true}), join(tui.Seat{Name: "bob", Follow: true})
	for d, keys := range map[*uitest.Driver]string{ann: "5 enter 4 . 7 enter", bob: "4 enter"} {
		d.Await("Type a number, and press enter")
		d.Press(keys)
	}
	prof.Await(`2 votes │ 4 ×1 │ 4\.7 ×1`)
	bob.Await(`(?s)You voted for 4\..*2\.6 +\?`)
	bob.Lacks(`4\.7`)
	prof.Press("R")
	ann.Await(`Your 4\.7 is right`)
	bob.Await(`(?s)It is 4\.7, not your 4.*2\.6 +4\.7`)
	prof.Press("enter")
	bob.Await(`(?s)Type a number.*The guess`)
}
