//go:build !linux && !darwin

package lab

import "time"

// threadTime is unavailable: Windows counts it in ticks longer than a slice.
func threadTime() (time.Duration, bool) { return 0, false }
