// Package atomicfile replaces a file in one step, so that a failure, a full
// disk or a kill leaves either the old contents or the new, never a mixture.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/saddle/saddle/internal/files/safetext"
)

const maxLinks = 40

var (
	errFolder   = errors.New("it is a folder; give a file name")
	errNoFolder = errors.New("its folder does not exist; create it first")
	errNoName   = errors.New("the name is empty; give a file name")
	errLinkLoop = errors.New("it is a loop of symbolic links")
)

// Write gives the file at path what write writes to its buffered writer. An
// existing file keeps its permissions, and a symbolic link stays a link to the
// new contents. A device, a pipe or the program's own standard output cannot be
// replaced, so it is written in place. An error names the path.
func Write(path string, write func(io.Writer) error) error {
	return describe(path, route(path, write))
}

// Check reports what would stop Write, and changes nothing. Call it before long
// work, so that a mistyped path does not cost the result.
func Check(path string) error {
	info, err := inspect(path)
	if err != nil || isStream(path, info) {
		return describe(path, err)
	}
	temp, _, err := createBeside(path, info)
	if err == nil {
		discard(temp)
	}
	return describe(path, err)
}

func route(path string, write func(io.Writer) error) error {
	info, err := inspect(path)
	if err != nil {
		return err
	}
	if !isStream(path, info) {
		return replace(path, info, write)
	}
	if stream := standardStream(info); stream != nil {
		return buffered(stream, write)
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	return closeAfter(file, buffered(file, write))
}

// inspect describes what path leads to, or returns nil if there is nothing yet.
func inspect(path string) (fs.FileInfo, error) {
	if path == "" {
		return nil, errNoName
	}
	info, err := os.Stat(path)
	switch {
	case os.IsPathSeparator(path[len(path)-1]), err == nil && info.IsDir():
		return nil, errFolder
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	}
	return info, err
}

func isStream(path string, info fs.FileInfo) bool {
	if info == nil {
		return false
	}
	return !info.Mode().IsRegular() || strings.HasPrefix(path, "/dev/fd/") || standardStream(info) != nil
}

func standardStream(info fs.FileInfo) *os.File {
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if own, err := stream.Stat(); err == nil && os.SameFile(info, own) {
			return stream
		}
	}
	return nil
}

func replace(path string, old fs.FileInfo, write func(io.Writer) error) error {
	temp, target, err := createBeside(path, old)
	if err != nil {
		return err
	}
	defer discard(temp) // after a panic too; once renamed, there is nothing to remove
	if err := buffered(temp, write); err != nil {
		return err
	}
	if err := closeAfter(temp, temp.Sync()); err != nil {
		return err
	}
	if err := os.Rename(temp.Name(), target); err != nil {
		return err
	}
	syncFolder(target)
	return nil
}

// createBeside opens a temporary file in the folder of the file that path leads to.
func createBeside(path string, old fs.FileInfo) (temp *os.File, target string, err error) {
	if target, err = followLinks(path); err != nil {
		return nil, "", err
	}
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = old.Mode().Perm()
		if mode&0o222 == 0 { // a rename would ignore the protection
			return nil, "", errors.New("it is read-only; choose another name")
		}
	}
	folder, base := filepath.Split(target)
	temp, err = os.OpenFile(folder+tempPrefix(base)+rand.Text()[:12]+".tmp", os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, "", errNoFolder
	}
	if err == nil && old != nil {
		_ = temp.Chmod(mode) // undoes the umask; some file systems have no modes
	}
	return temp, target, err
}

// followLinks differs from filepath.EvalSymlinks in that the last link may dangle.
// Paths are not cleaned, since "link/.." is not the folder that holds link.
func followLinks(path string) (string, error) {
	for range maxLinks {
		if info, err := os.Lstat(path); err != nil || info.Mode()&fs.ModeSymlink == 0 {
			return path, nil //nolint:nilerr // a file that does not exist yet is the target
		}
		next, err := os.Readlink(path)
		if err != nil {
			return "", err
		}
		if !filepath.IsAbs(next) {
			folder, _ := filepath.Split(path)
			next = folder + next
		}
		path = next
	}
	return "", errLinkLoop
}

func buffered(w io.Writer, write func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(w, 1<<16)
	if err := write(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

func closeAfter(file *os.File, err error) error {
	if closeErr := file.Close(); err == nil {
		return closeErr
	}
	return err
}

func discard(temp *os.File) {
	_ = temp.Close()
	_ = os.Remove(temp.Name())
}

// syncFolder makes the rename last through a power cut, where the system allows it.
func syncFolder(target string) {
	if folder, err := os.Open(filepath.Dir(target)); err == nil {
		_ = closeAfter(folder, folder.Sync())
	}
}

// describe names the user's path in place of the temporary file's.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	} else if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", safetext.Shell(path), err)
}
