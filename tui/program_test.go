package tui_test

import (
	"fmt"
	"regexp"
	"sync"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"github.com/saddle/saddle/internal/testing/testenv"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui"
	"github.com/saddle/saddle/tui/internal/uitest"
)

// link is the far end of a real Bubble Tea program's output.
type link struct {
	*tea.Program
	mu      sync.Mutex
	bytes   int
	frames  int // that match counted
	counted *regexp.Regexp
	awaited *regexp.Regexp
	seen    chan struct{}
}

func connect(t testing.TB, o tui.Options) *link {
	o.Renderer = uitest.Modes()[0].Renderer()
	m, err := tui.New(o)
	if err != nil {
		t.Fatal(err)
	}
	l := &link{seen: make(chan struct{}, 1)}
	l.Program = tea.NewProgram(m, append(m.ProgramOptions(), tea.WithInput(nil), tea.WithOutput(m.Output(l)), tea.WithoutSignalHandler())...)
	done := make(chan error)
	go func() {
		_, err := l.Run()
		done <- err
	}()
	t.Cleanup(func() {
		l.Quit()
		if err := <-done; err != nil {
			t.Error(err)
		}
		m.Close()
	})
	l.sendAndAwait(t, tea.WindowSizeMsg{Width: 120, Height: 36}, `(running|converged) +\d`)
	return l
}

func (l *link) Write(p []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.bytes += len(p)
	if l.counted != nil && l.counted.Match(p) {
		l.frames++
	}
	if l.awaited != nil && l.awaited.MatchString(ansi.Strip(string(p))) {
		l.awaited = nil
		l.seen <- struct{}{}
	}
	return len(p), nil
}

func (l *link) sendAndAwait(t testing.TB, msg tea.Msg, pattern string) {
	l.mu.Lock()
	l.awaited = regexp.MustCompile(pattern)
	l.mu.Unlock()
	l.Send(msg)
	select {
	case <-l.seen:
	case <-time.After(testenv.Patience):
		t.Fatalf("%s was never sent", pattern)
	}
}

// rate returns the kilobytes a second that are sent over at least the next d. So that
// silence cannot pass, it goes on until several frames have matched a pattern.
func (l *link) rate(t testing.TB, d time.Duration, pattern string) float64 {
	const leastFrames = 4
	start := time.Now()
	l.mu.Lock()
	l.bytes, l.frames, l.counted = 0, 0, regexp.MustCompile(pattern)
	l.mu.Unlock()
	for ; ; d = time.Second {
		time.Sleep(d)
		l.mu.Lock()
		bytes, frames := l.bytes, l.frames
		l.mu.Unlock()
		if frames >= leastFrames {
			return float64(bytes) / 1e3 / time.Since(start).Seconds()
		}
		if time.Since(start) > testenv.Patience {
			t.Fatalf("only %d frames had %q", frames, pattern)
		}
	}
}

// A slow machine only sends less, so load cannot make this test fail.
func TestARunningRaceIsLightOnTheLink(t *testing.T) {
	testenv.Slow(t)
	for _, problem := range []string{"tvl1", "ct"} {
		for lowBandwidth, limit := range map[bool]float64{false: 250, true: 50} {
			t.Run(fmt.Sprintf("%s under %g", problem, limit), func(t *testing.T) {
				t.Parallel()
				rate := connect(t, tui.Options{Input: tui.Input{Problem: problem}, LowBandwidth: lowBandwidth, Tol: new(0.0)}).rate(t, 4*time.Second, "running")
				if t.Logf("%.0f KB/s", rate); rate >= limit {
					t.Errorf("sent %.0f KB/s", rate)
				}
			})
		}
	}
}

// BenchmarkTauKey times a key press on τ, at full pace on the default sample,
// until the frame with the finished run has been written to the terminal.
func BenchmarkTauKey(b *testing.B) {
	l := connect(b, tui.Options{})
	l.sendAndAwait(b, uitest.Key("!"), "finished")
	l.Send(uitest.Key("0.02"))
	l.sendAndAwait(b, uitest.Key("enter"), `τ=0.02 .*converged`)
	presses := []struct{ key, tau string }{{"left", "0.01"}, {"right", "0.02"}}
	var worst time.Duration
	for i := 0; b.Loop(); i++ {
		b.StopTimer()
		time.Sleep(time.Duration(300+7*i%50) * time.Millisecond) // at every phase of the renderer's clock
		b.StartTimer()
		press, start := presses[i%2], time.Now()
		l.sendAndAwait(b, uitest.Key(press.key), `▸3 .*τ=`+press.tau+` .*converged`)
		worst = max(worst, time.Since(start))
	}
	b.ReportMetric(worst.Seconds()*1e3, "worst-ms")
}

// BenchmarkFrame draws eight runs of a million iterations each. Half of them
// overstep and so oscillate, which makes their traces as long as traces get.
func BenchmarkFrame(b *testing.B) {
	var methods []solve.Method
	for i := range 8 {
		methods = append(methods, solve.Method{Preconditioner: solve.PDHG, Tau: 0.01 * float64(1+i), Overstep: float64(1 + 4*(i%2))})
	}
	d, _ := explore(b, tui.Options{Methods: methods, Tol: new(0.0), MaxIter: 1_000_000})
	d.Press("!")
	d.Await(`(?s)( 1000000 .*){8}`)
	for _, style := range []string{"lines", "dots"} {
		for _, size := range [][2]int{{80, 24}, {120, 36}, {200, 60}} {
			b.Run(fmt.Sprintf("%s/%dx%d", style, size[0], size[1]), func(b *testing.B) {
				for b.Loop() {
					d.Resize(size[0], size[1])
				}
			})
		}
		d.Press("b")
	}
	b.Run("with pictures redrawn/200x60", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			d.Resize(200, 60-2*(i%2))
		}
	})
}

func TestAHeldKeyIsLightOnTheLink(t *testing.T) {
	testenv.Slow(t)
	l := connect(t, tui.Options{})
	l.sendAndAwait(t, uitest.Key("!"), "finished")
	go func() {
		for repeat := time.Tick(time.Second / 30); t.Context().Err() == nil; <-repeat {
			l.Send(uitest.Key("]"))
		}
	}()
	time.Sleep(2 * time.Second) // the first presses may spend ahead
	rate := l.rate(t, 4*time.Second, "▸")
	if t.Logf("%.0f KB/s", rate); rate >= 250 {
		t.Errorf("sent %.0f KB/s", rate)
	}
}
