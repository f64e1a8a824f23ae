//go:build unix

package query

import (
	"image"

	"golang.org/x/sys/unix"
)

// DriverSize returns a terminal's size in pixels, or 0 if its driver does not know.
func DriverSize(fd uintptr) image.Point {
	size, err := unix.IoctlGetWinsize(int(fd), unix.TIOCGWINSZ)
	if err != nil {
		return image.Point{}
	}
	return image.Pt(int(size.Xpixel), int(size.Ypixel))
}
