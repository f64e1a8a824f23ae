package layout_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"

	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/uitest"
)

const awkward = "τ = 0.01, 猫の写真.png x̄ 🙂\n\x1b[1mM₂ ⪰ AM₁⁻¹Aᵀ\x1b[0m\n\nlast"

func TestNarrowCharactersAreOneCellWide(t *testing.T) {
	for r := rune(0); r < 0x3000; r++ {
		if got := ansi.StringWidth(string(r)); layout.Narrow(r) && got != 1 {
			t.Errorf("%U %c takes %d cells", r, r, got)
		}
	}
}

func TestBlocksHaveTheirExactSize(t *testing.T) {
	for _, th := range uitest.Themes() {
		for w := 1; w < 34; w++ {
			for _, h := range []int{1, 2, 3, 7} {
				panel := layout.Panel{Title: "Step τ", Note: "猫", Foot: "↓ more", Padded: w%2 == 0, Focused: true}
				base := layout.Fit(th, awkward, w, h)
				for _, block := range []string{
					base,
					layout.Center(th, awkward, w, h),
					layout.Message(th, th.Bad, awkward, w, h),
					panel.Render(th, awkward, w, h),
					layout.Overlay(base, layout.Fit(th, "over", (w+1)/2, 1), w/3, 0),
				} {
					uitest.CheckBlock(t, th, block, w, h)
				}
				uitest.CheckBlock(t, th, layout.Beside(base, "", base), 2*w, h)
				uitest.CheckBlock(t, th, layout.Stack(base, "", base), w, 2*h)
			}
		}
	}
}

func TestWrap(t *testing.T) {
	got := layout.Wrap(uitest.Themes()[0], "the z-step is solved\n\nabcdefghijkl m", 10)
	if want := []string{"the z-step", "is solved", "", "abcdefghij", "kl m"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTableCutsThenDropsColumns(t *testing.T) {
	th := uitest.Themes()[0]
	columns := []layout.Column{{Title: "Name", Min: 6, Flex: true}, {Title: "A", Right: true, Drop: 2}, {Title: "B", Right: true, Drop: 1}}
	for w, want := range map[int]string{
		20: "long name  111  2222",
		17: "long …  111  2222",
		15: "long name  2222",
		9:  "long name",
	} {
		if got := layout.Table(th, columns, [][]string{{"long name", "111", "2222"}}, w)[1]; strings.TrimSpace(got) != want {
			t.Errorf("at width %d got %q, want %q", w, got, want)
		}
	}
}
