package memory

import (
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"syscall"
)

// processLimit returns what ulimit -v and ulimit -d leave for the heap. Both
// count mappings that are never touched, of which Go makes over a gigabyte.
func processLimit() Size {
	var total, data, skipped Size // in pages
	if text, err := os.ReadFile("/proc/self/statm"); err == nil {
		_, _ = fmt.Sscan(string(text), &total, &skipped, &skipped, &skipped, &skipped, &data)
	}
	return min(leftUnder(syscall.RLIMIT_AS, total), leftUnder(syscall.RLIMIT_DATA, data))
}

func leftUnder(resource int, pages Size) Size {
	const arena = 64 * MB // the heap has its first, whatever the limit
	limit := resourceLimit(resource)
	if limit == unlimited {
		return limit
	}
	mapped := pages*Size(os.Getpagesize()) - metric("/memory/classes/heap/objects:bytes")
	if linksLibc() { // whose threads have large stacks; these are the ones still to come
		mapped += Size(runtime.GOMAXPROCS(0)+8) * min(resourceLimit(syscall.RLIMIT_STACK), 32*MB)
	}
	return max(limit-mapped, arena)
}

func resourceLimit(resource int) Size {
	var r syscall.Rlimit
	if syscall.Getrlimit(resource, &r) != nil {
		return unlimited
	}
	return Size(min(r.Cur, uint64(unlimited)))
}

// linksLibc is true of a plain go build where there is a C compiler, for the
// sake of package net. It is false of a release.
func linksLibc() bool {
	info, ok := debug.ReadBuildInfo()
	return ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "CGO_ENABLED", Value: "1"})
}

// limitLibc starts the program again if glibc would otherwise take 64 MB of a
// limited address space for each thread. It reads its setting only at start.
func limitLibc() {
	const setting = "MALLOC_ARENA_MAX"
	if resourceLimit(syscall.RLIMIT_AS) == unlimited || !linksLibc() || os.Getenv(setting) != "" {
		return
	}
	if program, err := os.Executable(); err == nil {
		environ := slices.Insert(os.Environ(), 0, setting+"=1")
		_ = syscall.Exec(program, os.Args, environ) // if it fails, this process goes on
	}
}
