//go:build !linux

package grid

func preferHugePages([]float64) {}
