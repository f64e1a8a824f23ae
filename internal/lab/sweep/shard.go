package sweep

import (
	"fmt"
	"strconv"
	"strings"
)

// Shard is one of Count parts of a sweep, from 1. The zero Shard is all of it.
type Shard struct{ Index, Count int }

// ParseShard reads I/N.
func ParseShard(text string) (Shard, error) {
	index, count, _ := strings.Cut(text, "/")
	i, errIndex := strconv.Atoi(index)
	n, errCount := strconv.Atoi(count)
	if errIndex != nil || errCount != nil || i < 1 || i > n {
		return Shard{}, fmt.Errorf("%q is not a shard: write I/N with I from 1 to N, as in 2/8", text)
	}
	return Shard{i, n}, nil
}

// has deals cells out in turn, which gives each shard a spread of τ, and so a
// good cell to cut the others short by.
func (s Shard) has(cell int) bool { return s.Count == 0 || cell%s.Count == s.Index-1 }
