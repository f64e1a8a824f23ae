package tui

import (
	"slices"
	"testing"

	"github.com/saddle/saddle/solve"
)

func TestARefusedExplorerHoldsNoShareOfTheCores(t *testing.T) {
	cores := NewCores(1)
	tooMany := slices.Repeat([]solve.Method{{Preconditioner: solve.PDHG}}, 2)
	if _, err := New(Options{Theme: "dark", Cores: cores, Guest: &Guest{MaxRuns: 1}, Methods: tooMany}); err == nil {
		t.Fatal("two methods were taken for one run")
	}
	if !cores.pool.Share().Alone() {
		t.Error("it still counts as a user")
	}
}

func TestOnlyAPlainStartIsOfferedOldResults(t *testing.T) {
	if !(Options{Theme: "light", StateFolder: "state"}).plain() {
		t.Error("the display's options are no request")
	}
	for _, o := range []Options{{Input: Input{Problem: "ct"}}, {Lesson: "1"}, {Screen: "lessons"}, {Own: &Own{}}, {Results: []string{"a.json"}}} {
		if o.plain() {
			t.Errorf("the offer would cover %+v", o)
		}
	}
}
