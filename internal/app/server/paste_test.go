package server

import (
	"strings"
	"testing"
	"time"

	"github.com/charmbracelet/x/ansi"

	"github.com/saddle/saddle/internal/kernel/memory"
	"github.com/saddle/saddle/internal/testing/ptytest"
	"github.com/saddle/saddle/tui"
)

// pasters is how many guests paste a formula.
const pasters = 45

// heavy are formulas that cost much for the operations that a guest may use, and the problems that they go with.
var heavy = []struct{ problem, formula string }{
	{"ct", "norm1(grad(grad(project(x))))"},
	{"ct", "norm1(" + nested("grad", 4, "project(x)") + ")"},
	{"rof", "norm1(" + nested("grad", 6, "x") + ")"},
	{"rof", "norm1(x[:, :, None] - b[0])"},
	{"rof", "norm1(u - sum(x)); unknown u = 400x400"},
	{"rof", "norm21(x - b, groups=b) + norm1(grad(x))"},
	{"rof", "sum_squares(x - b) + norm21(" + nested("grad", 4, "x") + ")"},
	{"rof", "norm1(x * " + nested("grad", 5, "b") + ")"},
	{"deblur", "sum_squares(" + strings.Repeat("conv(", 9) + "x" + strings.Repeat(", k)", 9) + " - b) + norm1(grad(x))"},
	{"tvl1", "norm1(x - b)" + strings.Repeat(" + norm1(grad(grad(x)))", 3)},
	{"rof", "norm1(x) + sum_squares(u); unknown u = 1000x1000x1000"},
	{"rof", "norm1(x) + sum_squares(u - b); unknown u = 999x1x1"},
	{"rof", "sum_squares(x - b) + norm21(grad(x) - w) + norm21(symgrad(w)); unknown w = grad(x)"},
	{"rof", "norm1(" + strings.Repeat("b*x + ", 90) + "x) + norm1(grad(x))"},
	{"rof", "sum_squares(x - b) + norm1(" + nested("fft2c", 9, "grad(x)") + ")"},
}

func nested(function string, depth int, argument string) string {
	return strings.Repeat(function+"(", depth) + argument + strings.Repeat(")", depth)
}

// heavyInput is the largest size for the first guests, whose shares are large, and less for those after.
func heavyInput(guest int) tui.Input {
	size := []string{"256", "64", "24"}[guest/len(heavy)]
	return tui.Input{Problem: heavy[guest%len(heavy)].problem, Settings: map[string]string{"size": size}}
}

// BenchmarkHeavyFormulas has 45 OpenSSH clients paste those formulas into a server
// with 2.5 GB of address space. Each races theirs if it fits; then all restart at
// once, and some go on to sweep or study it. It fails if any guest is dropped.
func BenchmarkHeavyFormulas(b *testing.B) {
	c := cappedClass(b, "heavy", 2_500_000*memory.KB)
	for b.Loop() {
		guests := make([]*ptytest.Terminal, pasters)
		for i := range guests {
			guest := c.join("student")
			guest.Await("Sweep")
			for guests[i] = guest; !strings.Contains(guest.Output(), "reset") && !strings.Contains(guest.Output(), "memory"); {
				guest.Type("E") // it opens once the problem is built, which may be refused
				time.Sleep(250 * time.Millisecond)
			}
			guest.Type("\x15" + ansi.BracketedPasteStart + heavy[i%len(heavy)].formula + ansi.BracketedPasteEnd + "\r")
		}
		for _, keys := range [][]string{{"\x1b"}, {"!r"}, {"p", "", "\t", "\t\t"}} {
			for i, guest := range guests {
				guest.Type(keys[i%len(keys)])
			}
			time.Sleep(10 * time.Second)
		}
		pasted, raced, refused, dropped := 0, 0, 0, 0
		for i, guest := range guests {
			out := ansi.Strip(guest.Output())
			if strings.Contains(out, "reset") {
				pasted++
			}
			if strings.Contains(out, "memory") {
				refused++
			}
			if guest.Type("\x03"); guest.Wait() != 0 || strings.Contains(out, "internal error") {
				dropped++
				b.Errorf("guest %d was dropped, or met an internal error", i+1)
			}
			if strings.Contains(guest.Output(), "--objective") { // in the command that is left on quitting
				raced++
			}
			guest.Forget()
		}
		b.ReportMetric(float64(pasted), "guests-pasted")
		b.ReportMetric(float64(raced), "guests-raced-it")
		b.ReportMetric(float64(refused), "guests-refused-some")
		b.ReportMetric(float64(dropped), "guests-dropped")
	}
	c.stop()
}
