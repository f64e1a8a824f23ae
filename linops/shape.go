package linops

import (
	"strconv"
	"strings"
)

// Shape is the lengths of an array's axes. The last axis varies fastest, as in NumPy.
// No axes make a number.
type Shape []int

// Size counts the entries.
func (s Shape) Size() int {
	size := 1
	for _, length := range s {
		size *= length
	}
	return size
}

// Strides returns, for each axis, the distance between neighbouring entries along it.
func (s Shape) Strides() []int {
	strides := make([]int, len(s))
	for axis := range s {
		strides[axis] = s[axis+1:].Size()
	}
	return strides
}

// String joins the lengths, as in 2×64×64.
func (s Shape) String() string {
	if len(s) == 0 {
		return "1"
	}
	lengths := make([]string, len(s))
	for axis, length := range s {
		lengths[axis] = strconv.Itoa(length)
	}
	return strings.Join(lengths, "×")
}
