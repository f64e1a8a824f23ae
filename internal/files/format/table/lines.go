package table

import (
	"iter"
	"regexp"
	"strings"

	"github.com/saddle/saddle/internal/files/format/text"
)

const (
	spaces     = ' ' // the separator that stands for any run of spaces and tabs
	oneColumn  = '\n'
	invisibles = " \t\v\f\u00a0\u202f\u2009\u3000\u200b\ufeff\x1a"
)

var (
	// A spreadsheet's #N/A or #DIV/0! starts like a comment, but stands for a value.
	cellError     = regexp.MustCompile(`^#(N/A|NV\b|[\pL/0]+[!?]|#{2,}\s*([,;\t]\s*[-\d#]|$))`)
	declared      = regexp.MustCompile(`(?i)^"?sep=([,;|\t ])"?$`)
	quotedText    = regexp.MustCompile(`"[^"]*"`)
	innerTab      = regexp.MustCompile(`[^,\t ] *\t`)
	timeAfterDate = regexp.MustCompile(`\d (\d\d?:\d\d)`)
	spacedGroup   = regexp.MustCompile(` \d{3}\b`)
	spacedNumbers = regexp.MustCompile(`[\d."] +[-+−.]*[\d"]`)
)

type line struct {
	number int
	text   string
}

// contentLines yields the lines that are neither blank nor comments.
func contentLines(data string) iter.Seq[line] {
	return func(yield func(line) bool) {
		for number, rest := 1, data; rest != ""; number++ {
			var content string
			content, rest, _ = text.CutLine(rest)
			if bare := trim(content); bare != "" && !isComment(bare) && !yield(line{number, content}) {
				return
			}
		}
	}
}

func isComment(s string) bool {
	return s[0] == '%' || strings.HasPrefix(s, "//") || s[0] == '#' && !isCellError(s)
}

func isCellError(s string) bool {
	return strings.Trim(s, "#") != "" && cellError.MatchString(s)
}

func trim(s string) string {
	if s == "" || s[0] > ' ' && s[0] < 0x80 && s[len(s)-1] > ' ' && s[len(s)-1] < 0x80 {
		return s
	}
	return strings.Trim(s, invisibles)
}

// findSeparator lets the lines vote, since a title may hold any punctuation.
// Lines of numbers outweigh lines of words, and later lines break ties.
func findSeparator(sample []line) byte {
	votes, best := map[byte]int{}, byte(oneColumn)
	for _, l := range sample {
		if match := declared.FindStringSubmatch(l.text); match != nil {
			return match[1][0]
		}
		separator := separatorOf(l.text)
		if bare := strings.TrimRight(l.text, invisibles+`,;|".`); bare != "" && isDigit(bare[len(bare)-1]) {
			votes[separator] += len(sample)
		}
		if votes[separator]++; best == oneColumn || separator != oneColumn && votes[separator] >= votes[best] {
			best = separator
		}
	}
	return best
}

func separatorOf(s string) byte {
	const enough = 4096
	s = quotedText.ReplaceAllString(s[:min(len(s), enough)], `""`)
	s = timeAfterDate.ReplaceAllString(s, "$1")
	switch {
	case strings.Contains(s, ";") && !strings.HasSuffix(trim(s), ";"), strings.Count(s, ";") > 1:
		return ';'
	case strings.Contains(s, "|"):
		return '|'
	case innerTab.MatchString(trim(s)) && !spacedNumbers.MatchString(spacedGroup.ReplaceAllString(s, "")):
		return '\t'
	case strings.Contains(s, ";"):
		return ';'
	case spacedNumbers.MatchString(s):
		return spaces
	case strings.Contains(s, ","):
		return ','
	case strings.Contains(trim(s), " "):
		return spaces
	}
	return oneColumn
}

// split appends the cells of s to cells[:0], trimmed and without their quotes.
func split(cells []string, s string, separator byte) []string {
	cells = cells[:0]
	start, quoted := 0, false
	for i := 0; i <= len(s); i++ {
		if i < len(s) {
			quoted = quoted != (s[i] == '"')
			if quoted || s[i] != separator && (separator != spaces || s[i] != '\t') {
				continue
			}
		}
		if cell := trim(s[start:i]); cell != "" || separator != spaces {
			cells = append(cells, unquote(cell))
		}
		start = i + 1
	}
	return cells
}

func unquote(cell string) string {
	if last := len(cell) - 1; last > 0 && cell[0] == cell[last] && (cell[0] == '"' || cell[0] == '\'') {
		return trim(cell[1:last])
	}
	return cell
}

// filled returns the span from the first cell that is not empty to the last.
func filled(cells []string) (from, to int) {
	for to = len(cells); to > 0 && cells[to-1] == ""; {
		to--
	}
	for from < to && cells[from] == "" {
		from++
	}
	return from, to
}

func isDigit(b byte) bool { return b >= '0' && b <= '9' }
