package server

import (
	"runtime"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/saddle/saddle/internal/testing/ptytest"
	"github.com/saddle/saddle/tui"
)

const classSize = 30

func heapMegabytes() float64 {
	runtime.GC()
	runtime.GC() // the first only empties the sync.Pools
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc) / 1e6
}

// BenchmarkClass has 30 OpenSSH clients race the default sample without end, and
// reports how long their keys take to show, and what is left once they go.
func BenchmarkClass(b *testing.B) {
	for _, pace := range []struct{ name, key string }{{"paced", ""}, {"full-speed", "!"}} {
		b.Run(pace.name, func(b *testing.B) {
			c := newClass(b, func(c *Config) { endless(c); c.Explorer.Input = tui.Input{} }).start()
			goroutines, heap := runtime.NumGoroutine(), heapMegabytes()
			var delays []time.Duration
			for b.Loop() {
				delays = append(delays, c.lecture(pace.key)...)
			}
			eventually(b, "the goroutines end", func() bool { return runtime.NumGoroutine() <= goroutines })
			reportDelays(b, delays)
			b.ReportMetric(float64(runtime.NumGoroutine()-goroutines), "goroutines-left")
			b.ReportMetric(heapMegabytes()-heap, "MB-left")
		})
	}
}

func reportDelays(b *testing.B, delays []time.Duration) {
	slices.Sort(delays)
	b.ReportMetric(delays[len(delays)/2].Seconds()*1e3, "median-key-ms")
	b.ReportMetric(delays[len(delays)*99/100].Seconds()*1e3, "p99-key-ms")
	b.ReportMetric(delays[len(delays)-1].Seconds()*1e3, "worst-key-ms")
}

// lecture fills the room, has everyone press keys, and empties it: half quit,
// and half drop their connections.
func (c *class) lecture(paceKey string) []time.Duration {
	guests := make([]*ptytest.Terminal, classSize)
	for i := range guests {
		guests[i] = c.join("student")
	}
	for _, guest := range guests {
		guest.Await(racing)
		guest.Type(paceKey)
	}
	const presses = 15
	delays := make([]time.Duration, classSize*presses)
	var wg sync.WaitGroup
	for i, guest := range guests {
		wg.Go(func() {
			for j := range presses {
				time.Sleep(time.Duration(300+13*i) * time.Millisecond)
				start := time.Now()
				guest.Type("]")
				guest.Await([]string{"Run 1", "Run 2", "Run 3"}[j%3])
				delays[i*presses+j] = time.Since(start)
			}
		})
	}
	wg.Wait()
	for i, guest := range guests {
		if i%2 == 0 {
			guest.Type("q")
			guest.Wait()
		}
		guest.Kill()
		guest.Forget()
	}
	return delays
}
