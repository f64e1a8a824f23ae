package atomicfile

import (
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/gofrs/flock"
)

var errLocked = errors.New("another saddle is saving to it; wait for that one, or choose another name")

// Lock claims path for a program that will write it later, or more than once,
// and fails if another has the claim. The claim ends with unlock or with the
// process. It is on a hidden file beside path, since Write replaces path itself.
// A stream, or a file system without locks, needs and gets no claim.
// Lock also removes the temporary files that a killed writer left.
func Lock(path string) (unlock func(), err error) {
	unlock = func() {}
	info, err := inspect(path)
	if err != nil || isStream(path, info) {
		return unlock, describe(path, err)
	}
	target, err := followLinks(path)
	if err != nil {
		return unlock, describe(path, err)
	}
	folder, base := filepath.Split(target)
	name := folder + "." + base + ".lock"
	for {
		lock, locked, err := tryLock(name)
		switch {
		case err != nil:
			_ = os.Remove(name)
			return unlock, nil //nolint:nilerr // Write reports a folder that cannot be written
		case !locked:
			return unlock, describe(path, errLocked)
		}
		if stillNamed(lock) {
			removeStale(folder, base)
			return func() {
				stillThere := os.Remove(name) != nil // Windows removes no open file
				if _ = lock.Close(); stillThere {
					_ = os.Remove(name)
				}
			}, nil
		}
		_ = lock.Close()
	}
}

// tryLock opens the file for writing, which NFS asks of an exclusive lock. Another
// user's may only open for reading, which is enough elsewhere.
func tryLock(name string) (lock *flock.Flock, locked bool, err error) {
	for _, access := range []int{os.O_RDWR, os.O_RDONLY} {
		lock = flock.New(name, flock.SetFlag(os.O_CREATE|access), flock.SetPermissions(0o666))
		if locked, err = lock.TryLock(); !errors.Is(err, fs.ErrPermission) {
			break
		}
	}
	return lock, locked, err
}

var tempName = regexp.MustCompile(`^\.saddle-([0-9a-f]{8}-)?[A-Z2-7]{12}\.tmp$`)

// tempPrefix starts the names of the temporary files that become base.
func tempPrefix(base string) string {
	return fmt.Sprintf(".saddle-%08x-", crc32.ChecksumIEEE([]byte(base)))
}

// removeStale is for the holder of base's lock, who knows that no other is writing
// it. Another file's temporary may be in use, unless it has lain for a day.
func removeStale(folder, base string) {
	entries, _ := os.ReadDir(folder + ".")
	for _, entry := range entries {
		if !tempName.MatchString(entry.Name()) {
			continue
		}
		info, err := entry.Info()
		if err == nil && (strings.HasPrefix(entry.Name(), tempPrefix(base)) || time.Since(info.ModTime()) > 24*time.Hour) {
			_ = os.Remove(folder + entry.Name())
		}
	}
}

// stillNamed is false if the last holder removed the lock's file between its
// opening and its locking.
func stillNamed(lock *flock.Flock) bool {
	held, errHeld := lock.Stat()
	named, errNamed := os.Stat(lock.Path())
	return errHeld != nil || errNamed == nil && os.SameFile(held, named)
}
