package tui_test

import (
	"testing"

	"github.com/saddle/saddle/tui"
)

func TestTheListOfActionsSearchesAndPressesKeys(t *testing.T) {
	t.Parallel()
	d, _ := finished(t, tui.Options{MaxIter: 5})
	d.Resize(80, 24)
	d.Press(": cop space run")
	d.Await(`▸ +c +copy the run`)
	d.Lacks("remove the run")
	d.Press("enter")
	d.Await("Run 4 of 4")
	d.Press(": next space run right left enter")
	d.Await("Run 3 of 4")
	d.Press(": slice enter")
	d.Await("does not apply now")
	d.Press(": xyzzy enter")
	d.Await("Nothing matches")
	d.Press("esc : breaks space condition enter") // the Theory screen's
	d.Await(`(?s)Spectrum.*a tenth of what it should be`)
	for range 4 {
		d.Press("tab : quit")
		d.Await(`▸ +q +quit`)
		d.Press("esc")
	}
}

func TestAFollowerWithNoRaceYetCanListTheActions(t *testing.T) {
	t.Parallel()
	d, _ := explore(t, tui.Options{Guest: &tui.Guest{}, MaxIter: 5, Seat: tui.Seat{Class: &tui.Class{}, Name: "Ada", Follow: true}})
	d.Press(": fill space charts")
	d.Await(`▸ +f +fill the screen with the charts +Race`)
	d.Press("enter")
	d.Await("Objective gap")
	d.Lacks("Set-up")
}
