package prox

import "fmt"

// Groups parts the coordinates of a vector into groups. The zero value has each
// coordinate alone.
type Groups struct {
	planes  int
	starts  []int // of each group in members, if the groups are listed
	members []int32
}

// Planes returns the groups of a vector that is k planes, one after another: each
// group has one coordinate in every plane, as the components of a field do.
func Planes(k int) Groups { return Groups{planes: k} }

// Labelled returns the groups of the coordinates with equal labels, in the order in
// which the labels first appear.
func Labelled[Label comparable](labels []Label) Groups {
	group, of := map[Label]int{}, make([]int, len(labels))
	g := Groups{starts: []int{0}, members: make([]int32, len(labels))}
	for i, label := range labels {
		k, known := group[label]
		if !known {
			k, g.starts = len(g.starts)-1, append(g.starts, 0)
			group[label] = k
		}
		of[i] = k
		g.starts[k+1]++
	}
	next := make([]int, len(g.starts))
	for k := 1; k < len(g.starts); k++ {
		g.starts[k] += g.starts[k-1]
		next[k] = g.starts[k]
	}
	for i, k := range of {
		g.members[next[k]] = int32(i)
		next[k]++
	}
	return g
}

// Planes counts the planes, or returns 0 if the groups are listed by label.
func (g Groups) Planes() int {
	if g.starts != nil {
		return 0
	}
	return max(g.planes, 1)
}

// Count returns the number of groups in a vector of n entries.
func (g Groups) Count(n int) int {
	if g.starts != nil {
		return len(g.starts) - 1
	}
	return n / g.Planes()
}

// Size counts the members of a group.
func (g Groups) Size(group int) int {
	if g.starts != nil {
		return g.starts[group+1] - g.starts[group]
	}
	return g.Planes()
}

// Member returns the coordinate of a group's member k, in a vector of so many groups.
func (g Groups) Member(group, k, count int) int {
	if g.starts != nil {
		return int(g.members[g.starts[group]+k])
	}
	return group + k*count
}

// Check wants groups that cover a vector of the given size.
func (g Groups) Check(size int) error {
	if g.starts != nil && len(g.members) != size {
		return fmt.Errorf("the groups have %d labels, want %d", len(g.members), size)
	}
	if g.starts == nil && size%g.Planes() != 0 {
		return fmt.Errorf("the groups have %d entries each, but there are %d", g.planes, size)
	}
	return nil
}

// Grouped is a sum of functions of groups of coordinates. Block coordinate descent
// takes a group at a time.
type Grouped interface {
	Function
	Groups() Groups
	// ProxConjugateGroup is Prox for f*, in place on the members y of one group, with
	// one step for all of them.
	ProxConjugateGroup(y []float64, step float64, group int)
	// GroupWeight returns w if the function is w times the sum of the groups' lengths,
	// and otherwise 0.
	GroupWeight() float64
}

// GroupedOf returns f as a Grouped, if it is that or a [Paired].
func GroupedOf(f Function) (Grouped, bool) {
	switch f := f.(type) {
	case Grouped:
		return f, true
	case Paired:
		return pairs{f}, true
	}
	return nil, false
}

// pairs is a Paired as a Grouped.
type pairs struct{ Paired }

func (pairs) Groups() Groups         { return Planes(2) }
func (f pairs) GroupWeight() float64 { return f.PairWeight() }

func (f pairs) ProxConjugateGroup(y []float64, step float64, group int) {
	y[0], y[1] = f.ProxConjugatePair(y[0], y[1], step, group)
}
