package lesson

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/saddle/saddle/internal/files/atomicfile"
	"github.com/saddle/saddle/internal/files/prefs"
	"github.com/saddle/saddle/internal/files/safetext"
	"github.com/saddle/saddle/internal/lab/export"
)

const sheetHeading = "# Answers to saddle's lessons"

// Key is the name that a student's progress is remembered under: a built-in
// lesson's number, or a file's full path.
func (l *Lesson) Key() string {
	if number := slices.Index(Builtin(), l); number >= 0 {
		return strconv.Itoa(number)
	}
	if path, err := filepath.Abs(l.File); err == nil {
		return path
	}
	return l.File
}

// Sheet returns a student's predictions and answers as Markdown.
func Sheet(progress map[string]prefs.Lesson) string {
	var b strings.Builder
	b.WriteString(sheetHeading + "\n")
	for _, key := range slices.SortedFunc(maps.Keys(progress), byNumber) {
		p := progress[key]
		if !slices.ContainsFunc(p.Answers(), func(a prefs.Answer) bool { return len(a.Chosen) > 0 }) {
			continue
		}
		title := "Lesson " + key + ": " + p.Title
		if !isNumber(key) {
			title = p.Title + " (" + filepath.Base(key) + ")"
		}
		fmt.Fprintf(&b, "\n## %s\n", export.MarkdownText(title))
		writeAnswer(&b, "Prediction", p.Prediction)
		for _, a := range p.More {
			writeAnswer(&b, export.MarkdownText(strings.TrimRight(a.Heading, ".?: ")), a)
		}
		if writeAnswer(&b, "Question", p.Why); !p.Done {
			b.WriteString("\nNot finished.\n")
		}
	}
	if b.Len() == len(sheetHeading)+1 {
		b.WriteString("\nNothing has been answered yet.\n")
	}
	return b.String()
}

// byNumber puts the built-in lessons first, in their order.
func byNumber(a, b string) int {
	rank := func(key string) int {
		if isNumber(key) {
			return len(key)
		}
		return maxBytes
	}
	return cmp.Or(cmp.Compare(rank(a), rank(b)), strings.Compare(a, b))
}

func writeAnswer(b *strings.Builder, label string, a prefs.Answer) {
	if len(a.Chosen) == 0 {
		return
	}
	fmt.Fprintf(b, "\n**%s.** %s\n\n", label, export.MarkdownText(a.Question))
	predicted := strings.HasPrefix(label, "Prediction")
	for i, chosen := range a.Chosen {
		lead, verdict := "My answer", " (wrong)"
		if i > 0 {
			lead = "Then"
		}
		if chosen == a.Right {
			verdict = " (right)"
		} else if a.Right == "" && (predicted || label == earlier) {
			verdict = " (not yet tested)"
		}
		fmt.Fprintf(b, "- %s: %s%s\n", lead, export.MarkdownText(chosen), verdict)
	}
	if lead := "The answer"; a.Right != "" && !slices.Contains(a.Chosen, a.Right) {
		if predicted {
			lead = "Measured"
		}
		fmt.Fprintf(b, "\n%s: %s\n", lead, export.MarkdownText(a.Right))
	}
}

// WriteSheet saves the Sheet. It replaces a file only if that is an earlier
// sheet whose lessons the new one has too.
func WriteSheet(path string, progress map[string]prefs.Lesson) error {
	sheet := Sheet(progress)
	if err := checkReplaceable(path, sheet); err != nil {
		return fmt.Errorf("%s %w: name another file for the answers", safetext.Terminal(path), err)
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := io.WriteString(w, sheet)
		return err
	})
}

func checkReplaceable(path, sheet string) error {
	const largestSheet = 1 << 20
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return nil //nolint:nilerr // there is nothing to lose, and writing reports a bad path
	}
	var old []byte
	if info.Size() <= largestSheet {
		if old, err = os.ReadFile(path); err != nil {
			return fmt.Errorf("exists and cannot be read (%w)", err)
		}
	}
	if !strings.HasPrefix(string(old), sheetHeading) {
		return errors.New("exists and is not a sheet of answers")
	}
	for line := range strings.Lines(string(old)) {
		if title, ok := strings.CutPrefix(strings.TrimSpace(line), "## "); ok && !strings.Contains(sheet, "\n## "+title+"\n") {
			return fmt.Errorf("holds answers to %q, which are not remembered here", title)
		}
	}
	return nil
}
