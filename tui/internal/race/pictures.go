package race

import (
	"fmt"
	"image"
	"strconv"
	"time"

	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab"
	"github.com/saddle/saddle/solve"
	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/picture"
	"github.com/saddle/saddle/tui/internal/screen"
)

// pictureCache keeps drawn pictures between frames. A live one is redrawn less
// often than the charts, since it costs the link far more.
type pictureCache struct {
	instance *lab.Instance
	ratio    float64
	current  map[pictureKey]drawnPicture // used by this frame
	previous map[pictureKey]drawnPicture
	behind   bool // some picture in this frame is older than its run's iterate
}

type pictureKey struct {
	run  lab.RunID // 0 for the input
	w, h int
}

type drawnPicture struct {
	block     string
	iterate   *float64
	iteration int
	at        time.Time
}

func (c *pictureCache) beginFrame(in *lab.Instance) {
	c.follow(in)
	c.previous, c.current, c.behind = c.current, map[pictureKey]drawnPicture{}, false
}

func (c *pictureCache) follow(in *lab.Instance) {
	if in != c.instance {
		*c = pictureCache{instance: in}
	}
}

// aspect returns the width of the instance's pictures over their height.
func (c *pictureCache) aspect(in *lab.Instance) float64 {
	if c.follow(in); c.ratio == 0 {
		size := in.InputPicture(96, 96).Bounds().Size()
		c.ratio = float64(size.X) / float64(max(size.Y, 1))
	}
	return c.ratio
}

func (m *Model) inputPicture(w, h int) string {
	key := pictureKey{w: w, h: h}
	drawn, ok := m.pictures.previous[key]
	if in := m.Snapshot.Instance; !ok && in != nil {
		drawn.block = picture.Render(m.Theme, in.InputPicture, w, h)
	}
	m.pictures.current[key] = drawn
	return drawn.block
}

func (m *Model) runPicture(run lab.RunState, w, h int) drawnPicture {
	interval := 150 * time.Millisecond
	if m.Theme.LowBandwidth {
		interval = time.Second
	}
	key := pictureKey{run.ID, w, h}
	drawn := m.pictures.previous[key]
	switch {
	case len(run.X) == 0 || drawn.iterate == &run.X[0]:
	case run.Status == solve.Running && !m.Snapshot.Paused && time.Since(drawn.at) < interval:
		m.pictures.behind = true
	default:
		source := func(width, height int) *image.RGBA { return m.Snapshot.Instance.Picture(run.X, width, height) }
		drawn = drawnPicture{picture.Render(m.Theme, source, w, h), &run.X[0], run.XIteration, time.Now()}
	}
	m.pictures.current[key] = drawn
	return drawn
}

func (m *Model) inputPanel(w, h int) string {
	panel := layout.Panel{Title: "Input"}
	if in := m.Snapshot.Instance; in != nil {
		panel.Note = safetext.Terminal(in.Label)
		if panel.Foot = fmt.Sprintf("%d×%d", in.Rows, in.Cols); in.Reduced {
			panel.Foot = "reduced"
		} else if layout.Width(panel.Note)+len("+ Input - ++") <= w {
			panel.Foot = ""
		}
	}
	return panel.Render(m.Theme, m.inputPicture(panel.Inner(w, h)), w, h)
}

// runPanel frames run i's picture, under its full name if named is set.
func (m *Model) runPanel(i, w, h int, named bool) string {
	th, run := m.Theme, m.Snapshot.Runs[i]
	_, selected, _ := m.Selected()
	title := "Run " + strconv.Itoa(i+1)
	switch {
	case i < len(m.names):
		title = strconv.Itoa(i+1) + " " + m.names[i]
	case named:
		title = strconv.Itoa(i+1) + " " + screen.RunName(run.Method)
	}
	panel := layout.Panel{Title: th.Style(th.Series(i)).Bold(true).Render(title), Focused: named && i == selected}
	innerW, innerH := panel.Inner(w, h)
	if run.Err != nil {
		return panel.Render(th, layout.Message(th, th.Muted, "can't run", innerW, innerH), w, h)
	}
	drawn := m.runPicture(run, innerW, innerH)
	if drawn.block != "" {
		if panel.Foot = fmt.Sprintf("iteration %d", drawn.iteration); len(panel.Foot)+4 > w {
			panel.Foot = fmt.Sprintf("it. %d", drawn.iteration)
		}
	}
	return panel.Render(th, drawn.block, w, h)
}

// pictureView draws the selected run's picture, or the portrait.
func (m *Model) pictureView(r layout.Rect) string {
	_, selected, ok := m.Selected()
	switch {
	case m.planar():
		m.portrait.Hidden = m.hidden
		return m.portrait.Render(m.Theme, m.Snapshot, selected, r.W, r.H)
	case !ok:
		return m.inputPanel(r.W, r.H)
	}
	return m.runPanel(selected, r.W, r.H, false)
}

// companionView draws what the selected run's picture is to be compared with.
func (m *Model) companionView(r layout.Rect) string { return m.inputPanel(r.W, r.H) }
