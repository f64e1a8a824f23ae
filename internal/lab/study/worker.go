package study

import (
	"context"
	"sync"

	"github.com/saddle/saddle/internal/lab"
)

// Worker computes reports in the background. It has a goroutine only while it
// has work. No method blocks, and any goroutine may call them.
type Worker struct {
	bench bench // the goroutine's own

	mu      sync.Mutex
	report  Report
	pending bool               // the goroutine has yet to take up report.Request
	cancel  context.CancelFunc // of the request being computed
	running bool
	closed  bool
}

// NewWorker returns a worker that takes its core slots from share, which may be nil.
func NewWorker(share *lab.Share) *Worker {
	return &Worker{bench: bench{share: share}, cancel: func() {}}
}

// Ask abandons any other request and starts on r. Asking again changes nothing.
func (w *Worker) Ask(r Request) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.closed || w.report.equal(r) {
		return
	}
	w.cancel()
	w.report, w.pending = Report{Request: r, Busy: true}, true
	if !w.running {
		w.running = true
		go w.work()
	}
}

// Report returns what is known of the last request.
func (w *Worker) Report() Report {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.report
}

// Stop abandons an unfinished request. Its finished parts are remembered for the next Ask.
func (w *Worker) Stop() {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.cancel(); w.report.Busy {
		w.report, w.pending = Report{}, false
	}
}

// Close stops the worker for good, and gives its memory back.
func (w *Worker) Close() {
	w.mu.Lock()
	if w.closed = true; !w.running {
		w.bench.release()
	}
	w.mu.Unlock()
	w.Stop()
}

func (w *Worker) work() {
	for {
		ctx, request, ok := w.next()
		if !ok {
			return
		}
		publish := func(r Report) {
			w.mu.Lock()
			defer w.mu.Unlock()
			if ctx.Err() == nil {
				w.report = r
			}
		}
		// The bench contains the panics of its pieces of work. With no share, this
		// call does only that, for the code between them.
		err := (*lab.Share)(nil).Do(ctx, func() error {
			publish(w.bench.compute(ctx, request, publish))
			return nil
		})
		if err != nil {
			publish(Report{Request: request, Err: err})
		}
	}
}

func (w *Worker) next() (ctx context.Context, r Request, ok bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.cancel()
	if w.running = w.pending; !w.running {
		if w.closed {
			w.bench.release()
		}
		return nil, Request{}, false
	}
	w.pending = false
	ctx, w.cancel = context.WithCancel(context.Background())
	return ctx, w.report.Request, true
}
