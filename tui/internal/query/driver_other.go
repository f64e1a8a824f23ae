//go:build !unix

package query

import "image"

// DriverSize returns 0, since only Unix drivers know a terminal's size in pixels.
func DriverSize(uintptr) image.Point { return image.Point{} }
