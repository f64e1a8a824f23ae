package keys_test

import (
	"slices"
	"testing"

	"github.com/charmbracelet/x/ansi"

	"github.com/saddle/saddle/tui/internal/keys"
	"github.com/saddle/saddle/tui/internal/uitest"
)

func TestOneTableDrivesDispatchFooterAndHelp(t *testing.T) {
	var did []string
	note := func(what string) keys.Binding {
		return keys.Binding{Keys: []string{what[:1]}, Short: what, Do: keys.Run(func() { did = append(did, what) })}
	}
	off := note("again")
	off.Off = true
	table := keys.Table{off, note("add"), note("also"), note("remove")}

	for _, key := range []string{"a", "x", "r"} {
		if _, ok := table.Dispatch(uitest.Key(key)); ok != (key != "x") {
			t.Errorf("%s: handled is %v", key, ok)
		}
	}
	if want := []string{"add", "remove"}; !slices.Equal(did, want) {
		t.Errorf("did %v, want %v", did, want)
	}
	th := uitest.Themes()[0]
	if got, want := ansi.Strip(table.Footer(th, 20)), "a add  a also"; got != want {
		t.Errorf("the footer is %q, want %q", got, want)
	}
	if help := table.Help(th, 20); len(help) != 1 || ansi.Strip(help[0][0]) != "a  again" {
		t.Errorf("the help is %q", help)
	}
}
