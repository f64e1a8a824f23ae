//go:build unix

package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
	"time"
)

func TestALockRemovesWhatAKilledWriterLeft(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, Write("result", text("saved")))
	var left []string
	for _, path := range []string{"result", "abandoned", "busy"} {
		temp, _, err := createBeside(path, nil)
		must(t, err)
		must(t, temp.Close())
		left = append(left, temp.Name())
	}
	must(t, os.Chtimes(left[1], time.Time{}, time.Now().Add(-48*time.Hour)))
	unlock, err := Lock("result")
	must(t, err)
	if _, err := Lock("result"); !errors.Is(err, errLocked) {
		t.Errorf("a second lock got %v", err)
	}
	unlock()
	holds(t, "result", "saved", 2)
	holds(t, left[2], "", 2)
}

// Linux shows a descriptor's access as the permissions of its link.
func TestTheLockIsOpenForWriting(t *testing.T) {
	unlock, err := Lock(filepath.Join(t.TempDir(), "result"))
	must(t, err)
	defer unlock()
	links, _ := filepath.Glob("/proc/self/fd/*")
	if links == nil {
		t.Skip("there is no /proc to show open files")
	}
	var mode fs.FileMode
	for _, link := range links {
		if target, _ := os.Readlink(link); filepath.Base(target) == ".result.lock" {
			info, err := os.Lstat(link)
			must(t, err)
			mode = info.Mode()
		}
	}
	if mode&0o200 == 0 {
		t.Errorf("it is open as %v, which NFS would not lock", mode)
	}
}
