package memory

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// Size is a number of bytes.
type Size int64

// Units are powers of 1024, as in ulimit, Slurm and Docker.
const (
	KB Size = 1 << (10 * (iota + 1))
	MB
	GB
	TB
)

// unlimited leaves room to add sizes without overflow.
const unlimited = Size(1) << 60

// Of returns the size of an array with these dimensions, without overflow.
func Of(bytesEach int, dimensions ...int) Size {
	bytes := float64(bytesEach)
	for _, n := range dimensions {
		bytes *= float64(n)
	}
	return Size(min(bytes, float64(unlimited)))
}

// String gives two or three digits, as in "1.9 GB" and "340 MB".
func (s Size) String() string {
	if s < KB {
		return fmt.Sprintf("%d bytes", int64(s))
	}
	value, units := float64(s)/1024, "KMGTPE"
	for ; value >= 999.5; value /= 1024 {
		units = units[1:]
	}
	if value < 9.95 {
		return fmt.Sprintf("%.1f %cB", value, units[0])
	}
	return fmt.Sprintf("%.0f %cB", value, units[0])
}

var sizePattern = regexp.MustCompile(`^(\d+\.?\d*|\.\d+) ?([KMGT])(I?B)?$`)

// Parse reads a size with a unit, such as 4G, 512MB or 1.5GiB.
func Parse(text string) (Size, error) {
	if parts := sizePattern.FindStringSubmatch(strings.ToUpper(strings.TrimSpace(text))); parts != nil {
		value, _ := strconv.ParseFloat(parts[1], 64) // too many digits give +Inf
		if bytes := math.Ldexp(value, 10*(1+strings.Index("KMGT", parts[2]))); bytes >= 1 && bytes < float64(unlimited) {
			return Size(bytes), nil
		}
	}
	return 0, fmt.Errorf("%q is not a size: give a number and a unit, such as 4G or 512M", text)
}
