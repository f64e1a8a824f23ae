package atomicfile

import (
	"errors"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"
)

var errLocked = errors.New("another saddle is saving to it; wait for that one, or choose another name")

// Lock claims path for a program that will write it later, or more than once,
// and fails if another has the claim. The claim ends with unlock or with the
// process. It is on a hidden file beside path, since Write replaces path itself.
// A stream, or a file system without locks, needs and gets no claim.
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
		lock := flock.New(name, flock.SetPermissions(0o666))
		switch locked, err := lock.TryLock(); {
		case err != nil:
			_ = os.Remove(name)
			return unlock, nil //nolint:nilerr // Write reports a folder that cannot be written
		case !locked:
			return unlock, describe(path, errLocked)
		}
		if stillNamed(lock) {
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

// stillNamed is false if the last holder removed the lock's file between its
// opening and its locking.
func stillNamed(lock *flock.Flock) bool {
	held, errHeld := lock.Stat()
	named, errNamed := os.Stat(lock.Path())
	return errHeld != nil || errNamed == nil && os.SameFile(held, named)
}
