package solve

import (
	"slices"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
	"github.com/saddle/saddle/solve/internal/terms"
)

// Term is G(A·x). A nil A means G(x).
type Term struct {
	G prox.Function
	A linops.Operator
}

// Sum returns the problem of minimising the sum of the terms over x of n entries.
// It drops the terms that are 0 and merges those that are alike.
// F takes as many of the terms as still leave it a closed-form proximal map: those
// of x itself, of a [linops.Window] or of a multiple entry by entry, and linear ones.
// inF says which. The rest are stacked in G and A, in order.
func Sum(n int, terms ...Term) (p Problem, inF []bool) {
	distinct, into := mergeAlike(n, terms)
	f, taken := chooseF(n, distinct)
	inF = make([]bool, len(terms))
	for k, merged := range into {
		inF[k] = merged < 0 || taken[merged]
	}

	var g prox.Concat
	var a linops.Stack
	for k, term := range distinct {
		if !taken[k] {
			if term.A == nil {
				term.A = linops.Identity(n)
			}
			g, a = append(g, prox.Part{Size: term.rows(n), Function: term.G}), append(a, term.A)
		}
	}
	switch len(a) {
	case 0:
		return Problem{f, prox.Zero{}, linops.Identity(n)}, inF
	case 1:
		return Problem{f, g[0].Function, a[0]}, inF
	}
	return Problem{f, g, a}, inF
}

func (t Term) rows(n int) int {
	if t.A != nil {
		n, _ = t.A.Dims()
	}
	return n
}

// valid is false of a term that [New] will refuse, which is left as it is.
func (t Term) valid(n int) bool {
	if t.A != nil {
		if _, cols := t.A.Dims(); cols != n || linops.Check(t.A) != nil {
			return false
		}
	}
	return t.G != nil && prox.Check(t.G, t.rows(n)) == nil
}

// mergeAlike returns the distinct terms, and which of them each term went into, or −1.
func mergeAlike(n int, all []Term) (distinct []Term, into []int) {
	for _, term := range all {
		at := len(distinct)
		if isZero(term.G) && term.valid(n) {
			at = -1
		}
		for k := 0; k < at; k++ {
			if other := distinct[k]; linops.Equal(other.A, term.A) && other.valid(n) && term.valid(n) {
				if sum, ok := prox.Merge(other.G, term.G, term.rows(n)); ok {
					distinct[k].G, at = sum, k
				}
			}
		}
		if into = append(into, at); at == len(distinct) {
			distinct = append(distinct, term)
		}
	}
	return distinct, into
}

func isZero(f prox.Function) bool {
	g, ok := prox.Canonical(f).(prox.Piecewise)
	return ok && isLinear(g) && terms.AllZero(g.MaxSlope) && g.Constant == 0
}

// chooseF adds up the piecewise terms of single coordinates, as far as their sum is
// piecewise. Other functions of x, or of parts of it, take the coordinates that are left.
func chooseF(n int, all []Term) (function prox.Function, taken []bool) {
	taken = make([]bool, len(all))
	pieces := make([]*prox.Piecewise, len(all))
	for k, term := range all {
		if g, ok := term.ofCoordinates(n); ok {
			pieces[k] = &g
		}
	}
	var f prox.Piecewise
	for _, linear := range []bool{false, true} {
		for k, g := range pieces {
			if g != nil && !taken[k] && (linear || !isLinear(*g)) {
				if !slices.Contains(taken, true) {
					f, taken[k] = *g, true
				} else if sum, ok := f.Add(*g, n); ok {
					f, taken[k] = sum, true
				}
			}
		}
	}
	// Beside a table, f stays piecewise so that x can be preconditioned; but only in f does a
	// group norm drop groups exactly.
	table := slices.ContainsFunc(all, func(t Term) bool {
		return isTable(t.A) && terms.Term{A: linops.Canonical(t.A)}.Coupling() == terms.Global
	})
	parts := prox.Concat{{Size: n, Function: f}}
	for k, term := range all {
		first, weight, isWindow := linops.WindowOf(term.A)
		groups, grouped := prox.GroupedOf(prox.Canonical(term.G))
		sparse := grouped && groups.Groups().Planes() != 2
		if !taken[k] && (term.A == nil || isWindow && weight == 1) && (!table || sparse) {
			parts, taken[k] = place(parts, first, prox.Part{Size: term.rows(n), Function: term.G})
		}
	}
	if len(parts) == 1 {
		return parts[0].Function, taken
	}
	return parts, taken
}

// place puts a function on the coordinates from first on, if the parts are 0 there.
func place(parts prox.Concat, first int, part prox.Part) (prox.Concat, bool) {
	for k, old := range parts {
		f, piecewise := old.Function.(prox.Piecewise)
		if end := first + part.Size; piecewise && first >= 0 && end <= old.Size && isZeroOn(f, first, end) {
			pieces := prox.Concat{{Size: first, Function: f.Slice(0, first)}, part, {Size: old.Size - end, Function: f.Slice(end, old.Size)}}
			if rest := pieces[2].Function.(prox.Piecewise); first == 0 {
				rest.Constant = f.Constant
				pieces[2].Function = rest
			}
			pieces = slices.DeleteFunc(pieces, func(p prox.Part) bool { return p.Size == 0 })
			if len(pieces) > 1 || f.Constant == 0 {
				return slices.Concat(parts[:k], pieces, parts[k+1:]), true
			}
		}
		first -= old.Size
	}
	return parts, false
}

func isZeroOn(f prox.Piecewise, from, to int) bool {
	part := f.Slice(from, to).(prox.Piecewise)
	part.Constant = 0
	return isZero(part)
}

// ofCoordinates returns the term as a piecewise function of x itself, if it is one.
func (t Term) ofCoordinates(n int) (prox.Piecewise, bool) {
	g, ok := prox.Canonical(t.G).(prox.Piecewise)
	if ok = ok && t.valid(n); !ok || t.A == nil {
		return g, ok
	}
	rows := t.rows(n)
	if first, weights, ok := linops.PointwiseOf(t.A); ok {
		if len(weights) == 1 && rows > 1 && weights[0] != 1 {
			weights = slices.Repeat(weights, rows)
		}
		if len(weights) == rows {
			g, ok = g.Stretch(weights)
		}
		if ok && rows < n {
			g = prox.Concat{{Size: first, Function: prox.Zero{}}, {Size: rows, Function: g}, {Size: n - first - rows, Function: prox.Zero{}}}.Join().(prox.Piecewise)
		}
		return g, ok
	}
	if !isLinear(g) {
		return g, false
	}
	// ⟨s, Ax⟩ = ⟨Aᵀs, x⟩.
	slope, onX := make([]float64, rows), make([]float64, n)
	constant := g.Value(slope)
	for i := range slope {
		slope[i] = g.At(i).MinSlope
	}
	t.A.Adjoint(onX, slope)
	return prox.Piecewise{MinSlope: onX, MaxSlope: onX, Constant: constant}, true
}

func isLinear(g prox.Piecewise) bool {
	return g.Domain() == nil && (slices.Equal(g.MinSlope, g.MaxSlope) || terms.AllZero(g.MinSlope) && terms.AllZero(g.MaxSlope))
}
