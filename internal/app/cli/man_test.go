package cli

import (
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

func TestManPagesHaveEveryFlag(t *testing.T) {
	pages := ManPages()
	root := newRootCommand()
	for _, cmd := range append(root.Commands(), root) {
		if !cmd.IsAvailableCommand() {
			continue
		}
		page, ok := pages[manName(cmd)+".1"]
		if !ok {
			t.Errorf("%s has no page", cmd.CommandPath())
		}
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			if got := strings.Contains(page, `\fB`+roff("--"+f.Name)); !got && !f.Hidden {
				t.Errorf("the page of %s lacks --%s", cmd.CommandPath(), f.Name)
			}
		})
	}
}

func TestRoffKeepsTextAsText(t *testing.T) {
	got := roff(".svg or\n.pdf \\\n'a-b'")
	if want := "\\&.svg or\n\\&.pdf \\e\n\\(aqa\\-b\\(aq"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
