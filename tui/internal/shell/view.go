package shell

import (
	"fmt"
	"strings"

	"github.com/saddle/saddle/tui/internal/layout"
	"github.com/saddle/saddle/tui/internal/screen"
)

const (
	headerHeight = 1
	footerHeight = 1
	minHeight    = screen.MinHeight + headerHeight + footerHeight
)

// tooSmall is false until the size is known, so that keys typed ahead still count.
func (m *Model) tooSmall() bool {
	return m.width > 0 && (m.width < screen.MinWidth || m.height < minHeight)
}

func (m *Model) draw() string {
	th, w := m.state.Theme, m.width
	if w <= 0 || m.height <= 0 {
		return ""
	}
	if m.tooSmall() {
		return m.plea()
	}
	h := m.height - headerHeight - footerHeight
	body := layout.Fit(th, m.current().View(w, h), w, h)
	if m.state.Dialog != nil {
		box := m.state.Dialog.View(w, h)
		boxW, boxH := layout.Size(th.Text(box))
		boxW, boxH = min(boxW, w), min(boxH, h)
		x, y := (w-boxW)/2, (h-boxH)/2
		body = layout.Overlay(body, layout.Fit(th, box, boxW, boxH), x, y)
		m.dialogAt = layout.Rect{X: x, Y: y + headerHeight, W: boxW, H: boxH}
	}
	frame := layout.Stack(m.header(), body, m.footer())
	if notice := m.notice(); notice != "" {
		_, lines := layout.Size(notice)
		frame = layout.Overlay(frame, notice, 0, m.height-lines)
	}
	return frame
}

// plea says what size the explorer needs, in the longest words that fit.
func (m *Model) plea() string {
	th, need := m.state.Theme, fmt.Sprintf("%d×%d", screen.MinWidth, minHeight)
	for _, text := range []string{
		fmt.Sprintf("saddle needs %s or more; this window is %d×%d. q quits.", need, m.width, m.height),
		"needs " + need,
	} {
		if len(layout.Wrap(th, text, m.width)) <= m.height {
			return layout.Message(th, th.Plain, text, m.width, m.height)
		}
	}
	return layout.Fit(th, need, m.width, m.height)
}

const brand = " saddle  "

func (m *Model) tabAreas() []layout.Rect {
	areas, x := make([]layout.Rect, len(m.pages)), len(brand)
	for i, page := range m.pages {
		areas[i] = layout.Rect{X: x, W: len(page.Tab) + 2, H: headerHeight}
		x += areas[i].W
	}
	return areas
}

func (m *Model) header() string {
	th := m.state.Theme
	tabs := th.Bold.Render(brand)
	for i, page := range m.pages {
		style := th.Muted
		if i == m.front {
			style = th.Selected
		}
		tabs += style.Render(" " + string(page.Tab) + " ")
	}
	status := m.current().Status()
	if m.connected != nil && m.connected.Badge() != "" {
		tabs += "  " + m.connected.Badge()
	}
	if layout.Width(tabs+th.Text(status))+2 > m.width {
		status, _, _ = strings.Cut(status, " · ")
	}
	return layout.Ends(th, tabs, th.Muted.Render(status)+" ", m.width)
}

// footer lists the keys that work now. Help and quit always keep their place at the right.
func (m *Model) footer() string {
	th, local, global := m.state.Theme, m.localKeys(), ""
	if !local.Typing() {
		global = m.globalKeys().Footer(th, m.width) + " "
	}
	return layout.Ends(th, " "+local.Footer(th, m.width-layout.Width(global)-3), global, m.width)
}

// notice takes as many lines as it needs, since its end often says what to do.
func (m *Model) notice() string {
	th, notice := m.state.Theme, m.state.Notice
	style := th.Warn
	if notice.Failed {
		style = th.Bad
	}
	lines := layout.Paragraph(th, style, notice.Text, m.width-2)
	return layout.Fit(th, " "+strings.Join(lines, "\n "), m.width, min(len(lines), m.height/3))
}
