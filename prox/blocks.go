package prox

import "fmt"

// Block is a function of Size consecutive coordinates.
type Block struct {
	Size     int
	Function Separable
}

// Blocks is f(x) = Σ fₖ(xₖ), for x cut into consecutive blocks.
type Blocks []Block

// Check wants valid blocks that add up to the given size.
func (f Blocks) Check(size int) error {
	total := 0
	for k, block := range f {
		if block.Size < 0 || block.Function == nil {
			return fmt.Errorf("block %d needs a function and a size of 0 or more", k)
		}
		if err := Check(block.Function, block.Size); err != nil {
			return fmt.Errorf("block %d: %w", k, err)
		}
		total += block.Size
	}
	if total != size {
		return fmt.Errorf("the blocks cover %d entries, want %d", total, size)
	}
	return nil
}

// Value returns f(x).
func (f Blocks) Value(x []float64) float64 { return f.sum(Separable.Value, x) }

// Conjugate is the sum of the blocks' conjugates.
func (f Blocks) Conjugate(y []float64) float64 { return f.sum(Separable.Conjugate, y) }

func (f Blocks) sum(term func(Separable, []float64) float64, x []float64) float64 {
	sum := 0.0
	for _, block := range f {
		sum += term(block.Function, x[:block.Size])
		x = x[block.Size:]
	}
	return sum
}

// Prox acts block by block.
func (f Blocks) Prox(dst, x, step []float64) {
	for _, block := range f {
		n := block.Size
		block.Function.Prox(dst[:n], x[:n], step[:n])
		dst, x, step = dst[n:], x[n:], step[n:]
	}
}

// ProxConjugate acts block by block.
func (f Blocks) ProxConjugate(dst, y, step []float64, first int) {
	for _, block := range f {
		if n := min(block.Size-first, len(y)); n > 0 {
			block.Function.ProxConjugate(dst[:n], y[:n], step[:n], first)
			dst, y, step = dst[n:], y[n:], step[n:]
		}
		first = max(0, first-block.Size)
	}
}
