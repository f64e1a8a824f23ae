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
	lineEnd       = regexp.MustCompile(`\r\n?|\n`)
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
	breaks int // the line ends inside its quoted cells, which text has as spaces
}

// contentLines yields the lines that are neither blank nor comments.
func contentLines(data string) iter.Seq[line] {
	return func(yield func(line) bool) {
		for number, rest := 1, data; rest != ""; number++ {
			l, from := line{number: number}, rest
			l.text, rest, _ = text.CutLine(rest)
			if bare := trim(l.text); bare == "" || isComment(bare) {
				continue
			}
			if end := rowEnd(from, len(l.text)); end > len(l.text) {
				parts := lineEnd.Split(from[:end], -1)
				l.text, l.breaks = strings.Join(parts, " "), len(parts)-1
				_, rest, _ = text.CutLine(from[end:])
			}
			if number += l.breaks; !yield(l) {
				return
			}
		}
	}
}

// rowEnd returns where the row that starts data ends, given where its first line
// does. It goes on while a line ends inside quotes that enclose a whole cell. A
// stray quote, such as an inch mark, encloses none.
func rowEnd(data string, firstEnd int) int {
	const edges = ",;|\t \r\n"
	end := firstEnd
	for at := 0; ; {
		open := strings.IndexByte(data[at:end], '"')
		if open < 0 {
			return end
		}
		if open += at; open > 0 && strings.IndexByte(edges, data[open-1]) < 0 {
			return firstEnd
		}
		for at = open; at < len(data) && data[at] == '"'; { // "" stands for a quote
			inside := strings.IndexByte(data[at+1:], '"')
			if inside < 0 {
				return firstEnd
			}
			at += inside + 2
		}
		if at < len(data) && strings.IndexByte(edges, data[at]) < 0 {
			return firstEnd
		}
		if at > end {
			tail, _, _ := text.CutLine(data[at:])
			end = at + len(tail)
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
			if s[i] == '"' { // one inside a bare cell, such as an inch mark, opens nothing
				quoted = !quoted && trim(s[start : i+1])[0] == '"'
			}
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
