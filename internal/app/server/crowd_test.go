package server

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"log"
	"maps"
	"net"
	"os"
	"os/exec"
	"os/signal"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/saddle/saddle/internal/app/noquery"
	"github.com/saddle/saddle/internal/kernel/memory"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/internal/testing/ptytest"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui"
)

// crowdServer, in the environment, makes the test binary serve a crowd: it holds
// the crowd's name and the folder of keys.
const crowdServer = "SADDLE_TEST_CROWD"

// crowds give the problem and the size that each guest asks for.
var crowds = map[string]func(guest int) (name string, size int){
	"ct-256":       func(int) (string, int) { return "ct", 256 },
	"ct-each-size": func(guest int) (string, int) { return "ct", 256 - 7*guest },
	"every-problem": func(guest int) (string, int) {
		kinds := slices.DeleteFunc(problem.Kinds(), func(k problem.Kind) bool { return problem.Spec{Problem: k.Name}.Size() == 0 })
		return kinds[guest%len(kinds)].Name, 256 >> (guest / len(kinds) % 3)
	},
}

func TestMain(m *testing.M) {
	noquery.Restore()
	if crowd, folder, found := strings.Cut(os.Getenv(crowdServer), " "); found {
		if err := serveCrowd(crowd, folder); err != nil {
			log.Fatal(err)
		}
		return
	}
	m.Run()
}

// serveCrowd serves as saddle serve does by default. Each guest of one of the
// crowds starts on a full race of exact inner solves, which take the most memory
// and time.
func serveCrowd(crowd, folder string) error {
	memory.Confine()
	config := testConfig(folder)
	endless(&config)
	config.MaxGuests = pasters
	config.Explorer.Cores.LimitMemory(int64(memory.Limit() / 2))
	s, err := New(config)
	if err != nil {
		return err
	}
	var guests atomic.Int32
	s.open = func(o tui.Options) (explorer, error) {
		guest := int(guests.Add(1) - 1)
		if crowds[crowd] == nil {
			o.Input, o.Tol = heavyInput(guest), new(0.1) // loose, so that the optimum is soon found and the races start
			return tui.New(o)
		}
		name, size := crowds[crowd](guest)
		o.Input = tui.Input{Problem: name, Settings: map[string]string{"size": strconv.Itoa(size)}}
		o.Methods = slices.Repeat([]solve.Method{{Preconditioner: solve.ADMM, Inner: solve.Exact, Tau: 0.01}}, lab.MaxRuns)
		return tui.New(o)
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	fmt.Println(listener.Addr().(*net.TCPAddr).Port, int64(memory.Limit()/2/memory.MB))
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGTERM)
	defer stop()
	return s.Serve(ctx, listener)
}

// BenchmarkCrowd has 30 OpenSSH clients ask a server with 3 GB of address space
// for more than it has. Some go on to sweep, or to study the theory. It fails if
// any is dropped, and reports how long their keys take to show.
func BenchmarkCrowd(b *testing.B) {
	for _, crowd := range slices.Sorted(maps.Keys(crowds)) {
		b.Run(crowd, func(b *testing.B) {
			c := cappedClass(b, crowd, 3*memory.GB)
			var delays []time.Duration
			refused := 0
			for b.Loop() {
				delays, refused = c.crowd()
			}
			b.ReportMetric(float64(refused), "guests-refused-some")
			reportDelays(b, delays)
			c.stop()
		})
	}
}

// cappedClass serves a crowd from a process with so much address space. Its stop reports the peaks.
func cappedClass(b *testing.B, crowd string, limit memory.Size) *class {
	if runtime.GOOS != "linux" {
		b.Skip("needs Linux's ulimit -v")
	}
	c := newClass(b, nil)
	server := exec.CommandContext(b.Context(), "sh", "-c", fmt.Sprintf(`ulimit -v %d; exec "$0"`, limit/memory.KB), os.Args[0])
	server.Env, server.Stderr = append(os.Environ(), crowdServer+"="+crowd+" "+c.folder), os.Stderr
	out, err := server.StdoutPipe()
	if err == nil {
		err = server.Start()
	}
	var port, budget int
	if err == nil {
		_, err = fmt.Fscan(bufio.NewReader(out), &port, &budget)
	}
	if err != nil {
		b.Fatal(err)
	}
	c.trust(port)
	c.stop = func() {
		b.ReportMetric(statusMegabytes(b, server.Process.Pid, "VmHWM"), "peak-resident-MB")
		b.ReportMetric(statusMegabytes(b, server.Process.Pid, "VmPeak"), "peak-virtual-MB")
		b.ReportMetric(float64(budget), "budget-MB")
		if err := errors.Join(server.Process.Signal(syscall.SIGTERM), server.Wait()); err != nil {
			b.Error(err)
		}
	}
	return c
}

func statusMegabytes(b *testing.B, pid int, key string) (size float64) {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	if _, rest, _ := strings.Cut(string(status), key+":"); err == nil {
		_, err = fmt.Sscan(rest, &size)
	}
	if err != nil {
		b.Fatal(err)
	}
	return size / 1024
}

// crowd fills the room one by one, so that shares shrink under those who came
// first. Everyone then restarts at full speed, and those who stay on the race
// step through its runs.
func (c *class) crowd() (delays []time.Duration, refused int) {
	guests := make([]*ptytest.Terminal, classSize)
	for i := range guests {
		guests[i] = c.join("student")
		guests[i].Await("Sweep")
	}
	var mu sync.Mutex
	var wg sync.WaitGroup
	for i, guest := range guests {
		tabs := []string{"", "", "", "\t", "\t\t"}[i%5]
		if guest.Type("!r" + tabs); tabs != "" {
			continue
		}
		wg.Go(func() {
			for j := range 2 * lab.MaxRuns {
				time.Sleep(time.Duration(700+23*i) * time.Millisecond)
				start := time.Now()
				guest.Type("]")
				guest.Await(fmt.Sprint("Run ", 1+j%lab.MaxRuns))
				delay := time.Since(start)
				mu.Lock()
				delays = append(delays, delay)
				mu.Unlock()
			}
		})
	}
	wg.Wait()
	for i, guest := range guests {
		if out := guest.Output(); strings.Contains(out, "memory") {
			refused++
		}
		if guest.Type("q"); guest.Wait() != 0 {
			c.t.Errorf("guest %d was dropped", i+1)
		}
		guest.Forget()
	}
	return delays, refused
}
