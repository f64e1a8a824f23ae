package cholesky

import (
	"cmp"
	"math"
	"slices"

	"github.com/saddle/saddle/internal/kernel"
	"github.com/saddle/saddle/linops"
)

// graph is the quotient graph of approximate minimum degree (Amestoy, Davis and Duff,
// 1996). Its variables are the rows of B. An element is a clique of them: at first a
// column of B, and then what eliminating a variable leaves.
type graph struct {
	variables []variable
	elements  []element
	heads     []int32 // of the list of variables of each degree
	least     int     // no list of a lower degree has a variable
	remaining int     // the weight of the variables not yet eliminated
	postponed []int32 // rows so long that they go last without being ordered
	stamp     int
	clique    []int32 // of the pivot
}

// variable stands for weight rows that have the same elements.
type variable struct {
	elements       []int32
	weight, degree int32 // the weight is 0 once it is merged or eliminated
	previous, next int32 // in its degree's list
	merged, last   int32 // the next and the last of the rows that it stands for
	hash           uint32
	stamp          int
}

type element struct {
	variables []int32 // nil once it is absorbed
	weight    int32
	outside   int32 // its weight outside the pivot's clique, as of stamp
	stamp     int
}

const none = -1

// newGraph takes the columns of b that have a count over 1.
func newGraph(b linops.Matrix, counts []int32) *graph {
	rows, cols := b.Dims()
	g := &graph{variables: make([]variable, rows), elements: make([]element, cols), heads: slices.Repeat([]int32{none}, rows+1)}
	total := 0
	for _, count := range counts {
		total += int(count)
	}
	room := make([]int32, 2*total)
	for j, count := range counts {
		if count > 1 {
			g.elements[j].variables, room = room[:0:count], room[count:]
		}
	}
	// A row is scanned at each elimination next to it, so a long one would take quadratic time.
	long := max(16, int(10*math.Sqrt(float64(rows))), 10*total/rows)
	for i := range int32(rows) {
		columns, values := b.Row(int(i))
		list := room[:0]
		for k := range values {
			if j := kernel.Column(columns, k); counts[j] > 1 {
				list = append(list, int32(j))
			}
		}
		if len(list) > long {
			g.postponed = append(g.postponed, i)
			continue
		}
		for _, j := range list {
			e := &g.elements[j]
			e.variables, e.weight = append(e.variables, i), e.weight+1
		}
		g.variables[i], room = variable{elements: slices.Clip(list), weight: 1, merged: none, last: i}, room[len(list):]
		g.remaining++
	}
	for i := int32(rows) - 1; i >= 0; i-- {
		if v := &g.variables[i]; v.weight > 0 {
			degree := 0
			for _, e := range v.elements {
				degree += int(g.elements[e].weight) - 1
			}
			g.insert(i, degree)
		}
	}
	return g
}

func (g *graph) insert(i int32, degree int) {
	v := &g.variables[i]
	degree = min(degree, g.remaining-int(v.weight))
	if v.degree, v.previous, v.next = int32(degree), none, g.heads[degree]; v.next != none {
		g.variables[v.next].previous = i
	}
	g.heads[degree], g.least = i, min(g.least, degree)
}

func (g *graph) remove(i int32) {
	v := &g.variables[i]
	if v.previous == none {
		g.heads[v.degree] = v.next
	} else {
		g.variables[v.previous].next = v.next
	}
	if v.next != none {
		g.variables[v.next].previous = v.previous
	}
}

// eliminate writes the order and its cost in a, unless that passes mostEntries.
func (g *graph) eliminate(a *Analysis, mostEntries int) (ok bool) {
	a.order = make([]int32, 0, len(g.variables))
	for g.remaining > 0 {
		for g.heads[g.least] == none {
			g.least++
		}
		pivot := g.heads[g.least]
		width, below := g.eliminatePivot(pivot)
		below += len(g.postponed)
		a.addSupernode(width, below)
		for i := pivot; i != none; i = g.variables[i].merged {
			a.order = append(a.order, i)
		}
		if a.Entries+below*below/2 > mostEntries { // the clique is still to come
			return false
		}
	}
	if len(g.postponed) > 0 {
		a.addSupernode(len(g.postponed), 0)
		a.order = append(a.order, g.postponed...)
	}
	a.starts = append(a.starts, int32(len(a.order)))
	return a.Entries <= mostEntries
}

// eliminatePivot returns the rows that go with the pivot, and the weight of their clique.
func (g *graph) eliminatePivot(pivot int32) (width, below int) {
	p := &g.variables[pivot]
	g.remove(pivot)
	spare := g.findClique(pivot)
	for _, i := range g.clique {
		g.measureElements(&g.variables[i])
	}
	for _, i := range g.clique {
		if g.prune(&g.variables[i], p) {
			g.merge(pivot, i)
		}
	}
	g.mergeAlike()
	g.clique = slices.DeleteFunc(g.clique, func(i int32) bool { return g.variables[i].weight == 0 })
	width, p.weight = int(p.weight), 0
	g.remaining -= width
	for _, i := range g.clique {
		below += int(g.variables[i].weight)
	}
	for _, i := range g.clique {
		v := &g.variables[i]
		g.insert(i, int(v.degree-v.weight)+below)
	}
	if below > 0 {
		g.elements[p.elements[0]] = element{variables: append(spare, g.clique...), weight: int32(below)}
	}
	return width, below
}

// findClique lists the pivot's neighbours and absorbs its elements. It returns the
// largest of their lists, for the new element to reuse.
func (g *graph) findClique(pivot int32) (spare []int32) {
	g.stamp++
	g.clique, g.variables[pivot].stamp = g.clique[:0], g.stamp
	for _, e := range g.variables[pivot].elements {
		list := g.elements[e].variables
		for _, i := range list {
			if v := &g.variables[i]; v.weight > 0 && v.stamp != g.stamp {
				v.stamp, g.clique = g.stamp, append(g.clique, i)
				g.remove(i)
			}
		}
		if g.elements[e].variables = nil; cap(list) > cap(spare) {
			spare = list[:0]
		}
	}
	return spare
}

// measureElements takes v's weight off what its elements have outside the clique.
func (g *graph) measureElements(v *variable) {
	for _, j := range v.elements {
		e := &g.elements[j]
		if e.stamp != g.stamp {
			e.stamp, e.outside = g.stamp, e.weight
		}
		e.outside -= v.weight
	}
}

// prune replaces v's absorbed elements by the pivot's, which takes the number of its
// first. It leaves in v's degree a bound on the neighbours outside the clique, and
// reports whether there are none.
func (g *graph) prune(v, pivot *variable) (enclosed bool) {
	kept, outside := v.elements[:0], 0
	v.hash = 0
	for _, j := range v.elements {
		if e := &g.elements[j]; e.variables != nil && e.outside > 0 {
			kept, outside, v.hash = append(kept, j), outside+int(e.outside), v.hash+uint32(j)
		} else {
			e.variables = nil
		}
	}
	kept = append(kept, pivot.elements[0])
	v.elements, v.degree = kept, int32(min(outside, int(v.degree)))
	return outside == 0
}

// mergeAlike merges the variables of the clique that have the same elements.
func (g *graph) mergeAlike() {
	slices.SortFunc(g.clique, func(i, j int32) int {
		return cmp.Or(cmp.Compare(g.variables[i].hash, g.variables[j].hash), cmp.Compare(i, j))
	})
	for k, i := range g.clique {
		v := &g.variables[i]
		if v.weight == 0 || k+1 == len(g.clique) || g.variables[g.clique[k+1]].hash != v.hash {
			continue
		}
		g.stamp++
		for _, e := range v.elements {
			g.elements[e].stamp = g.stamp
		}
		differs := func(e int32) bool { return g.elements[e].stamp != g.stamp }
		for _, j := range g.clique[k+1:] {
			other := &g.variables[j]
			if other.hash != v.hash {
				break
			}
			if other.weight > 0 && len(other.elements) == len(v.elements) && !slices.ContainsFunc(other.elements, differs) {
				g.merge(i, j)
			}
		}
	}
}

// merge makes variable i stand for j's rows too.
func (g *graph) merge(i, j int32) {
	v, other := &g.variables[i], &g.variables[j]
	g.variables[v.last].merged, v.last = j, other.last
	v.weight, other.weight = v.weight+other.weight, 0
}
