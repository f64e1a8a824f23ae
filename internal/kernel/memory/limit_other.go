//go:build !linux

package memory

// Other systems do not hold a process to ulimit -v.
func processLimit() Size { return unlimited }

func limitLibc() {}
