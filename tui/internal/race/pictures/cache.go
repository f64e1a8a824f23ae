package pictures

import (
	"image"
	"time"
	"weak"

	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/internal/lab/problem"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/picture"
)

// cache keeps drawn pictures between frames. A live one is redrawn less
// often than the charts, since it costs the link far more. It keeps alive no
// array that the race has let go of, which would be outside any budget.
type cache struct {
	instance weak.Pointer[lab.Instance]
	ratio    float64
	legend   string
	current  map[pictureKey]drawnPicture // used by this frame
	previous map[pictureKey]drawnPicture
	behind   bool // some picture in this frame is older than its run's iterate
}

type pictureKey struct {
	run     lab.RunID // 0 for the input
	subject problem.Subject
	window  problem.Window
	w, h    int
}

type drawnPicture struct {
	*picture.Picture
	x, optimum weak.Pointer[float64] // identify what was drawn
	iteration  int
	at         time.Time
}

func (c *cache) beginFrame(in *lab.Instance) {
	c.follow(in)
	c.previous, c.current, c.behind = c.current, map[pictureKey]drawnPicture{}, false
}

func (c *cache) follow(in *lab.Instance) {
	if weak.Make(in) != c.instance {
		*c = cache{instance: weak.Make(in)}
	}
}

// aspect returns the width of the instance's pictures over their height.
func (c *cache) aspect(in *lab.Instance) float64 {
	if in == nil {
		return 1
	}
	if c.follow(in); c.ratio == 0 {
		size := in.InputPicture(96, 96).Bounds().Size()
		c.ratio = float64(size.X) / float64(max(size.Y, 1))
	}
	return c.ratio
}

func (c *cache) dualLegend(in *lab.Instance) string {
	if c.follow(in); c.legend == "" {
		c.legend = in.DualLegend()
	}
	return c.legend
}

func identity(v []float64) weak.Pointer[float64] {
	if len(v) == 0 {
		return weak.Pointer[float64]{}
	}
	return weak.Make(&v[0])
}

// picture returns a subject of a run, at w×h cells.
func (p *Pane) picture(subject problem.Subject, run lab.RunState, w, h int) drawnPicture {
	interval := 150 * time.Millisecond
	if p.Theme.LowBandwidth {
		interval = time.Second
	}
	key := pictureKey{run.ID, subject, p.window, w, h}
	key.window.Light = p.Theme.Light
	in, it := p.Snapshot.Instance, run.Iterate
	source := func(width, height int) *image.RGBA { return in.Draw(subject, it, key.window, width, height) }
	drawn, cached := p.cache.previous[key]
	switch {
	case cached && drawn.x == identity(run.X) && drawn.optimum == identity(run.Optimum):
	case run.Status == solve.Running && !p.Snapshot.Paused && time.Since(drawn.at) < interval:
		p.cache.behind = true
	default:
		drawn = drawnPicture{picture.New(p.Theme, source, w, h), identity(run.X), identity(run.Optimum), run.XIteration, time.Now()}
	}
	drawn.SetSource(source)
	p.cache.current[key] = drawn
	return drawn
}
