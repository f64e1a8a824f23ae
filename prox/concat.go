package prox

import "fmt"

// Part is a function of Size consecutive coordinates.
type Part struct {
	Size     int
	Function Function
}

// Concat is f(x) = Σ fₖ(xₖ), for x cut into consecutive parts. As the g of a
// stack of operators, it gives each operator its own function.
type Concat []Part

// Check wants valid parts that add up to the given size.
func (f Concat) Check(size int) error {
	total := 0
	for k, part := range f {
		if part.Size < 0 || part.Function == nil {
			return fmt.Errorf("block %d needs a function and a size of 0 or more", k)
		}
		if err := Check(part.Function, part.Size); err != nil {
			return fmt.Errorf("block %d: %w", k, err)
		}
		total += part.Size
	}
	if total != size {
		return fmt.Errorf("the blocks cover %d entries, want %d", total, size)
	}
	return nil
}

// Value returns f(x).
func (f Concat) Value(x []float64) float64 { return f.sum(Function.Value, x) }

// Conjugate is the sum of the parts' conjugates.
func (f Concat) Conjugate(y []float64) float64 { return f.sum(Function.Conjugate, y) }

func (f Concat) sum(term func(Function, []float64) float64, x []float64) float64 {
	sum := 0.0
	for _, part := range f {
		sum += term(part.Function, x[:part.Size])
		x = x[part.Size:]
	}
	return sum
}

// Prox acts part by part.
func (f Concat) Prox(dst, x, step []float64) {
	for _, part := range f {
		n := part.Size
		part.Function.Prox(dst[:n], x[:n], step[:n])
		dst, x, step = dst[n:], x[n:], step[n:]
	}
}

// Join returns f as one function that offers as much as its parts allow: a
// [Piecewise] if all are, or else [Blocks] if all are separable.
func (f Concat) Join() Function {
	if len(f) == 1 {
		return Canonical(f[0].Function)
	}
	var blocks Blocks
	size, constant, piecewise := 0, 0.0, true
	for _, part := range f {
		g := Canonical(part.Function)
		if nested, ok := g.(Concat); ok {
			g = nested.Join()
		}
		separable, ok := g.(Separable)
		if !ok {
			return f
		}
		piece, ok := g.(Piecewise)
		blocks, size, constant, piecewise = append(blocks, Block{part.Size, separable}), size+part.Size, constant+piece.Constant, piecewise && ok
	}
	if !piecewise || size == 0 {
		return blocks
	}
	var part Piecewise
	first, end, rest := 0, 0, blocks
	joined := build(size, func(i int) (Piece, float64) {
		for ; i == end; rest = rest[1:] {
			part, first, end = rest[0].Function.(Piecewise), end, end+rest[0].Size
		}
		return part.At(i - first), 0
	}, size)
	joined.Constant = constant
	return joined
}
