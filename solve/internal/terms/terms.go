// Package terms turns a problem f(x) + g(Ax) into f(x) + Σ gₖ(Aₖx), and asks each
// term what it offers.
package terms

import (
	"slices"

	"github.com/saddle/saddle/linops"
	"github.com/saddle/saddle/prox"
)

// Problem is f(x) + Σ gₖ(Aₖx), with every function and operator canonical.
type Problem struct {
	F          prox.Function
	Terms      []Term
	G          prox.Function   // all the terms' functions, as they were given
	A          linops.Operator // all the terms' operators, as they were given
	Rows, Cols int
}

// Term is G(A·x). Its multiplier is z[First:End].
type Term struct {
	G          prox.Function
	A          linops.Operator
	First, End int
}

// Split cuts g and A wherever both allow it. It reads none of the operators' data.
func Split(f, g prox.Function, a linops.Operator) *Problem {
	p := &Problem{G: g, A: a}
	p.Rows, p.Cols = a.Dims()
	p.F = flatten(nil, f, p.Cols).Join()
	functions := flatten(nil, g, p.Rows)
	var operators linops.Stack
	first, end := 0, 0
	for _, part := range Parts(a) {
		rows, _ := part.Dims()
		operators, end = append(operators, part), end+rows
		if head, tail, ok := cut(functions, end-first); ok && end > first {
			p.Terms = append(p.Terms, Term{head.Join(), linops.Canonical(operators), first, end})
			functions, operators, first = tail, nil, end
		}
	}
	return p
}

// Parts returns the operators of a stack and of the stacks in it, or a alone.
func Parts(a linops.Operator) []linops.Operator {
	stack, ok := linops.Canonical(a).(linops.Stack)
	if !ok {
		return []linops.Operator{linops.Canonical(a)}
	}
	var parts []linops.Operator
	for _, part := range stack {
		parts = append(parts, Parts(part)...)
	}
	return parts
}

func flatten(parts prox.Concat, f prox.Function, size int) prox.Concat {
	f = prox.Canonical(f)
	nested, ok := f.(prox.Concat)
	if !ok {
		return append(parts, prox.Part{Size: size, Function: f})
	}
	for _, part := range nested {
		if part.Size > 0 {
			parts = flatten(parts, part.Function, part.Size)
		}
	}
	return parts
}

// cut takes the functions of the first n coordinates off the list, if it can.
func cut(parts prox.Concat, n int) (head, tail prox.Concat, ok bool) {
	k := 0
	for ; k < len(parts) && parts[k].Size <= n; k++ {
		n -= parts[k].Size
	}
	if n == 0 {
		return parts[:k], parts[k:], true
	}
	if k == len(parts) {
		return nil, nil, false
	}
	size := parts[k].Size
	left, right := Slice(parts[k].Function, 0, n), Slice(parts[k].Function, n, size)
	if left == nil || right == nil {
		return nil, nil, false
	}
	head = append(slices.Clone(parts[:k]), prox.Part{Size: n, Function: left})
	return head, append(prox.Concat{{Size: size - n, Function: right}}, parts[k+1:]...), true
}

// Slice returns f's terms for some coordinates, or nil if f cannot be sliced.
func Slice(f prox.Function, from, to int) prox.Function {
	if f, ok := f.(prox.Sliceable); ok {
		if part := f.Slice(from, to); part != nil {
			return part
		}
	}
	return nil
}

// Within returns the terms whose rows are those of b, from row first on. Where b
// cuts through a term, it returns one term that is good for ProxConjugate alone,
// or nil if g is not separable.
func (p *Problem) Within(first int, b linops.Operator) []Term {
	rows, _ := b.Dims()
	from := slices.IndexFunc(p.Terms, func(t Term) bool { return t.First == first })
	to := slices.IndexFunc(p.Terms, func(t Term) bool { return t.End == first+rows })
	if from >= 0 && to >= from {
		return p.Terms[from : to+1]
	}
	if g, ok := p.G.(prox.Separable); ok {
		return []Term{{offset{g, first}, linops.Canonical(b), first, first + rows}}
	}
	return nil
}

// offset counts a separable function's coordinates from a later one.
type offset struct {
	prox.Separable
	first int
}

func (o offset) ProxConjugate(dst, y, step []float64, first int) {
	o.Separable.ProxConjugate(dst, y, step, o.first+first)
}

// Rows counts the term's rows.
func (t Term) Rows() int { return t.End - t.First }

// Of returns the term's part of a vector with an entry for each row of A.
func (t Term) Of(z []float64) []float64 { return z[t.First:t.End] }
