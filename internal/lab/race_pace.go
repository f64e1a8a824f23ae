package lab

import (
	"math"
	"time"
)

// Pace is a race's speed in iterations a second.
type Pace float64

const (
	// AutoPace makes a race last some seconds, whatever the problem.
	AutoPace Pace = 0
	// FullPace lets each run go as fast as it can.
	FullPace Pace = math.MaxFloat64
)

var paces = []Pace{1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, FullPace}

const (
	tickInterval = time.Second / 30
	rateInterval = time.Second / 2

	// At AutoPace the best method arrives after about autoSeconds. From there
	// the pace grows with the iteration, so that methods a hundred times slower
	// take seconds more, not minutes.
	autoSeconds = 1.5
	autoSlowest = 8
)

// pacer keeps the runs in lock step. The race's lock guards it.
type pacer struct {
	paused  bool
	pace    Pace
	clock   int     // the iteration that the race has come to
	credit  float64 // iterations earned and not yet granted
	stride  int     // iterations granted last
	ticking bool
	rate    float64
}

// SetPace sets the speed.
func (r *Race) SetPace(p Pace) {
	r.change(func() {
		r.pace = min(p, FullPace)
		if !r.paused {
			r.catchUp()
		}
	})
}

// SetPaused stops or resumes the race.
func (r *Race) SetPaused(paused bool) {
	r.change(func() {
		if paused {
			r.pause()
			return
		}
		r.paused = false
		r.catchUp()
	})
}

// Step pauses the race and takes each run one iteration further.
func (r *Race) Step() {
	r.change(func() {
		r.pause()
		r.grant(1)
	})
}

// pause lets runs that are in step come level, and holds the others where they
// are, since catching up could take long.
func (r *Race) pause() {
	if r.paused {
		return
	}
	r.paused = true
	for _, l := range r.lanes {
		if r.pace == FullPace || l.limit-l.state.Iterations > r.stride {
			l.limit = l.state.Iterations
		}
	}
}

// catchUp sends every run to the race's clock.
func (r *Race) catchUp() {
	for _, l := range r.lanes {
		l.limit = r.clock
	}
}

func (r *Race) grant(iterations int) {
	for _, l := range r.lanes {
		if l.running() {
			l.limit = max(l.limit, l.state.Iterations) + iterations
			r.clock = max(r.clock, l.limit)
		}
	}
	r.stride = iterations
}

// hindmost returns the iteration of the hindmost run that is still going.
func (r *Race) hindmost() (iteration int, found bool) {
	for _, l := range r.lanes {
		if l.running() && (!found || l.state.Iterations < iteration) {
			iteration, found = l.state.Iterations, true
		}
	}
	return iteration, found
}

func (r *Race) moving() bool {
	_, found := r.hindmost()
	return found && !r.paused && r.racing()
}

func (r *Race) paceInForce() Pace {
	if r.pace != AutoPace {
		return r.pace
	}
	// Certifying well past the tolerance takes some four times as long as arriving.
	arrival := r.goal.Reference.Iterations / 4
	return Pace(max(autoSlowest, float64(max(arrival, r.clock))/autoSeconds))
}

// keepTime is the goroutine that moves the clock while the race moves.
func (r *Race) keepTime() {
	ticker := time.NewTicker(tickInterval)
	defer ticker.Stop()
	var meter rateMeter
	for last, ticking := time.Now(), true; ticking; {
		select {
		case <-ticker.C:
		case <-r.ctx.Done():
		}
		now := time.Now()
		r.change(func() {
			ticking = r.moving()
			r.ticking, r.rate = ticking, 0
			if ticking {
				hindmost, _ := r.hindmost()
				r.rate = meter.read(now, hindmost)
				r.tick(min(now.Sub(last), 4*tickInterval), hindmost)
			}
		})
		last = now
	}
}

// tick grants the iterations that the time earned, once every run has caught up.
func (r *Race) tick(elapsed time.Duration, hindmost int) {
	if r.pace == FullPace || hindmost < r.clock {
		return
	}
	r.credit += float64(r.paceInForce()) * elapsed.Seconds()
	if whole := math.Floor(r.credit); whole > 0 {
		r.credit -= whole
		r.grant(int(whole))
	}
}

// rateMeter measures iterations a second.
type rateMeter struct {
	since time.Time
	from  int
	rate  float64
}

func (m *rateMeter) read(now time.Time, iteration int) float64 {
	elapsed := now.Sub(m.since)
	switch {
	case m.since.IsZero() || iteration < m.from:
		m.since, m.from = now, iteration
	case iteration > m.from && (elapsed >= rateInterval || m.rate == 0 && elapsed >= rateInterval/4):
		*m = rateMeter{since: now, from: iteration, rate: float64(iteration-m.from) / elapsed.Seconds()}
	}
	return m.rate
}
